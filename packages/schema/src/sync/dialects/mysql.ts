import { InvalidArgumentError, StorageError } from 'xapling/core';
import { sql, textOf, type SqlDriver, type SqlText, type Statement } from 'xapling/core/internal';
import { cascadesTo, reachOf, ticked } from './mysql-cascades.js';
import {
  digest,
  emptyRowOf,
  EVERYTHING,
  kindOf,
  QUEUE,
  QUEUE_INDEX,
  QUEUE_NAME,
  type ColumnKind,
  type InstalledTrigger,
  type ResultShape,
  type SyncDialect,
  type Table,
  type TableName,
  type WantedTrigger,
  type Watch,
} from './sync-dialect.js';

const INSTALL_WAIT_SECONDS = 60;
const INTEGER = /^-?\d+$/;
const KINDS: readonly (readonly [RegExp, ColumnKind])[] = [
  [/^(tiny|small|medium|big)?int$/, 'integer'],
  [/^date(time)?$/, 'clock'],
  [/^timestamp$/, 'instant'],
  [/^json$/, 'json'],
  [/binary|blob|^bit$/, 'binary'],
];

async function describe(db: SqlDriver, { schema, name }: TableName): Promise<Table | undefined> {
  const home = schema ?? sql`database()`;
  const rows = await db.query<Record<'db' | 'storage' | 'name' | 'type', SqlText>>(
    sql`select t.table_schema as db, t.engine as storage, c.column_name as name, c.data_type as type
      from information_schema.tables t, information_schema.columns c
      where t.table_schema = ${home} and t.table_name = ${name} and t.table_type <> 'VIEW'
        and c.table_schema = ${home} and c.table_name = ${name} order by c.ordinal_position`,
  );
  if (rows.length === 0) return undefined;
  if (textOf(rows[0].storage) !== 'InnoDB') {
    throw new InvalidArgumentError(
      `Table "${name}" uses ${textOf(rows[0].storage)}, so its changes and the queue would not commit together. Convert it to InnoDB.`,
    );
  }
  const kindOfType = (type: string): ColumnKind => KINDS.find(([pattern]) => pattern.test(type))?.[1] ?? 'other';
  const columns = new Map(rows.map((row) => [textOf(row.name), kindOfType(textOf(row.type))]));
  return { schema: textOf(rows[0].db), name, columns };
}

async function stamp(db: SqlDriver, tables: readonly TableName[]): Promise<string> {
  const parts = tables.map(
    ({ schema, name }) => sql`select cast(trigger_name as binary) as name from information_schema.triggers
        where event_object_schema = ${schema} and event_object_table = ${name}
      union all select cast(concat(constraint_name, delete_rule, update_rule) as binary) from information_schema.referential_constraints
        where constraint_schema = ${schema} and table_name = ${name}`,
  );
  const rows = await db.query<{ name: SqlText }>(sql.join(parts, ' union all '));
  return JSON.stringify([await db.hasTable(QUEUE_NAME), rows.map(({ name }) => textOf(name)).sort()]);
}

/** Each change of a trigger commits, so the lock is the connection's, and the transaction only holds the connection. */
function exclusively<T>(db: SqlDriver, work: (inside: SqlDriver) => Promise<T>): Promise<T> {
  if (db.isApplications) {
    throw new InvalidArgumentError('On MySQL, changing triggers would commit your transaction. Call this outside it.');
  }
  const lock = sql`concat('xapling_sync_', left(sha2(${db.schema ?? sql`database()`}, 256), 32))`;
  return db.transact(async (inside) => {
    const [{ held }] = await inside.query<{ held: unknown }>(
      sql`select get_lock(${lock}, ${INSTALL_WAIT_SECONDS}) as held`,
    );
    if (Number(held) !== 1) throw new StorageError(`${db.label}: another table sync is still installing. Try again.`);
    try {
      const result = await work(inside);
      await inside.execute(sql`commit`);
      return result;
    } finally {
      await inside.query(sql`select release_lock(${lock}) as released`).catch(() => undefined);
    }
  });
}

async function createQueue(db: SqlDriver): Promise<boolean> {
  if (await db.hasTable(QUEUE_NAME)) return false;
  const columns = sql`id bigint auto_increment primary key, lane varbinary(64) not null, source varbinary(16) not null, value longblob`;
  await db.createTables([{ name: QUEUE_NAME, columns, index: QUEUE_INDEX }]);
  return true;
}

async function queueName(db: SqlDriver): Promise<string> {
  const [{ home }] = await db.query<{ home: SqlText }>(sql`select ${db.schema ?? sql`database()`} as home`);
  return ticked(textOf(home), QUEUE_NAME);
}

/** The queue holds bytes as they are, and anything else as UTF-8. */
function asQueued(value: string, kind: ColumnKind): string {
  return `cast(${kind === 'binary' ? value : `convert(${value} using utf8mb4)`} as binary)`;
}

/** A missing queue or right is passed over, and a missing column starts a backfill, so that the write never fails. */
function triggerBody(insert: string, lane: string, statements: readonly string[]): string {
  return `begin
    declare continue handler for 1142, 1143, 1146 begin end;
    begin
      declare continue handler for 1054 ${insert} values ('${lane}', '${EVERYTHING}', null);
      ${statements.join(';\n      ')};
    end;
  end`;
}

