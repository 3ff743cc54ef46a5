import type { IndexLink } from '../database/index-link.js';
import type { ShardState } from '../database/shard-state.js';
import { ClosedError } from '../errors.js';
import type { Store } from '../store/store.js';
import { BatchState } from './batch-state.js';
import { settleDoubt, type CommitSettings } from './commit.js';
import type { CommitQueue } from './commit-queue.js';
import { discardQuietly } from './publish.js';
import { setUnflushed, type UnflushedWriter } from './exit-warning.js';
import { OverwriteWatch } from './overwrite-watch.js';
import { Turns } from '../turns.js';

/** What all the batches of one writer share. */
export interface BatchSettings extends CommitSettings {
  readonly commits: CommitQueue;
  readonly memoryBudget: number;
  readonly maxDocumentSize: number;
}

/** What a change needs to be resolved against. */
export type Base = 'committed' | 'any';

/**
 * The life of a batch: it begins at its first change, and ends with a commit or a discard, after which the next may
 * begin. `WriteBatch` makes the changes, and whoever owns the session ends it.
 */
export class BatchSession {
  readonly link: IndexLink;
  /** The link's shards, or the same inside the application's transaction. */
  readonly stores: readonly Store[];
  readonly settings: BatchSettings;
  readonly turns = new Turns();
  readonly life = { closed: false };
  /** There is one while the batch is an overwrite that nobody has tried to commit. */
  overwrite: OverwriteWatch | undefined;
  readonly #writer: UnflushedWriter;
  #state: BatchState | undefined;
  #baseIsGuessed = false;

  constructor(link: IndexLink, stores: readonly Store[], settings: BatchSettings) {
    this.link = link;
    this.stores = stores;
    this.settings = settings;
    this.#writer = { index: link.name };
  }

  checkOpen(): void {
    if (!this.life.closed) return;
    throw new ClosedError(`This writer or batch of index "${this.link.name}" is closed. Open a new one.`);
  }

  /**
   * Runs `work` on the batch after all earlier calls, and begins one if need be. Work whose outcome does not depend on
   * what is committed can take `'any'` base, since the commit resolves it again.
   */
  inTurn<T>(work: (state: BatchState) => T | Promise<T>, base: Base = 'committed'): Promise<T> {
    return this.turns.take(() => {
      this.checkOpen();
      const state = this.#state;
      return state && !state.doubt && (base === 'any' || !this.#baseIsGuessed)
        ? work(state)
        : this.#resume(base).then(work);
    });
  }

  /** Begins a batch that replaces all that is committed. */
  async beginOverwrite(): Promise<void> {
    const { shards } = this.#begin(await this.link.newestOfAll(this.stores), { overwrites: true });
    this.overwrite = new OverwriteWatch({ hasDocuments: shards.some(({ base }) => base.documentCount > 0) });
  }

  /** Commits, and returns the batch as it then is; `undefined` if it had no changes. Call it in turn. */
  async commit(ifItFails: 'keep' | 'drop' = 'keep'): Promise<BatchState | undefined> {
    const state = this.#state;
    this.overwrite = undefined;
    if (state?.doubt && (await this.#settle())) return state;
    if (state?.changed) await this.settings.commits.commit(state, this.settings, ifItFails);
    this.#end();
    return state?.changed ? state : undefined;
  }

  /** Call it in turn. */
  async discard(): Promise<void> {
    const shards = this.#state?.shards ?? [];
    this.#end();
    for (const [shard, { documents }] of shards.entries()) await discardQuietly(this.stores[shard], documents.uploaded);
  }

  /** Keeps what the batch has spilled from being taken for a crashed writer's. */
  async renew(): Promise<void> {
    for (const [shard, { documents }] of this.#state?.shards.entries() ?? []) {
      await this.stores[shard].files.renew(documents.spilled);
    }
  }

  /** Runs `work`, commits unless it throws, and closes the session either way. */
  async runOnce<T>(work: () => T | Promise<T>): Promise<[T, BatchState | undefined]> {
    try {
      const result = await work();
      return [result, await this.turns.take(() => ((this.life.closed = true), this.commit('drop')))];
    } finally {
      this.life.closed = true;
      await this.turns.take(() => this.discard());
    }
  }

  async #resume(base: Base): Promise<BatchState> {
    await this.#settle();
    if (this.#state) {
      if (this.#baseIsGuessed && base === 'committed') {
        await this.#state.catchUp();
        this.#baseIsGuessed = false;
      }
      return this.#state;
    }
    // Among concurrent requests, the last commit of this writer is a better guess than a round trip would bring.
    const guess = base === 'any' && this.settings.isBusy() ? this.link.lastOwn : undefined;
    this.#baseIsGuessed = guess !== undefined;
    return this.#begin(guess ? [guess] : await this.link.newestOfAll(this.stores), { overwrites: false });
  }

  #begin(bases: readonly ShardState[], { overwrites }: { overwrites: boolean }): BatchState {
    const onChange = (): void => setUnflushed(this.#writer, true);
    return (this.#state = new BatchState(this.link, this.stores, bases, { overwrites, onChange }));
  }

  #end(): void {
    this.#state = this.overwrite = undefined;
    this.#baseIsGuessed = false;
    setUnflushed(this.#writer, false);
  }

  /** Clears up a commit whose outcome was unknown. Returns whether that ended the batch, as the first shard's does. */
  async #settle(): Promise<boolean> {
    const state = this.#state;
    const doubt = state?.doubt;
    if (!state || !doubt) return false;
    const ended = (await settleDoubt(state, doubt, this.settings)) && doubt.receipt.shard === 0;
    if (ended) this.#end();
    return ended;
  }
}
