import { END, hasBit, lowestBit, type Bitset } from '../codec/bitset.js';
import { BLOCK_MASK, BLOCK_SHIFT } from './norms.js';
import { PostList, SLACK } from './post-list.js';
import { restrictByFilling, sumOfCosts, sumOfMaxWeights } from './set-operations.js';
import type { TermPostList } from './term.js';

/** Windows start small, so that a threshold is found early, and double up to the largest. */
const FIRST_WINDOW = 64;
const LARGEST_WINDOW = 16_384;
/** Few terms do better in shorter windows, whose bounds are tighter. Many would spend their time on finding the bounds. */
const LARGEST_FOR_FEW = 4096;
/** With more terms than this, probing each of them for a document costs too much, and their postings are added up. */
const MOST_PROBED = 8;
/** Up to this many terms, documents are first judged by their postings' bounds, and only the few that pass are weighed. */
const MOST_SCREENED = 128;
const NO_TERMS: readonly TermPostList[] = [];
/** A term with at most this share of the essential terms' postings is read with them. */
const READ_SHARE = 0.5;

/** The sums of one window and which of them are in use. Both are all zeros between windows. */
const sums = new Float64Array(LARGEST_WINDOW);
const marks = new Int32Array(LARGEST_WINDOW / 32);

/** For each word of 32 documents that a window touches, a bound on their weights and which of them may be enough. */
const wordSums = new Float64Array(LARGEST_FOR_FEW / 32 + 1);
const candidates = new Int32Array(LARGEST_FOR_FEW / 32 + 1);

/**
 * OR of plain terms, by MaxScore over windows of documents. In each window, the last terms whose block bounds together
 * cannot reach the threshold are only probed, for documents that the first ones have: OR decays to AND_MAYBE, and where
 * no term is enough alone, to AND. The terms must come heaviest first.
 *
 * With optional terms, it is the AND_MAYBE of two such ORs, which prunes far better as one list than as two.
 */
export class TermsOrPostList extends PostList {
  readonly #required: readonly TermPostList[];
  readonly #optional: readonly TermPostList[];
  /** Both, heaviest first. */
  readonly #terms: readonly TermPostList[];
  /** `rest[i]` bounds the sum of the terms from `i` on, in the whole segment and in the current window. */
  readonly #rest: number[] = [0.5];
  readonly #windowRest: number[] = [0.5];
  /** Each term's number of postings in the current window, and the index after the last. */
  readonly #windowCounts: number[] = [];
  readonly #windowStops: number[] = [];
  /** The documents of the current window that reached the threshold. */
  readonly #docs: number[] = [];
  readonly #weights: number[] = [0.5];
  /** Whether the sums of the current window are of bounds, and not of true weights. */
  #screens = false;
  /** The length of the segment's bitsets, if a term has one. */
  #words = 0;
  #found = 0;
  #next = 0;
  #windowEnd = 0;
  #windowSize = FIRST_WINDOW;
  #weight = 0.5;

  constructor(required: readonly TermPostList[], optional: readonly TermPostList[] = NO_TERMS) {
    super();
    this.#required = required;
    this.#optional = optional;
    this.#terms = optional.length === 0 ? required : [...required, ...optional].sort((a, b) => b.scale - a.scale);
    this.maxWeight = this.#highest();
    this.cost = sumOfCosts(required);
  }

