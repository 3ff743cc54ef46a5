import { sql, type SqlDriver, type Statement } from 'xapling/core/internal';
import { clearInbox, collect, insertion } from './sqlite-inbox.js';
import { readIndexText } from './sqlite-index-text.js';
import {
  digest,
  emptyRowOf,
  QUEUE,
  QUEUE_INDEX,
  QUEUE_NAME,
  quoted,
  type ColumnKind,
  type InstalledTrigger,
  type QueueEntry,
  type Relation,
  type SyncDialect,
  type Table,
  type TableName,
  type WantedTrigger,
  type Watch,
} from './sync-dialect.js';

const NUMBER = /^-?(0|[1-9]\d*)(\.\d+)?(e[+-]?\d+)?$/;

interface IndexColumn {
  readonly index: string;
  readonly text: string | null;
  readonly position: number | bigint;
  readonly name: string | null;
  readonly collation: string;
}

/** A trigger can write only to its own database, so attached and temporary tables are not found. */
async function describe(db: SqlDriver, { schema = 'main', name }: TableName): Promise<Table | undefined> {
  const rows = await db.query<{ table: string; name: string; type: string }>(
    sql`select t.name as "table", c.name, c.type from pragma_table_list as t, pragma_table_xinfo(t.name, 'main') as c
      where t.schema = 'main' and t.schema = ${schema} and t.type = 'table' and t.name = ${name} collate nocase`,
  );
  if (rows.length === 0) return undefined;
  const kindOf = (type: string): ColumnKind => (/blob/i.test(type) ? 'binary' : /json/i.test(type) ? 'json' : 'other');
  return { schema: undefined, name: rows[0].table, columns: new Map(rows.map((row) => [row.name, kindOf(row.type)])) };
}

/** For each way in which a table's rows are unique, the condition under which a row clashes with `new`. */
async function clashesOf(db: SqlDriver, table: Table): Promise<string[]> {
  const columns = await db.query<IndexColumn>(
    sql`select i.name as "index", m.sql as text, c.seqno as position, c.name, c.coll as collation
      from pragma_index_list(${table.name}, 'main') as i join pragma_index_xinfo(i.name, 'main') as c
      left join main.sqlite_master as m on m.type = 'index' and m.name = i.name
      where i."unique" and c.key order by i.name, c.seqno`,
  );
  const clashes = new Map<string, string[]>();
  for (const { index, text, position, name, collation } of columns) {
    const { terms, where } = readIndexText(text ?? '');
    // Without its own condition, a partial index would not be used, and every write would scan the table.
    const conditions = clashes.get(index) ?? (where ? [`(${where})`] : []);
    const term = name === null ? terms[Number(position)] : quoted(name);
    const used = [...table.columns.keys()].filter((column) =>
      [column, quoted(column)].some((written) => term.toLowerCase().includes(written.toLowerCase())),
    );
    const row = ['null', ...used.map((column) => `new.${quoted(column)} as ${quoted(column)}`)].join(', ');
    const value = name === null ? `(select ${term} from (select ${row}))` : `new.${term}`;
    clashes.set(index, [...conditions, `(${term}) collate ${quoted(collation)} = ${value}`]);
  }
  const withRowid = await db.query(
    sql`select 1 from pragma_table_list where schema = 'main' and name = ${table.name} and not wr`,
  );
  const all = [...clashes.values()].map((conditions) => conditions.join(' and '));
  return withRowid.length > 0 ? ['_rowid_ = new._rowid_', ...all] : all;
}

async function triggersFor(db: SqlDriver, lane: string, { source, table, column }: Watch): Promise<WantedTrigger[]> {
  const [on, own] = [quoted(table.name), quoted(column)];
  const queue = (value: string, rest: string): string => `${insertion(lane, source)} ${value} ${rest};`;
  const row = (name: string, more = ''): string => queue(`${name}.${own}`, `where ${name}.${own} is not null${more}`);
  // OR REPLACE deletes the rows in its way without firing their triggers, so those are queued beforehand.
  const clashes = await clashesOf(db, table);
  const displaced = (queuedAnyway: string): string =>
    clashes
      .map((clash) => queue(own, `from ${on} where ${clash} and ${own} is not ${queuedAnyway}.${own} collate binary`))
      .join('\n');
  const bodies = {
    'before insert': displaced('new'),
    'before update': displaced('old'),
    'after insert': row('new'),
    'after update': row('old') + row('new', ` and new.${own} is not old.${own} collate binary`),
    'after delete': row('old'),
  };
  return Object.entries(bodies).map(([event, body]) => {
    const name = `${lane}_${digest([on, event, body])}`;
    const create = sql.raw(`create trigger main.${quoted(name)} ${event} on ${on} begin ${body} end`);
    return { name, table: table.name, event, source, create: [create] };
  });
}

