import { countBits, lowestBit, type Bitset } from '../codec/bitset.js';
import type { Column } from '../segment/column.js';
import { PostList } from './post-list.js';
import type { ValueBuckets } from './value-buckets.js';

/** Scanning a column is about this many times cheaper for each document than moving a list. */
const SCAN_SPEED = 8;

/** The ordinals from `from` up to `to` in one segment's column. */
export interface OrdinalRange {
  readonly column: Column;
  readonly from: number;
  readonly to: number;
  readonly buckets?: ValueBuckets | undefined;
}

export function estimateInRange({ column, from, to }: OrdinalRange): number {
  return to > from ? (column.size * (to - from)) / column.values.length : 0;
}

/** Documents with a value in a range. They have no weight. */
export class ValueRangePostList extends PostList {
  readonly #column: Column;
  readonly #from: number;
  readonly #span: number;
  readonly #limit: number;
  readonly #buckets: ValueBuckets | undefined;

  constructor(range: OrdinalRange, limit: number) {
    super();
    this.#limit = Math.min(range.column.size, limit);
    this.#column = range.column;
    this.#buckets = range.buckets;
    this.#from = range.from;
    this.#span = range.to - range.from;
    this.cost = estimateInRange(range) + range.column.size / SCAN_SPEED;
  }

  skipTo(target: number, minWeight: number): number {
    if (this.doc >= target) return this.doc;
    if (minWeight > 0) return this.end();
    for (let doc = target, limit = this.#limit; doc < limit; doc++) if (this.#holds(doc)) return (this.doc = doc);
    return this.end();
  }

  override check(doc: number): boolean {
    if (this.doc >= doc) return this.doc === doc;
    if (!this.#holds(doc)) return false;
    this.doc = doc;
    return true;
  }

  weight(): number {
    return 0;
  }

  override fill(bits: Bitset): void {
    const { ordinals, starts, size } = this.#column;
    if (starts) return super.fill(bits);
    if (this.#buckets) return this.#buckets.fill(bits, this.#from, this.#from + this.#span);
    const from = this.#from;
    const span = this.#span;
    for (let doc = 0; doc < size; doc++) bits[doc >>> 5] |= (outside(ordinals[doc], from, span) ^ 1) << doc;
  }

  override restrict(bits: Bitset): void {
    const { ordinals, starts } = this.#column;
    if (starts) return super.restrict(bits);
    const from = this.#from;
    const span = this.#span;
    // Looking up the values of a few documents is quicker than a pass over the buckets.
    if (this.#buckets && countBits(bits) > bits.length / 4) return this.#buckets.restrict(bits, from, from + span);
    for (let i = 0; i < bits.length; i++) {
      let kept = bits[i];
      for (let word = kept; word !== 0; word &= word - 1) {
        const bit = lowestBit(word);
        kept ^= outside(ordinals[(i << 5) + bit], from, span) << bit;
      }
      bits[i] = kept;
    }
  }

  #holds(doc: number): boolean {
    const { ordinals, starts } = this.#column;
    if (!starts) return outside(ordinals[doc], this.#from, this.#span) === 0;
    for (let i = starts[doc]; i < starts[doc + 1]; i++)
      if (outside(ordinals[i], this.#from, this.#span) === 0) return true;
    return false;
  }
}

/** 1 or 0, from the signs of two differences: a branch here would be mispredicted half the time. */
function outside(ordinal: number, from: number, span: number): number {
  return ((ordinal - from) | (from + span - 1 - ordinal)) >>> 31;
}
