import type { IndexReader, TermWdf } from '../database/index-reader.js';
import type { Scope } from '../query/node.js';
import type { TermList } from '../segment/term-list.js';
import { expectedInformation } from '../weight/divergence.js';

const TERM_BYTES = 30;
const WORD_BYTES = 250;

/** The fields that words are taken from, each with the factor of its wdf. */
export type Prefixes = Scope['prefixes'];

/** A word, in any of a vocabulary's fields. */
export interface ExpandWord {
  readonly text: string;
  readonly isStopped: boolean;
  /** The word in each field. */
  readonly terms: readonly { readonly term: string; readonly factor: number }[];
  /** How many postings it has, or -1 until `lookUp` has set this and the next two. */
  postings: number;
  /** The commonest field's frequency stands for that of the union, which would take the posting lists to count. */
  termFrequency: number;
  /** The most that it can add to a document's weight. */
  information: number;
  /** Where the last tally that met it keeps it, which spares that tally a map. */
  place: number;
}

/** A word in one field. */
export interface Use {
  readonly word: ExpandWord;
  readonly factor: number;
}

/** A document's terms as its segment stores them, which spares reading and comparing their text. */
export interface StoredTerms {
  /** The segment's place in its snapshot. */
  readonly segment: number;
  readonly list: TermList;
  /** `undefined` if the read missed. */
  termAt(ordinal: number): string | undefined;
}

/** A document's terms. */
export type DocumentTerms = readonly TermWdf[] | StoredTerms;

/** The words that terms stand for in some fields, with their statistics. It holds for one snapshot. */
export class ExpandWords {
  readonly prefixes: Prefixes;
  readonly stopWords: readonly string[];
  /** About how much memory it takes. */
  bytes = 0;
  readonly #longestFirst: Prefixes;
  readonly #stopped: ReadonlySet<string>;
  readonly #words = new Map<string, ExpandWord>();
  /** By segment and ordinal. A term of another field is `null`. */
  readonly #uses: Map<number, Use | null>[] = [];

  constructor(prefixes: Prefixes, stopWords: readonly string[]) {
    this.prefixes = prefixes;
    this.stopWords = stopWords;
    this.#longestFirst = prefixes.toSorted((a, b) => b.prefix.length - a.prefix.length);
    this.#stopped = new Set(stopWords);
  }

  /** Visits those of a document's terms that are words of these fields, each with its wdf times its field's factor. */
  read(terms: DocumentTerms, visit: (word: ExpandWord, wdf: number) => void): void {
    if (!('list' in terms)) {
      for (const { term, wdf } of terms) {
        const use = this.#useOf(term);
        if (use && wdf > 0) visit(use.word, wdf * use.factor);
      }
      return;
    }
    const uses = (this.#uses[terms.segment] ??= new Map<number, Use | null>());
    const { size, ordinals, wdfs } = terms.list;
    for (let i = 0; i < size; i++) {
      if (wdfs[i] === 0) continue;
      let use = uses.get(ordinals[i]);
      if (use === undefined) {
        const term = terms.termAt(ordinals[i]);
        if (term === undefined) continue;
        uses.set(ordinals[i], (use = this.#useOf(term)));
        this.bytes += use ? 2 * TERM_BYTES : TERM_BYTES;
      }
      if (use) visit(use.word, wdfs[i] * use.factor);
    }
  }

  #useOf(term: string): Use | null {
    const part = this.#longestFirst.find(({ prefix }) => term.startsWith(prefix));
    if (!part || part.factor === 0) return null;
    const text = term.slice(part.prefix.length);
    let word = this.#words.get(text);
    if (!word) {
      const terms = this.prefixes
        .filter(({ prefix, factor }) => factor > 0 && prefix + text !== '')
        .map(({ prefix, factor }) => ({ term: prefix === part.prefix ? term : prefix + text, factor }));
      word = {
        text,
        isStopped: this.#stopped.has(text),
        terms,
        postings: -1,
        termFrequency: 0,
        information: 0,
        place: 0,
      };
      this.#words.set(text, word);
      this.bytes += WORD_BYTES;
    }
    return { word, factor: part.factor };
  }
}

/** Gives a word its statistics, and tells whether the index has it. What a run that has missed finds is not kept. */
export function lookUp(word: ExpandWord, reader: IndexReader): boolean {
  if (word.postings >= 0) return word.postings > 0;
  let [postings, termFrequency, occurrences] = [0, 0, 0];
  for (const { term } of word.terms) {
    const frequency = reader.termFrequency(term);
    if (frequency === 0) continue;
    postings += frequency;
    termFrequency = Math.max(termFrequency, frequency);
    occurrences += reader.collectionFrequency(term);
  }
  word.postings = reader.incomplete ? -1 : postings;
  word.termFrequency = termFrequency;
  word.information = postings > 0 ? expectedInformation(reader.documentCount, termFrequency, occurrences) : 0;
  return postings > 0;
}
