import { emptyBitset, END, hasBit, nextBit, unite, type Bitset } from '../codec/bitset.js';
import { countsToStarts, partitionPoint } from '../codec/int-list.js';
import type { Column, Ordinals } from '../segment/column.js';
import { Memo, type Cache } from '../store/cache.js';
import type { Loader } from '../store/loader.js';

const BUCKETS = 32;
/** A smaller column is scanned in no time. */
const FEWEST_DOCUMENTS = 2048;
/** Making buckets costs several scans of the column, so they are made once it has been scanned this often without. */
const SCANS_BEFORE_BUCKETS = 24;
/** They take about this much for each document, and are not made if that is over a quarter of the cache. */
const DOCUMENT_BYTES = 4 + BUCKETS / 8;
/** A set's first few documents tell in which bucket a sort of it probably starts. */
const SAMPLE = 64;

const known = new WeakMap<Column, { scans: number; readonly memo: Memo<0, ValueBuckets> }>();

/**
 * A column's documents in the order of their values, cut into 32 buckets of one size. A range filter settles whole
 * buckets a word of a bitset at a time, and a sort reads its first documents off the order. Neither looks up a value.
 */
export class ValueBuckets {
  /** The documents that have a value, by ordinal. A document's index here is its place. */
  readonly #docs: Int32Array;
  /** By ordinal, the place of its first document; and last, the number of places. */
  readonly #starts: Int32Array;
  readonly #ordinals: Ordinals;
  readonly #bucketSize: number;
  /** `#below[b]` holds the documents of the first `b` buckets. */
  readonly #below: Bitset[];

