import { emptyBitset, END, listBits, lowestBit, popcount, ranksOf, type Bitset } from '../codec/bitset.js';
import { IntList } from '../codec/int-list.js';
import { ListSummary } from './list-summary.js';

/** A list in at least this share of a segment's documents also gets a bitset, which makes a probe take constant time. */
const PROBED_SHARE = 1 / 32;
/** A list in at least this share is stored, and held, as a bitset alone. */
const DENSE_SHARE = 1 / 16;
export const FEWEST_DENSE = 64;
/** V8 keeps a typed array of up to 64 bytes on the heap, which is far cheaper than a buffer. */
const MOST_ON_HEAP = 15;

const spareDocs = new IntList();

/** Bytes where they all fit. They are not whole numbers in a blend of terms with fractional factors. */
export type Wdfs = Uint8Array | Float32Array;

/** The first `size` entries of the arrays are a posting list. */
export interface PostingArrays {
  readonly size: number;
  readonly docs: Int32Array;
  readonly wdfs: Wdfs | Int32Array;
}

export function isDense(size: number, segmentSize: number): boolean {
  return size >= FEWEST_DENSE && size >= segmentSize * DENSE_SHARE;
}

/** The length of the bitset that a list of this size has, or 0. */
export function bitsetWords(size: number, segmentSize: number): number {
  return size >= FEWEST_DENSE && size >= segmentSize * PROBED_SHARE ? (segmentSize + 31) >>> 5 : 0;
}

/** The positions of the posting at index `i` are `positions[starts[i]..starts[i + 1])`, ascending. */
export interface Positions {
  readonly starts: Int32Array;
  readonly positions: Int32Array;
}

/** A posting list of one segment, decoded. Deleted documents are still in it. */
export class Postings {
  readonly size: number;
  readonly wdfs: Wdfs;
  /** The documents of a long list, with the number of postings before each word of the set. */
  readonly bits: Bitset | undefined;
  readonly ranks: Int32Array | undefined;
  readonly summary: ListSummary;
  /** Called when `bytes` has grown. */
  onGrowth: (() => void) | undefined = undefined;
  #docs: Int32Array | undefined;

  /** It takes `docs`, with room for one more, or `bits`. */
  constructor(members: { docs?: Int32Array; bits?: Bitset }, wdfs: Wdfs, segmentSize: number, summary?: ListSummary) {
    const size = (this.size = wdfs.length);
    const { docs, bits } = members;
    this.wdfs = wdfs;
    this.#docs = docs;
    if (docs) docs[size] = END;
    this.bits = bits ?? (bitsetWords(size, segmentSize) > 0 ? this.addTo(emptyBitset(segmentSize)) : undefined);
    this.ranks = this.bits && ranksOf(this.bits);
    this.summary = summary ?? new ListSummary(size, sumOf(wdfs), this.bits?.length);
  }

  /** Room for a list of `size` postings, with at most one buffer. */
  static allocate(size: number, wdfBytes: 1 | 4 = 4): { docs: Int32Array; wdfs: Wdfs } {
    if (size <= MOST_ON_HEAP) {
      return { docs: new Int32Array(size + 1), wdfs: wdfBytes === 1 ? new Uint8Array(size) : new Float32Array(size) };
    }
    const end = 4 * size + 4;
    const buffer = new ArrayBuffer(end + wdfBytes * size);
    const wdfs = wdfBytes === 1 ? new Uint8Array(buffer, end, size) : new Float32Array(buffer, end, size);
    return { docs: new Int32Array(buffer, 0, size + 1), wdfs };
  }

  /**
   * Ascending, and then `END`, which spares loops a test of the index. A dense list makes them when they are first asked
   * for: most searches only probe it.
   */
  get docs(): Int32Array {
    return this.#docs ?? this.#listDocs();
  }

  /** Whether `docs` are at hand. Reading them otherwise takes four bytes for each posting, for as long as it is cached. */
  get isListed(): boolean {
    return this.#docs !== undefined;
  }

