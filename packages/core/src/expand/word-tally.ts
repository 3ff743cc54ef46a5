import type { LengthPart, QueryNode } from '../query/node.js';
import { lengthCorrection } from '../weight/divergence.js';
import type { DocumentTerms, ExpandWords, ExpandWord } from './vocabulary.js';

/** The wdf at which a word of a document has half the say that it can have. */
const HALF_SAY = 4;

/** A word of some documents. */
export interface TalliedWord {
  readonly word: ExpandWord;
  /** The sum over the documents of its saturated wdf, times each one's weight. */
  say: number;
  /** How many of the documents have it. */
  documents: number;
  /** How many postings it has in those of the documents that are indexed. */
  ownPostings: number;
  /** Its wdf in the document that is being read. */
  wdf: number;
}

/**
 * Sums how much some documents use each of their words. Stop words only count towards a document's length.
 * A vocabulary serves one tally at a time.
 */
export class WordTally {
  /** The words so far, in the order in which they were met. */
  readonly words: TalliedWord[] = [];
  readonly #vocabulary: ExpandWords;
  readonly #averageLength: number;

  constructor(vocabulary: ExpandWords, averageLength: number) {
    this.#vocabulary = vocabulary;
    this.#averageLength = averageLength;
  }

  /** Counts one document's words. */
  add(terms: DocumentTerms, weight: number, isIndexed: boolean): void {
    const { words } = this;
    const found: TalliedWord[] = [];
    let length = 0;
    this.#vocabulary.read(terms, (word, wdf) => {
      length += wdf;
      if (word.isStopped) return;
      if (word.place >= words.length || words[word.place].word !== word) {
        word.place = words.push({ word, say: 0, documents: 0, ownPostings: 0, wdf: 0 }) - 1;
      }
      const one = words[word.place];
      if (one.wdf === 0) found.push(one);
      one.wdf += wdf;
      if (isIndexed) one.ownPostings++;
    });
    const correction = lengthCorrection(1, length, this.#averageLength);
    for (const one of found) {
      const wdf = one.wdf * correction;
      one.say += (weight * wdf * (HALF_SAY + 1)) / (wdf + HALF_SAY);
      one.documents++;
      one.wdf = 0;
    }
  }
}

/** The `count` words of the highest merit, the highest first, and in alphabetical order where they tie. */
export function mostTelling(
  words: readonly TalliedWord[],
  count: number,
  meritOf: (one: TalliedWord) => number,
): TalliedWord[] {
  if (count === 0) return [];
  const merits = new Float64Array(words.length);
  for (let i = 0; i < words.length; i++) merits[i] = meritOf(words[i]);
  const least = words.length > count ? merits.toSorted()[words.length - count] : -Infinity;
  const order: number[] = [];
  for (let i = 0; i < words.length; i++) if (merits[i] >= least) order.push(i);
  order.sort((a, b) => merits[b] - merits[a] || (words[a].word.text < words[b].word.text ? -1 : 1));
  return order.slice(0, count).map((i) => words[i]);
}

/** The query for a word in all its fields, weighted by its say. */
export function wordQuery({ word, say }: TalliedWord, lengths: readonly LengthPart[], wdfFactor: number): QueryNode {
  const parts = word.terms.map(({ term, factor }) => ({ term, factor: factor * wdfFactor }));
  return { kind: 'scale', factor: say, child: { kind: 'blend', parts, lengths, wqf: 1 } };
}
