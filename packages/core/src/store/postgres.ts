import { Kysely, PostgresDialect, sql, type RawBuilder } from 'kysely';
import { errorCode, type AnyKysely, type SqlDialect } from './dialect.js';

/** Any number will do, as long as it stays the same: these are the bytes of "xapl". */
const CREATE_LOCK = 0x7861706c;

async function connect(url: string): Promise<AnyKysely> {
  const { default: pg } = await import('pg');
  const pool = new pg.Pool({ connectionString: url, connectionTimeoutMillis: 10_000, allowExitOnIdle: true });
  // A dropped connection also fails the query that next uses it. Unheard, its event would end the process.
  const ignore = (): void => undefined;
  pool.on('error', ignore).on('connect', (client) => client.on('error', ignore));
  return new Kysely({ dialect: new PostgresDialect({ pool }) });
}

export const postgres: SqlDialect = {
  name: 'postgres',
  blobType: sql`bytea`,
  now: sql`cast(extract(epoch from clock_timestamp()) * 1000 as bigint)`,
  beforeCreate: [sql`select pg_advisory_xact_lock(${sql.lit(CREATE_LOCK)})`],
  // Pages are compressed already.
  afterCreate: [sql`alter table xapling_pages alter column bytes set storage external`],
  wantedPages: (wanted): RawBuilder<unknown> =>
    sql`unnest(${wanted.map(([file]) => file)}::bigint[], ${wanted.map(([, page]) => page)}::integer[]) as wanted(file, page)`,
  isBusy: (): boolean => false,
  isMissingTable: (error): boolean => errorCode(error) === '42P01',
  connect,
};
