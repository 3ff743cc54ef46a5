import { sql, type RawBuilder } from 'kysely';
import {
  digest,
  EVERYTHING,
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

/** Any number will do, as long as it stays the same: these are the bytes of "xsyn". */
const INSTALL_LOCK = 0x7873796e;
const KINDS = new Map<string, ColumnKind>([
  ['int2', 'integer'],
  ['int4', 'integer'],
  ['int8', 'integer'],
  ['date', 'day'],
  ['bytea', 'binary'],
]);

/** The schema that the queue is in, or would be created in. */
const HOME = sql`coalesce(
  (select n.nspname from pg_class c join pg_namespace n on n.oid = c.relnamespace where c.oid = to_regclass(${QUEUE})),
  current_schema())`;

async function describe(runner: Runner, { schema, name }: TableName): Promise<Table | undefined> {
  const rows = await runner.query<{ schema: string; name: string; type: string }>(
    sql`select n.nspname as schema, a.attname as name, coalesce(base.typname, t.typname) as type
      from pg_class c join pg_namespace n on n.oid = c.relnamespace join pg_attribute a on a.attrelid = c.oid
      join pg_type t on t.oid = a.atttypid left join pg_type base on base.oid = t.typbasetype
      where c.oid = to_regclass(${quoted(schema, name)}) and c.relkind in ('r', 'p') and a.attnum > 0 and not a.attisdropped
      order by a.attnum`,
  );
  if (rows.length === 0) return undefined;
  return {
    schema: rows[0].schema,
    name,
    columns: new Map(rows.map((row) => [row.name, KINDS.get(row.type) ?? 'other'])),
  };
}

async function lockQueue(runner: Runner): Promise<void> {
  await runner.query(sql`select pg_advisory_xact_lock(${sql.lit(INSTALL_LOCK)})`);
  if (await describe(runner, { schema: undefined, name: QUEUE })) return;
  await runner.query(sql`create table if not exists ${sql.id(QUEUE)} (
    id bigint generated always as identity primary key, lane text not null, source text not null, value text)`);
  await runner.query(
    sql`create index if not exists ${sql.id(`${QUEUE}_order`)} on ${sql.id(QUEUE)} (lane, source, id)`,
  );
}

/** The function runs with its owner's rights, so that whoever may write the table needs none on the queue. */
async function triggersFor(runner: Runner, lane: string, { source, table, column }: Watch): Promise<WantedTrigger[]> {
  const [{ home }] = await runner.query<{ home: string }>(sql`select ${HOME} as home`);
  const on = quoted(table.schema, table.name);
  const [before, after] = ['old', 'new'].map((row) => `${row}.${quoted(column)}::text`);
  const insert = `insert into ${quoted(home, QUEUE)} (lane, source, value)`;
  const body = `begin
    if tg_op = 'TRUNCATE' then
      ${insert} values ('${lane}', '${EVERYTHING}', null);
    else
      ${insert} select distinct '${lane}', '${source}', v collate "C"
        from (values (${before}), (${after})) as changed (v) where v is not null;
    end if;
    return null;
  end`;
  const literal = `E'${body.replace(/['\\]/g, '$&$&')}'`;
  const events = { row: 'insert or update or delete', statement: 'truncate' };
  return Object.entries(events).map(([level, event]) => {
    const name = `${lane}_${digest([on, event, body])}`;
    const routine = `${quoted(home, name)}()`;
    const statements = [
      `create or replace function ${routine} returns trigger language plpgsql
        security definer set search_path = pg_catalog, pg_temp as ${literal}`,
      `revoke all on function ${routine} from public`,
      `create trigger ${quoted(name)} after ${event} on ${on} for each ${level} execute function ${routine}`,
    ];
    return { name, table: table.name, create: statements.map((text) => sql.raw(text)) };
  });
}

export const postgresTriggers: SyncDialect = {
  name: 'PostgreSQL',
  isolation: 'read committed',
  lockQueue,
  describe,
  triggersFor,
  // A function outlives a table that is dropped, and is then listed without one.
  listTriggers: (runner) =>
    runner.query(
      sql`select p.proname as name, coalesce(c.relname, '') as "table"
        from pg_proc p join pg_namespace n on n.oid = p.pronamespace
        left join pg_trigger t on t.tgfoid = p.oid and t.tgparentid = 0 left join pg_class c on c.oid = t.tgrelid
        where n.nspname = ${HOME} and starts_with(p.proname, 'xapling_sync_')`,
    ),
  dropTrigger: (name) => sql`drop function if exists ${sql.id(name)}() cascade`,
  encode: (value, kind) => sql`(${sql.lit(kind === 'integer' ? 'i' : 't')} || cast(${value} as text))`,
  // A parameter takes the type of the column that it is compared with, so the column's index is used.
  decode: (encoded) => sql`${encoded.slice(1)}`,
  keysOf: (ids) => sql`(${sql.join(ids.map(String))})`,
  valuesOf: (entries) => sql`(${sql.join(entries.map(({ value }) => value?.slice(1) ?? null))})`,
  queued: (value): RawBuilder<unknown> => sql`cast(${value} as text)`,
};
