import type { Bitset } from '../codec/bitset.js';
import { BLOCK_MASK, BLOCK_SHIFT } from './norms.js';
import { PostList, SLACK } from './post-list.js';
import { byCost, fillByNarrowing, restrictByFilling, sumOfMaxWeights } from './set-operations.js';
import type { TermPostList } from './term.js';

/** AND of plain terms. The rarest leads, a block at a time, and a block whose bounds fall short is skipped whole. */
export class TermsAndPostList extends PostList {
  readonly #terms: readonly TermPostList[];
  readonly #lead: TermPostList;
  readonly #others: readonly TermPostList[];
  /** -1 until a threshold calls for bounds. */
  #othersMax = -1;

  constructor(terms: readonly TermPostList[]) {
    super();
    const ordered = byCost(terms);
    this.#terms = terms;
    this.#lead = ordered[0];
    this.#others = ordered.slice(1);
    this.maxWeight = sumOfMaxWeights(terms);
    this.cost = this.#lead.cost;
  }

  skipTo(target: number, minWeight: number): number {
    if (this.doc >= target) return this.doc;
    if (minWeight > 0 && this.#othersMax < 0) this.#tighten();
    if (minWeight > this.maxWeight) return this.end();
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
          if (leadNeeds > 0 && lead.weightAt(at, doc) < leadNeeds) continue;
          for (let i = 0; i < others.length; i++) if (!others[i].probe(doc)) continue postings;
          lead.at = at;
          if (minWeight <= 0 || this.#weightOf(doc) >= minWeight) return (this.doc = doc);
        }
      }
      at = end;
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
