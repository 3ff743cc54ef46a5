import { END, hasBit, nextBit, type Bitset } from '../codec/bitset.js';
import { MatchSets } from '../matcher/match-sets.js';
import { checkQuery } from '../matcher/options.js';
import { Search } from '../matcher/search.js';
import type { Query } from '../query/query.js';
import type { SegmentView } from '../segment/reading/segment-view.js';
import type { Loader } from '../store/loader.js';
import { paced } from '../store/pace.js';
import { storedLists } from '../text/stored-words.js';
import { BoolWeight } from '../weight/bool.js';
import type { Snapshot } from '../database/snapshot.js';
import type { WordFrequency } from '../database/vocabulary.js';

/** Reading one document's term list takes about as long as testing the postings of this many documents. */
const TERM_LIST_COST = 2000;

type Count = (word: string, documents: number) => void;

function countInTermLists(view: SegmentView, bits: Bitset, terms: WordStart, count: Count, loader: Loader): void {
  const starts = terms.prefixes.map((prefix) => prefix + terms.start);
  for (let doc = nextBit(bits, 0); doc !== END; doc = nextBit(bits, doc + 1)) {
    for (const { term } of view.termList(doc, loader)) {
      const found = starts.findIndex((start) => term.startsWith(start));
      if (found >= 0) count(term.slice(terms.prefixes[found].length), 1);
    }
  }
}

function countInPostings(view: SegmentView, bits: Bitset, terms: WordStart, count: Count, loader: Loader): void {
  for (const prefix of terms.prefixes) {
    const names: string[] = [];
    const range = {
      term: prefix + terms.start,
      isStart: true,
      accept: (term: string): boolean => names.push(term) > 0,
    };
    let next = 0;
    storedLists(
      view.segment,
      range,
      false,
      loader,
    )?.(({ size, docs }) => {
      let documents = 0;
      for (let i = 0; i < size; i++) if (hasBit(bits, docs[i])) documents++;
      const term = names[next++];
      if (documents > 0) count(term.slice(prefix.length), documents);
    });
  }
}

/** The option of `completeWord` that narrows it to some documents. */
export interface Among {
  /** Counts the words in the matches of this query alone. Words that only a patch added are left out. */
  readonly among?: Query | undefined;
}

/** The start of a word, under the prefixes of some free-text fields. */
export interface WordStart {
  readonly start: string;
  readonly prefixes: readonly string[];
}

/** The words that begin alike in the matches of a query, counted in those matches alone. They are in no order. */
export async function wordsAmong(snapshot: Snapshot, among: Query, terms: WordStart): Promise<WordFrequency[]> {
  checkQuery('among', among);
  const search = await snapshot.read((loader) => new Search(snapshot, among, { weight: new BoolWeight() }, loader));
  const { bits, counts } = await paced(MatchSets.of(search, undefined, 0));
  return snapshot.read((loader) => {
    const frequencies = new Map<string, number>();
    const count: Count = (word, documents) => frequencies.set(word, (frequencies.get(word) ?? 0) + documents);
    snapshot.views.forEach((view, segment) => {
      const matches = bits[segment];
      if (!matches) return;
      // A longer start has far fewer postings, so they are the quicker to read however few the matches are.
      const hasFew = terms.start.length <= 2 && counts[segment] * TERM_LIST_COST < view.size;
      (hasFew ? countInTermLists : countInPostings)(view, matches, terms, count, loader);
    });
    return Array.from(frequencies, ([word, frequency]) => ({ word, frequency }));
  });
}
