import { setImmediate } from 'node:timers/promises';
import type { IndexLink } from '../database/index-link.js';
import { ShardState } from '../database/shard-state.js';
import { IndexNotFoundError, RevisionExpiredError } from '../errors.js';
import { loadPartKind } from '../parts/index.js';
import { Edits, type Patch } from '../segment/edits.js';
import { mergeSegments, type Merged } from '../segment/merging/merge.js';
import { SegmentView } from '../segment/reading/segment-view.js';
import { FileWriter } from '../store/file-writer.js';
import { reclaim } from '../store/reclaim.js';
import type { Store } from '../store/store.js';
import { discardQuietly, publish } from './commit.js';
import { compactingMerge, dueMerge, type Run } from './merge-policy.js';
import { withEdits } from './pending-edits.js';
import { Turns } from '../turns.js';

/** A commit waits for merges of up to this many bytes, which take a few milliseconds. */
const SMALL_MERGE_BYTES = 256 * 1024;
const RECLAIM_EVERY_MS = 5000;
/** Other writers may keep an index from ever being compact. */
const COMPACT_SPARE_MERGES = 8;

function bytesOf(views: readonly SegmentView[], { from, to }: Run): number {
  return views.slice(from, to).reduce((bytes, { segment }) => bytes + segment.file.size, 0);
}

/** The edits that were committed to the sources while they were being merged, under the documents' new numbers. */
function carriedEdits(sources: readonly SegmentView[], { renumbered }: Merged, since: number): Edits {
  const deleted: number[] = [];
  const patches = new Map<number, Patch>();
  sources.forEach((view, i) => {
    for (const { edits } of view.layers) {
      for (const doc of edits.deleted) if (renumbered[i][doc] >= 0) deleted.push(renumbered[i][doc]);
      for (const [doc, patch] of edits.patches) {
        if (patch.revision > since && !view.isDeleted(doc)) patches.set(renumbered[i][doc], patch);
      }
    }
  });
  return new Edits(deleted, patches);
}

/**
 * Keeps an index tidy after a writer's commits. A merge holds no lock while it works; if another writer merged the same
 * segments first, its result is thrown away.
 */
export class Merger {
  readonly #link: IndexLink;
  readonly #retention: number;
  readonly #small = new Turns();
  readonly #large = new Turns();
  /** The files of the segments that are being merged. */
  readonly #busy = new Set<number>();
  #scheduled = false;
  #smallDue = false;
  #reclaimed = -Infinity;

  constructor(link: IndexLink, retention: number) {
    this.#link = link;
    this.#retention = retention;
  }

