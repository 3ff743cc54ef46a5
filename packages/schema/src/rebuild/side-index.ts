import {
  Database,
  dropIndex,
  IndexNotFoundError,
  RevisionExpiredError,
  type Target,
  type WritableDatabase,
} from 'xapling/core';
import { RebuildError } from './errors.js';
import { newSideName, rebuiltIndexOf } from '../opening/side-name.js';

/** Every shard is asked, since a rebuild that was killed while it swapped or tidied may be left in only some. */
async function sideIndexesOf(live: string, target: Target): Promise<Set<string>> {
  const found = new Set<string>();
  for (const shard of [target].flat()) {
    if (shard === ':memory:') continue;
    for (const name of await Database.list(shard)) if (rebuiltIndexOf(name) === live) found.add(name);
  }
  return found;
}

/**
 * Removes what earlier rebuilds of `live` have left, and runs `work` with the name of an index to fill and swap in.
 * Whatever remains under that name afterwards is removed too.
 */
export async function withSideIndex<Result>(
  live: WritableDatabase,
  target: Target,
  work: (side: { name: string; tag: string }) => Promise<Result>,
): Promise<Result> {
  for (const name of await sideIndexesOf(live.name, target)) await dropIndex(live, { name, retention: 0 });
  const side = newSideName(live.name);
  try {
    return await work(side);
  } catch (error) {
    // After a swap that ended halfway, some shards keep their old contents under the side's name. Opening undoes that.
    const dropped = await live
      .openSibling({ name: live.name, mode: 'open' })
      .then((whole) => whole.close())
      .then(() => dropIndex(live, { name: side.name, retention: 0 }))
      .catch(() => undefined);
    const isLost = error instanceof IndexNotFoundError || error instanceof RevisionExpiredError;
    if (dropped !== false || !isLost) throw error;
    throw new RebuildError(live.name, 'a later rebuild has taken its place. Run one at a time.', { cause: error });
  }
}
