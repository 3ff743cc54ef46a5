import type { OwnedClient, SqlRunner } from './client.js';
import type { FailureKind, SqlFault, SqlDialect, TableDefinition } from './dialect.js';
import { pooledClient } from './pooled-client.js';
import { doubleQuoted, sql, type Statement } from './statement.js';

/** Any number will do, as long as it stays the same: these are the bytes of "xapl". */
const CREATE_LOCK = 0x7861706c;

async function connect(url: string): Promise<OwnedClient> {
  const { default: pg } = await import('pg');
  const pool = new pg.Pool({
    connectionString: url,
    connectionTimeoutMillis: 10_000,
    allowExitOnIdle: true,
    keepAlive: true,
    keepAliveInitialDelayMillis: 10_000,
  });
  // A dropped connection also fails the query that next uses it. Unheard, its event would end the process.
  const ignore = (): void => undefined;
  pool.on('error', ignore).on('connect', (client) => client.on('error', ignore));
  const lend = async <T>(work: (connection: SqlRunner) => Promise<T>): Promise<T> => {
    const client = await pool.connect();
    return work({
      query: async (text, parameters) => (await client.query<object>(text, [...parameters])).rows,
      execute: async (text, parameters) => (await client.query(text, [...parameters])).rowCount ?? 0,
    }).finally(() => client.release());
  };
  return pooledClient('postgres', { lend, end: () => pool.end() }, 'begin isolation level read committed');
}

function classify({ code, message }: SqlFault): FailureKind {
  if (code === '42P01' || code === '3F000') return 'missingTable';
  if (code === '40001' || code === '40P01') return 'outdated';
  if (code === 'XX001' || code === 'XX002') return 'corrupt';
  if (code === '55000') return 'keyless';
  if (code === '55P03') return 'timedOut';
  if (code === '42501') return 'denied';
  if (/^(22...|21000)$/.test(code)) return 'badValue';
  if (/^(57P0[125]|25P03|08006|ECONNRESET|EPIPE)$/.test(code)) return 'dropped';
  if (/terminated unexpectedly|not queryable/.test(message)) return 'dropped';
  return /after calling end on the pool|PGlite is clos/.test(message) ? 'closed' : 'other';
}

function mend({ code }: SqlFault): string | undefined {
  if (code === '25006') return 'Write to the primary server, in a transaction that is not read-only.';
  if (code === '53100') return 'Free some space, and try again.';
  if (code === '25P01') return 'The transaction has ended. Await each write inside its transaction.';
  if (code === '3D000') return 'Create it first, or check the address.';
  return code === 'ECONNREFUSED' ? 'Check that the server is running at that address.' : undefined;
}

function identifyRows(table: Statement): Statement {
  return sql`alter table ${table} replica identity full`;
}

function createTable({ name, columns, index, incompressible, isKeyless }: TableDefinition): Statement[] {
  const table = sql.ownTable(name);
  const statements = [sql`create table if not exists ${table} (${columns})`];
  if (index) statements.push(sql`create index if not exists ${sql.id(index.name)} on ${table} (${index.columns})`);
  if (incompressible) statements.push(sql`alter table ${table} alter ${sql.id(incompressible)} set storage external`);
  if (isKeyless) statements.push(identifyRows(table));
  return statements;
}

/** PostgreSQL, and PGlite. Every column that is selected has a type that any library can read. */
export const postgres: SqlDialect = {
  name: 'postgres',
  title: 'PostgreSQL',
  quote: doubleQuoted,
  bind: (value, parameters) => `$${parameters.push(value)}`,
  types: { key: sql`text`, text: sql`text`, bytes: sql`bytea` },
  longestKey: Infinity,
  pagesPerStatement: 128,
  hasReturning: true,
  hasWritingCte: true,
  seeksByRow: true,
  ddlCommits: false,
  locksDatabase: false,
  ignoresLoneSavepoint: false,
  now: sql`cast(extract(epoch from clock_timestamp()) * 1000 as bigint)`,
  lockTimeout: sql`set_config('idle_in_transaction_session_timeout', '5min', true)`,
  waitForRows: sql`for share`,
  insertIfNew: (rest) => sql`insert into ${rest} on conflict do nothing`,
  pagesAmong: (table, wanted) => {
    const [files, pages] = [0, 1].map((part) => `{${wanted.map((pair) => pair[part]).join()}}`);
    return sql`unnest(${files}::text::bigint[], ${pages}::text::integer[]) as wanted(file, page)
      cross join ${table} as p where p.file = wanted.file and p.page = wanted.page`;
  },
  // Reading pg_class makes the session take in the tables that others have created since its transaction began.
  findTable: (schema, name) =>
    sql`select 1 as found from pg_catalog.pg_class where oid = to_regclass(${schema === undefined ? name : `${doubleQuoted(schema)}.${name}`}::text)`,
  findSchema: (schema) => sql`select 1 as found from pg_namespace where nspname = ${schema}::text::name`,
  creationLock: sql`select 1 as locked from pg_advisory_xact_lock(${sql.lit(CREATE_LOCK)})`,
  createTable,
  identifyRows,
  classify,
  mend,
  connect,
};
