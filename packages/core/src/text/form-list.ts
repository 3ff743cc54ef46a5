import { countBits, END, hasBit, lowestBit, popcount, unite, type Bitset } from '../codec/bitset.js';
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

/** A posting's value is its strength above this many bits of its wdf, which are for statistics only. */
export const WDF_BITS = 4;
export const MOST_WDF = (1 << WDF_BITS) - 1;
export const STRENGTH_UNIT = 2 ** (WDF_BITS - 16);

/** From 0 up to 1: a posting's wdf in each field, weighted, corrected for that field's length, and saturated. */
export function strengthOf(value: number): number {
  return (value >>> WDF_BITS) * STRENGTH_UNIT;
}

/** The documents of a list of common words, and for every 32 of them the number of postings before. */
export interface RankedSet {
  readonly bits: Bitset;
  readonly ranks: Int32Array;
}

interface DenseIndex extends RankedSet {
  /** The documents that have the form in a short field. */
  readonly inShort: Bitset;
  /** For every 32 documents, the best of their values and of their marks. */
  readonly values: Uint16Array;
  readonly marks: Uint8Array;
}

function denseIndex({ bits, ranks }: RankedSet, values: Uint16Array, marks: Uint8Array): DenseIndex {
  const { length } = bits;
  const index = {
    bits,
    ranks,
    inShort: new Int32Array(length),
    values: new Uint16Array(length),
    marks: new Uint8Array(length),
  };
  for (let block = 0, at = 0; block < length; block++) {
    let value = 0;
    let best = SHORTEST;
    let inShort = 0;
    for (let word = bits[block]; word !== 0; word &= word - 1, at++) {
      value = Math.max(value, values[at]);
      if (marks[at] === SHORTEST) continue;
      best = joinMarks(best, marks[at]);
      inShort |= word & -word;
    }
    index.inShort[block] = inShort;
    index.values[block] = value;
    index.marks[block] = best;
  }
  return index;
}

/** The documents of one segment that have one form of a typed word, in any of the fields. Deleted ones are still in it. */
export class FormList {
  readonly size: number;
  /** Ascending, and then `END`. A dense list and a flat one have only that end. */
  readonly docs: Int32Array;
  readonly dense: DenseIndex | undefined;
  /** The documents of a dense list or a flat one. */
  readonly bits: Bitset | undefined;
  /** Whether it is only a set of documents, which all share the posting at index 0. */
  readonly isFlat: boolean;
  readonly values: Uint16Array;
  readonly marks: Uint8Array;
  /** The best of all values, of those of postings in no short field, and of all marks. */
  readonly bestValue: number;
  readonly bestLongValue: number;
  readonly bestMarks: number;
  readonly #stored: FormFrequencies;
  #live: WeakMap<SegmentView, FormFrequencies> | undefined;

  constructor(docs: Int32Array, values: Uint16Array, marks: Uint8Array, set?: RankedSet | Pick<RankedSet, 'bits'>) {
    this.dense = set && 'ranks' in set ? denseIndex(set, values, marks) : undefined;
    this.bits = set?.bits;
    this.isFlat = set !== undefined && !this.dense;
    this.size = set && this.isFlat ? countBits(set.bits) : values.length;
    this.docs = docs;
    this.values = values;
    this.marks = marks;
    let shortValue = 0;
    let longValue = 0;
    let bestMarks = SHORTEST;
    let occurrences = 0;
    for (let i = 0; i < values.length; i++) {
      occurrences += values[i] & MOST_WDF;
      if (marks[i] === SHORTEST) {
        if (values[i] > longValue) longValue = values[i];
        continue;
      }
      if (values[i] > shortValue) shortValue = values[i];
      bestMarks = joinMarks(bestMarks, marks[i]);
    }
    this.bestValue = Math.max(shortValue, longValue);
    this.bestLongValue = longValue;
    this.bestMarks = bestMarks;
    this.#stored = { documents: this.size, occurrences: this.isFlat ? occurrences * this.size : occurrences };
  }

  /** A list in which every document has the same value, and is in no short field. */
  static flat(bits: Bitset, value: number): FormList {
    return new FormList(Int32Array.of(END), Uint16Array.of(value), Uint8Array.of(SHORTEST), { bits });
  }

  get bytes(): number {
    const ofSets = (this.dense ? 15 : 4) * (this.bits?.length ?? 0);
    return this.size === 0 ? 0 : 600 + 3 * this.values.length + this.docs.byteLength + ofSets;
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
      if (this.bits !== undefined) return hasBit(this.bits, doc) ? 0 : -1;
      const at = this.seek(0, doc);
      return this.docs[at] === doc ? at : -1;
    }
    const word = dense.bits[doc >>> 5];
    return (word & (1 << doc)) === 0 ? -1 : dense.ranks[doc >>> 5] + popcount(word & ~(-1 << doc));
  }

  /** Adds every document to a set. */
  addTo(bits: Bitset): void {
    const { docs, size } = this;
    if (this.bits) unite(bits, this.bits);
    else for (let i = 0; i < size; i++) bits[docs[i] >>> 5] |= 1 << docs[i];
  }

  /** Adds the documents that have the form in a short field. */
  addShortTo(bits: Bitset): void {
    const { docs, marks, size, dense } = this;
    if (dense) unite(bits, dense.inShort);
    else if (!this.isFlat)
      for (let i = 0; i < size; i++) if (marks[i] !== SHORTEST) bits[docs[i] >>> 5] |= 1 << docs[i];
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
        occurrences -= this.values[at] & MOST_WDF;
      }
    }
    return { documents, occurrences };
  }

  #ofLive(view: SegmentView): FormFrequencies {
    const live = view.live as Bitset;
    const found = { documents: 0, occurrences: 0 };
    const count = (at: number): void => {
      found.documents++;
      found.occurrences += this.values[at] & MOST_WDF;
    };
    const { bits, docs } = this;
    for (let at = 0; docs[at] !== END; at++) if (hasBit(live, docs[at])) count(at);
    bits?.forEach((word, i) => {
      for (word &= live[i]; word !== 0; word &= word - 1) count(this.indexOf((i << 5) + lowestBit(word)));
    });
    return found;
  }
}

/** The list of a form that no document has. */
export const NO_FORM = new FormList(Int32Array.of(END), new Uint16Array(0), new Uint8Array(0));
