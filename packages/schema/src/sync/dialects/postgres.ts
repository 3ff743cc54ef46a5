import { setTimeout as sleep } from 'node:timers/promises';
import { sql, type SqlDriver, type Statement } from 'xapling/core/internal';
import { listTriggers, triggersFor } from './postgres-triggers.js';
import {
  emptyRowOf,
  kindOf,
  QUEUE,
  QUEUE_INDEX,
  QUEUE_NAME,
  quoted,
  type ColumnKind,
  type QueueEntry,
  type Relation,
  type ResultShape,
  type SyncDialect,
  type Table,
  type TableName,
} from './sync-dialect.js';

/** Any number will do, as long as it stays the same: these are the bytes of "xsyn". */
const INSTALL_LOCK = 0x7873796e;
/** Writes queue up behind an installer that waits for a table. It gives way before they could be ended as a deadlock. */
const TABLE_WAIT = '400ms';
const INSTALL_ATTEMPTS = 100;
const KINDS = new Map<string, ColumnKind>([
  ['int2', 'integer'],
  ['int4', 'integer'],
  ['int8', 'integer'],
  ['date', 'clock'],
  ['timestamp', 'clock'],
  ['timestamptz', 'instant'],
  ['json', 'json'],
  ['jsonb', 'json'],
  ['bytea', 'binary'],
]);

/** The name of the type `t`, or of the type that it is a domain over. That of an array starts with `_`. */
const TYPE_NAME = sql`coalesce((select base.typname from pg_type base where base.oid = t.typbasetype), t.typname)::text`;

function idOf({ schema, name }: TableName): Statement {
  return sql`to_regclass(${quoted(schema, name)}::text)`;
}

async function describe(db: SqlDriver, table: TableName): Promise<Table | undefined> {
  const rows = await db.query<{ schema: string; name: string; type: string; category: string }>(
    sql`select n.nspname::text as schema, a.attname::text as name, ${TYPE_NAME} as type, t.typcategory::text as category
      from pg_class c join pg_namespace n on n.oid = c.relnamespace join pg_attribute a on a.attrelid = c.oid
      join pg_type t on t.oid = a.atttypid
      where c.oid = ${idOf(table)} and c.relkind in ('r', 'p') and a.attnum > 0 and not a.attisdropped order by a.attnum`,
  );
  if (rows.length === 0) return undefined;
  const kinds = rows.map(({ type, category }) => (category === 'A' ? 'array' : (KINDS.get(type) ?? 'other')));
  return { schema: rows[0].schema, name: table.name, columns: new Map(rows.map(({ name }, i) => [name, kinds[i]])) };
}

async function stamp(db: SqlDriver, tables: readonly TableName[]): Promise<string> {
  const all = [...tables, { schema: db.schema, name: QUEUE_NAME }].map(idOf);
  const rows = await db.query(
    sql`with recursive family (id) as (
        select id::oid from unnest(array[${sql.join(all)}]) as given (id)
        union select i.inhrelid from pg_inherits i join family on i.inhparent = family.id
          join pg_class parent on parent.oid = family.id and parent.relkind = 'r')
      select concat(c.oid, ' ', c.relowner, ' ', (select string_agg(concat(t.oid, t.tgenabled), ' ' order by t.oid)
        from pg_trigger t where t.tgrelid = c.oid)) as stamp from family join pg_class c on c.oid = family.id order by c.oid`,
  );
  return JSON.stringify(rows);
}

/** Row security hides nothing from a role that has a policy of `using (true)`, and no policy that restricts it. */
async function findHidden(db: SqlDriver, tables: readonly TableName[]): Promise<TableName | undefined> {
  const policies = sql`select 1 from pg_policy p where p.polrelid = given.id and p.polcmd in ('r', '*')
    and exists (select 1 from unnest(p.polroles) as r (id) where case r.id when 0 then true else pg_has_role(r.id, 'usage') end)`;
  const rows = await db.query<{ place: unknown }>(
    sql`select place from unnest(array[${sql.join(tables.map(idOf))}]) with ordinality as given (id, place)
      where row_security_active(id) and (
        not exists (${policies} and p.polpermissive and pg_get_expr(p.polqual, p.polrelid) = 'true')
        or exists (${policies} and not p.polpermissive and pg_get_expr(p.polqual, p.polrelid) <> 'true'))`,
  );
  return rows.length > 0 ? tables[Number(rows[0].place) - 1] : undefined;
}

/** A migration tool holds an advisory lock, and a migration by hand the lock of a table that it has changed. */
async function isMigrating(db: SqlDriver): Promise<boolean> {
  const locks = await db.query(
    sql`select 1 as held from pg_locks where pid = pg_backend_pid()
      and (locktype = 'advisory' or locktype = 'relation' and mode = 'AccessExclusiveLock') limit 1`,
  );
  return locks.length > 0;
}

