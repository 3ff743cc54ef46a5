import { sql, type RawBuilder } from 'kysely';
import { readIndexText } from './sqlite-index-text.js';
import {
  digest,
  QUEUE,
  quoted,
  type ColumnKind,
  type Runner,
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
async function describe(runner: Runner, { schema = 'main', name }: TableName): Promise<Table | undefined> {
  const rows = await runner.query<{ table: string; name: string; type: string }>(
    sql`select t.name as "table", c.name, c.type from pragma_table_list as t, pragma_table_xinfo(t.name, 'main') as c
      where t.schema = 'main' and t.schema = ${schema} and t.type = 'table' and t.name = ${name} collate nocase`,
  );
  if (rows.length === 0) return undefined;
  const kindOf = (type: string): ColumnKind => (/blob/i.test(type) ? 'binary' : 'other');
  return { schema: undefined, name: rows[0].table, columns: new Map(rows.map((row) => [row.name, kindOf(row.type)])) };
}

/** For each way in which a table's rows are unique, the condition under which a row clashes with `new`. */
async function clashesOf(runner: Runner, table: Table): Promise<string[]> {
  const columns = await runner.query<IndexColumn>(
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
  const withRowid = await runner.query(
    sql`select 1 from pragma_table_list where schema = 'main' and name = ${table.name} and not wr`,
  );
  const all = [...clashes.values()].map((conditions) => conditions.join(' and '));
  return withRowid.length > 0 ? ['_rowid_ = new._rowid_', ...all] : all;
}

async function triggersFor(runner: Runner, lane: string, { source, table, column }: Watch): Promise<WantedTrigger[]> {
  const [on, own] = [quoted(table.name), quoted(column)];
  const queue = (value: string, rest: string): string =>
    `insert into ${QUEUE} (lane, source, value) select '${lane}', '${source}', ${value} ${rest};`;
  const row = (name: string, more = ''): string => queue(`${name}.${own}`, `where ${name}.${own} is not null${more}`);
  // OR REPLACE deletes the rows in its way without firing their triggers, so those are queued beforehand.
  const clashes = await clashesOf(runner, table);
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
    return { name, table: table.name, create: [create] };
  });
}

export const sqliteTriggers: SyncDialect = {
  name: 'SQLite',
  // Entries are deleted by id after they were read, so an id must never be used again. `value` keeps any type.
  lockQueue: async (runner) => {
    await runner.query(sql`create table if not exists ${sql.id(QUEUE)} (
      id integer primary key autoincrement, lane text not null, source text not null, value)`);
    await runner.query(sql`delete from ${sql.id(QUEUE)} where id < 0`);
    await runner.query(
      sql`create index if not exists ${sql.id(`${QUEUE}_order`)} on ${sql.id(QUEUE)} (lane, source, id)`,
    );
  },
  describe,
  triggersFor,
  listTriggers: (runner) =>
    runner.query(
      sql`select name, tbl_name as "table" from main.sqlite_master where type = 'trigger' and name glob 'xapling_sync_*'`,
    ),
  dropTrigger: (name) => sql`drop trigger if exists main.${sql.id(name)}`,
  encode: (value) => sql`(nullif(substr(typeof(${value}), 1, 1), 'b') || ${value})`,
  decode: (encoded): RawBuilder<unknown> => {
    if (encoded.startsWith('t')) return sql`${encoded.slice(1)}`;
    return sql`cast(${encoded.slice(1)} as ${sql.raw(encoded.startsWith('i') ? 'integer' : 'real')})`;
  },
  // A column without a type converts nothing, so an id that looks like a number is looked for in both forms.
  keysOf: (ids): RawBuilder<unknown> => {
    const forms = ids.map(String).flatMap((text) => [JSON.stringify(text), ...(NUMBER.test(text) ? [text] : [])]);
    return sql`(select value from json_each(${`[${forms.join()}]`}))`;
  },
  // The plus sign lets a text column convert a number, as it would in a join.
  valuesOf: (entries) =>
    sql`(select +value from ${sql.id(QUEUE)} where id in (${sql.join(entries.map(({ id }) => id))}))`,
  queued: (value) => value,
};
