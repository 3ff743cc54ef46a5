import { Turns } from '../turns.js';
import type { BatchState } from './batch-state.js';
import { commitBatches, prepareCommit, type CommitSettings, type Refusals } from './commit.js';
import { LockLine } from './lock-line.js';

/** More would keep the first of them, and other processes, waiting too long. */
const LARGEST_GROUP = 64;

interface Group {
  readonly batches: BatchState[];
  readonly refusals: Promise<Refusals>;
}

/** One writer's commits wait here, where they take up no SQL connection. Small ones that wait together share one. */
export class CommitQueue {
  readonly #turns = new Turns();
  readonly #line = new LockLine();
  /** The group whose turn has not come yet. */
  #gathering: Group | undefined;

  /**
   * A batch that is kept for another try commits alone: in a group it is resolved against the batches before it, which
   * is right only if they are committed too.
   */
  async commit(batch: BatchState, settings: CommitSettings, ifItFails: 'keep' | 'drop'): Promise<void> {
    await prepareCommit(batch);
    const { stores, shards } = batch;
    let refusals: Refusals;
    if (stores[0].handle.inTransaction) {
      // The row lock orders the application's transactions, and each holds it until the application commits.
      refusals = await this.#line.run(stores[0].handle.identity, () => commitBatches([batch], settings));
    } else if (ifItFails === 'keep' || stores.length > 1 || shards[0].documents.uploaded.length > 0) {
      refusals = await this.#turns.take(() => commitBatches([batch], settings));
    } else {
      refusals = await this.#join(batch, settings);
    }
    if (refusals.has(batch)) throw refusals.get(batch);
  }

  #join(batch: BatchState, settings: CommitSettings): Promise<Refusals> {
    const group = this.#gathering;
    if (group && group.batches.length < LARGEST_GROUP) {
      group.batches.push(batch);
      return group.refusals;
    }
    const batches = [batch];
    const refusals = this.#turns.take(async () => {
      // Batches that are ready in this same tick join too, and `#gathering` is set by then.
      await Promise.resolve();
      if (this.#gathering?.batches === batches) this.#gathering = undefined;
      return commitBatches(batches, settings);
    });
    this.#gathering = { batches, refusals };
    return refusals;
  }
}
