import { existsSync } from 'node:fs';
import { dirname } from 'node:path';
import { setImmediate, setTimeout } from 'node:timers/promises';
import { StorageError } from '../errors.js';
import { inTurn, oneAtATime, transactOn, type OwnedClient, type SqlRunner } from './client.js';

/** SQLite waits for a lock by blocking the event loop, so it waits briefly and the driver tries again. */
const LOCK_WAIT_MS = 5;
const SETUP_ATTEMPTS = 500;
/** SQLite's own pages, of 4 KiB, to move at a time. */
const SHRINK_SLICE = 512;
const INCREMENTAL_VACUUM = 2;
const MOST_PREPARED = 64;
/** A prepared statement may keep the values that it last ran with, so one with many is not kept. */
const MOST_KEPT_PARAMETERS = 16;

interface Prepared {
  all(...parameters: unknown[]): object[];
  get(...parameters: unknown[]): object | null | undefined;
  run(...parameters: unknown[]): { readonly changes: number | bigint };
}

/** What better-sqlite3, `node:sqlite` and `bun:sqlite` have in common. */
interface SqliteFile {
  prepare(text: string): Prepared;
  exec(text: string): unknown;
  close(): unknown;
}

type Engine = new (path: string) => SqliteFile;

function builtInEngine(): Engine | undefined {
  const exported = (module: string, name: string): Engine | undefined =>
    (process.getBuiltinModule(module) as Record<string, Engine> | undefined)?.[name];
  return (
    (process.versions.bun ? exported('bun:sqlite', 'Database') : undefined) ?? exported('node:sqlite', 'DatabaseSync')
  );
}

/** better-sqlite3 where it is installed and built, and otherwise the runtime's own SQLite. */
async function loadEngine(): Promise<Engine> {
  // Bun and Deno cannot load its native part, and some versions end the process when asked to.
  const own = process.versions.bun || process.versions.deno ? builtInEngine() : undefined;
  if (own) return own;
  try {
    const { default: engine } = await import('better-sqlite3');
    // The native part is loaded by the first database.
    new engine(':memory:').close();
    return engine as unknown as Engine;
  } catch (cause) {
    const engine = builtInEngine();
    if (engine) return engine;
    throw new StorageError(
      'A SQLite path needs the package better-sqlite3, which could not be loaded, or a runtime with SQLite built in. Run `npm install better-sqlite3`, or use Node 22.13 or later.',
      { cause },
    );
  }
}

function pragma(file: SqliteFile, name: string): number {
  return Number(Object.values(file.prepare(`pragma ${name}`).get() ?? {})[0]);
}

function runnerOn(file: SqliteFile): SqlRunner {
  const kept = new Map<string, Prepared>();
  const prepare = (text: string, parameters: readonly unknown[]): Prepared => {
    const prepared = kept.get(text) ?? file.prepare(text);
    if (parameters.length > MOST_KEPT_PARAMETERS) return prepared;
    kept.delete(text);
    if (kept.set(text, prepared).size > MOST_PREPARED) kept.delete(kept.keys().next().value as string);
    return prepared;
  };
  return {
    query: async (text, parameters) => prepare(text, parameters).all(...parameters),
    execute: async (text, parameters) => Number(prepare(text, parameters).run(...parameters).changes),
  };
}

/** Frees one slice, and tells whether there may be more. A prepared pragma would be stepped once, and free one page. */
function shrinkSlice(file: SqliteFile): boolean {
  if (pragma(file, 'auto_vacuum') !== INCREMENTAL_VACUUM) return false;
  const hasFree = pragma(file, 'freelist_count') !== 0;
  file.exec(hasFree ? `pragma incremental_vacuum(${SHRINK_SLICE})` : 'pragma wal_checkpoint(passive)');
  return hasFree;
}

function clientOn(file: SqliteFile): OwnedClient {
  const runner = runnerOn(file);
  return oneAtATime<OwnedClient>({
    ...runner,
    dialect: 'sqlite',
    isTransaction: false,
    identity: file,
    transact: (work) => transactOn(runner, 'begin', work),
    close: () => inTurn(file, async () => void file.close()),
    shrink: async () => {
      while (await inTurn(file, async () => shrinkSlice(file))) await setImmediate();
    },
    prepareNow: (text) => {
      const prepared = file.prepare(text);
      return (...parameters) => prepared.get(...parameters) ?? undefined;
    },
  });
}

let engine: Engine | undefined;

/** Opens a SQLite file for Xapling's own use. Without `create`, gives `undefined` if it is not there. */
export async function openSqliteFile(
  path: string,
  create: boolean,
  isBusy: (error: unknown) => boolean,
): Promise<OwnedClient | undefined> {
  if (!create && !existsSync(path)) return undefined;
  if (!existsSync(dirname(path))) throw new Error('Cannot open database because the directory does not exist');
  const file = new (engine ??= await loadEngine())(path);
  for (let attempt = 1; ; attempt++) {
    try {
      file.exec(`pragma busy_timeout = ${LOCK_WAIT_MS}`);
      if (create) {
        if (pragma(file, 'page_count') === 0) file.exec('pragma auto_vacuum = incremental');
        file.exec('pragma journal_mode = wal');
      }
      file.exec('pragma synchronous = full');
      return clientOn(file);
    } catch (error) {
      if (!isBusy(error) || attempt === SETUP_ATTEMPTS) {
        file.close();
        throw error;
      }
      await setTimeout(10 + 20 * Math.random());
    }
  }
}
