import { END, type Bitset } from '../codec/bitset.js';
import { PostList } from './post-list.js';
import { sumOfCosts } from './set-operations.js';

/** Documents that match any operand, with the highest weight that one gives. */
export class MaxPostList extends PostList {
  readonly #lists: readonly PostList[];

  constructor(lists: readonly PostList[]) {
    super();
    this.#lists = lists;
    this.maxWeight = lists.reduce((most, list) => Math.max(most, list.maxWeight), 0);
    this.cost = sumOfCosts(lists);
  }

  skipTo(target: number, minWeight: number): number {
    if (this.doc >= target) return this.doc;
    this.doc = END;
    this.maxWeight = 0;
    for (const list of this.#lists) {
      this.doc = Math.min(this.doc, list.skipTo(target, minWeight));
      this.maxWeight = Math.max(this.maxWeight, list.maxWeight);
    }
    return this.doc;
  }

  weight(): number {
    let most = 0;
    for (const list of this.#lists) if (list.doc === this.doc) most = Math.max(most, list.weight());
    return most;
  }

  override fill(bits: Bitset): void {
    for (const list of this.#lists) list.fill(bits);
  }
}
