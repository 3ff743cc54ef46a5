import type { AliasNode, ReferenceNode, ColumnNode, TableNode } from 'kysely';
import { InvalidArgumentError } from 'xapling/core';
import { describeValue } from '../model/errors.js';
import type { ApplicationSql } from './application-sql.js';
import { digest, EVERYTHING, type Table, type TableName, type Watch } from './sync-dialect.js';
import type { AnyKysely } from './types.js';

/** A related table. A change to one of its rows is a change to the rows of `parent` whose `parentColumn` matches. */
export interface Relation extends Watch {
  readonly parent: Watch;
  readonly parentColumn: string;
}

/** The tables that a model's documents are made from, as the database names them. */
export interface Binding {
  readonly root: Watch;
  /** Each comes before its parent. */
  readonly relations: readonly Relation[];
}

/** What a binding's entries in the queue may be from. */
export function sourcesOf({ root, relations }: Binding): string[] {
  return [EVERYTHING, ...[root, ...relations].map(({ source }) => source)];
}

/** What the application's plugins, such as `CamelCasePlugin`, make of a table and a column. */
export function physicalNames(db: AnyKysely, table: string, column: string): { table: TableName; column: string } {
  const { from, selections } = db.selectFrom(table).select(db.dynamic.ref(column)).toOperationNode();
  const source = from!.froms[0] as TableNode | AliasNode;
  if (source.kind !== 'TableNode') throw new InvalidArgumentError(`Name the table "${table}" without an alias.`);
  const { name } = ((selections![0].selection as ReferenceNode).column as ColumnNode).column;
  return { table: { schema: source.table.schema?.name, name: source.table.identifier.name }, column: name };
}

async function findColumn(
  sql: ApplicationSql,
  table: string,
  column: string,
): Promise<{ table: Table; column: string }> {
  const names = physicalNames(sql.db, table, column);
  const found = await sql.dialect.describe(sql, names.table);
  if (!found) {
    throw new InvalidArgumentError(
      `The database has no table "${names.table.name}". Create it first. For a view, name the tables that it reads.`,
    );
  }
  const fold = (name: string): string => (sql.dialect.name === 'SQLite' ? name.toLowerCase() : name);
  const columns = [...found.columns.keys()];
  const match = columns.find((name) => fold(name) === fold(names.column));
  if (match !== undefined) return { table: found, column: match };
  throw new InvalidArgumentError(
    `Table "${found.name}" has no column "${names.column}". Name one of these in key or related: ${columns.join(', ')}.`,
  );
}

function findSide(sql: ApplicationSql, side: unknown): Promise<{ table: Table; column: string }> {
  const parts = typeof side === 'string' ? /^(.+)\.([^.]+)$/s.exec(side) : null;
  if (parts) return findColumn(sql, parts[1], parts[2]);
  throw new InvalidArgumentError(
    `Each of related is a pair like ['author.id', 'book.author_id'], not ${describeValue(side)}.`,
  );
}

/** Looks the tables up, and arranges them as a tree. A table that is joined twice is in it twice. */
export async function resolveBinding(
  sql: ApplicationSql,
  table: string,
  key: string,
  related: readonly unknown[],
): Promise<Binding> {
  if (typeof table !== 'string' || table === '' || typeof key !== 'string' || !Array.isArray(related)) {
    throw new InvalidArgumentError(
      "Table sync needs { table: 'name' }. Its key is a name too, and related is an array.",
    );
  }
  const main = await findColumn(sql, table, key);
  if (main.table.columns.get(main.column) === 'binary') {
    throw new InvalidArgumentError(`"${table}.${key}" holds bytes, but an id is text or a number. Choose another key.`);
  }
  const root: Watch = { ...main, source: digest([main.table.schema, main.table.name, main.column]) };
  const relations = new Map<string, Relation>();
  const watchesOf = ({ schema, name }: Table): Watch[] =>
    [root, ...relations.values()].filter((watch) => watch.table.name === name && watch.table.schema === schema);
  for (const pair of related) {
    const [left, right] = (Array.isArray(pair) ? pair : [pair]) as unknown[];
    let [own, other] = [await findSide(sql, left), await findSide(sql, right)];
    if (watchesOf(other.table).length === 0) [own, other] = [other, own];
    const parents = watchesOf(other.table);
    if (parents.length === 0) {
      throw new InvalidArgumentError(
        `Neither ${String(left)} nor ${String(right)} is in "${table}" or an earlier related table. List the join that leads to them first.`,
      );
    }
    for (const parent of parents) {
      const source = digest([parent.source, other.column, own.table.schema, own.table.name, own.column]);
      relations.set(source, { ...own, source, parent, parentColumn: other.column });
    }
  }
  return { root, relations: [...relations.values()].reverse() };
}
