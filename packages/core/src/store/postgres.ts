import { Kysely, PostgresDialect, sql, type RawBuilder } from 'kysely';
import { errorCode, type FailureKind, type OpenedDatabase, type SqlDialect } from './dialect.js';

/** Any number will do, as long as it stays the same: these are the bytes of "xapl". */
const CREATE_LOCK = 0x7861706c;

async function connect(url: string): Promise<OpenedDatabase> {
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
  return { db: new Kysely({ dialect: new PostgresDialect({ pool }) }) };
}

function classify(error: Error): FailureKind {
  const code = errorCode(error);
  if (code === '42P01') return 'missingTable';
  if (code === '40001' || code === '40P01') return 'outdated';
  if (code === 'XX001' || code === 'XX002') return 'corrupt';
  if (/^(57P0[125]|08006|ECONNRESET|EPIPE)$/.test(code)) return 'dropped';
  if (/terminated unexpectedly|not queryable/.test(error.message)) return 'dropped';
  return error.message.includes('after calling end on the pool') ? 'closed' : 'other';
}

function mend(error: Error): string | undefined {
  const code = errorCode(error);
  if (code === '25006') return 'Write to the primary server, in a transaction that is not read-only.';
  if (code === '53100') return 'Free some space, and try again.';
  if (code === '3D000') return 'Create it first, or check the address.';
  return code === 'ECONNREFUSED' ? 'Check that the server is running at that address.' : undefined;
}

export const postgres: SqlDialect = {
  name: 'postgres',
  blobType: sql`bytea`,
  now: sql`cast(extract(epoch from clock_timestamp()) * 1000 as bigint)`,
  beforeCreate: [sql`select pg_advisory_xact_lock(${sql.lit(CREATE_LOCK)})`],
  // Pages are compressed already.
  afterCreate: [sql`alter table xapling_pages alter column bytes set storage external`],
  isolation: 'read committed',
  lockTimeout: sql`set_config('idle_in_transaction_session_timeout', '5min', true)`,
  waitForRows: sql`for share`,
  wantedPages: (wanted): RawBuilder<unknown> =>
    sql`unnest(${wanted.map(([file]) => file)}::bigint[], ${wanted.map(([, page]) => page)}::integer[]) as wanted(file, page)`,
  classify,
  mend,
  connect,
};
