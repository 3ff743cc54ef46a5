import { sql, type Kysely, type KyselyConfig } from 'kysely';
import { afterAll, beforeAll, describe, onTestFinished } from 'vitest';
import { MariadbServer } from '../support/mariadb.js';
import { PostgresServer, type PostgresSettings } from '../support/postgres.js';
import { describeWith } from '../support/requirements.js';
import { temporaryFile } from '../support/temporary-folder.js';
import { kyselyOn } from './kysely-on.js';

export interface TestDatabase {
  readonly kind: 'SQLite' | 'PostgreSQL' | 'MariaDB';
  /** The path or address of a new, empty database. */
  readonly newTarget: () => Promise<string>;
}

export type Tables = Record<string, Record<string, unknown>>;

/** No test cuts the power, and what a killed process has written survives it without `fsync`. */
export const QUICK: PostgresSettings = { fsync: 'off', shared_buffers: '32MB' };

/** A server for the suite that calls it. */
export function usePostgres(settings: PostgresSettings = {}): () => PostgresServer {
  let server: PostgresServer;
  beforeAll(async () => void (server = await PostgresServer.create({ ...QUICK, ...settings })));
  afterAll(() => server.destroy());
  return () => server;
}

/** Runs a suite on SQLite, and again on a real PostgreSQL server. */
export function onBothDatabases(title: string, body: (database: TestDatabase) => void): void {
  describe(`${title}, on SQLite`, () => body({ kind: 'SQLite', newTarget: () => Promise.resolve(temporaryFile()) }));
  describeWith('postgres', `${title}, on PostgreSQL`, () => {
    const server = usePostgres();
    body({ kind: 'PostgreSQL', newTarget: () => server().createDatabase() });
  });
}

/** A MariaDB server for the suite that calls it. */
export function useMariadb(settings: Record<string, string | number> = {}): () => MariadbServer {
  let server: MariadbServer;
  beforeAll(async () => void (server = await MariadbServer.create(settings)));
  afterAll(() => server.destroy());
  return () => server;
}

/** Runs a suite on SQLite, and again on real PostgreSQL and MariaDB servers. */
export function onEveryDatabase(title: string, body: (database: TestDatabase) => void): void {
  onBothDatabases(title, body);
  describeWith('mariadb', `${title}, on MariaDB`, () => {
    const server = useMariadb();
    body({ kind: 'MariaDB', newTarget: () => server().createDatabase() });
  });
}

/** The application's own Kysely on a database, for the length of a test. */
export function applicationDb(target: string, config?: Partial<KyselyConfig>): Kysely<Tables> {
  const db = kyselyOn<Tables>(target, config);
  onTestFinished(() => db.destroy());
  return db;
}

/** Runs SQL past Xapling. */
export async function rawSql<Row = Record<string, unknown>>(target: string, text: string): Promise<Row[]> {
  const db = kyselyOn<Tables>(target);
  try {
    return (await sql.raw<Row>(text).execute(db)).rows;
  } finally {
    await db.destroy();
  }
}

/** How many rows of a table meet a condition. */
export async function countRows(target: string, table: string, condition = 'true'): Promise<number> {
  return Number((await rawSql(target, `select count(*) as n from ${table} where ${condition}`))[0].n);
}
