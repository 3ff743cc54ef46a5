// On SQLite an ORM has one connection, and lets anyone send statements on it at any time. A statement of the
// application's that fell inside a transaction of ours would be rolled back with it. A statement of ours that fell
// inside the application's would read, or commit on top of, changes that may yet be rolled back. So we wait until the
// connection is free, and then keep the event loop until we are done: SQLite answers at once, and nothing else can run.
import { setImmediate, setTimeout } from 'node:timers/promises';
import { StorageError } from 'xapling/core';
import { holdEventLoop } from 'xapling/core/internal';

const PATIENCE_MS = 15_000;
const LONGEST_PAUSE_MS = 20;

/** Runs work on the ORM's connection when it is our turn there. */
export type Turn = <T>(work: () => Promise<T>) => Promise<T>;

/** The turn on a pool, or inside the application's transaction, where there is nobody to wait for. */
export const atOnce: Turn = (work) => work();

/** The turn on a single SQLite connection. `isBusy` tells whether a transaction is open on it. */
export function whenFree(isBusy: () => boolean): Turn {
  return async (work) => {
    const deadline = performance.now() + PATIENCE_MS;
    // After this, no promise of the application's is ready to continue between our statements.
    await setImmediate();
    for (let pause = 1; isBusy(); pause = Math.min(2 * pause, LONGEST_PAUSE_MS)) {
      if (performance.now() > deadline) {
        throw new StorageError(
          `SQLite: the application's transaction has held its only connection for ${PATIENCE_MS / 1000} s. Inside a transaction, write with \`transaction(work, { within })\`, and search or sync after it has ended.`,
        );
      }
      await setTimeout(pause);
    }
    return holdEventLoop(work);
  };
}
