import { clearBit, fullBitset, hasBit, type Bitset } from '../../codec/bitset.js';
import type { StoredDocument } from '../../document/patch.js';
import type { Loader } from '../../store/loader.js';
import type { Steps } from '../../store/pace.js';
import type { PagedFile } from '../../store/paged-file.js';
import { Column, REVISION_COLUMN } from '../column.js';
import { isCleared, type Edits, type Patch } from '../edits.js';
import type { HashedKey } from '../format/key-filter.js';
import { PatchSet } from './patch-set.js';
import { DeletionLog } from './deletion-log.js';
import { listBytes } from './list-memo.js';
import type { ListSupplier } from './stored-lists.js';
import type { ListSummary } from '../list-summary.js';
import {
  NO_POSTINGS,
  noPositions,
  positionsBytes,
  type PositionReader,
  type Positions,
  type Postings,
} from '../postings.js';
import { unionPositions } from '../postings-union.js';
import type { Frequencies } from '../format/dictionary-entry.js';
import { Derived, type Segment } from './segment.js';

/** Edits and the file that holds them; those of an uncommitted batch have none. */
export interface EditLayer {
  readonly edits: Edits;
  readonly file?: PagedFile;
}

/** What the commit that added a segment knew, and the segment's writer could not. */
export interface SegmentStamp {
  /** The revision of all its documents; 0 for a merged segment, which has a column of them. */
  readonly revision: number;
  /** Added to its column of sequence numbers. */
  readonly sequence: number;
}

/** A segment at one revision: with the deletions and patches made since it was written. Immutable. */
export class SegmentView {
  readonly segment: Segment;
  readonly stamp: SegmentStamp;
  /** Oldest first. */
  readonly layers: readonly EditLayer[];
  readonly size: number;
  readonly deletedCount: number;
  /** Counts a document once for each layer that patches it. */
  readonly patchCount: number;
  #log: DeletionLog | undefined;
  #live: Bitset | undefined;
  #patches: PatchSet | undefined;
  #derived: Derived | undefined;

  constructor(segment: Segment, stamp: SegmentStamp, layers: readonly EditLayer[]) {
    this.segment = segment;
    this.stamp = stamp;
    this.layers = layers;
    this.size = segment.size;
    this.deletedCount = layers.reduce((count, { edits }) => count + edits.deleted.length, 0);
    this.patchCount = layers.reduce((count, { edits }) => count + edits.patches.size, 0);
  }

  get liveCount(): number {
    return this.size - this.deletedCount;
  }

