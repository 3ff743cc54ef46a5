import { END, type Bitset } from '../codec/bitset.js';
import { PostList, SLACK } from './post-list.js';
import { byCost, fillByNarrowing, sumOfMaxWeights, weightAt } from './set-operations.js';
import { TermPostList } from './term.js';
import { TermsOrPostList } from './terms-or.js';
import { ValueRangePostList } from './value-range.js';

/** Such a list costs the same whether it leads or not, so a range should follow it, and test only what it found. */
function fillsByWords(list: PostList): boolean {
  return list instanceof TermsOrPostList || list instanceof TermPostList;
}

/** Documents that match every operand. The cheapest leads, and the others are only checked. FILTER is AND too. */
export class AndPostList extends PostList {
  readonly #lists: readonly PostList[];
  readonly #byCost: readonly PostList[];

  constructor(lists: readonly PostList[]) {
    super();
    this.#lists = lists;
    this.#byCost = byCost(lists);
    this.maxWeight = sumOfMaxWeights(lists);
    this.cost = this.#byCost[0].cost;
  }

  skipTo(target: number, minWeight: number): number {
    if (this.doc >= target) return this.doc;
    const lead = this.#byCost[0];
    while (target !== END) {
      this.maxWeight = sumOfMaxWeights(this.#lists);
      if (minWeight > this.maxWeight) break;
      const shortfall = minWeight * SLACK - this.maxWeight;
      const doc = lead.skipTo(target, shortfall + lead.maxWeight);
      if (doc === END) break;
      const refusing = this.#firstToRefuse(doc, 1, shortfall);
      if (!refusing) return (this.doc = doc);
      target = Math.max(doc + 1, refusing.doc);
    }
    return this.end();
  }

  override check(doc: number, minWeight: number): boolean {
    if (this.doc >= doc) return this.doc === doc;
    if (this.#firstToRefuse(doc, 0, minWeight * SLACK - this.maxWeight)) return false;
    this.doc = doc;
    return true;
  }

  weight(): number {
    return weightAt(this.#lists, this.doc);
  }

  override fill(bits: Bitset): void {
    const [lead, ...others] =
      this.#byCost[0] instanceof ValueRangePostList && fillsByWords(this.#byCost[1])
        ? [this.#byCost[1], this.#byCost[0], ...this.#byCost.slice(2)]
        : this.#byCost;
    fillByNarrowing(lead, (matches) => others.forEach((list) => list.restrict(matches)), bits);
  }

  override restrict(bits: Bitset): void {
    for (const list of this.#byCost) list.restrict(bits);
  }

  /** `shortfall` is the threshold less the sum of all bounds, so each operand must reach its own bound plus that. */
  #firstToRefuse(doc: number, first: number, shortfall: number): PostList | undefined {
    const lists = this.#byCost;
    for (let i = first; i < lists.length; i++)
      if (!lists[i].check(doc, shortfall + lists[i].maxWeight)) return lists[i];
    return undefined;
  }
}
