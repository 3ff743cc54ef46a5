import { END, intersect, nextBit, popcount, unite, type Bitset } from '../codec/bitset.js';
import { BOUND_STEPS, type ListBounds } from '../segment/list-summary.js';
import type { Ordinals } from '../segment/column.js';
import type { Postings } from '../segment/postings.js';
import { BLOCK_MASK, BLOCK_SHIFT, type Norms } from './norms.js';
import { PostList } from './post-list.js';
import { restrictByFilling } from './set-operations.js';

const NO_ORDINALS = new Int16Array(0);
const NO_NUMBERS = new Float64Array(0);
/** A list that is only probed gets bounds once this many searches have done without, since they cost a pass over it. */
const MOST_UNBOUNDED_USES = 2;

/** One posting list, weighted `scale × wdf / (wdf + norm) + offset`, or not at all if it has no norms. */
export class TermPostList extends PostList {
  readonly postings: Postings;
  readonly scale: number;
  readonly offset: number;
  readonly ordinals: Ordinals;
  readonly table: Float64Array;
  /** No posting before this index will be asked for. `TermsAnd` and `TermsOr` move it themselves. */
  at = 0;
  /** The list ends before this document, which is at the index `stop`. */
  readonly limit: number;
  readonly stop: number;
  readonly #docMask: number;
  readonly #norms: Norms | undefined;
  /** Until there are bounds, every block may weigh `maxWeight`. A bound times `#boundScale` is a weight less `offset`. */
  #blocks: readonly number[] | undefined;
  #boundScale = 0;
  /** Bounds for each posting, and each word of the bitset, if it has them. Times `stepWeight`, plus `offset`, they are weights. */
  postingBounds: Uint8Array | undefined = undefined;
  wordBounds: Uint8Array | undefined = undefined;
  stepWeight = 0;

  constructor(postings: Postings, norms: Norms | undefined, scale: number, offset: number, limit: number) {
    super();
    this.limit = limit;
    this.stop = limit === END ? postings.size : postings.seek(0, limit);
    this.postings = postings;
    this.scale = norms ? scale : 0;
    this.offset = offset;
    this.ordinals = norms?.ordinals ?? NO_ORDINALS;
    this.#docMask = norms?.docMask ?? 0;
    this.table = norms?.table ?? NO_NUMBERS;
    this.#norms = this.scale === 0 ? undefined : norms;
    this.maxWeight = this.scale + offset;
    this.cost = postings.size;
    const bounds = this.#norms?.knownBounds(postings);
    if (bounds) this.#adopt(bounds);
  }

  /** Works out the bounds of its blocks, and so lowers `maxWeight`. It is for a list that will be walked. */
  tighten(): void {
    if (this.#blocks === undefined && this.#norms !== undefined) this.#adopt(this.#norms.bounds(this.postings));
  }

  /** `tighten`, for a list that may only be probed. */
  tightenIfCommon(): void {
    if (this.#blocks === undefined && ++this.postings.summary.unboundedUses > MOST_UNBOUNDED_USES) this.tighten();
  }

  #adopt({ blocks, postings, words, highest }: ListBounds): void {
    this.#blocks = blocks;
    this.#boundScale = this.scale * (this.#norms as Norms).stretch;
    this.postingBounds = postings;
    this.wordBounds = words;
    this.stepWeight = this.#boundScale / BOUND_STEPS;
    this.maxWeight = Math.min(this.maxWeight, this.#boundScale * highest[0] + this.offset);
  }

  /** The weight of the posting at an index, whose document is `doc`. */
  weightAt(at: number, doc: number): number {
    if (this.scale === 0) return this.offset;
    const wdf = this.postings.wdfs[at];
    return this.scale * (wdf / (wdf + this.table[this.ordinals[doc & this.#docMask] + 1])) + this.offset;
  }

  /** At least `weightAt`, and hardly more, but quicker. */
  boundAt(at: number, doc: number): number {
    const bounds = this.postingBounds;
    return bounds === undefined ? this.weightAt(at, doc) : this.stepWeight * bounds[at] + this.offset;
  }

  blockBound(block: number): number {
    return this.#blocks === undefined ? this.maxWeight : this.#boundScale * this.#blocks[block] + this.offset;
  }

  /** A bound on the postings in one word of its bitset. */
  wordBound(index: number): number {
    return this.wordBounds === undefined ? this.maxWeight : this.stepWeight * this.wordBounds[index] + this.offset;
  }

  /** The first document from `target` on, or `END`. */
  firstFrom(target: number): number {
    const { postings } = this;
    if (!postings.isListed) return nextBit(postings.bits as Bitset, target);
    return postings.docs[(this.at = postings.seek(this.at, target))];
  }

  /** A bound on the postings from index `from` up to `to`; 0 if there are none. */
  boundBetween(from: number, to: number): number {
    if (from >= to) return 0;
    const bounds = this.#blocks;
    if (bounds === undefined) return this.maxWeight;
    let most = 0;
    for (let block = from >>> BLOCK_SHIFT, last = (to - 1) >>> BLOCK_SHIFT; block <= last; block++) {
      if (bounds[block] > most) most = bounds[block];
    }
    return this.#boundScale * most + this.offset;
  }

  /** Moves `at` to a document's posting, if it has one. */
  probe(doc: number): boolean {
    const { postings } = this;
    const { bits } = postings;
    if (bits === undefined) return postings.docs[(this.at = postings.seek(this.at, doc))] === doc;
    const word = bits[doc >>> 5];
    if ((word & (1 << doc)) === 0) return false;
    this.at = (postings.ranks as Int32Array)[doc >>> 5] + popcount(word & ~(-1 << doc));
    return true;
  }

  skipTo(target: number, minWeight: number): number {
    if (this.doc >= target) return this.doc;
    if (minWeight > this.maxWeight) return this.end();
    const { postings } = this;
    const at = (this.at = postings.seek(this.at, target));
    if (minWeight > this.offset) return this.#nextHeavy(target, minWeight);
    if (at >= this.stop) return this.end();
    return (this.doc = postings.isListed ? postings.docs[at] : nextBit(postings.bits as Bitset, target));
  }

  override check(doc: number): boolean {
    if (this.doc >= doc) return this.doc === doc;
    if (!this.probe(doc)) return false;
    this.doc = doc;
    return true;
  }

  weight(): number {
    return this.weightAt(this.at, this.doc);
  }

  override fill(bits: Bitset): void {
    if (this.postings.bits) unite(bits, this.postings.bits);
    else this.postings.addTo(bits);
  }

  override restrict(bits: Bitset): void {
    if (this.postings.bits) intersect(bits, this.postings.bits);
    else restrictByFilling(this, bits);
  }

  /** Moves to the first posting from `at` that reaches `minWeight`. Its document is `doc` or later. */
  #nextHeavy(doc: number, minWeight: number): number {
    this.tighten();
    const { postings, stop, offset, postingBounds, stepWeight } = this;
    const bounds = this.#blocks;
    const boundScale = this.#boundScale;
    if (bounds === undefined) return this.end();
    for (let { at } = this; at < stop;) {
      const end = Math.min(stop, (at | BLOCK_MASK) + 1);
      if (boundScale * bounds[at >>> BLOCK_SHIFT] + offset >= minWeight) {
        for (; at < end; at++) {
          if (postingBounds !== undefined && stepWeight * postingBounds[at] + offset < minWeight) continue;
          doc = postings.docAt(at, doc);
          if (this.weightAt(at, doc) < minWeight) continue;
          this.at = at;
          return (this.doc = doc);
        }
      }
      at = end;
    }
    return this.end();
  }
}
