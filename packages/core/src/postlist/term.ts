import { END, intersect, unite, type Bitset } from '../codec/bitset.js';
import type { Postings } from '../segment/postings.js';
import { BLOCK_MASK, BLOCK_SHIFT, type Norms } from './norms.js';
import { PostList } from './post-list.js';
import { restrictByFilling } from './set-operations.js';

const NO_ORDINALS = new Int32Array(0);
const NO_NUMBERS = new Float64Array(0);

/** One posting list, weighted `scale × wdf / (wdf + norm) + offset`, or not at all if it has no norms. */
export class TermPostList extends PostList {
  readonly postings: Postings;
  readonly scale: number;
  readonly offset: number;
  readonly ordinals: Int32Array;
  readonly table: Float64Array;
  readonly bounds: Float64Array;
  /** No posting before this index will be asked for. `TermsAnd` and `TermsOr` move it themselves. */
  at = 0;
  /** The list ends before this document, which is at the index `stop`. */
  readonly limit: number;
  readonly stop: number;

  constructor(postings: Postings, norms: Norms | undefined, scale: number, offset: number, limit: number) {
    super();
    this.limit = limit;
    this.stop = limit === END ? postings.size : postings.seek(0, limit);
    this.postings = postings;
    this.scale = norms ? scale : 0;
    this.offset = offset;
    this.ordinals = norms?.ordinals ?? NO_ORDINALS;
    this.table = norms?.table ?? NO_NUMBERS;
    this.bounds = norms?.blockBounds(postings) ?? NO_NUMBERS;
    this.maxWeight = this.blockBound(this.bounds.length - 1);
    this.cost = postings.size;
  }

  weightAt(at: number): number {
    if (this.scale === 0) return this.offset;
    const wdf = this.postings.wdfs[at];
    return this.scale * (wdf / (wdf + this.table[this.ordinals[this.postings.docs[at]] + 1])) + this.offset;
  }

  blockBound(block: number): number {
    return this.scale === 0 ? this.offset : this.scale * this.bounds[block] + this.offset;
  }

  /** A bound on the postings from index `from` up to `to`; 0 if there are none. */
  boundBetween(from: number, to: number): number {
    if (from >= to) return 0;
    if (this.scale === 0) return this.offset;
    const { bounds } = this;
    let most = 0;
    for (let block = from >>> BLOCK_SHIFT, last = (to - 1) >>> BLOCK_SHIFT; block <= last; block++) {
      if (bounds[block] > most) most = bounds[block];
    }
    return this.scale * most + this.offset;
  }

  /** Moves `at` to a document's posting, if it has one. */
  probe(doc: number): boolean {
    const { postings } = this;
    const { bits } = postings;
    if (bits !== undefined && (bits[doc >>> 5] & (1 << doc)) === 0) return false;
    return postings.docs[(this.at = postings.seek(this.at, doc))] === doc;
  }

  skipTo(target: number, minWeight: number): number {
    if (this.doc >= target) return this.doc;
    if (minWeight > this.maxWeight) return this.end();
    let at = this.postings.seek(this.at, target);
    if (minWeight > this.offset) at = this.#nextHeavy(at, minWeight);
    this.at = at;
    return at >= this.stop ? this.end() : (this.doc = this.postings.docs[at]);
  }

  override check(doc: number): boolean {
    if (this.doc >= doc) return this.doc === doc;
    if (!this.probe(doc)) return false;
    this.doc = doc;
    return true;
  }

  weight(): number {
    return this.weightAt(this.at);
  }

  override fill(bits: Bitset): void {
    if (this.postings.bits) unite(bits, this.postings.bits);
    else this.postings.addTo(bits);
  }

  override restrict(bits: Bitset): void {
    if (this.postings.bits) intersect(bits, this.postings.bits);
    else restrictByFilling(this, bits);
  }

  /** The first index from `at` whose posting reaches `minWeight`. */
  #nextHeavy(at: number, minWeight: number): number {
    const { docs, wdfs } = this.postings;
    const { stop: size, scale, offset, ordinals, table, bounds } = this;
    while (at < size) {
      const end = Math.min(size, (at | BLOCK_MASK) + 1);
      if (scale * bounds[at >>> BLOCK_SHIFT] + offset >= minWeight) {
        for (; at < end; at++) {
          const wdf = wdfs[at];
          if (scale * (wdf / (wdf + table[ordinals[docs[at]] + 1])) + offset >= minWeight) return at;
        }
      }
      at = end;
    }
    return size;
  }
}
