import { existsSync } from 'node:fs';
import { setImmediate, setTimeout } from 'node:timers/promises';
import type { Database } from 'better-sqlite3';
import { Kysely, sql, SqliteDialect, type RawBuilder } from 'kysely';
import { errorCode, type AnyKysely, type FailureKind, type OpenedDatabase, type SqlDialect } from './dialect.js';

/** The driver waits for a lock by blocking the event loop, so it waits briefly and the store tries again. */
const DRIVER_WAIT_MS = 5;
const SETUP_ATTEMPTS = 500;
/** SQLite's own pages, of 4 KiB, to move at a time. */
const SHRINK_SLICE = 512;
const INCREMENTAL_VACUUM = 2;

function isBusy(error: unknown): boolean {
  return errorCode(error).startsWith('SQLITE_BUSY');
}

function classify(error: Error): FailureKind {
  const code = errorCode(error);
  if (code === 'SQLITE_BUSY_SNAPSHOT') return 'outdated';
  if (isBusy(error)) return 'busy';
  if (code.startsWith('SQLITE_CORRUPT')) return 'corrupt';
  if (error.message.startsWith('no such table')) return 'missingTable';
  return error.message.includes('connection is not open') ? 'closed' : 'other';
}

function mend(error: Error): string | undefined {
  const code = errorCode(error);
  if (code === 'SQLITE_NOTADB') return 'Give the path of a SQLite database, or of a file that does not exist yet.';
  if (code === 'SQLITE_FULL' || code === 'SQLITE_IOERR_WRITE') return 'Free some space, and try again.';
  if (code === 'SQLITE_READONLY_DIRECTORY') {
    return 'Its folder must be writable, even to search it in WAL mode. For a read-only place, first run `pragma journal_mode = delete` on it.';
  }
  if (/^SQLITE_(READONLY|CANTOPEN)/.test(code))
    return 'Check that it is a file, and that it and its folder can be written.';
  return error.message.includes('directory does not exist') ? 'Create the folder first.' : undefined;
}

/** It goes past Kysely, which would step the pragma once and so free one page, but takes Kysely's turn to do so. */
async function shrink(db: AnyKysely, database: Database): Promise<void> {
  const step = (): boolean => {
    if (database.pragma('auto_vacuum', { simple: true }) !== INCREMENTAL_VACUUM) return false;
    const free = database.pragma('freelist_count', { simple: true }) !== 0;
    database.exec(free ? `pragma incremental_vacuum(${SHRINK_SLICE})` : 'pragma wal_checkpoint(passive)');
    return free;
  };
  while (await db.connection().execute(() => Promise.resolve(step()))) await setImmediate();
}

async function connect(path: string, { create }: { create: boolean }): Promise<OpenedDatabase | undefined> {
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
      const db = new Kysely({ dialect: new SqliteDialect({ database }) });
      return { db, shrink: () => shrink(db, database) };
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
  lockTimeout: sql`null`,
  waitForRows: sql``,
  wantedPages: (wanted): RawBuilder<unknown> =>
    sql`(select value ->> 0 as file, value ->> 1 as page from json_each(${JSON.stringify(wanted)})) as wanted`,
  classify,
  mend,
  connect,
};