  /** The documents that are not deleted, or `undefined` if that is all of them. */
  get live(): Bitset | undefined {
    if (this.deletedCount === 0 || this.#live) return this.#live;
    const live = (this.#live = fullBitset(this.size));
    for (const { edits } of this.layers) for (const doc of edits.deleted) clearBit(live, doc);
    return live;
  }

  get patches(): PatchSet | undefined {
    return this.patchCount === 0 ? undefined : (this.#patches ??= new PatchSet(this.layers.map(({ edits }) => edits)));
  }

  /** Where to keep what depends on the patches. All else goes in the segment's, which outlasts a commit. */
  get derived(): Derived {
    return (this.#derived ??= new Derived(this.segment.cache));
  }

  /** For a few documents this is cheaper than `live`, which takes time in proportion to the segment. */
  isDeleted(doc: number): boolean {
    if (this.#live) return !hasBit(this.#live, doc);
    return this.layers.some(({ edits }) => edits.deletes(doc));
  }

  patchOf(doc: number): Patch | undefined {
    return this.layers.findLast(({ edits }) => edits.patches.has(doc))?.edits.patches.get(doc);
  }

  /** The number of the live document with a key, or -1. */
  find(key: HashedKey, loader: Loader): number {
    const doc = this.segment.find(key, loader);
    return doc < 0 || this.isDeleted(doc) ? -1 : doc;
  }

  postings(term: string, loader: Loader): Postings {
    const { patches } = this;
    const { lists } = this.segment;
    if (!patches?.touches(term)) return lists.postings(term, loader);
    const memo = this.derived.postings;
    const apply = (): Postings => patches.applyToPostings(term, lists.postings(term, loader), this.size);
    return memo.get(`=${term}`) ?? loader.keep(memo, `=${term}`, apply, listBytes) ?? NO_POSTINGS;
  }

  /** See `StoredLists.postingsOnce`. */
  postingsOnce(term: string, loader: Loader): ListSupplier {
    if (!this.patches?.touches(term)) return this.segment.lists.postingsOnce(term, loader);
    const patched = this.postings(term, loader);
    return () => patched;
  }

  /** Positions in step with `postings(term)`. */
  positions(term: string, loader: Loader): Positions {
    const { patches } = this;
    const { lists } = this.segment;
    const own = lists.positions(term, loader);
    if (!own) return noPositions(this.postings(term, loader));
    if (!patches?.touches(term)) return own;
    const memo = this.derived.positions;
    const apply = (): Steps<Positions> =>
      unionPositions(
        this.postings(term, loader),
        [[lists.postings(term, loader), own]],
        (doc) => !patches.clears(doc, term),
      );
    return memo.get(`=${term}`) ?? loader.keepSteps(memo, `=${term}`, apply, positionsBytes) ?? own;
  }

  /** `positions`, for a phrase: they stay packed where they can. */
  phrasePositions(term: string, loader: Loader): Positions | PositionReader {
    if (this.patches?.touches(term)) return this.positions(term, loader);
    const reader = loader.whole(() => this.segment.lists.positionReader(term, loader) ?? null);
    return reader === undefined ? noPositions(NO_POSTINGS) : (reader ?? this.positions(term, loader));
  }

  /** A list's size and total wdf without deleted documents. They hold until another view counts it. */
  countLive(list: Postings): Pick<ListSummary, 'liveSize' | 'liveWdf'> {
    const { summary } = list;
    if (list.size === 0) return summary;
    if (this.deletedCount > 0) {
      this.#deletions.count(list, this.deletedCount, this.#liveSet);
    } else if (summary.logId !== 0) {
      summary.liveSize = summary.termFrequency;
      summary.liveWdf = summary.collectionFrequency;
      summary.logId = 0;
    }
    return summary;
  }

  /** The dictionary has the answer, less what deleted documents added to it. Failing that, the list is counted. */
  frequency(term: string, kind: keyof Frequencies, loader: Loader): number {
    if (!this.patches?.touches(term)) {
      const stored = this.segment.lists.frequencies(term, loader)[kind];
      if (this.deletedCount === 0 || stored === 0) return stored;
      const lost = this.#deletions.lostBy(term, this.deletedCount, loader);
      if (lost) return stored - lost[kind];
    }
    const { liveSize, liveWdf } = this.countLive(this.postings(term, loader));
    return kind === 'termFrequency' ? liveSize : liveWdf;
  }

  readonly #liveSet = (): Bitset => this.live as Bitset;

  get #deletions(): DeletionLog {
    const { segment, layers } = this;
    return (this.#log ??= DeletionLog.of(
      segment,
      layers.map(({ edits }) => edits),
      { committed: layers.every(({ file }) => file) },
    ));
  }

  column(name: string, loader: Loader): Column | undefined {
    const { segment, patches } = this;
    const stamped = name === REVISION_COLUMN && this.#hasOneRevision;
    if (!stamped && !patches?.slots.has(name)) return segment.column(name, loader);
    const cached = this.derived.columns.get(`=${name}`);
    if (cached) return cached;
    const own = stamped ? Column.constant(this.size, this.stamp.revision) : segment.column(name, loader);
    const column = own && patches ? patches.applyToColumn(name, own) : own;
    return column && this.derived.columns.set(`=${name}`, column, column.bytes);
  }

  revisionOf(doc: number, loader: Loader): number {
    const patch = this.patchOf(doc);
    if (patch) return patch.revision;
    if (this.#hasOneRevision) return this.stamp.revision;
    return this.segment.column(REVISION_COLUMN, loader)?.number(doc) ?? 0;
  }

  stored(doc: number, loader: Loader): StoredDocument {
    const { segment } = this;
    return {
      id: segment.id(doc, loader) ?? '',
      data: segment.text('data', doc, loader),
      annotation: this.patchOf(doc)?.annotation ?? segment.text('annotations', doc, loader),
    };
  }

  termList(doc: number, loader: Loader): { term: string; wdf: number }[] {
    const own = this.segment.termList(doc, loader);
    const patch = this.patchOf(doc);
    if (!patch) return own;
    const kept = own.filter(({ term }) => !isCleared(patch, term));
    return [...kept, ...patch.added.map((term) => ({ term, wdf: 0 }))].sort((a, b) => (a.term < b.term ? -1 : 1));
  }

  get #hasOneRevision(): boolean {
    return this.stamp.revision > 0 || !this.segment.columnSpans.has(REVISION_COLUMN);
  }
}
