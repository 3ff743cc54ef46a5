import { countShared, emptyBitset, intersect, subtract, unite, type Bitset } from '../codec/bitset.js';
import { partitionPoint } from '../codec/int-list.js';
import type { Column } from '../segment/column.js';
import { Memo, type Cache } from '../store/cache.js';
import type { Loader } from '../store/loader.js';

const BUCKETS = 16;
/** A smaller column is scanned in no time. */
const FEWEST_DOCUMENTS = 2048;
/** Making buckets costs several scans of the column, so they are made once it has been scanned this often without. */
const SCANS_BEFORE_BUCKETS = 24;

const known = new WeakMap<Column, { scans: number; readonly memo: Memo<0, ValueBuckets> }>();

/**
 * A column's documents, parted by value into 16 buckets of about one size. A range filter or a sort then settles most
 * documents a word of a bitset at a time, and looks up the values of only those in a bucket or two.
 */
export class ValueBuckets {
  /** `below[b]` holds the documents whose ordinal is from 0 up to `edges[b]`. The first is empty, and the last has all. */
  readonly below: Bitset[];
  readonly #edges: number[] = [0];

  constructor({ ordinals, values, size }: Column) {
    const bucketOf = new Int32Array(values.length + 1);
    for (let doc = 0; doc < size; doc++) bucketOf[ordinals[doc] + 1]++;
    const share = (size - bucketOf[0]) / BUCKETS;
    bucketOf[0] = 0;
    for (let ordinal = 0, before = 0; ordinal < values.length; ordinal++) {
      if (before >= share * this.#edges.length) this.#edges.push(ordinal);
      before += bucketOf[ordinal + 1];
      bucketOf[ordinal + 1] = this.#edges.length;
    }
    this.#edges.push(values.length);
    const below = (this.below = this.#edges.map(() => emptyBitset(size)));
    for (let doc = 0; doc < size; doc++) below[bucketOf[ordinals[doc] + 1]][doc >>> 5] |= 1 << doc;
    below[0].fill(0);
    for (let b = 2; b < below.length; b++) unite(below[b], below[b - 1]);
  }

  /** The buckets of a column that searches often filter or sort by. It is for the load step. */
  static of(column: Column | undefined, cache: Cache, loader: Loader): ValueBuckets | undefined {
    if (!column || column.starts || column.size < FEWEST_DOCUMENTS || column.values.length === 0) return undefined;
    let state = known.get(column);
    if (!state) known.set(column, (state = { scans: 0, memo: new Memo(cache) }));
    const cached = state.memo.get(0);
    if (cached || ++state.scans < SCANS_BEFORE_BUCKETS) return cached;
    state.scans = 0;
    const bytes = (buckets: ValueBuckets): number => buckets.below.length * buckets.below[0].byteLength;
    return loader.keep(state.memo, 0, () => new ValueBuckets(column), bytes);
  }

  /** The last edge at or below an ordinal, and the first at or above it, as indexes into `below`. */
  edgesAround(ordinal: number): readonly [number, number] {
    const edges = this.#edges;
    const above = partitionPoint(edges.length, (b) => edges[b] < ordinal);
    return [edges[above] === ordinal ? above : above - 1, above];
  }

  /**
   * `leading`, for a page that starts at a value whose equals have the ordinals from `from` up to `to`. It leaves out the
   * buckets before those, and counts only from the bucket after them.
   */
  following(bits: Bitset, count: number, descending: boolean, from: number, to: number): Bitset {
    const { below } = this;
    const [low, high] = [below[this.edgesAround(from)[0]], below[this.edgesAround(to)[1]]];
    const passed = descending ? below[below.length - 1].slice() : low;
    if (descending) subtract(passed, high);
    const rest = bits.slice();
    subtract(rest, passed);
    return this.leading(rest, count + countShared(bits, high) - countShared(bits, low), descending);
  }

  /** Those of a set that lie in the buckets which hold its first `count` by value; all of it, if fewer have a value. */
  leading(bits: Bitset, count: number, descending: boolean): Bitset {
    const { below } = this;
    const last = below.length - 1;
    const valued = countShared(bits, below[last]);
    if (valued < count) return bits;
    const kept = bits.slice();
    if (descending) {
      intersect(kept, below[last]);
      subtract(kept, below[partitionPoint(last, (b) => valued - countShared(bits, below[b]) >= count) - 1]);
    } else {
      intersect(kept, below[partitionPoint(last, (b) => countShared(bits, below[b]) < count)]);
    }
    return kept;
  }
}
