import { END, hasBit, lowestBit, popcount, unite, type Bitset } from '../codec/bitset.js';
import type { SegmentView } from '../segment/reading/segment-view.js';

/** The low bits of a posting's marks: the length of the shortest short field with the form, up to this. */
export const SHORTEST = 31;
/** The mark of a posting in a short field, and that of one in the leading field. */
export const IN_SHORT = 32;
export const IN_LEADING = 64;

/** The marks of a posting that is both of two. */
export function joinMarks(a: number, b: number): number {
  return ((a | b) & ~SHORTEST) | Math.min(a & SHORTEST, b & SHORTEST);
}

/** How many live documents have a form, and how often in all. */
export interface FormFrequencies {
  readonly documents: number;
  readonly occurrences: number;
}

/** What a list of common words has in place of document numbers. Each array has an entry for every 32 documents. */
export interface DenseIndex {
  readonly bits: Bitset;
  /** The number of postings before. */
  readonly ranks: Int32Array;
  /** The best of the postings' strengths, and of their marks. */
  readonly strengths: Float32Array;
  readonly marks: Uint8Array;
}

/** The documents of one segment that have one form of a typed word, in any of the fields. Deleted ones are still in it. */
export class FormList {
  readonly size: number;
  /** Ascending, and then `END`. A dense list has only that end. */
  readonly docs: Int32Array;
  readonly dense: DenseIndex | undefined;
  /** From 0 up to 1: the posting's wdf in each field, weighted, corrected for that field's length, and saturated. */
  readonly strengths: Float32Array;
  readonly marks: Uint8Array;
  /** The best of all strengths, and of all marks. */
  readonly strongest: number;
  readonly bestMarks: number;
  readonly #wdfs: Uint8Array;
  readonly #stored: FormFrequencies;
  #live: WeakMap<SegmentView, FormFrequencies> | undefined;

  constructor(
    docs: Int32Array,
    dense: DenseIndex | undefined,
    strengths: Float32Array,
    marks: Uint8Array,
    wdfs: Uint8Array,
  ) {
    this.size = strengths.length;
    this.docs = docs;
    this.dense = dense;
    this.strengths = strengths;
    this.marks = marks;
    this.#wdfs = wdfs;
    let strongest = 0;
    let bestMarks = SHORTEST;
    let occurrences = 0;
    const best = dense ?? this;
    for (let i = 0; i < best.marks.length; i++) {
      if (best.strengths[i] > strongest) strongest = best.strengths[i];
      bestMarks = joinMarks(bestMarks, best.marks[i]);
    }
    for (let i = 0; i < wdfs.length; i++) occurrences += wdfs[i];
    this.strongest = strongest;
    this.bestMarks = bestMarks;
    this.#stored = { documents: this.size, occurrences };
  }

  get bytes(): number {
    return this.size === 0 ? 0 : 600 + 6 * this.size + this.docs.byteLength + 13 * (this.dense?.bits.length ?? 0);
  }

  /** The first index from `from` on whose document is at least `doc`, in a list that is not dense. */
  seek(from: number, doc: number): number {
    const { docs } = this;
    if (docs[from] >= doc) return from;
    let high = from + 1;
    for (let step = 2; docs[high] < doc; step <<= 1) {
      from = high;
      high = Math.min(high + step, this.size);
    }
    while (from + 1 < high) {
      const middle = (from + high) >>> 1;
      if (docs[middle] < doc) from = middle;
      else high = middle;
    }
    return high;
  }

  /** The index of a document's posting, or -1. */
  indexOf(doc: number): number {
    const { dense } = this;
    if (dense === undefined) {
      const at = this.seek(0, doc);
      return this.docs[at] === doc ? at : -1;
    }
    const word = dense.bits[doc >>> 5];
    return (word & (1 << doc)) === 0 ? -1 : dense.ranks[doc >>> 5] + popcount(word & ~(-1 << doc));
  }

  /** Adds every document to a set. */
  addTo(bits: Bitset): void {
    const { docs, size, dense } = this;
    if (dense) unite(bits, dense.bits);
    else for (let i = 0; i < size; i++) bits[docs[i] >>> 5] |= 1 << docs[i];
  }

  frequencies(view: SegmentView): FormFrequencies {
    if (view.deletedCount === 0 || this.size === 0) return this.#stored;
    let found = (this.#live ??= new WeakMap()).get(view);
    if (!found)
      this.#live.set(view, (found = view.deletedCount < this.size ? this.#lessDeleted(view) : this.#ofLive(view)));
    return found;
  }

  #lessDeleted({ layers }: SegmentView): FormFrequencies {
    let { documents, occurrences } = this.#stored;
    for (const { edits } of layers) {
      for (const doc of edits.deleted) {
        const at = this.indexOf(doc);
        if (at < 0) continue;
        documents--;
        occurrences -= this.#wdfs[at];
      }
    }
    return { documents, occurrences };
  }

  #ofLive(view: SegmentView): FormFrequencies {
    const live = view.live as Bitset;
    const found = { documents: 0, occurrences: 0 };
    const count = (at: number): void => {
      found.documents++;
      found.occurrences += this.#wdfs[at];
    };
    const { dense, docs } = this;
    for (let at = 0; docs[at] !== END; at++) if (hasBit(live, docs[at])) count(at);
    dense?.bits.forEach((word, i) => {
      for (word &= live[i]; word !== 0; word &= word - 1) count(this.indexOf((i << 5) + lowestBit(word)));
    });
    return found;
  }
}

/** The list of a form that no document has. */
export const NO_FORM = new FormList(
  Int32Array.of(END),
  undefined,
  new Float32Array(0),
  new Uint8Array(0),
  new Uint8Array(0),
);