  /** Does the small merges that are due after a commit, and leaves the rest to run in the background. Never fails. */
  async afterCommit(states: readonly ShardState[]): Promise<void> {
    const { stores } = this.#link;
    let more = this.#reclaimIsDue;
    for (const state of states) {
      let left: ShardState | undefined = state;
      if (this.#smallMerge(state.views)) {
        left = await this.#small
          .take(() => this.#mergeWhile(stores, state.shard[0], this.#smallMerge))
          .catch(this.#warn);
      }
      if (left && dueMerge(left.views)) more = true;
    }
    if (more) this.schedule();
  }

  /**
   * Does small merges in the application's transaction, before a commit there. In the background they would wait behind
   * every such transaction, and a busy application would add segments faster than they could be merged.
   */
  async beforeCommitWithin(store: Store): Promise<void> {
    if (!this.#smallDue) return;
    this.#smallDue = false;
    await store.locked((locked) => this.#mergeWhile([locked.store], 0, this.#smallMerge));
  }

  /** It cannot wait for a merge, which would wait for the lock that the application's transaction holds. */
  afterCommitWithin({ views }: ShardState): void {
    const small = this.#smallMerge(views);
    this.#smallDue = small !== undefined;
    if (this.#reclaimIsDue || dueMerge(views.slice(0, small?.from))) this.schedule();
  }

  /** Starts merging and reclaiming in the background, unless that is about to start. */
  schedule(): void {
    if (this.#scheduled) return;
    this.#scheduled = true;
    const tidy = async (): Promise<void> => {
      await setImmediate();
      this.#scheduled = false;
      const free = (views: readonly SegmentView[]): Run | undefined => {
        const taken = views.findIndex(({ segment }) => this.#busy.has(segment.file.id));
        return dueMerge(taken < 0 ? views : views.slice(0, taken));
      };
      for (const { shard } of this.#link.stores) await this.#mergeWhile(this.#link.stores, shard, free);
      if (this.#reclaimIsDue) await this.#reclaim();
    };
    this.#large.take(tidy).catch(this.#warn);
  }

  compact(): Promise<void> {
    return this.#large.take(async () => {
      for (const { shard } of this.#link.stores) {
        let allowed = Infinity;
        await this.#mergeWhile(this.#link.stores, shard, (views) => {
          allowed = Math.min(allowed - 1, views.length + COMPACT_SPARE_MERGES);
          return allowed > 0 ? compactingMerge(views) : undefined;
        });
      }
      await this.#reclaim();
    });
  }

  /** Waits for what runs in the background, and reclaims what has expired if this writer has ever tidied. */
  async finish(): Promise<void> {
    await this.#small.take(() => undefined);
    await this.#large.take(() => (this.#reclaimed > -Infinity ? this.#reclaim() : undefined)).catch(this.#warn);
  }

  get #reclaimIsDue(): boolean {
    return performance.now() - this.#reclaimed > RECLAIM_EVERY_MS;
  }

  readonly #smallMerge = (views: readonly SegmentView[]): Run | undefined => {
    const free =
      views.findLastIndex(({ segment }) => this.#busy.has(segment.file.id) || segment.file.size > SMALL_MERGE_BYTES) +
      1;
    const run = dueMerge(views.slice(free));
    const shifted = run && { from: free + run.from, to: free + run.to };
    return shifted && bytesOf(views, shifted) <= 4 * SMALL_MERGE_BYTES ? shifted : undefined;
  };

  /**
   * The commit before it has succeeded, and the next one tries again, so a failed merge is only worth a warning; and not
   * even that if the application has dropped the index or shut its connections.
   */
  readonly #warn = (error: unknown): undefined => {
    if (
      error instanceof IndexNotFoundError ||
      this.#link.stores.some(({ handle }) => handle.kindOf(error) === 'closed')
    )
      return;
    process.emitWarning(`An index could not be tidied: ${error instanceof Error ? error.message : String(error)}`, {
      code: 'XAPLING_MERGE',
    });
  };

  async #reclaim(): Promise<void> {
    this.#reclaimed = performance.now();
    for (const { handle } of this.#link.stores) await reclaim(handle);
  }

  async #mergeWhile(
    stores: readonly Store[],
    shard: number,
    choose: (views: readonly SegmentView[]) => Run | undefined,
  ): Promise<ShardState> {
    for (;;) {
      const state = await this.#link.newest(stores, shard);
      const run = choose(state.views);
      if (!run) return state;
      const sources = state.views.slice(run.from, run.to);
      const store = stores[shard];
      const file = new FileWriter(store.files);
      for (const { segment } of sources) this.#busy.add(segment.file.id);
      try {
        await this.#merge(stores, state, sources, file);
      } catch (error) {
        // Expired sources mean that another writer has merged them.
        const overtaken =
          error instanceof RevisionExpiredError && (await this.#link.newest(stores, shard)).manifest !== state.manifest;
        if (!overtaken) throw error;
      } finally {
        for (const { segment } of sources) this.#busy.delete(segment.file.id);
        if (file.offset > file.out.length) await discardQuietly(store, [file.id]);
      }
    }
  }

  async #merge(
    stores: readonly Store[],
    state: ShardState,
    sources: readonly SegmentView[],
    file: FileWriter,
  ): Promise<void> {
    const { cache } = this.#link;
    const [shard] = state.shard;
    const merged = await mergeSegments(sources, {
      file,
      pages: stores.map(({ files }) => files),
      cache,
      kinds: loadPartKind,
      committed: true,
    });
    const next = await stores[shard].locked(async (locked) => {
      const newest = await this.#link.open(locked.manifest, stores.with(shard, locked.store), shard);
      const from = newest.views.findIndex(({ segment }) => segment.file.id === sources[0].segment.file.id);
      const now = from < 0 ? [] : newest.views.slice(from, from + sources.length);
      if (!sources.every(({ segment }, i) => now.at(i)?.segment.file.id === segment.file.id)) return undefined;
      const view = withEdits(
        new SegmentView(merged.segment, { revision: 0, sequence: 0 }, []),
        carriedEdits(now, merged, state.counters.revision),
      );
      const draft = new ShardState(
        newest.shard,
        newest.counters,
        newest.views.toSpliced(from, now.length, view),
        newest.maps,
      );
      return publish(locked, newest, draft, { cache, retention: this.#retention });
    });
    for (const saved of next ? this.#link.remember(next).files : []) saved.markSaved();
  }
}
