import { strayShard, type IndexLink } from '../database/index-link.js';
import type { ShardState } from '../database/shard-state.js';
import { IndexExistsError, IndexNotFoundError, InvalidArgumentError } from '../errors.js';
import { emptyManifest, newLineage } from '../store/manifest.js';
import type { Store } from '../store/store.js';
import { createTables, listIndexes } from '../store/tables.js';
import { undoHalfSwap } from './swap.js';

export async function exists({ handle, name }: Store): Promise<boolean> {
  return (await listIndexes(handle))?.includes(name) === true;
}

function alreadyExists(store: Store): IndexExistsError {
  return new IndexExistsError(`${store.where} already exists. Open or overwrite it.`);
}

/** Makes sure that an index is there in all its shards, and that they belong together. */
export async function openIndex(
  link: IndexLink,
  mode: 'createOrOpen' | 'create' | 'open' | 'overwrite',
): Promise<void> {
  const { stores } = link;
  const found: (ShardState | undefined)[] = [];
  for (const store of stores) {
    const there = mode === 'open' || (await exists(store));
    if (there && mode === 'create') throw alreadyExists(store);
    found.push(there ? await link.newest(stores, store.shard) : undefined);
  }
  const states = found.every((state) => state !== undefined) ? found : await createMissing(link, found, mode);
  if (strayShard(states) < 0) return;
  await undoHalfSwap(stores);
  await link.newestOfAll();
}

async function createMissing(
  link: IndexLink,
  found: readonly (ShardState | undefined)[],
  mode: string,
): Promise<ShardState[]> {
  const { stores } = link;
  // Only an index that has never been committed to can lack a shard. In any other, an empty one would hide a loss.
  if (found.some((state) => state && state.counters.revision > 0)) {
    for (const store of stores) {
      if (await exists(store)) continue;
      throw new IndexNotFoundError(
        `${store.where} does not exist, but its other shards do. Check the list of shards, restore this one, or drop the index.`,
      );
    }
  }
  let lineage = found.find((state) => state !== undefined)?.counters.lineage ?? newLineage();
  const states: ShardState[] = [];
  const created: Store[] = [];
  try {
    for (const store of stores) {
      if (!found[store.shard]) {
        await createTables(store.handle);
        if (await store.create(JSON.stringify(emptyManifest(store.shard, stores.length, lineage)))) created.push(store);
        else if (mode === 'create' && store.shard === 0) throw alreadyExists(store);
      }
      states.push(await link.newest(stores, store.shard));
      // Of two writers that create an index at once, the one that was first in shard 0 names it.
      lineage = states[0].counters.lineage;
    }
    return states;
  } catch (error) {
    // The list is wrong, as when it has one database under two names, so nobody can be using what it created.
    if (error instanceof InvalidArgumentError) for (const store of created) await store.drop(0);
    throw error;
  }
}
