import { setTimeout as sleep } from 'node:timers/promises';
import { findState } from '../cluster/state.js';
import { blockWrites, publish, sideLost } from './concrete-index.js';
import { WriterLink, LOCK_LEASE } from './index-link.js';
import { patiently } from './patience.js';

/** Shows waiting writers that the lock's holder lives, until the signal. */
async function keepRenewing(live: WriterLink, side: string, signal: AbortSignal): Promise<void> {
  for (;;) {
    await sleep(LOCK_LEASE / 8, undefined, { signal });
    const state = await live.read();
    const { lock } = state.stored;
    if (lock?.side !== side) return;
    await live.store(state, { ...state.stored, lock: { side, renewals: lock.renewals + 1 } });
  }
}

/**
 * Puts a side index in the place of the live one, if there is one, and resolves to the new revision. Other writers wait
 * from before `catchUp` until the swap, and then follow the alias. If it fails once they wait, the side index is dropped.
 */
export async function swapIn(side: WriterLink, catchUp?: (liveConcrete: string) => Promise<unknown>): Promise<number> {
  const { cluster, name } = side;
  const own = (await side.resolve()).concrete;
  const findLive = (): ReturnType<typeof findState> => patiently(() => findState(cluster, cluster.names.aliasOf(name)));
  const found = (await findLive()) ?? ((await publish(cluster, name, own)) ? undefined : await findLive());
  // The side index is the live one already if an earlier call has lost the answer to its swap.
  if (found && found.concrete !== own)
    await replace(new WriterLink(cluster, name, found, { isSide: false }), side, catchUp);
  else await side.resolve();
  side.isSide = false;
  return side.state.stored.revision;
}

async function replace(live: WriterLink, side: WriterLink, catchUp: Parameters<typeof swapIn>[1]): Promise<void> {
  const { cluster, name } = live;
  const own = side.state.concrete;
  let state = await live.read();
  while (state.stored.lock?.side !== own) {
    state = await live.readUnlocked();
    await live.store(state, { ...state.stored, lock: { side: own, renewals: 0 } });
    state = await live.read();
  }
  const { concrete, stored: old } = state;
  const stopper = new AbortController();
  // If renewing fails for long, a waiting writer drops the side index, and the swap then fails.
  const renewing = keepRenewing(live, own, stopper.signal).catch(() => undefined);
  try {
    if (catchUp) await blockWrites(cluster, concrete).then(() => catchUp(concrete));
    await side.change(({ stored }) => ({
      ...stored,
      revision: old.revision + 1,
      lastId: Math.max(stored.lastId ?? 0, old.lastId ?? 0),
    }));
    if (!(await publish(cluster, name, own, concrete))) throw sideLost(name);
  } catch (error) {
    // If this fails too, the next writer does it.
    await live.cancelSwap(concrete, own).catch(() => undefined);
    throw error;
  } finally {
    stopper.abort();
    await renewing;
  }
}
