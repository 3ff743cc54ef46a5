import { END, lowestBit, type Bitset } from '../codec/bitset.js';
import { BLOCK_MASK, BLOCK_SHIFT } from './norms.js';
import { PostList, SLACK } from './post-list.js';
import { byCost, fillByNarrowing, restrictByFilling, sumOfMaxWeights } from './set-operations.js';
import type { TermPostList } from './term.js';

/** AND of plain terms. The rarest leads, a block at a time, and a block whose bounds fall short is skipped whole. */
export class TermsAndPostList extends PostList {
  readonly #terms: readonly TermPostList[];
  readonly #lead: TermPostList;
  readonly #others: readonly TermPostList[];
  readonly #allHaveBits: boolean;
  /** -1 until a threshold calls for bounds. */
  #othersMax = -1;

  constructor(terms: readonly TermPostList[]) {
    super();
    const ordered = byCost(terms);
    this.#terms = terms;
    this.#lead = ordered[0];
    this.#others = ordered.slice(1);
    this.#allHaveBits = terms.every(({ postings }) => postings.bits !== undefined);
    this.maxWeight = sumOfMaxWeights(terms);
    this.cost = this.#lead.cost;
  }

  skipTo(target: number, minWeight: number): number {
    if (this.doc >= target) return this.doc;
    if (minWeight > 0 && this.#othersMax < 0) this.#tighten();
    if (minWeight > this.maxWeight) return this.end();
    if (this.#allHaveBits) return this.#skipByWords(target, minWeight);
    const lead = this.#lead;
    const others = this.#others;
    const { docs } = lead.postings;
    const size = lead.stop;
    const floor = minWeight * SLACK;
    const leadNeeds = minWeight > 0 ? floor - this.#othersMax : 0;
    const firstBits = others[0].postings.bits;

    for (let at = lead.postings.seek(lead.at, target); at < size;) {
      const end = Math.min(size, (at | BLOCK_MASK) + 1);
      if (lead.blockBound(at >>> BLOCK_SHIFT) >= leadNeeds) {
        postings: for (; at < end; at++) {
          const doc = docs[at];
          if (firstBits !== undefined && (firstBits[doc >>> 5] & (1 << doc)) === 0) continue;
          if (leadNeeds > 0 && lead.boundAt(at, doc) < leadNeeds) continue;
          for (let i = 0; i < others.length; i++) if (!others[i].probe(doc)) continue postings;
          lead.at = at;
          if (this.#reaches(doc, minWeight)) return (this.doc = doc);
        }
      }
      at = end;
    }
    return this.end();
  }

  /** Common terms are intersected 32 documents at a time, and a word whose bounds fall short is skipped whole. */
  #skipByWords(target: number, minWeight: number): number {
    const terms = this.#terms;
    const others = this.#others;
    const { limit } = this.#lead;
    const first = this.#lead.postings.bits as Bitset;
    const second = others[0].postings.bits as Bitset;
    const floor = minWeight * SLACK;
    const end = limit === END ? first.length : Math.min(first.length, (limit + 31) >>> 5);
    for (let index = target >>> 5, mask = -1 << target; index < end; index++, mask = -1) {
      let word = first[index] & second[index] & mask;
      for (let i = 1; i < others.length; i++) word &= (others[i].postings.bits as Bitset)[index];
      if (word === 0) continue;
      let bound = 0;
      for (let i = 0; i < terms.length; i++) bound += terms[i].wordBound(index);
      if (bound < floor) continue;
      for (; word !== 0; word &= word - 1) {
        const doc = (index << 5) + lowestBit(word);
        if (doc >= limit) return this.end();
        for (let i = 0; i < terms.length; i++) terms[i].probe(doc);
        if (this.#reaches(doc, minWeight)) return (this.doc = doc);
      }
    }
    return this.end();
  }

  override check(doc: number): boolean {
    if (this.doc >= doc) return this.doc === doc;
    if (!this.#lead.probe(doc)) return false;
    for (const term of this.#others) if (!term.probe(doc)) return false;
    this.doc = doc;
    return true;
  }

  weight(): number {
    return this.#weightOf(this.doc);
  }

  #tighten(): void {
    for (const term of this.#terms) term.tightenIfCommon();
    this.#othersMax = sumOfMaxWeights(this.#others);
    this.maxWeight = sumOfMaxWeights(this.#terms);
  }

  /** Whether the document that every term is at weighs enough. */
  #reaches(doc: number, minWeight: number): boolean {
    if (minWeight <= 0) return true;
    const terms = this.#terms;
    let bound = 0;
    for (let i = 0; i < terms.length; i++) bound += terms[i].boundAt(terms[i].at, doc);
    return bound >= minWeight * SLACK && this.#weightOf(doc) >= minWeight;
  }

  #weightOf(doc: number): number {
    const terms = this.#terms;
    let sum = 0;
    for (let i = 0; i < terms.length; i++) sum += terms[i].weightAt(terms[i].at, doc);
    return sum;
  }

  override fill(bits: Bitset): void {
    if (this.#lead.postings.bits) fillByNarrowing(this.#lead, (matches) => this.restrict(matches), bits);
    else super.fill(bits);
  }

  override restrict(bits: Bitset): void {
    if (this.#lead.postings.bits) for (const term of this.#terms) term.restrict(bits);
    else restrictByFilling(this, bits);
  }
}
