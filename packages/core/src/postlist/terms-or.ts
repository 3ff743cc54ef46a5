import { END, lowestBit, type Bitset } from '../codec/bitset.js';
import { BLOCK_MASK, BLOCK_SHIFT } from './norms.js';
import { PostList, SLACK } from './post-list.js';
import { restrictByFilling, sumOfCosts, sumOfMaxWeights } from './set-operations.js';
import type { TermPostList } from './term.js';

/** Windows start small, so that a threshold is found early, and double up to the largest. */
const FIRST_WINDOW = 64;
const LARGEST_WINDOW = 4096;
/** With more terms than this, `check` scores a window instead of probing each term. */
const MOST_PROBED = 8;
/** A term with at most this share of the essential terms' postings is read with them. */
const READ_SHARE = 0.5;

/** The sums of one window and which of them are in use. Both are all zeros between windows. */
const sums = new Float64Array(LARGEST_WINDOW);
const marks = new Int32Array(LARGEST_WINDOW / 32);

/**
 * OR of plain terms, by MaxScore over windows of documents. In each window, the last terms whose block bounds together
 * cannot reach the threshold are only probed, for documents that the first ones have: OR decays to AND_MAYBE, and where
 * no term is enough alone, to AND. The terms must come heaviest first.
 */
export class TermsOrPostList extends PostList {
  readonly #terms: readonly TermPostList[];
  /** `rest[i]` bounds the sum of the terms from `i` on, in the whole segment and in the current window. */
  readonly #rest: number[] = [0.5];
  readonly #windowRest: number[] = [0.5];
  /** Each term's number of postings in the current window. */
  readonly #windowCounts: number[] = [];
  /** The documents of the current window that reached the threshold. */
  readonly #docs: number[] = [];
  readonly #weights: number[] = [0.5];
  #found = 0;
  #next = 0;
  #windowEnd = 0;
  #windowSize = FIRST_WINDOW;
  #weight = 0.5;

  constructor(terms: readonly TermPostList[]) {
    super();
    this.#terms = terms;
    this.maxWeight = sumOfMaxWeights(terms);
    this.cost = sumOfCosts(terms);
  }

