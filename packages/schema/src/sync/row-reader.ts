import { InvalidArgumentError } from 'xapling/core';
import { sql, type SqlDriver, type Statement } from 'xapling/core/internal';
import type { AnyEntity } from '../model/types.js';
import type { Application } from './application.js';
import { dialectOf } from './dialects/index.js';
import { emptyRowOf, kindOf, type Watch } from './dialects/sync-dialect.js';
import { checkSelect, narrowed, statementOf, type KyselySelect } from './kysely-query.js';
import { matchName } from './loose-name.js';

/** The column that has each row's encoded key. It is one word, so that no plugin spells it another way. */
export const KEY_ALIAS = 'xaplingkey';

/** Runs the binding's query for the keys in a list, as `in` takes it. Each row also has `KEY_ALIAS`. */
export interface SyncRowReader {
  rows(keys: Statement): Promise<AnyEntity[]>;
  /** The same query, as a part of a statement that has no parameters of its own. */
  statement(keys: Statement): Statement;
}

function keyColumn(db: SqlDriver, root: Watch, key: Statement): Statement {
  return sql`${dialectOf(db).encode(key, kindOf(root))} as ${sql.raw(KEY_ALIAS)}`;
}

/** Reads from a table or a subquery that is named `t`, and has the key in its column `name`. */
function plainReader(db: SqlDriver, root: Watch, from: Statement, name: string): SyncRowReader {
  const key = sql.id('t', name);
  const statement = (keys: Statement): Statement =>
    sql`select t.*, ${keyColumn(db, root, key)} from ${from} as t where ${key} in ${keys}`;
  return { statement, rows: (keys) => db.query(statement(keys)) };
}

async function textReader(db: SqlDriver, root: Watch, text: string): Promise<SyncRowReader> {
  // The line break ends a comment on the last line.
  const query = sql.raw(`${text.replace(/[;\s]+$/, '')}\n`);
  const [columns] = await db.query<object>(emptyRowOf(query));
  const name = matchName(root.column, Object.keys(columns));
  if (name !== undefined) return plainReader(db, root, sql`(${query})`, name);
  throw new InvalidArgumentError(
    `query does not select the key. Add ${root.table.name}.${root.column} to its columns.`,
  );
}

function kyselyReader(db: SqlDriver, root: Watch, query: KyselySelect, isQualified: boolean): SyncRowReader {
  const key = sql.id(isQualified ? root.table.schema : undefined, root.table.name, root.column);
  const select = (keys: Statement): KyselySelect =>
    narrowed(db, query, keyColumn(db, root, key), sql`${key} in ${keys}`);
  return { statement: (keys) => statementOf(select(keys)), rows: (keys) => db.attempt(() => select(keys).execute()) };
}

/** The reader for the option `query`, or for all the columns of the table without it. */
export async function openRowReader(
  { db, kysely }: Application,
  root: Watch,
  { table, query }: { readonly table: string; readonly query?: unknown },
): Promise<SyncRowReader> {
  if (typeof query === 'string') return textReader(db, root, query);
  const select = query ?? kysely?.selectFrom(table).selectAll();
  if (select === undefined) return plainReader(db, root, sql.id(root.table.schema, root.table.name), root.column);
  checkSelect(select);
  return kyselyReader(db, root, select, table.includes('.') && root.table.schema !== undefined);
}