  /** The AND_MAYBE of two lists that have not been moved, as one, if both are ORs of not too many terms. */
  static withOptional(required: PostList, optional: PostList): TermsOrPostList | undefined {
    if (!(required instanceof TermsOrPostList && optional instanceof TermsOrPostList)) return undefined;
    const isPlain = required.#optional.length + optional.#optional.length === 0;
    const fits = required.#terms.length + optional.#terms.length <= MOST_SCREENED;
    return isPlain && fits ? new TermsOrPostList(required.#terms, optional.#terms) : undefined;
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
    const sum = this.#weigh(doc);
    if (sum < 0) return false;
    this.doc = doc;
    this.#weight = sum;
    return true;
  }

  weight(): number {
    return this.#weight;
  }

  override fill(bits: Bitset): void {
    for (const term of this.#required) term.fill(bits);
  }

  override restrict(bits: Bitset): void {
    restrictByFilling(this, bits);
  }

  #highest(): number {
    return sumOfMaxWeights(this.#required) + sumOfMaxWeights(this.#optional);
  }

  /** A document's true weight, or -1 if it does not match. */
  #weigh(doc: number): number {
    const required = weightOfAny(this.#required, doc);
    return required < 0 ? -1 : required + Math.max(0, weightOfAny(this.#optional, doc));
  }

  /** The last terms, which cannot reach the first threshold together, will only be probed, and need no bounds. */
  #prepare(minWeight: number): void {
    const terms = this.#terms;
    const rest = this.#rest;
    for (let i = 0; i < terms.length; i++) {
      rest.push(0);
      this.#windowRest.push(0);
      this.#windowCounts.push(0);
      this.#windowStops.push(0);
      this.#words ||= terms[i].postings.bits?.length ?? 0;
    }
    for (let i = terms.length - 1; i >= 0; i--) {
      if (rest[i + 1] + terms[i].maxWeight < minWeight) terms[i].tightenIfCommon();
      else terms[i].tighten();
      rest[i] = rest[i + 1] + terms[i].maxWeight;
    }
    this.maxWeight = this.#highest();
    if (minWeight > 0) this.#windowSize = LARGEST_FOR_FEW / 4;
  }

  /** Scores the window that starts at the first possible document from `from`. Returns false if there is none. */
  #scoreWindow(from: number, minWeight: number): boolean {
    const terms = this.#terms;
    const floor = minWeight * SLACK;
    let start = END;
    for (let i = 0; i < terms.length; i++) terms[i].at = Math.max(terms[i].at, this.#windowStops[i]);
    for (let i = 0; i < terms.length && this.#rest[i] >= floor; i++) {
      start = Math.min(start, terms[i].firstFrom(from));
    }
    const { limit } = terms[0];
    if (start >= limit) return false;
    const end = (this.#windowEnd = Math.min(start + this.#windowSize, limit));
    this.#windowSize = Math.min(2 * this.#windowSize, terms.length > MOST_PROBED ? LARGEST_WINDOW : LARGEST_FOR_FEW);
    this.#found = this.#next = 0;
    this.#screens = (floor > 0 && terms.length <= MOST_SCREENED) || this.#optional.length > 0;

    const rest = this.#windowRest;
    for (let i = terms.length - 1; i >= 0; i--) {
      const term = terms[i];
      term.at = term.postings.seek(term.at, start);
      const stop = (this.#windowStops[i] = term.postings.seek(term.at, end));
      this.#windowCounts[i] = stop - term.at;
      rest[i] = rest[i + 1] + term.boundBetween(term.at, stop);
    }
    let essential = 0;
    while (essential < terms.length && rest[essential] >= floor) essential++;
    if (this.#screens && terms.length <= MOST_PROBED && this.#hasCommon(essential, end - start)) {
      this.#scoreByWords(start, end, essential, floor);
    } else if (essential === 1 && terms[0].postings.isListed) {
      this.#scoreAlone(terms[0], floor);
    } else if (essential > 0) {
      const read = this.#worthReading(essential);
      for (let i = 0; i < read; i++)
        (terms[i].postings.isListed ? accumulate : accumulateBits)(terms[i], start, end, this.#screens);
      this.#drain(start, end, read, floor);
    }
    return true;
  }

  /** Whether an essential term has bounds for its words, and more postings than it has words in the window. */
  #hasCommon(essential: number, length: number): boolean {
    for (let i = 0; i < essential; i++) {
      if (this.#terms[i].wordBounds !== undefined && this.#windowCounts[i] > length / 32) return true;
    }
    return false;
  }

  /** Adds up bounds for every 32 documents, and weighs only those of the few words that can reach the threshold. */
  #scoreByWords(start: number, end: number, essential: number, floor: number): void {
    const terms = this.#terms;
    const first = start >>> 5;
    const count = Math.min((end + 31) >>> 5, this.#words) - first;
    wordSums.fill(0);
    candidates.fill(0);
    let needed = floor;
    for (let i = 0; i < terms.length; i++) {
      const term = terms[i];
      if (this.#windowCounts[i] === 0) continue;
      const { bits } = term.postings;
      if (bits === undefined && i < essential) {
        addPostings(term, first, end);
        continue;
      }
      needed -= term.wordBounds ? term.offset : term.boundBetween(term.at, this.#windowStops[i]);
      if (term.wordBounds) addWordBounds(term.wordBounds, term.stepWeight, first, count);
      if (bits && i < essential) for (let at = 0; at < count; at++) candidates[at] |= bits[first + at];
    }
    for (let at = 0; at < count; at++) {
      if (wordSums[at] < needed) continue;
      for (let word = candidates[at]; word !== 0; word &= word - 1) {
        const doc = ((first + at) << 5) + lowestBit(word);
        if (doc >= start && doc < end) this.#complete(doc, 0, 0, floor);
      }
    }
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
  #scoreAlone(term: TermPostList, floor: number): void {
    const needed = floor - this.#windowRest[1];
    const stop = this.#windowStops[0];
    const { docs } = term.postings;
    const neededWithoutNext = floor - this.#windowRest[2];
    for (let at = term.at; at < stop;) {
      const blockEnd = Math.min(stop, (at | BLOCK_MASK) + 1);
      const bound = term.blockBound(at >>> BLOCK_SHIFT);
      if (bound >= needed) {
        // Where the next term is needed too, its bitset is a quicker test than the weight.
        const required = bound < neededWithoutNext ? this.#terms[1].postings.bits : undefined;
        for (; at < blockEnd; at++) {
          if (required !== undefined && !hasBit(required, docs[at])) continue;
          const share = shareOf(term, at, docs[at], this.#screens);
          if (share >= needed) this.#complete(docs[at], share, 1, floor);
        }
      }
      at = blockEnd;
    }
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
      if (term.probe(doc)) sum += shareOf(term, term.at, doc, this.#screens);
      if (sum + this.#windowRest[i + 1] < floor) return;
    }
    if (this.#screens && (sum = this.#weigh(doc)) < Math.max(0, floor)) return;
    this.#docs[this.#found] = doc;
    this.#weights[this.#found++] = sum;
  }
}

/** The sum of the weights of the terms that a document has, in their order, or -1 if it has none. */
function weightOfAny(terms: readonly TermPostList[], doc: number): number {
  let sum = -1;
  for (let i = 0; i < terms.length; i++) {
    const term = terms[i];
    if (term.probe(doc)) sum = (sum < 0 ? 0 : sum) + term.weightAt(term.at, doc);
  }
  return sum;
}

function addWordBounds(bounds: Uint8Array, scale: number, first: number, count: number): void {
  for (let at = 0; at < count; at++) wordSums[at] += scale * bounds[first + at];
}

/** A rare term's bound for a word is the sum of its postings' bounds there. */
function addPostings(term: TermPostList, first: number, end: number): void {
  const { docs } = term.postings;
  for (let { at } = term; docs[at] < end; at++) {
    const doc = docs[at];
    wordSums[(doc >>> 5) - first] += term.boundAt(at, doc);
    candidates[(doc >>> 5) - first] |= 1 << doc;
  }
}

function shareOf(term: TermPostList, at: number, doc: number, screens: boolean): number {
  return screens ? term.boundAt(at, doc) : term.weightAt(at, doc);
}

function accumulate(term: TermPostList, start: number, end: number, screens: boolean): void {
  const { docs } = term.postings;
  for (let { at } = term; docs[at] < end; at++) {
    const slot = docs[at] - start;
    sums[slot] += shareOf(term, at, docs[at], screens);
    marks[slot >>> 5] |= 1 << slot;
  }
}

function accumulateBits(term: TermPostList, start: number, end: number, screens: boolean): void {
  const bits = term.postings.bits as Bitset;
  const last = Math.min(bits.length - 1, (end - 1) >>> 5);
  for (let index = start >>> 5, mask = -1 << start, { at } = term; index <= last; index++, mask = -1) {
    for (let word = bits[index] & mask; word !== 0; word &= word - 1) {
      const doc = (index << 5) + lowestBit(word);
      if (doc >= end) return;
      sums[doc - start] += shareOf(term, at++, doc, screens);
      marks[(doc - start) >>> 5] |= 1 << (doc - start);
    }
  }
}
