import { emptyBitset, END, popcount, type Bitset } from '../codec/bitset.js';

/** A list in at least this share of a segment's documents also gets a bitset, which at most doubles its size. */
const DENSE_SHARE = 1 / 32;

/** The positions of the posting at index `i` are `positions[starts[i]..starts[i + 1])`, ascending. */
export interface Positions {
  readonly starts: Int32Array;
  readonly positions: Int32Array;
}

/** A posting list of one segment, decoded. Deleted documents are still in it. */
export class Postings {
  readonly size: number;
  /** Ascending, and then `END`, which spares loops a test of the index. */
  readonly docs: Int32Array;
  /** Not whole numbers in a blend of terms with fractional factors. */
  readonly wdfs: Float32Array;
  /** The documents of a dense list, with the number of postings before each word of the set. */
  readonly bits: Bitset | undefined;
  readonly ranks: Int32Array | undefined;

  /** Bounds on weight by block, kept by the matcher, and the id of the norms under which they hold. */
  blockBounds: Float64Array | undefined = undefined;
  boundsId = 0;
  /** Statistics without deleted documents, kept by the segment view whose id is `liveId`. */
  liveSize = 0;
  liveWdf = 0;
  liveId = -1;

  constructor(docs: Int32Array, wdfs: Float32Array, segmentSize: number) {
    this.size = wdfs.length;
    this.docs = docs;
    this.wdfs = wdfs;
    docs[this.size] = END;
    const dense = this.size >= 64 && this.size >= segmentSize * DENSE_SHARE;
    this.bits = dense ? this.addTo(emptyBitset(segmentSize)) : undefined;
    this.ranks = this.bits && ranksOf(this.bits);
  }

  /** Room for a list of `size` postings, in one allocation. */
  static allocate(size: number): { docs: Int32Array; wdfs: Float32Array } {
    const buffer = new ArrayBuffer(8 * size + 4);
    return { docs: new Int32Array(buffer, 0, size + 1), wdfs: new Float32Array(buffer, 4 * size + 4, size) };
  }

  get bytes(): number {
    return 600 + 8.5 * this.size + 8 * (this.bits?.length ?? 0);
  }

  /** Adds every document to a set, one by one. */
  addTo(bits: Bitset): Bitset {
    const { docs, size } = this;
    for (let i = 0; i < size; i++) bits[docs[i] >>> 5] |= 1 << docs[i];
    return bits;
  }

  /** The first index at or after `from` whose document is at least `target`; `size` if there is none. */
  seek(from: number, target: number): number {
    const { docs, bits } = this;
    if (docs[from] >= target) return from;
    if (bits !== undefined) {
      const word = target >>> 5;
      return word < bits.length ? (this.ranks as Int32Array)[word] + popcount(bits[word] & ~(-1 << target)) : this.size;
    }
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
    const at = this.seek(0, doc);
    return this.docs[at] === doc ? at : -1;
  }
}

function ranksOf(bits: Bitset): Int32Array {
  const ranks = new Int32Array(bits.length);
  for (let i = 1; i < bits.length; i++) ranks[i] = ranks[i - 1] + popcount(bits[i - 1]);
  return ranks;
}

export const NO_POSTINGS = new Postings(new Int32Array(1), new Float32Array(0), 0);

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