async function listTriggers(db: SqlDriver): Promise<InstalledTrigger[]> {
  const rows = await db.query<{ name: string; table: string; definition: string }>(
    sql`select name, tbl_name as "table", sql as definition from main.sqlite_master
      where type = 'trigger' and name glob 'xapling_sync_*'`,
  );
  return rows.map((row) => ({
    ...row,
    event: /(before|after) \w+/.exec(row.definition)?.[0] ?? '',
    isOutdated: row.definition.includes(`insert into ${QUEUE_NAME}`),
    drop: sql`drop trigger if exists main.${sql.id(row.name)}`,
  }));
}

/** It writes before it reads, which takes the lock. */
async function createQueue(db: SqlDriver): Promise<boolean> {
  // Entries are deleted by id after they were read, so an id must never be used again. `value` keeps any type.
  const columns = sql`id integer primary key autoincrement, lane text not null, source text not null, value`;
  try {
    await db.execute(sql`delete from ${QUEUE} where id < 0`);
    return false;
  } catch (error) {
    if (db.kindOf(error) !== 'missingTable') throw error;
  }
  await db.createTables([{ name: QUEUE_NAME, columns, index: QUEUE_INDEX }]);
  return true;
}

/** A join compares by the collation of whichever column it names first, so both are tried. */
async function joinTo(db: SqlDriver, relation: Relation): Promise<(entries: readonly QueueEntry[]) => Statement> {
  // No pragma gives a column's collation, but a union takes it from its first part.
  const [{ collation }] = await db.query<{ collation: string | null }>(
    sql`select case when x = 'A' then 'nocase' when x = 'a ' then 'rtrim' end as collation from (
      select ${sql.id(relation.column)} as x from ${sql.id(relation.table.name)} where 0 union all select 'a' limit 1)`,
  );
  const column = sql.id('p', relation.parentColumn);
  return (entries) => {
    // The plus sign lets a text column convert a number, as it would in a join.
    const values = sql`(select +value from ${QUEUE} where ${among(entries.map(({ id }) => id))})`;
    if (collation === null) return sql`${column} in ${values}`;
    return sql`${column} in ${values} or ${column} collate ${sql.raw(collation)} in ${values}`;
  };
}

function among(ids: readonly string[]): Statement {
  return sql`id in (select value from json_each(${`[${ids.join()}]`}))`;
}

function encode(value: Statement): Statement {
  return sql`(nullif(substr(typeof(${value}), 1, 1), 'b') || ${value})`;
}

/** Table sync on SQLite. */
export const sqliteSync: SyncDialect = {
  hasJsonText: true,
  describe,
  stamp: async (db) => String(Object.values((await db.query<object>(sql`select * from pragma_schema_version`))[0])),
  exclusively: (db, work) => db.transact(work),
  createQueue,
  dropQueue: (db) => clearInbox(db).then(() => db.execute(sql`drop table ${QUEUE}`)),
  collect,
  triggersFor,
  listTriggers,
  encode,
  encodeQueued: encode,
  decode: (encoded): Statement => {
    if (encoded.startsWith('t')) return sql`${encoded.slice(1)}`;
    return sql`cast(${encoded.slice(1)} as ${sql.raw(encoded.startsWith('i') ? 'integer' : 'real')})`;
  },
  // A column without a type converts nothing, so an id that looks like a number is looked for in both forms.
  keysOf: (ids): Statement => {
    const forms = ids.map(String).flatMap((text) => [JSON.stringify(text), ...(NUMBER.test(text) ? [text] : [])]);
    return sql`(select value from json_each(${`[${forms.join()}]`}))`;
  },
  joinTo,
  queued: (value) => value,
  removal: (ids) => sql`delete from ${QUEUE} where ${among(ids)}`,
  resultOf: async (db, query) => {
    const [row] = await db.query<object>(emptyRowOf(query));
    return { columns: Object.keys(row).map((name) => ({ name })), alias: sql`q` };
  },
};
