import { ShardState } from '../database/shard-state.js';
import { DuplicateIdError } from '../errors.js';
import type { Cache } from '../store/cache.js';
import type { Locked, Store } from '../store/store.js';
import type { BatchState } from './batch-state.js';
import { compactingMerge } from './merge-policy.js';
import { withEditsFiled } from './pending-edits.js';
import type { Doubt, Receipts } from './receipts.js';
import type { Turns } from '../turns.js';

/** The revision that a commit is about to follow. */
export interface NewestRevision {
  readonly documentCount: number;
  getMetadata(key: string): string | undefined;
}

/** Runs in every commit, with the index locked. Throw to refuse the commit; return metadata to set with it. */
export type CommitHook = (newest: NewestRevision) => Readonly<Record<string, string>> | undefined;

export interface CommitSettings {
  readonly retention: number;
  readonly beforeCommit: CommitHook | undefined;
  readonly receipts: Receipts;
  /** One writer's commits queue here, where they take up no SQL connection. */
  readonly commits: Turns;
}

/** Replaces a locked shard's manifest. The files that only `next` names become live, and those it drops retire. */
export async function publish(
  { store, lastId }: Locked,
  previous: ShardState,
  draft: ShardState,
  { cache, retention }: { cache: Cache; retention: number },
): Promise<ShardState> {
  const next = new ShardState(
    draft.shard,
    draft.counters,
    draft.views.map((view) => withEditsFiled(view, cache)),
    draft.maps,
  );
  const [before, after] = [previous, next].map(({ files }) => new Set(files.map(({ id }) => id)));
  await store.files.adopt(next.files.filter(({ id }) => !before.has(id)));
  await store.files.retire(
    [...before].filter((id) => !after.has(id)),
    retention,
  );
  await store.writeManifest(next.manifest, lastId);
  return next;
}

/**
 * Commits a batch. Every shard is locked, in order, and moves to the same revision; each
 * then commits by itself, the first one last. If it throws, what was not committed is still in the batch.
 */
export async function commitBatch(batch: BatchState, settings: CommitSettings): Promise<void> {
  const { stores } = batch;
  await batch.confirmSpilled();
  await batch.seal();
  for (const [shard, { documents }] of batch.shards.entries()) {
    if (documents.sealed.length < 2) continue;
    await documents.merge(compactingMerge, stores, shard);
  }
  // Most of a large batch's catching up is done before the lock is taken.
  if (batch.shards.some(({ documents }) => documents.uploaded.length > 0)) await batch.catchUp();

  // Inside another transaction, the outcome is that transaction's to find out, and its turn is that of its lock.
  const own = !stores[0].handle.inTransaction;
  const lockFrom = async (shard: number, held: readonly Locked[]): Promise<ShardState[]> => {
    if (shard === stores.length) return writeLocked(batch, held, settings);
    let sent: Doubt | undefined;
    try {
      const states = await stores[shard].locked(async (locked) => {
        const receipt = own ? await settings.receipts.issue(locked.store) : undefined;
        const written = await lockFrom(shard + 1, [...held, locked]);
        sent = receipt && { receipt, states: written };
        return written;
      });
      if (sent) settings.receipts.spend(sent.receipt);
      await noteCommitted(batch, states[shard]);
      return states;
    } catch (error) {
      if (!sent) throw error;
      batch.doubt = sent;
      if (await settleDoubt(batch, sent, settings)) return sent.states;
      throw error;
    }
  };
  await (own ? settings.commits.take(() => lockFrom(0, [])) : lockFrom(0, []));
}

/** Finds out whether a COMMIT that failed to answer took effect, or throws `CommitUnknownError`. */
export async function settleDoubt(
  batch: BatchState,
  { receipt, states }: Doubt,
  { receipts }: CommitSettings,
): Promise<boolean> {
  const committed = await receipts.isStored(receipt, batch.stores[receipt.shard]);
  batch.doubt = undefined;
  if (committed) await noteCommitted(batch, states[receipt.shard]);
  return committed;
}

async function noteCommitted(batch: BatchState, state: ShardState): Promise<void> {
  const [shard] = state.shard;
  const named = new Set(state.files.map(({ id }) => id));
  const unused = batch.shards[shard].documents.uploaded.filter((id) => !named.has(id));
  for (const file of state.files) file.markSaved();
  batch.shardCommitted(batch.link.remember(state));
  await discardQuietly(batch.stores[shard], unused);
}

/** Pending files expire by themselves in the end, so a failure here is no reason to fail what has been done. */
export async function discardQuietly(store: Store, files: readonly number[]): Promise<void> {
  await store.files.discard(files).catch(() => undefined);
}

async function writeLocked(
  batch: BatchState,
  held: readonly Locked[],
  settings: CommitSettings,
): Promise<ShardState[]> {
  const { link } = batch;
  const stores = held.map(({ store }) => store);
  const newest = link.agreed(await Promise.all(held.map(({ manifest }, shard) => link.open(manifest, stores, shard))));
  await batch.rebase(newest, stores);
  const conflicts = batch.shards.flatMap((shard) => shard.conflicts.splice(0));
  if (conflicts.length > 0) throw new DuplicateIdError(link.name, conflicts);
  const refusals = batch.shards.flatMap((shard) => shard.refusals.splice(0));
  if (refusals.length > 0) throw refusals[0];
  // Kept in memory: pages uploaded in this transaction would be lost if it rolled back, while the batch lived on.
  for (const [shard, { documents }] of batch.shards.entries()) await documents.seal({ shard });

  const kept = batch.overwrites ? [] : newest;
  const metadata = settings.beforeCommit?.({
    documentCount: kept.reduce((count, shard) => count + shard.documentCount, 0),
    getMetadata: (key) => kept.at(0)?.maps.metadata.get(key),
  });
  const states: ShardState[] = [];
  for (const [shard, draft] of batch.outcome(metadata).entries()) {
    const { store, lastId } = held[shard];
    const { revision, historyFrom } = draft.counters;
    await store.recordDeletions(revision, batch.shards[shard].deletedIds);
    if (historyFrom > newest[shard].counters.historyFrom) await store.forgetDeletions(historyFrom);
    const locked = {
      ...held[shard],
      lastId: shard === 0 ? batch.ids.settle(lastId, newest[0].counters.revision) : lastId,
    };
    states.push(await publish(locked, newest[shard], draft, { cache: link.cache, retention: settings.retention }));
  }
  return states;
}
