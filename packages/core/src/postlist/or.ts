import { countBits, END, type Bitset } from '../codec/bitset.js';
import { PostList, SLACK } from './post-list.js';
import { restrictByFilling, sumOfCosts, sumOfMaxWeights, weightAt } from './set-operations.js';

/**
 * Documents that match any operand. As the threshold rises it decays: the lightest operands, which cannot reach it
 * together, are only checked (AND_MAYBE), and an operand that the others cannot do without must match (AND).
 */
export class OrPostList extends PostList {
  readonly #lists: readonly PostList[];
  readonly #heaviestFirst: readonly PostList[];

  constructor(lists: readonly PostList[]) {
    super();
    this.#lists = lists;
    this.#heaviestFirst = lists.toSorted((a, b) => b.maxWeight - a.maxWeight);
    this.maxWeight = sumOfMaxWeights(lists);
    this.cost = sumOfCosts(lists);
  }

  skipTo(target: number, minWeight: number): number {
    if (this.doc >= target) return this.doc;
    const lists = this.#heaviestFirst;
    const floor = minWeight * SLACK;
    for (; ; target++) {
      this.maxWeight = sumOfMaxWeights(this.#lists);
      if (minWeight > this.maxWeight) return this.end();
      const shortfall = floor - this.maxWeight;
      let essential = lists.length;
      for (let light = 0; essential > 1 && (light += lists[essential - 1].maxWeight) < floor;) essential--;

      let doc = END;
      for (let i = 0; i < essential; i++) doc = Math.min(doc, lists[i].skipTo(target, shortfall + lists[i].maxWeight));
      if (doc === END) return this.end();
      let i = essential;
      for (; i < lists.length; i++) {
        const needed = shortfall + lists[i].maxWeight;
        if (!lists[i].check(doc, needed) && needed > 0) break;
      }
      if (i === lists.length) return (this.doc = doc);
      target = doc;
    }
  }

  override check(doc: number, minWeight: number): boolean {
    if (this.doc >= doc) return this.doc === doc;
    const shortfall = minWeight * SLACK - this.maxWeight;
    let matches = false;
    for (const list of this.#lists) if (list.check(doc, shortfall + list.maxWeight)) matches = true;
    if (matches) this.doc = doc;
    return matches;
  }

  weight(): number {
    return weightAt(this.#lists, this.doc);
  }

  override fill(bits: Bitset): void {
    for (const list of this.#lists) list.fill(bits);
  }

  override restrict(bits: Bitset): void {
    // Few candidates are checked sooner than costly operands, such as phrases, are walked.
    if (16 * countBits(bits) < this.cost) super.restrict(bits);
    else restrictByFilling(this, bits);
  }
}
