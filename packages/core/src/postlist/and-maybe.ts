import { END, type Bitset } from '../codec/bitset.js';
import { PostList, SLACK } from './post-list.js';

/** Documents matching `required`; `optional` only adds weight. */
export class AndMaybePostList extends PostList {
  readonly #required: PostList;
  readonly #optional: PostList;

  constructor(required: PostList, optional: PostList) {
    super();
    this.#required = required;
    this.#optional = optional;
    this.maxWeight = required.maxWeight + optional.maxWeight;
    this.cost = required.cost;
  }

  skipTo(target: number, minWeight: number): number {
    if (this.doc >= target) return this.doc;
    const required = this.#required;
    const optional = this.#optional;
    const floor = minWeight * SLACK;
    for (;;) {
      this.maxWeight = required.maxWeight + optional.maxWeight;
      if (minWeight > this.maxWeight) return this.end();
      const doc = required.skipTo(target, floor - optional.maxWeight);
      if (doc === END) return this.end();
      // Once `required` cannot reach the threshold alone, both sides must match.
      const needed = floor - required.maxWeight;
      if (needed <= 0) return (this.doc = doc);
      target = optional.skipTo(doc, needed);
      if (target === doc) return (this.doc = doc);
      if (target === END) return this.end();
    }
  }

  override check(doc: number, minWeight: number): boolean {
    if (this.doc >= doc) return this.doc === doc;
    if (!this.#required.check(doc, minWeight * SLACK - this.#optional.maxWeight)) return false;
    this.doc = doc;
    return true;
  }

  weight(): number {
    return this.#required.weight() + (this.#optional.check(this.doc, 0) ? this.#optional.weight() : 0);
  }

  override fill(bits: Bitset): void {
    this.#required.fill(bits);
  }

  override restrict(bits: Bitset): void {
    this.#required.restrict(bits);
  }
}
