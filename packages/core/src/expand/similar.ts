import type { IndexReader } from '../database/index-reader.js';
import type { QueryNode, Scope, SimilarNode } from '../query/node.js';
import { lookUp, ExpandWords, type DocumentTerms, type Prefixes } from './vocabulary.js';
import { mostTelling, wordQuery, WordTally, type TalliedWord } from './word-tally.js';

/** Halving the wdf doubles BM25's k1 or its like: between two whole texts, repeats mean more than they do to a query. */
const WDF_FACTOR = 0.5;
/** A field at most this fraction of the longest one's length is a heading or a summary, and its words count double. */
const SHORT_FIELD = 0.25;
/** What a word in the form that the source has adds, beside its stem. Half as many forms as stems are used. */
const FORM_WEIGHT = 0.25;
/** The share of all the merit that a word needs for each share of the documents that have it. */
const PRICE = 0.2;
/** A posting list this short costs too little to be worth dropping. */
const SHORT_LIST = 2000;
/** The say that the neighbours have together, beside each source's 1. The second has half the first's, and so on. */
const NEIGHBOURS_SAY = 0.5;

/** The most telling words of a similarity query's sources. It runs in the load step, under the rules of `IndexReader`. */
export class SourceWords {
  /** Stems first, and then forms; each with the most telling first. */
  readonly chosen: readonly TalliedWord[];
  readonly #node: SimilarNode;
  readonly #reader: IndexReader;
  readonly #stems: WordTally;
  readonly #sourceCount: number;

  /** `indexed` is the terms of the sources that were given by id. */
  constructor(
    node: SimilarNode,
    indexed: readonly DocumentTerms[],
    reader: IndexReader,
    vocabularyOf: (prefixes: Prefixes) => ExpandWords,
  ) {
    const { lengths } = node.scope;
    const stems = balance(node.scope, reader);
    const averageLength = reader.averageLength(
      lengths.length === stems.length ? lengths.map(({ slot }, i) => ({ slot, factor: stems[i].factor })) : lengths,
    );
    const tally = (prefixes: Prefixes, weight: number): WordTally => {
      const words = new WordTally(vocabularyOf(prefixes), averageLength);
      for (const terms of indexed) words.add(terms, weight, true);
      for (const terms of node.examples) words.add(terms, weight, false);
      return words;
    };
    this.#node = node;
    this.#reader = reader;
    this.#stems = tally(stems, 1);
    this.#sourceCount = indexed.length + node.examples.length;

    const { formPrefixes, maxTerms } = node;
    let chosen = choose(this.#stems.words, maxTerms, reader);
    if (formPrefixes?.some((prefix, i) => prefix !== stems[i].prefix)) {
      const prefixes = stems.map(({ factor }, i) => ({ prefix: formPrefixes[i], factor }));
      // There is no stemmer here, so a form is known by beginning as a chosen stem does. That spares looking up the rest.
      const starts = new Set(chosen.map(({ word }) => startOf(word.text)));
      const forms = tally(prefixes, FORM_WEIGHT).words.filter(({ word }) => starts.has(startOf(word.text)));
      chosen = chosen.concat(choose(forms, maxTerms >>> 1, reader));
    }
    const worth = worthOfReading(chosen, reader.documentCount);
    this.chosen = chosen.filter((one, rank) => rank === 0 || worth(one));
  }

  /** The query for one word. */
  query(word: TalliedWord): QueryNode {
    return wordQuery(word, this.#node.scope.lengths, WDF_FACTOR);
  }

  /**
   * Rocchio's feedback from the documents that are most like the sources, the best first. It adds to the say of the chosen words that
   * they share, and returns the most telling of the words that only they have.
   */
  learnFrom(neighbours: readonly DocumentTerms[]): TalliedWord[] {
    const total = neighbours.reduce((sum, _, rank) => sum + 1 / (rank + 1), 0);
    const own = this.#stems.words.length;
    const say = (NEIGHBOURS_SAY * this.#sourceCount) / total;
    neighbours.forEach((terms, rank) => this.#stems.add(terms, say / (rank + 1), true));
    const others = this.#stems.words.slice(own);
    const added = choose(others, this.#node.maxTerms >>> 1, this.#reader).filter(isShared);
    return added.filter(worthOfReading([...this.chosen, ...added], this.#reader.documentCount));
  }
}

/** Turns a similarity query into an OR of the sources' most telling words, each weighted by how often they have it. */
export function resolveSimilar(node: SimilarNode, reader: IndexReader): QueryNode {
  const indexed = [...new Set(node.ids)].map((id) => reader.termList(id)).filter((list) => list !== undefined);
  const words = new SourceWords(node, indexed, reader, (prefixes) => new ExpandWords(prefixes, node.stopWords));
  const children = words.chosen.map((word) => words.query(word));
  return children.length === 0 ? { kind: 'nothing' } : children.length === 1 ? children[0] : { kind: 'or', children };
}

/** The scope's factors relative to its longest field's, and doubled for short fields that have no weight of their own. */
function balance({ prefixes, lengths }: Scope, reader: IndexReader): Prefixes {
  // Only then is it known which length goes with which prefix.
  if (lengths.length !== prefixes.length || lengths.length === 0) return prefixes;
  const averages = lengths.map(({ slot }) => reader.averageLength([{ slot, factor: 1 }]));
  const longest = Math.max(...averages);
  const unit = prefixes[averages.indexOf(longest)]?.factor || 1;
  return prefixes.map(({ prefix, factor }, i) => ({
    prefix,
    factor: factor === unit && averages[i] <= longest * SHORT_FIELD ? 2 : factor / unit,
  }));
}

/** The first three letters, which a stem nearly always has in common with its forms, as one number. */
function startOf(word: string): number {
  return ((word.charCodeAt(0) || 0) * 2 ** 16 + (word.charCodeAt(1) || 0)) * 2 ** 16 + (word.charCodeAt(2) || 0);
}

/** Whether any document but those that were read has a word. */
function isShared({ word, ownPostings }: TalliedWord): boolean {
  return word.postings > ownPostings;
}

/** The most that a word can add to a document's weight. */
function meritOf({ word, say }: TalliedWord): number {
  return say * word.information;
}

/** The words that can weigh the most. Those that no other document has find nothing new, and so come last. */
function choose(words: readonly TalliedWord[], count: number, reader: IndexReader): TalliedWord[] {
  const present = words.filter(({ word }) => lookUp(word, reader));
  if (reader.incomplete) return [];
  const best = mostTelling(present.filter(isShared), count, meritOf);
  if (best.length === count) return best;
  const unshared = present.filter((one) => !isShared(one));
  return best.concat(mostTelling(unshared, count - best.length, meritOf));
}

/** Refuses those of the words whose long posting lists would take most of the time and hardly move the ranking. */
function worthOfReading(words: readonly TalliedWord[], documentCount: number): (word: TalliedWord) => boolean {
  const total = words.reduce((sum, one) => (isShared(one) ? sum + meritOf(one) : sum), 0);
  return (one) => {
    const { termFrequency } = one.word;
    return termFrequency <= SHORT_LIST || meritOf(one) / total >= (PRICE * termFrequency) / documentCount;
  };
}
