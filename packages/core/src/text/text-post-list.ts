import { hasBit, intersect, lowestBit, nextBit, unite, END, type Bitset } from '../codec/bitset.js';
import { PostList, SLACK } from '../postlist/post-list.js';
import type { TextScorer } from './text-scorer.js';

/**
 * The matches of typed words. A block of documents, and then each document, is passed over if a bound on its weight
 * falls short, so positions are read for few, and the ranking is exact however deep it goes.
 */
export class TextPostList extends PostList {
  readonly #matches: Bitset;
  readonly #scorer: TextScorer | undefined;
  /** The document that `#weight` is of. */
  #weighed = -1;
  #weight = 0;

  /** Without a scorer, it only selects. */
  constructor(matches: Bitset, count: number, scorer: TextScorer | undefined) {
    super();
    this.#matches = matches;
    this.#scorer = scorer;
    this.cost = count;
    this.maxWeight = scorer ? scorer.boundOfAll() / SLACK : 0;
  }

  skipTo(target: number, minWeight: number): number {
    if (this.doc >= target) return this.doc;
    if (minWeight > this.maxWeight) return this.end();
    const scorer = this.#scorer;
    const doc = scorer && minWeight > 0 ? this.#nextHeavy(scorer, target, minWeight) : nextBit(this.#matches, target);
    return doc === END ? this.end() : (this.doc = doc);
  }

  override check(doc: number): boolean {
    if (this.doc >= doc) return this.doc === doc;
    if (!hasBit(this.#matches, doc)) return false;
    this.doc = doc;
    return true;
  }

  weight(): number {
    if (this.#weighed !== this.doc && this.#scorer) {
      this.#scorer.boundOf(this.doc);
      this.#weight = this.#scorer.weigh((this.#weighed = this.doc));
    }
    return this.#weight;
  }

  override fill(bits: Bitset): void {
    unite(bits, this.#matches);
  }

  override restrict(bits: Bitset): void {
    intersect(bits, this.#matches);
  }

  #nextHeavy(scorer: TextScorer, target: number, minWeight: number): number {
    const matches = this.#matches;
    const floor = minWeight * SLACK;
    for (let block = target >>> 5, mask = -1 << target; block < matches.length; block++, mask = -1) {
      let word = matches[block] & mask;
      if (word === 0 || ((word & (word - 1)) !== 0 && scorer.boundOfBlock(block) < floor)) continue;
      for (; word !== 0; word &= word - 1) {
        const doc = (block << 5) + lowestBit(word);
        if (scorer.boundOf(doc) < floor) continue;
        this.#weight = scorer.weigh((this.#weighed = doc));
        if (this.#weight >= minWeight) return doc;
      }
    }
    return END;
  }
}
