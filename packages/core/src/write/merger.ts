import { setImmediate } from 'node:timers/promises';
import type { IndexLink } from '../database/index-link.js';
import { ShardState } from '../database/shard-state.js';
import { IndexNotFoundError, RevisionExpiredError, StorageError } from '../errors.js';
import { loadPartKind } from '../parts/index.js';
import { Edits, type Patch } from '../segment/edits.js';
import { mergeSegments, type Merged } from '../segment/merging/merge.js';
import { SegmentView } from '../segment/reading/segment-view.js';
import { FileWriter } from '../store/file-writer.js';
import { reclaim } from '../store/reclaim.js';
import type { Store } from '../store/store.js';
import { discardQuietly, publish } from './publish.js';
import { compactingMerge, dueMerge, type Run } from './merge-policy.js';
import { withEdits } from './pending-edits.js';
import { Turns } from '../turns.js';

/** A commit itself merges the last segments while they are this small, which takes a few milliseconds. */
const SMALL_SEGMENT_BYTES = 48 * 1024;
const SMALL_MERGE_BYTES = 8 * SMALL_SEGMENT_BYTES;
/** While others wait for the lock, this many small segments gather first, since fewer merges take less time in all. */
const SMALL_SEGMENTS_WHILE_BUSY = 16;
const MERGED = { revision: 0, sequence: 0 };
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
 * Keeps an index tidy. Small merges are part of a commit. Any other runs in the background, and holds no lock while it
 * works; if another writer merged the same segments first, its result is thrown away.
 */
export class Merger {
  readonly #link: IndexLink;
  readonly #retention: number;
  readonly #large = new Turns();
  /** The files of the segments that are being merged. */
  readonly #busy = new Set<number>();
  #scheduled = false;
  #reclaimed = -Infinity;

  constructor(link: IndexLink, retention: number) {
    this.#link = link;
    this.#retention = retention;
  }

  /**
   * A commit's draft with the small merges that are due, done in memory. Most small segments are so never stored, and
   * a busy application cannot add them faster than they are merged.
   */
  async withSmallMerges(draft: ShardState, stores: readonly Store[], othersWait: boolean): Promise<ShardState> {
    if (othersWait && draft.views.length - this.#smallFrom(draft.views) < SMALL_SEGMENTS_WHILE_BUSY) return draft;
    const [shard] = draft.shard;
    const source = {
      pages: stores.map(({ files }) => files),
      cache: this.#link.cache,
      kinds: loadPartKind,
      committed: true,
    };
    let { views } = draft;
    try {
      for (let run = this.#smallMerge(views); run; run = this.#smallMerge(views)) {
        const { segment } = await mergeSegments(views.slice(run.from, run.to), {
          ...source,
          file: new FileWriter({ shard }),
        });
        views = views.toSpliced(run.from, run.to - run.from, new SegmentView(segment, MERGED, []));
      }
    } catch (error) {
      if (error instanceof StorageError) throw error;
      this.#warn(error);
    }
    return views === draft.views ? draft : new ShardState(draft.shard, draft.counters, views, draft.maps);
  }

  /** Starts in the background whatever a commit has made due. */
  afterCommit(states: readonly ShardState[]): void {
    if (this.#reclaimIsDue || states.some(({ views }) => this.#largeMerge(views))) this.schedule();
  }

  /** Starts merging and reclaiming in the background, unless that is about to start. */
  schedule(): void {
    if (this.#scheduled) return;
    this.#scheduled = true;
    const tidy = async (): Promise<void> => {
      await setImmediate();
      this.#scheduled = false;
      for (const { shard } of this.#link.stores) await this.#mergeWhile(this.#link.stores, shard, this.#largeMerge);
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
    await this.#large.take(() => (this.#reclaimed > -Infinity ? this.#reclaim() : undefined)).catch(this.#warn);
  }

  get #reclaimIsDue(): boolean {
    return performance.now() - this.#reclaimed > RECLAIM_EVERY_MS;
  }

  /** Where the last segments begin that are small, and are not being merged. */
  #smallFrom(views: readonly SegmentView[]): number {
    return (
      views.findLastIndex(({ segment: { file } }) => this.#busy.has(file.id) || file.size > SMALL_SEGMENT_BYTES) + 1
    );
  }

  /** It may be too large for a commit, if very many small segments have gathered. */
  #dueAmongSmall(views: readonly SegmentView[]): Run | undefined {
    const first = this.#smallFrom(views);
    const run = dueMerge(views.slice(first));
    return run && { from: first + run.from, to: first + run.to };
  }

  #smallMerge(views: readonly SegmentView[]): Run | undefined {
    const run = this.#dueAmongSmall(views);
    return run && bytesOf(views, run) <= SMALL_MERGE_BYTES ? run : undefined;
  }

  /** It leaves out the last small segments, since a commit in any process may merge those first, and so undo its work. */
  readonly #largeMerge = (views: readonly SegmentView[]): Run | undefined => {
    const taken = views.findIndex(({ segment }) => this.#busy.has(segment.file.id));
    if (taken >= 0) return dueMerge(views.slice(0, taken));
    const small = this.#dueAmongSmall(views);
    return small && bytesOf(views, small) > SMALL_MERGE_BYTES
      ? small
      : dueMerge(views.slice(0, this.#smallFrom(views)));
  };

  /**
   * A commit does not depend on it, and the next one tries again, so a failed merge is only worth a warning; and not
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
        new SegmentView(merged.segment, MERGED, []),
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
    for (const saved of next ? this.#link.rememberOwn(next).files : []) saved.markSaved();
  }
}