  constructor({ ordinals, values, size }: Column) {
    const starts = (this.#starts = new Int32Array(values.length + 1));
    for (let doc = 0; doc < size; doc++) if (ordinals[doc] >= 0) starts[ordinals[doc]]++;
    const docs = (this.#docs = new Int32Array(countsToStarts(starts)));
    const next = starts.slice();
    for (let doc = 0; doc < size; doc++) if (ordinals[doc] >= 0) docs[next[ordinals[doc]]++] = doc;
    this.#ordinals = ordinals;
    const bucketSize = (this.#bucketSize = Math.ceil(docs.length / BUCKETS) || 1);
    const below = (this.#below = [emptyBitset(size)]);
    for (let from = 0; from < docs.length; from += bucketSize) {
      below.push(below[below.length - 1].slice());
      this.#add(below[below.length - 1], from, Math.min(docs.length, from + bucketSize));
    }
  }

  /** The buckets of a column that searches often filter or sort by. It is for the load step. */
  static of(column: Column | undefined, cache: Cache, loader: Loader): ValueBuckets | undefined {
    if (!column || column.starts || column.size < FEWEST_DOCUMENTS || column.values.length === 0) return undefined;
    let state = known.get(column);
    if (!state) known.set(column, (state = { scans: 0, memo: new Memo(cache, 'costly') }));
    const cached = state.memo.get(0);
    const bytes = DOCUMENT_BYTES * column.size + 4 * column.values.length;
    if (cached || bytes > cache.budget / 4 || ++state.scans < SCANS_BEFORE_BUCKETS) return cached;
    state.scans = 0;
    return loader.keep(
      state.memo,
      0,
      () => new ValueBuckets(column),
      () => bytes,
    );
  }

  /** Adds to a set the documents whose ordinal is from `from` up to `to`. */
  fill(bits: Bitset, from: number, to: number): void {
    const [start, end, size] = [this.#starts[from], this.#starts[to], this.#bucketSize];
    const [first, last] = [Math.ceil(start / size), Math.floor(end / size)];
    if (first >= last) return this.#add(bits, start, end);
    const [low, high] = [this.#below[first], this.#below[last]];
    if (first === 0) unite(bits, high);
    else for (let i = 0; i < bits.length; i++) bits[i] |= high[i] & ~low[i];
    this.#add(bits, start, first * size);
    this.#add(bits, last * size, end);
  }

  /** Leaves in a set only the documents whose ordinal is from `from` up to `to`. */
  restrict(bits: Bitset, from: number, to: number): void {
    const [start, end, size] = [this.#starts[from], this.#starts[to], this.#bucketSize];
    const [first, last] = [Math.floor(start / size), Math.ceil(end / size)];
    const [low, high] = [this.#below[first], this.#below[last]];
    for (let i = 0; i < bits.length; i++) bits[i] &= high[i] & ~low[i];
    this.#remove(bits, first * size, start);
    this.#remove(bits, end, Math.min(last * size, this.#docs.length));
  }

  /**
   * The first `count` of a set by value and all that tie with the last, ascending by document; or `undefined` if fewer
   * have a value. With `after`, the ordinals from `after[0]` up to `after[1]` equal the end of an earlier page: their
   * documents are given without being counted, and those before them are left out.
   */
  leading(bits: Bitset, count: number, descending: boolean, after?: readonly [number, number]): Int32Array | undefined {
    const [docs, starts] = [this.#docs, this.#starts];
    const found: number[] = [];
    let [from, to] = [0, docs.length];
    if (after) {
      for (let at = starts[after[0]]; at < starts[after[1]]; at++) if (hasBit(bits, docs[at])) found.push(docs[at]);
      if (descending) to = starts[after[0]];
      else from = starts[after[1]];
    }
    const size = this.#bucketSize;
    const [first, last] = [Math.floor(from / size), Math.ceil(to / size)];
    const empty = this.#emptyBuckets(bits, first, last, descending);
    if (descending) to = Math.min(to, (last - empty) * size);
    else from = Math.max(from, (first + empty) * size);
    const step = descending ? -1 : 1;
    let wanted = count;
    for (let at = descending ? to - 1 : from; at >= from && at < to; at += step) {
      const doc = docs[at];
      if (!hasBit(bits, doc)) continue;
      found.push(doc);
      if (--wanted !== 0) continue;
      from = starts[this.#ordinals[doc]];
      to = starts[this.#ordinals[doc] + 1];
    }
    return wanted > 0 ? undefined : Int32Array.from(found).sort();
  }

  /**
   * Of the buckets from `first` up to `last`, how many at the end that comes first have none of a set. A filter on the
   * same column leaves many empty, and it takes a pass over the set to show that, so a sample makes the first guess.
   */
  #emptyBuckets(bits: Bitset, first: number, last: number, descending: boolean): number {
    let guess = last - first;
    for (let doc = nextBit(bits, 0), n = 0; doc !== END && n < SAMPLE && guess > 0; doc = nextBit(bits, doc + 1), n++) {
      const ordinal = this.#ordinals[doc];
      if (ordinal < 0) continue;
      const bucket = Math.floor(
        (descending ? this.#starts[ordinal + 1] - 1 : this.#starts[ordinal]) / this.#bucketSize,
      );
      if (bucket >= first && bucket < last) guess = Math.min(guess, descending ? last - 1 - bucket : bucket - first);
    }
    const areEmpty = (count: number): boolean =>
      !(descending ? this.#hasAny(bits, last - count, last) : this.#hasAny(bits, first, first + count));
    return guess === 0 || areEmpty(guess) ? guess : partitionPoint(guess, (n) => areEmpty(n + 1));
  }

  /** Whether a set has a document of the buckets from `first` up to `last`. */
  #hasAny(bits: Bitset, first: number, last: number): boolean {
    const [low, high] = [this.#below[first], this.#below[last]];
    for (let i = 0; i < bits.length; i++) if ((bits[i] & high[i] & ~low[i]) !== 0) return true;
    return false;
  }

  #add(bits: Bitset, from: number, to: number): void {
    const docs = this.#docs;
    for (let at = from; at < to; at++) bits[docs[at] >>> 5] |= 1 << docs[at];
  }

  #remove(bits: Bitset, from: number, to: number): void {
    const docs = this.#docs;
    for (let at = from; at < to; at++) bits[docs[at] >>> 5] &= ~(1 << docs[at]);
  }
}