async function exclusively<T>(db: SqlDriver, work: (inside: SqlDriver) => Promise<T>): Promise<T> {
  for (let attempt = 1; ; attempt++) {
    try {
      return await db.transact(async (inside) => {
        await inside.query(sql`select 1 as locked from pg_advisory_xact_lock(${sql.lit(INSTALL_LOCK)})`);
        if (!db.inTransaction) await inside.query(sql`select set_config('lock_timeout', ${TABLE_WAIT}::text, true)`);
        return work(inside);
      });
    } catch (error) {
      if (db.inTransaction || db.kindOf(error) !== 'timedOut' || attempt === INSTALL_ATTEMPTS) throw error;
    }
    await sleep(Math.min(50 * attempt, 1000));
  }
}

async function createQueue(db: SqlDriver): Promise<boolean> {
  if (await db.hasTable(QUEUE_NAME)) return false;
  const columns = sql`id bigint generated always as identity primary key, lane text not null, source text not null, value text`;
  await db.createTables([{ name: QUEUE_NAME, columns, index: QUEUE_INDEX }]);
  return true;
}

/** Dates are spelt as in the trigger, whatever this session's `DateStyle` is. */
function isoText(value: Statement): Statement {
  return sql`replace(to_json(${value}) #>> '{}', 'T', ' ')`;
}

function encode(value: Statement, kind: ColumnKind): Statement {
  const text = kind === 'clock' ? isoText(value) : sql`cast(${value} as text)`;
  return sql`(${sql.raw(kind === 'integer' ? "'i'" : "'t'")} || ${text})`;
}

/** A parameter takes the type of the column that it is compared with, so the column's index is used. */
async function joinTo(db: SqlDriver, relation: Relation): Promise<(entries: readonly QueueEntry[]) => Statement> {
  const { parent, parentColumn } = relation;
  const column = sql.id('p', parentColumn);
  const isArray = kindOf({ table: parent.table, column: parentColumn }) === 'array';
  if (kindOf(relation) === 'array') {
    const [{ type }] = await db.query<{ type: string }>(
      sql`select format_type(atttypid, null) || case when ${sql.raw(String(isArray))} then '' else '[]' end as type
        from pg_attribute where attrelid = ${idOf(parent.table)} and attname::text = ${parentColumn}::text`,
    );
    return (entries) => {
      const items = sql`array(select unnest(value::text[]) from ${QUEUE}
        where id in (${sql.join(entries.map(({ id }) => sql`${id}::text::bigint`))}))::${sql.raw(type.replace(/^character\[/, 'bpchar['))}`;
      return isArray ? sql`${column} && ${items}` : sql`${column} = any (${items})`;
    };
  }
  return (entries) => {
    const values = entries.map(({ value }) => value?.slice(1) ?? null);
    if (!isArray) return sql`${column} in (${sql.join(values)})`;
    return sql`${column} && ${`{${values.map((value) => `"${value?.replace(/["\\]/g, '\\$&')}"`).join()}}`}`;
  };
}

/** Drivers read a date or time without a zone in this machine's zone, and give an array of a rare type as text. */
async function resultOf(db: SqlDriver, query: Statement): Promise<ResultShape> {
  const names = await db.query<{ name: string }>(
    sql`select json_object_keys(row_to_json(r.*)) as name from (${emptyRowOf(query)}) as r`,
  );
  // Columns go by their position, since two may have one name.
  const references = names.map((_, i) => sql.raw(`c${i}`));
  const alias = sql`q (${sql.join(references)})`;
  const typeIds = sql`array[${sql.join(references.map((name) => sql`pg_typeof(q.${name})::oid`))}]`;
  const types = await db.query<{ type: string; category: string; style: string }>(
    sql`select ${TYPE_NAME} as type, t.typcategory::text as category, current_setting('datestyle') as style
      from unnest((${emptyRowOf(query, alias, typeIds)})) with ordinality as c (id, place)
      join pg_type t on t.oid = c.id order by c.place`,
  );
  const columns = types.map(({ type, category, style }, i) => {
    const kind = KINDS.get(type.replace(/^_/, ''));
    const isMisread = kind === 'clock' || (kind === 'instant' && !style.startsWith('ISO'));
    const misread = isMisread ? ('always' as const) : category === 'A' ? ('asText' as const) : undefined;
    return {
      name: names[i].name,
      misread,
      reference: sql`q.${references[i]}`,
      json: sql`to_json(q.${references[i]})::text`,
    };
  });
  return { columns, alias };
}

/** Table sync on PostgreSQL. */
export const postgresSync: SyncDialect = {
  hasJsonText: false,
  describe,
  stamp,
  findHidden,
  isMigrating,
  exclusively,
  createQueue,
  dropQueue: (db) => db.execute(sql`drop table ${QUEUE}`),
  triggersFor,
  listTriggers,
  encode,
  // The text of an instant depends on the zone of the session that wrote it.
  encodeQueued: (value, kind) =>
    encode(kind === 'instant' ? sql`cast(${value} as timestamptz)` : value, kind === 'integer' ? kind : 'other'),
  decode: (encoded) => sql`${encoded.slice(1)}`,
  keysOf: (ids) => sql`(${sql.join(ids.map(String))})`,
  joinTo,
  queued: (value, kind) => (kind === 'clock' || kind === 'instant' ? isoText(value) : sql`cast(${value} as text)`),
  removal: (ids) => sql`delete from ${QUEUE} where id = any (${`{${ids.join()}}`}::text::bigint[])`,
  resultOf,
};
