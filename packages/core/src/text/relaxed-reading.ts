import { emptyBitset, intersect, lowestBit, subtract, unite, type Bitset } from '../codec/bitset.js';
import type { Snapshot } from '../database/snapshot.js';
import type { TextNode } from '../query/text-node.js';
import { Cache, Memo } from '../store/cache.js';
import type { Loader } from '../store/loader.js';
import type { Steps } from '../store/pace.js';
import type { BoundText } from './bound-text.js';
import { RELAXED_SHARE, strictness } from './tuning.js';

/** How telling a word is, is a whole number of these parts of its inverse document frequency, so sums are exact. */
const PARTS = 64;

/** The live documents of a segment that have any of the words, and how telling the words of each are together. */
interface Sums {
  readonly bits: Bitset;
  readonly telling: Int32Array;
}

/** It holds nothing. The loader keeps the sums under it for as long as one search is being loaded. */
const UNCACHED = new Memo<string, RelaxedReading>(new Cache(0));

function addTelling(bits: Bitset, telling: number, sums: Int32Array): void {
  for (let i = 0; i < bits.length; i++)
    for (let word = bits[i]; word !== 0; word &= word - 1) sums[(i << 5) + lowestBit(word)] += telling;
}

/** Only a typo makes a word less telling. */
function* sumSegment(text: BoundText, { views, documentCount }: Snapshot, segment: number): Steps<Sums | undefined> {
  const { size, live } = views[segment];
  const fixed = text.words.filter(({ word }) => word.need === 'always');
  const allowed = fixed.length > 0 ? text.having(fixed, segment) : live;
  if (fixed.length > 0 && !allowed) return undefined;
  const [bits, counted, added] = [emptyBitset(size), emptyBitset(size), emptyBitset(size)];
  const telling = new Int32Array(size);
  for (const { word, forms, documents } of text.words) {
    if (word.need === 'never') continue;
    const rarity = word.factor * Math.log2((documentCount + 1) / (documents + 0.5));
    counted.fill(0);
    for (const { form, lists, quality } of forms) {
      if (lists[segment].size === 0) continue;
      lists[segment].addTo(added.fill(0));
      subtract(added, counted);
      addTelling(added, Math.ceil(PARTS * rarity * (form.typos ? quality : 1)), telling);
      unite(counted, added);
    }
    unite(bits, counted);
    yield;
  }
  if (allowed) intersect(bits, allowed);
  return { bits, telling };
}

function mostTelling({ bits, telling }: Sums, among: Bitset | undefined): number {
  let most = 0;
  for (let i = 0; i < bits.length; i++) {
    for (let word = among ? bits[i] & among[i] : bits[i]; word !== 0; word &= word - 1)
      most = Math.max(most, telling[(i << 5) + lowestBit(word)]);
  }
  return most;
}

function tellingEnough({ bits, telling }: Sums, least: number): Bitset {
  const enough = new Int32Array(bits.length);
  for (let i = 0; i < bits.length; i++) {
    for (let word = bits[i]; word !== 0; word &= word - 1)
      if (telling[(i << 5) + lowestBit(word)] >= least) enough[i] |= word & -word;
  }
  return enough;
}

/** The reading of typed text that may do without words: a match has those that are, together, telling enough. */
export class RelaxedReading {
  readonly #segments: readonly (Sums | undefined)[];
  readonly #words: number;

  private constructor(segments: readonly (Sums | undefined)[], words: number) {
    this.#segments = segments;
    this.#words = words;
  }

  /** `text` is the node's, and whole. It gives `undefined` if the run has used up its time. */
  static of(node: TextNode, text: BoundText, snapshot: Snapshot, loader: Loader): RelaxedReading | undefined {
    function* sum(): Steps<RelaxedReading> {
      const segments: (Sums | undefined)[] = [];
      for (const segment of snapshot.views.keys()) segments.push(yield* sumSegment(text, snapshot, segment));
      return new RelaxedReading(segments, text.words.length);
    }
    // A node may be made anew in each run, so it is known by what it says.
    return loader.keepSteps(UNCACHED, JSON.stringify([node.fields, node.words]), sum, () => 0);
  }

  /** How telling the words of a match must be, given the documents to choose from; 0 if none has any word. */
  least(among: ((segment: number) => Bitset) | undefined): number {
    const most = this.#segments.map((sums, segment) => (sums ? mostTelling(sums, among?.(segment)) : 0));
    return Math.ceil(RELAXED_SHARE * strictness(this.#words) * Math.max(0, ...most));
  }

  /** For each segment, the live documents whose words are together at least as telling as `least`. */
  matches(least: number): (Bitset | undefined)[] {
    return this.#segments.map((sums) => sums && tellingEnough(sums, least));
  }
}