  /** The document of the posting at an index, which is known to be `from` or later. */
  docAt(at: number, from: number): number {
    if (this.#docs !== undefined) return this.#docs[at];
    const ranks = this.ranks as Int32Array;
    let low = from >>> 5;
    let high = low + 1;
    for (let step = 2; high < ranks.length && ranks[high] <= at; step <<= 1) {
      low = high;
      high = Math.min(high + step, ranks.length);
    }
    while (high - low > 1) {
      const middle = (low + high) >>> 1;
      if (ranks[middle] <= at) low = middle;
      else high = middle;
    }
    let word = (this.bits as Bitset)[low];
    for (let before = at - ranks[low]; before > 0; before--) word &= word - 1;
    return (low << 5) + lowestBit(word);
  }

  /** `docs`, for one pass. A dense list gives them in an array that the next call may overwrite, and does not grow. */
  docsOnce(): Int32Array {
    return this.#docs ?? listBits(this.bits as Bitset, spareDocs.reserve(this.size));
  }

  get bytes(): number {
    const ofBits = 8 * (this.bits?.length ?? 0);
    return 450 + this.summary.bytes + this.wdfs.byteLength + (this.#docs?.byteLength ?? 0) + ofBits;
  }

  #listDocs(): Int32Array {
    const docs = (this.#docs = listBits(this.bits as Bitset, new Int32Array(this.size + 1)));
    docs[this.size] = END;
    this.onGrowth?.();
    return docs;
  }

  /** Adds every document to a set, one by one. */
  addTo(bits: Bitset): Bitset {
    const { docs, size } = this;
    for (let i = 0; i < size; i++) bits[docs[i] >>> 5] |= 1 << docs[i];
    return bits;
  }

  /** The first index at or after `from` whose document is at least `target`; `size` if there is none. */
  seek(from: number, target: number): number {
    const { bits } = this;
    if (bits !== undefined) {
      const word = target >>> 5;
      if (word >= bits.length) return this.size;
      const at = (this.ranks as Int32Array)[word] + popcount(bits[word] & ~(-1 << target));
      return at > from ? at : from;
    }
    const docs = this.#docs as Int32Array;
    if (docs[from] >= target) return from;
    let low = from + 1;
    let high = low;
    for (let step = 2; docs[high] < target; step <<= 1) {
      low = high + 1;
      high = Math.min(high + step, this.size);
    }
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (docs[middle] < target) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  /** The index of a document's posting, or -1. */
  indexOf(doc: number): number {
    const { bits } = this;
    if (bits !== undefined) return (bits[doc >>> 5] & (1 << doc)) === 0 ? -1 : this.seek(0, doc);
    const at = this.seek(0, doc);
    return this.docs[at] === doc ? at : -1;
  }
}

function sumOf(wdfs: Wdfs): number {
  let sum = 0;
  for (let i = 0; i < wdfs.length; i++) sum += wdfs[i];
  return sum;
}

export const NO_POSTINGS = new Postings({ docs: new Int32Array(1) }, new Uint8Array(0), 0);

/** Positions that are decoded for one posting at a time. */
export interface PositionReader {
  readonly bytes: number;
  /** How many positions the posting at an index has. */
  count(posting: number): number;
  /** Writes them, ascending, from the start of `into`. */
  read(posting: number, into: Int32Array): void;
}

export function noPositions(postings: Postings): Positions {
  return { starts: new Int32Array(postings.size + 1), positions: new Int32Array(0) };
}

export function positionsBytes({ starts, positions }: Positions): number {
  return 400 + starts.byteLength + positions.byteLength;
}

/** Sorts `positions[from..to)` and drops repeats. Returns the new end. */
export function tidyPositions(positions: Int32Array, from: number, to: number): number {
  let at = from + 1;
  while (at < to && positions[at - 1] < positions[at]) at++;
  if (at >= to) return to;
  positions.subarray(from, to).sort();
  let end = from + 1;
  for (let i = end; i < to; i++) if (positions[i] !== positions[end - 1]) positions[end++] = positions[i];
  return end;
}
