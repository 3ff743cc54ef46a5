import type { IndexLink } from '../database/index-link.js';
import { ShardState } from '../database/shard-state.js';
import { Edits } from '../segment/edits.js';
import { SegmentView } from '../segment/reading/segment-view.js';
import { parseManifest } from '../store/manifest.js';
import { withAllLocked, type Locked, type Store } from '../store/store.js';
import { listIndexes } from '../store/tables.js';
import { publish } from './publish.js';
import { CommitUnknownError } from './receipts.js';

/** Milliseconds for which readers can keep a revision after it has been replaced. */
export const DEFAULT_RETENTION = 600_000;

/** The segment with every document last changed in `revision`. Its own revisions were counted by another index. */
function restamped(view: SegmentView, revision: number): SegmentView {
  const stamp = { ...view.stamp, revision };
  if (view.patchCount === 0) return new SegmentView(view.segment, stamp, view.layers);
  const { deleted, patches } = view.layers.map(({ edits }) => edits).reduce((all, later) => all.followedBy(later));
  const edits = new Edits(deleted, new Map([...patches].map(([doc, patch]) => [doc, { ...patch, revision }])));
  return new SegmentView(view.segment, stamp, [{ edits }]);
}

/**
 * Gives the index of `stores` the contents of `source`, and returns its new revision. `prepare` runs first, with that
 * index locked.
 *
 * The first shard commits last, and decides. The others keep their old contents under the source's name until it has,
 * so that a swap that ends halfway can be undone; meanwhile their lineages differ, and nobody reads or writes them.
 */
export async function swapIn(
  stores: readonly Store[],
  source: IndexLink,
  retention: number,
  prepare: (held: readonly Locked[]) => Promise<void>,
): Promise<number> {
  const sharded = stores.length > 1;
  if (sharded) await undoHalfSwap(stores);
  let sent: ShardState | undefined;
  try {
    await withAllLocked(stores, async (held) => {
      await prepare(held);
      sent = await exchange(held, source, retention);
    });
  } catch (error) {
    if (!sent || stores[0].handle.inTransaction) throw error;
    if (!(await hasLineage(stores[0], sent.counters.lineage))) {
      if (sharded) await undoHalfSwap(stores).catch(() => undefined);
      throw error;
    }
  }
  const { revision } = (sent as ShardState).counters;
  // What a failure leaves here is harmless, and dropping the source removes it.
  const tidy = (store: Store): Promise<unknown> =>
    store
      .sibling(source.name)
      .drop(retention)
      .then(() => store.forgetDeletions(revision));
  await Promise.allSettled(stores.slice(1).map(tidy));
  return revision;
}

async function exchange(held: readonly Locked[], source: IndexLink, retention: number): Promise<ShardState> {
  const stores = held.map(({ store }) => store.sibling(source.name));
  const sources: Locked[] = [];
  for (const store of stores) sources.push({ ...(await store.lock()), store });
  const states = source.agreed(await Promise.all(sources.map(({ manifest }, i) => source.open(manifest, stores, i))));
  const counters = [...held, ...sources].map(({ manifest, store }) => parseManifest(manifest, store.where));
  const revision = Math.max(...counters.map((each) => each.revision)) + 1;
  const next: ShardState[] = [];
  for (const [shard, state] of states.entries()) {
    const views = state.views.map((view) => restamped(view, revision));
    const draft = new ShardState(
      state.shard,
      { ...state.counters, revision, historyFrom: revision },
      views,
      state.maps,
    );
    next.push(await publish(sources[shard], state, draft, { cache: source.cache, retention }));
    await held[shard].store.exchange(stores[shard], Math.max(held[shard].lastId, sources[shard].lastId));
  }
  await held[0].store.forgetDeletions(revision);
  await stores[0].drop(retention);
  return next[0];
}

/** Whether a transaction that gave an index this lineage, and whose COMMIT failed to answer, took effect. */
export async function hasLineage(store: Store, lineage: string): Promise<boolean> {
  try {
    await store.awaitUnlocked();
    if ((await listIndexes(store.handle))?.includes(store.name) !== true) return false;
    return parseManifest((await store.read()).manifest, store.where).lineage === lineage;
  } catch (cause) {
    throw new CommitUnknownError(
      `${store.where} may or may not have its new contents, because the connection was lost. Look at it when the database is back.`,
      { cause },
    );
  }
}

/** Gives their old contents back to the shards that committed a swap which the first shard did not. */
export function undoHalfSwap(stores: readonly Store[]): Promise<void> {
  return withAllLocked(stores, async (held) => {
    const lineageOf = ({ manifest, store }: Locked): string => parseManifest(manifest, store.where).lineage;
    const lineage = lineageOf(held[0]);
    for (const stray of held.filter((locked) => lineageOf(locked) !== lineage)) {
      for (const name of (await listIndexes(stray.store.handle)) ?? []) {
        const other = stray.store.sibling(name);
        if (!(await other.read()).manifest.includes(`"lineage":"${lineage}"`)) continue;
        await stray.store.exchange(other, Math.max(stray.lastId, (await other.lock()).lastId));
        break;
      }
    }
  });
}
