import type { ShardState } from '../database/shard-state.js';
import { DuplicateIdError, StorageError } from '../errors.js';
import type { RowChange } from '../store/changes.js';
import type { Deletions, Locked, Store } from '../store/store.js';
import type { BatchState } from './batch-state.js';
import { compactingMerge } from './merge-policy.js';
import type { Merger } from './merger.js';
import { discardQuietly, publish } from './publish.js';
import type { Doubt, Receipts } from './receipts.js';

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
  readonly merger: Merger;
  /** Whether several of the writer's transactions are under way. */
  readonly isBusy: () => boolean;
}

/** The batches of a group that were left out of its commit, each with the error for its caller. */
export type Refusals = Map<BatchState, unknown>;

/** Does all of a commit's work that needs no lock. */
export async function prepareCommit(batch: BatchState): Promise<void> {
  await batch.confirmSpilled();
  await batch.seal();
  for (const [shard, { documents }] of batch.shards.entries()) {
    if (documents.sealed.length > 1) await documents.merge(compactingMerge, batch.stores, shard);
  }
  if (batch.shards.some(({ documents }) => documents.uploaded.length > 0)) await batch.catchUp();
}

/**
 * Commits prepared batches in order, each as a revision of its own. Every shard is locked, in order, and moves to the
 * same revision; each then commits by itself, the first one last. If it throws, what was not committed is still in the
 * batches.
 */
export async function commitBatches(batches: readonly BatchState[], settings: CommitSettings): Promise<Refusals> {
  const [first] = batches;
  const { stores } = first;
  const refusals: Refusals = new Map();
  // Inside the application's transaction we need no receipt: the application learns whether it committed.
  const needsReceipt = !stores[0].handle.inTransaction;
  const lockFrom = async (shard: number, held: readonly Held[]): Promise<ShardState[]> => {
    if (shard === stores.length) return writeLocked(batches, held, settings, refusals);
    let sent: Doubt | undefined;
    let states: ShardState[];
    try {
      states = await stores[shard].locked(async (locked) => {
        const issued = needsReceipt ? settings.receipts.issue(locked.store) : undefined;
        const written = await lockFrom(shard + 1, [...held, { ...locked, receipt: issued?.changes ?? [] }]);
        sent = issued && { receipt: issued.receipt, states: written };
        return written;
      });
      if (sent) settings.receipts.spend(sent.receipt);
      await noteCommitted(first, states[shard]);
    } catch (error) {
      if (!sent) throw error;
      first.doubt = sent;
      if (!(await settleDoubt(first, sent, settings))) throw error;
      states = sent.states;
    }
    for (const batch of batches.slice(1)) batch.shardCommitted(states[shard]);
    return states;
  };
  await lockFrom(0, []);
  return refusals;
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
  batch.shardCommitted(batch.link.rememberOwn(state));
  await discardQuietly(batch.stores[shard], unused);
}

interface Held extends Locked {
  readonly receipt: readonly RowChange[];
}

async function writeLocked(
  batches: readonly BatchState[],
  held: readonly Held[],
  settings: CommitSettings,
  refusals: Refusals,
): Promise<ShardState[]> {
  const { link } = batches[0];
  const stores = held.map(({ store }) => store);
  const newest = link.agreed(await Promise.all(held.map(({ manifest }, shard) => link.open(manifest, stores, shard))));
  const deletions = held.map((): Deletions[] => []);
  let drafts = newest;
  let { lastId } = held[0];
  for (const batch of batches.filter((each) => !refusals.has(each))) {
    const { revision } = drafts[0].counters;
    try {
      drafts = await draftOver(drafts, batch, stores, settings);
    } catch (error) {
      if (batches.length === 1 || error instanceof StorageError) throw error;
      refusals.set(batch, error);
      continue;
    }
    lastId = batch.ids.settle(lastId, revision);
    batch.shards.forEach(({ deletedIds: ids }, i) => deletions[i].push({ revision: drafts[i].counters.revision, ids }));
  }

  const states: ShardState[] = [];
  for (const [shard, locked] of held.entries()) {
    const { store, receipt } = locked;
    const draft = await settings.merger.withSmallMerges(drafts[shard], stores, settings.isBusy());
    const { historyFrom } = draft.counters;
    const also = [
      ...receipt,
      ...store.deletionRecords(deletions[shard].filter(({ revision }) => revision > historyFrom)),
      ...(historyFrom > newest[shard].counters.historyFrom ? [store.forgetting(historyFrom)] : []),
    ];
    const options = { cache: link.cache, retention: settings.retention, also };
    states.push(await publish(shard === 0 ? { ...locked, lastId } : locked, newest[shard], draft, options));
  }
  return states;
}

/** What each shard is with a batch on top. Throws if the batch, or the writer's hook, refuses that. */
async function draftOver(
  bases: readonly ShardState[],
  batch: BatchState,
  stores: readonly Store[],
  { beforeCommit }: CommitSettings,
): Promise<ShardState[]> {
  await batch.rebase(bases, stores);
  const conflicts = batch.shards.flatMap((shard) => shard.conflicts.splice(0));
  if (conflicts.length > 0) throw new DuplicateIdError(batch.link.name, conflicts);
  const refusals = batch.shards.flatMap((shard) => shard.refusals.splice(0));
  if (refusals.length > 0) throw refusals[0];
  // Kept in memory: pages uploaded in this transaction would be lost if it rolled back, while the batch lived on.
  for (const [shard, { documents }] of batch.shards.entries()) await documents.seal({ shard });

  const kept = batch.overwrites ? [] : bases;
  return batch.outcome(
    beforeCommit?.({
      documentCount: kept.reduce((count, shard) => count + shard.documentCount, 0),
      getMetadata: (key) => kept.at(0)?.maps.metadata.get(key),
    }),
  );
}
