import { clearBit, fullBitset, hasBit, type Bitset } from '../../codec/bitset.js';
import type { StoredDocument } from '../../document/patch.js';
import type { Loader } from '../../store/loader.js';
import type { PagedFile } from '../../store/paged-file.js';
import { Column, REVISION_COLUMN } from '../column.js';
import { isCleared, type Edits, type Patch } from '../edits.js';
import type { HashedKey } from '../format/key-filter.js';
import { PatchSet } from './patch-set.js';
import { NO_POSTINGS, noPositions, positionsBytes, type Positions, type Postings } from '../postings.js';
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

let lastViewId = 0;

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
  readonly #id = ++lastViewId;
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
    if (!patches?.touches(term)) return this.segment.postings(term, loader);
    const cached = this.derived.postings.get(`=${term}`);
    if (cached) return cached;
    const misses = loader.misses;
    const own = this.segment.postings(term, loader);
    if (loader.misses > misses) return NO_POSTINGS;
    const patched = patches.applyToPostings(term, own, this.size);
    return this.derived.postings.set(`=${term}`, patched, patched.bytes);
  }

  /** See `Segment.postingsOnce`. */
  postingsOnce(term: string, loader: Loader): () => Postings {
    if (!this.patches?.touches(term)) return this.segment.postingsOnce(term, loader);
    const patched = this.postings(term, loader);
    return () => patched;
  }

  /** Positions in step with `postings(term)`. */
  positions(term: string, loader: Loader): Positions {
    const { patches } = this;
    const own = this.segment.positions(term, loader);
    if (!own) return noPositions(this.postings(term, loader));
    if (!patches?.touches(term)) return own;
    const cached = this.derived.positions.get(`=${term}`);
    if (cached) return cached;
    const misses = loader.misses;
    const list = this.segment.postings(term, loader);
    const patched = unionPositions(this.postings(term, loader), [[list, own]], (doc) => !patches.clears(doc, term));
    return loader.misses > misses ? patched : this.derived.positions.set(`=${term}`, patched, positionsBytes(patched));
  }

  /** Fills in a list's `liveSize` and `liveWdf`. */
  countLive(list: Postings): Postings {
    const id = this.deletedCount === 0 ? 0 : this.#id;
    if (list.liveId === id || list.size === 0) return list;
    const { docs, wdfs } = list;
    const { live } = this;
    let size = 0;
    let wdf = 0;
    for (let i = 0; i < list.size; i++) {
      if (live !== undefined && !hasBit(live, docs[i])) continue;
      size++;
      wdf += wdfs[i];
    }
    list.liveSize = size;
    list.liveWdf = wdf;
    list.liveId = id;
    return list;
  }

  /** The dictionary has the answer unless documents were deleted or patched; then the list must be counted. */
  frequency(term: string, kind: keyof Frequencies, loader: Loader): number {
    if (this.deletedCount === 0 && !this.patches?.touches(term)) return this.segment.frequencies(term, loader)[kind];
    const list = this.countLive(this.postings(term, loader));
    return kind === 'termFrequency' ? list.liveSize : list.liveWdf;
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
