import { ShardState } from '../database/shard-state.js';
import type { Cache } from '../store/cache.js';
import type { RowChange } from '../store/changes.js';
import type { Locked, Store } from '../store/store.js';
import { withEditsFiled } from './pending-edits.js';

/**
 * Replaces a locked shard's manifest. The files that only `draft` names become live, and those it drops retire. `also`
 * goes in the same round trip.
 */
export async function publish(
  { store, lastId }: Locked,
  previous: ShardState,
  draft: ShardState,
  { cache, retention, also = [] }: { cache: Cache; retention: number; also?: readonly RowChange[] },
): Promise<ShardState> {
  const views = draft.views.map((view) => withEditsFiled(view, cache));
  const next = new ShardState(draft.shard, draft.counters, views, draft.maps);
  const [before, after] = [previous, next].map(({ files }) => new Set(files.map(({ id }) => id)));
  await store.apply([
    ...store.files.adoption(next.files.filter(({ id }) => !before.has(id))),
    ...store.files.retirement(
      [...before].filter((id) => !after.has(id)),
      retention,
    ),
    ...also,
    store.newManifest(next.manifest, lastId),
  ]);
  return next;
}

/** Pending files expire by themselves in the end, so a failure here is no reason to fail what has been done. */
export async function discardQuietly(store: Store, files: readonly number[]): Promise<void> {
  await store.files.discard(files).catch(() => undefined);
}