async function triggersFor(db: SqlDriver, lane: string, watch: Watch): Promise<WantedTrigger[]> {
  const { source, table, column } = watch;
  if (kindOf(watch) === 'instant') {
    throw new InvalidArgumentError(
      `"${table.name}.${column}" is a TIMESTAMP, which each session reads in its own zone. Use another column as the key or join.`,
    );
  }
  const insert = `insert into ${await queueName(db)} (lane, source, value)`;
  const [before, after] = ['old', 'new'].map((row) => asQueued(`${row}.${ticked(column)}`, kindOf(watch)));
  const queue = (value: string, condition = `${value} is not null`): string =>
    `${insert} select '${lane}', '${source}', ${value} from dual where ${condition}`;
  const bodies: [TableName, string, string[]][] = [
    [table, 'after insert', [queue(after)]],
    [table, 'after update', [queue(before), queue(after, `${after} is not null and not ${after} <=> ${before}`)]],
    [table, 'after delete', [queue(before)]],
  ];
  const cascades = await cascadesTo(db, table);
  for (const [parent, { parentTable }] of new Map(cascades.map((cascade) => [cascade.parent, cascade]))) {
    for (const event of ['delete', 'update'] as const) {
      // A locking read sees the rows that were committed after the statement began, as the cascade itself does.
      const statements = reachOf(cascades, parent, event, watch).map(({ value, from }) =>
        value === undefined
          ? `${insert} select '${lane}', '${EVERYTHING}', null from ${from} limit 1 lock in share mode`
          : `${insert} select '${lane}', '${source}', ${asQueued(value, kindOf(watch))} from ${from} lock in share mode`,
      );
      if (statements.length > 0) bodies.push([parentTable, `before ${event}`, statements]);
    }
  }
  return bodies.map(([{ schema, name: own }, event, statements]) => {
    const [on, body] = [ticked(schema, own), triggerBody(insert, lane, statements)];
    const name = `${lane}_${digest([on, event, body])}`;
    const create = sql.raw(`create trigger ${ticked(schema, name)} ${event} on ${on} for each row ${body}`);
    return { name, table: on, event, source, create: [create] };
  });
}

async function listTriggers(db: SqlDriver): Promise<InstalledTrigger[]> {
  const queue = await queueName(db);
  const rows = await db.query<Record<'db' | 'name' | 'owner' | 'fires' | 'body', SqlText>>(
    sql`select trigger_schema as db, trigger_name as name, event_object_table as owner,
        lower(concat(action_timing, ' ', event_manipulation)) as fires, action_statement as body
      from information_schema.triggers where left(trigger_name, 13) = 'xapling_sync_'`,
  );
  return rows
    .filter(({ body }) => textOf(body).includes(queue))
    .map(({ db: home, name, owner, fires, body }) => ({
      name: textOf(name),
      table: ticked(textOf(home), textOf(owner)),
      event: textOf(fires),
      definition: textOf(body),
      isOutdated: false,
      drop: sql`drop trigger if exists ${sql.id(textOf(home), textOf(name))}`,
    }));
}

function encode(value: Statement, kind: ColumnKind): Statement {
  if (kind === 'binary') return sql`concat('x', hex(${value}))`;
  return sql`cast(concat(${kind === 'integer' ? 'i' : 't'}, convert(${value} using utf8mb4)) as binary)`;
}

/** An integer is written as one, since MySQL would compare text with it as a rounded float. */
function valueFor(text: string, kind: ColumnKind): Statement {
  if (kind === 'integer') return sql.raw(INTEGER.test(text) ? text : 'null');
  return sql`${text}`;
}

function decode(encoded: string, kind: ColumnKind = encoded.startsWith('i') ? 'integer' : 'other'): Statement {
  return encoded.startsWith('x') ? sql`${Buffer.from(encoded.slice(1), 'hex')}` : valueFor(encoded.slice(1), kind);
}

/** The driver reads every date and time in this machine's zone. Only the catalogue can tell a TIMESTAMP from the rest. */
async function resultOf(db: SqlDriver, query: Statement, tables: readonly Table[]): Promise<ResultShape | undefined> {
  // A query with two columns of one name runs, but cannot be read as a table.
  const rows = await db.query<object>(emptyRowOf(query)).catch((error: unknown) => {
    if (error instanceof StorageError && error.message.includes('Duplicate column name')) return undefined;
    throw error;
  });
  if (!rows) return undefined;
  const columns = Object.keys(rows[0]).map((name) => {
    const column = sql.id('q', name);
    const isInstant = tables.find((table) => table.columns.has(name))?.columns.get(name) === 'instant';
    const utc = sql`cast('1970-01-01' as datetime(6)) + interval unix_timestamp(${column}) * 1000000 microsecond`;
    const text = isInstant ? sql`concat(${utc}, 'Z')` : column;
    return { name, misread: 'asDate' as const, reference: column, json: sql`concat('"', ${text}, '"')` };
  });
  return { columns, alias: sql`q` };
}

/** Table sync on MySQL and MariaDB. */
export const mysqlSync: SyncDialect = {
  hasJsonText: true,
  describe,
  stamp,
  exclusively,
  createQueue,
  dropQueue: (db) => db.execute(sql`drop table ${QUEUE}`),
  triggersFor,
  listTriggers,
  encode,
  encodeQueued: encode,
  decode,
  keysOf: (ids, kind) => sql`(${sql.join(ids.map((id) => valueFor(String(id), kind)))})`,
  joinTo: async (_, { parent, parentColumn }) => {
    const kind = kindOf({ table: parent.table, column: parentColumn });
    return (entries) =>
      sql`${sql.id('p', parentColumn)} in (${sql.join(entries.map(({ value }) => (value === null ? null : decode(value, kind))))})`;
  },
  queued: (value, kind) => (kind === 'binary' ? value : sql`cast(convert(${value} using utf8mb4) as binary)`),
  removal: (ids) => sql`${sql.deleteByKey(QUEUE)} where id in (${sql.join(ids.map((id) => valueFor(id, 'integer')))})`,
  resultOf,
};
