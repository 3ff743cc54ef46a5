import { countBits, END, lowestBit, nextBit, type Bitset } from '../codec/bitset.js';
import type { Elements } from '../elements/element-columns.js';
import { PostList } from './post-list.js';
import { restrictByFilling } from './set-operations.js';

/** Some of the elements of one segment. */
export interface MatchingElements {
  readonly elements: Elements;
  readonly bits: Bitset;
  readonly count: number;
}

/** Testing a document takes about as long as finding the owners of this many elements. */
const TEST_COST = 2;

/** Whether a set has a member from `from` up to `to`. */
function hasBetween(bits: Bitset, from: number, to: number): boolean {
  for (let at = from; at < to; at = (at | 31) + 1) {
    const word = bits[at >>> 5] >>> at;
    if (word !== 0) return at + lowestBit(word) < to;
  }
  return false;
}

/** The documents that have one of some elements. They have no weight. */
export class OwnersPostList extends PostList {
  readonly #matching: MatchingElements;
  readonly #limit: number;

  constructor(matching: MatchingElements, limit: number) {
    super();
    this.#matching = matching;
    this.#limit = Math.min(limit, matching.elements.firsts.length - 1);
    this.cost = matching.count;
  }

  skipTo(target: number, minWeight: number): number {
    if (this.doc >= target) return this.doc;
    if (minWeight > 0 || target >= this.#limit) return this.end();
    const { elements, bits } = this.#matching;
    const element = nextBit(bits, elements.firsts[target]);
    return element === END ? this.end() : (this.doc = elements.owners[element]);
  }

  override check(doc: number): boolean {
    if (this.doc >= doc) return this.doc === doc;
    const { elements, bits } = this.#matching;
    if (!hasBetween(bits, elements.firsts[doc], elements.firsts[doc + 1])) return false;
    this.doc = doc;
    return true;
  }

  weight(): number {
    return 0;
  }

  override fill(docs: Bitset): void {
    const { bits } = this.#matching;
    const { owners } = this.#matching.elements;
    for (let i = 0; i < bits.length; i++) {
      for (let word = bits[i]; word !== 0; word &= word - 1) {
        const doc = owners[(i << 5) + lowestBit(word)];
        docs[doc >>> 5] |= 1 << doc;
      }
    }
  }

  override restrict(docs: Bitset): void {
    const { bits, count } = this.#matching;
    if (count < TEST_COST * countBits(docs)) return restrictByFilling(this, docs);
    const { firsts } = this.#matching.elements;
    for (let i = 0; i < docs.length; i++) {
      for (let word = docs[i]; word !== 0; word &= word - 1) {
        const doc = (i << 5) + lowestBit(word);
        if (!hasBetween(bits, firsts[doc], firsts[doc + 1])) docs[i] ^= 1 << doc;
      }
    }
  }
}
