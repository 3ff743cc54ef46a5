import { END } from '../codec/bitset.js';
import { PostList } from './post-list.js';
import { sumOfCosts, sumOfMaxWeights, weightAt } from './set-operations.js';

/** Documents that match an odd number of operands. None may prune, since a missed match would change the count. */
export class XorPostList extends PostList {
  readonly #lists: readonly PostList[];

  constructor(lists: readonly PostList[]) {
    super();
    this.#lists = lists;
    this.maxWeight = sumOfMaxWeights(lists);
    this.cost = sumOfCosts(lists);
  }

  skipTo(target: number, minWeight: number): number {
    if (this.doc >= target) return this.doc;
    for (;;) {
      this.maxWeight = sumOfMaxWeights(this.#lists);
      if (minWeight > this.maxWeight) return this.end();
      let doc = END;
      let odd = false;
      for (const list of this.#lists) {
        const next = list.skipTo(target, 0);
        if (next <= doc) odd = next < doc || !odd;
        doc = Math.min(doc, next);
      }
      if (doc === END) return this.end();
      if (odd) return (this.doc = doc);
      target = doc + 1;
    }
  }

  weight(): number {
    return weightAt(this.#lists, this.doc);
  }
}
