import { setImmediate } from 'node:timers/promises';

let holders = 0;

/** Lets timers and requests run, unless some work is holding the event loop. */
export async function yieldEventLoop(): Promise<void> {
  if (holders === 0) await setImmediate();
}

/** Runs work that nothing else may interrupt, such as a transaction on a connection that has no lock. */
export async function holdEventLoop<T>(work: () => Promise<T>): Promise<T> {
  holders++;
  try {
    return await work();
  } finally {
    holders--;
  }
}