  skipTo(target: number, minWeight: number): number {
    if (this.doc >= target) return this.doc;
    if (this.#rest.length === 1) this.#prepare(minWeight);
    if (minWeight > this.maxWeight) return this.end();
    for (;;) {
      for (; this.#next < this.#found; this.#next++) {
        if (this.#docs[this.#next] < target || this.#weights[this.#next] < minWeight) continue;
        this.#weight = this.#weights[this.#next];
        return (this.doc = this.#docs[this.#next]);
      }
      if (!this.#scoreWindow(Math.max(target, this.#windowEnd), minWeight)) return this.end();
    }
  }

  override check(doc: number, minWeight: number): boolean {
    if (this.doc >= doc || doc < this.#windowEnd || this.#terms.length > MOST_PROBED)
      return super.check(doc, minWeight);
    let sum = 0;
    let matches = false;
    for (const term of this.#terms) {
      if (!term.probe(doc)) continue;
      matches = true;
      sum += term.weightAt(term.at, doc);
    }
    if (!matches) return false;
    this.doc = doc;
    this.#weight = sum;
    return true;
  }

  weight(): number {
    return this.#weight;
  }

  override fill(bits: Bitset): void {
    for (const term of this.#terms) term.fill(bits);
  }

  override restrict(bits: Bitset): void {
    restrictByFilling(this, bits);
  }

  /** The last terms, which cannot reach the first threshold together, will only be probed, and need no bounds. */
  #prepare(minWeight: number): void {
    const terms = this.#terms;
    const rest = this.#rest;
    for (let i = 0; i < terms.length; i++) {
      rest.push(0);
      this.#windowRest.push(0);
      this.#windowCounts.push(0);
    }
    for (let i = terms.length - 1; i >= 0; i--) {
      if (rest[i + 1] + terms[i].maxWeight < minWeight) terms[i].tightenIfCommon();
      else terms[i].tighten();
      rest[i] = rest[i + 1] + terms[i].maxWeight;
    }
    this.maxWeight = sumOfMaxWeights(terms);
    if (minWeight > 0) this.#windowSize = LARGEST_WINDOW / 4;
  }

  /** Scores the window that starts at the first possible document from `from`. Returns false if there is none. */
  #scoreWindow(from: number, minWeight: number): boolean {
    const terms = this.#terms;
    const floor = minWeight * SLACK;
    let start = END;
    for (let i = 0; i < terms.length && this.#rest[i] >= floor; i++) {
      const term = terms[i];
      start = Math.min(start, term.postings.docs[(term.at = term.postings.seek(term.at, from))]);
    }
    const { limit } = terms[0];
    if (start >= limit) return false;
    const end = (this.#windowEnd = Math.min(start + this.#windowSize, limit));
    this.#windowSize = Math.min(2 * this.#windowSize, LARGEST_WINDOW);
    this.#found = this.#next = 0;

    const rest = this.#windowRest;
    for (let i = terms.length - 1; i >= 0; i--) {
      const term = terms[i];
      term.at = term.postings.seek(term.at, start);
      const stop = term.postings.seek(term.at, end);
      this.#windowCounts[i] = stop - term.at;
      rest[i] = rest[i + 1] + term.boundBetween(term.at, stop);
    }
    let essential = 0;
    while (essential < terms.length && rest[essential] >= floor) essential++;
    if (essential === 1) {
      this.#scoreAlone(terms[0], end, floor);
    } else if (essential > 1) {
      const read = this.#worthReading(essential);
      for (let i = 0; i < read; i++) accumulate(terms[i], start, end);
      this.#drain(start, end, read, floor);
    }
    return true;
  }

  /** How many terms to read whole: the essential ones, and those next whose few postings cost less than probes would. */
  #worthReading(essential: number): number {
    const counts = this.#windowCounts;
    let postings = 0;
    for (let i = 0; i < essential; i++) postings += counts[i];
    let read = essential;
    while (read < this.#terms.length && counts[read] <= READ_SHARE * postings) read++;
    return read;
  }

  /** With one essential term there is nothing to add up, and its own blocks can be skipped. */
  #scoreAlone(term: TermPostList, end: number, floor: number): void {
    const needed = floor - this.#windowRest[1];
    const stop = term.postings.seek(term.at, end);
    const { docs } = term.postings;
    for (let at = term.at; at < stop;) {
      const blockEnd = Math.min(stop, (at | BLOCK_MASK) + 1);
      if (term.blockBound(at >>> BLOCK_SHIFT) >= needed) {
        for (; at < blockEnd; at++) {
          const weight = term.weightAt(at, docs[at]);
          if (weight >= needed) this.#complete(docs[at], weight, 1, floor);
        }
      }
      at = blockEnd;
    }
    term.at = stop;
  }

  #drain(start: number, end: number, read: number, floor: number): void {
    const needed = floor - this.#windowRest[read];
    for (let index = 0; index < (end - start + 31) >>> 5; index++) {
      for (let word = marks[index]; word !== 0; word &= word - 1) {
        const slot = (index << 5) + lowestBit(word);
        const sum = sums[slot];
        sums[slot] = 0;
        if (sum >= needed) this.#complete(start + slot, sum, read, floor);
      }
      marks[index] = 0;
    }
  }

  /** Adds the terms from `first` on to a document's sum, for as long as it can still reach the threshold. */
  #complete(doc: number, sum: number, first: number, floor: number): void {
    const terms = this.#terms;
    for (let i = first; i < terms.length; i++) {
      const term = terms[i];
      if (term.probe(doc)) sum += term.weightAt(term.at, doc);
      if (sum + this.#windowRest[i + 1] < floor) return;
    }
    this.#docs[this.#found] = doc;
    this.#weights[this.#found++] = sum;
  }
}

function accumulate(term: TermPostList, start: number, end: number): void {
  const { docs } = term.postings;
  let { at } = term;
  for (; docs[at] < end; at++) {
    const slot = docs[at] - start;
    sums[slot] += term.weightAt(at, docs[at]);
    marks[slot >>> 5] |= 1 << slot;
  }
  term.at = at;
}
