import { hasBit, intersect, lowestBit, nextBit, unite, END, type Bitset } from '../codec/bitset.js';
import { PostList, SLACK } from '../postlist/post-list.js';
import type { TextScorer } from './text-scorer.js';

/** A gate costs a pass over the set, which is worth it only with this many matches in each block of 32. */
const FEWEST_GATED = 1 / 8;
const MOST_GATES = 8;

/** Only the documents of some set can weigh more than a bound. */
interface Gate {
  readonly bound: number;
  addTo(bits: Bitset): void;
}

/** For each word, the documents that have it in a short field; and those with a field that begins with any word. */
function gatesOf(scorer: TextScorer): Gate[] {
  const { words, beginners } = scorer;
  const gates = words.map((forms, word): Gate => ({
    bound: scorer.boundOfLong(word),
    addTo: (bits) => forms.forEach(({ list }) => list.addShortTo(bits)),
  }));
  if (beginners) gates.push({ bound: scorer.boundOfAll(false), addTo: (bits) => unite(bits, beginners) });
  return gates.sort((a, b) => b.bound - a.bound);
}

/**
 * The matches of typed words. A block of documents, and then each document, is passed over if a bound on its weight
 * falls short, so positions are read for few, and the ranking is exact however deep it goes.
 */
export class TextPostList extends PostList {
  readonly #matches: Bitset;
  readonly #scorer: TextScorer | undefined;
  /** Documents from this one on may be left out. */
  readonly #limit: number;
  /** The matches that can still be heavy enough. */
  #contenders: Bitset;
  /** The lowest is last. */
  readonly #gates: Gate[] = [];
  /** The document that `#weight` is of. */
  #weighed = -1;
  #weight = 0;

  /** Without a scorer, it only selects. */
  constructor(matches: Bitset, count: number, scorer: TextScorer | undefined, limit: number) {
    super();
    this.#matches = this.#contenders = matches;
    this.#limit = limit;
    this.#scorer = scorer;
    this.cost = count;
    this.maxWeight = scorer ? scorer.boundOfAll() / SLACK : 0;
    if (!scorer || count < FEWEST_GATED * matches.length || scorer.words.length > MOST_GATES) return;
    this.#gates = gatesOf(scorer);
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

  #narrow(gate: Gate): void {
    const passing = new Int32Array(this.#matches.length);
    gate.addTo(passing);
    intersect(passing, this.#contenders);
    this.#contenders = passing;
  }

  #nextHeavy(scorer: TextScorer, target: number, minWeight: number): number {
    const floor = minWeight * SLACK;
    while (this.#gates.length > 0 && this.#gates[this.#gates.length - 1].bound < floor)
      this.#narrow(this.#gates.pop()!);
    const matches = this.#contenders;
    const blocks = Math.min(matches.length, (this.#limit + 31) >>> 5);
    for (let block = target >>> 5, mask = -1 << target; block < blocks; block++, mask = -1) {
      let word = matches[block] & mask;
      if (word === 0 || ((word & (word - 1)) !== 0 && scorer.boundOfBlock(block, word) < floor)) continue;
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
