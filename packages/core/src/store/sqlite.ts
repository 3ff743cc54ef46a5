import { existsSync } from 'node:fs';
import { setTimeout } from 'node:timers/promises';
import { Kysely, sql, SqliteDialect, type RawBuilder } from 'kysely';
import { errorCode, type AnyKysely, type SqlDialect } from './dialect.js';

/** The driver waits for a lock by blocking the event loop, so it waits briefly and the store tries again. */
const DRIVER_WAIT_MS = 5;
const SETUP_ATTEMPTS = 500;

function isBusy(error: unknown): boolean {
  return errorCode(error).startsWith('SQLITE_BUSY');
}

async function connect(path: string, { create }: { create: boolean }): Promise<AnyKysely | undefined> {
  if (!create && !existsSync(path)) return undefined;
  const { default: Sqlite } = await import('better-sqlite3');
  const database = new Sqlite(path, { timeout: DRIVER_WAIT_MS });
  for (let attempt = 1; ; attempt++) {
    try {
      if (create) {
        if (database.pragma('page_count', { simple: true }) === 0) database.pragma('auto_vacuum = incremental');
        database.pragma('journal_mode = wal');
      }
      database.pragma('synchronous = full');
      return new Kysely({ dialect: new SqliteDialect({ database }) });
    } catch (error) {
      if (!isBusy(error) || attempt === SETUP_ATTEMPTS) {
        database.close();
        throw error;
      }
      await setTimeout(10 + 20 * Math.random());
    }
  }
}

export const sqlite: SqlDialect = {
  name: 'sqlite',
  blobType: sql`blob`,
  now: sql`cast((julianday('now') - 2440587.5) * 86400000 as integer)`,
  beforeCreate: [],
  afterCreate: [],
  shrink: sql`pragma incremental_vacuum(640)`,
  wantedPages: (wanted): RawBuilder<unknown> =>
    sql`(select value ->> 0 as file, value ->> 1 as page from json_each(${JSON.stringify(wanted)})) as wanted`,
  isBusy,
  isMissingTable: (error): boolean => error instanceof Error && error.message.startsWith('no such table'),
  connect,
};
