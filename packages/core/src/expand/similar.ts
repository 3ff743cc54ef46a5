import type { IndexReader, TermWdf } from '../database/index-reader.js';
import type { LengthPart, QueryNode, Scope, SimilarNode } from '../query/node.js';
import { expectedInformation, lengthCorrection } from '../weight/divergence.js';

/** The wdf at which a word of a source has half the say that it can have. */
const HALF_SAY = 4;
/** Halving the wdf doubles BM25's k1 or its like: between two whole texts, repeats mean more than they do to a query. */
const WDF_FACTOR = 0.5;
/** A field at most this fraction of the longest one's length is a heading or a summary, and its words count double. */
const SHORT_FIELD = 0.25;
/** What a word in the form that the source has adds, beside its stem. Half as many forms as stems are used. */
const FORM_WEIGHT = 0.25;
/** How many leading letters a stem nearly always has in common with its forms. */
const STEM_START = 3;
/** The share of all the merit that a word needs for each share of the documents that have it. */
const PRICE = 0.2;
/** A posting list this short costs too little to be worth dropping. */
const SHORT_LIST = 2000;

type Prefixes = Scope['prefixes'];

/** A word of the sources. */
interface Candidate {
  readonly word: string;
  readonly prefixes: Prefixes;
  /** The sum over the sources of its saturated wdf: its weight in the query. */
  say: number;
  /** Its wdf in the source that is being read. */
  wdf: number;
  /** How many postings it has in the indexed sources. */
  ownPostings: number;
  /** Whether any document but the sources has it. */
  shared: boolean;
  termFrequency: number;
  /** The most that it can add to a document's weight. */
  merit: number;
}

interface Sources {
  readonly indexed: readonly (readonly TermWdf[])[];
  readonly examples: readonly (readonly TermWdf[])[];
}

/**
 * Turns a similarity query into an OR of the sources' most telling words, each weighted by how often the sources have
 * it. It runs in the load step, under the rules of `IndexReader`.
 */
export function resolveSimilar(node: SimilarNode, reader: IndexReader): QueryNode {
  const indexed = [...new Set(node.ids)].map((id) => reader.termList(id)).filter((list) => list !== undefined);
  const sources = { indexed, examples: node.examples };
  const { lengths } = node.scope;
  const stems = balance(node.scope, reader);
  const averageLength = reader.averageLength(
    lengths.length === stems.length ? lengths.map(({ slot }, i) => ({ slot, factor: stems[i].factor })) : lengths,
  );
  const words = (prefixes: Prefixes, weight: number): Candidate[] => {
    const candidates = gather(sources, prefixes, averageLength, weight);
    for (const word of node.stopWords) candidates.delete(word);
    return [...candidates.values()];
  };

  let chosen = choose(words(stems, 1), node.maxTerms, reader);
  const { formPrefixes } = node;
  if (formPrefixes?.some((prefix, i) => prefix !== stems[i].prefix)) {
    const prefixes = stems.map(({ factor }, i) => ({ prefix: formPrefixes[i], factor }));
    // There is no stemmer here, so a form is known by beginning as a chosen stem does. That spares looking up the rest.
    const starts = new Set(chosen.map(({ word }) => word.slice(0, STEM_START)));
    const forms = words(prefixes, FORM_WEIGHT).filter(({ word }) => starts.has(word.slice(0, STEM_START)));
    chosen = chosen.concat(choose(forms, node.maxTerms >>> 1, reader));
  }
  const children = worthReading(chosen, reader.documentCount).map((candidate) => leaf(candidate, lengths));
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

function gather(
  { indexed, examples }: Sources,
  prefixes: Prefixes,
  averageLength: number,
  weight: number,
): Map<string, Candidate> {
  const candidates = new Map<string, Candidate>();
  const longestFirst = prefixes.toSorted((a, b) => b.prefix.length - a.prefix.length);
  [...indexed, ...examples].forEach((terms, source) => {
    const found: Candidate[] = [];
    let length = 0;
    for (const { term, wdf } of terms) {
      const part = partOf(term, longestFirst);
      if (!part || wdf * part.factor === 0) continue;
      const word = term.slice(part.prefix.length);
      let candidate = candidates.get(word);
      if (!candidate) {
        candidates.set(
          word,
          (candidate = { word, prefixes, say: 0, wdf: 0, ownPostings: 0, shared: false, termFrequency: 0, merit: 0 }),
        );
      }
      if (candidate.wdf === 0) found.push(candidate);
      candidate.wdf += wdf * part.factor;
      if (source < indexed.length) candidate.ownPostings++;
      length += wdf * part.factor;
    }
    const correction = lengthCorrection(1, length, averageLength);
    for (const candidate of found) {
      const wdf = candidate.wdf * correction;
      candidate.say += (weight * wdf * (HALF_SAY + 1)) / (wdf + HALF_SAY);
      candidate.wdf = 0;
    }
  });
  return candidates;
}

function partOf(term: string, prefixes: Prefixes): Prefixes[number] | undefined {
  for (let i = 0; i < prefixes.length; i++) if (term.startsWith(prefixes[i].prefix)) return prefixes[i];
  return undefined;
}

/** The words that can weigh the most. Those that only the sources have find nothing new, and so come last. */
function choose(candidates: Iterable<Candidate>, count: number, reader: IndexReader): Candidate[] {
  const present: Candidate[] = [];
  for (const candidate of candidates) {
    let postings = 0;
    // The commonest field's frequency stands for that of the union, which would take the posting lists to count.
    let termFrequency = 0;
    let collectionFrequency = 0;
    for (const { prefix, factor } of candidate.prefixes) {
      if (factor === 0) continue;
      const term = prefix + candidate.word;
      const frequency = reader.termFrequency(term);
      if (frequency === 0) continue;
      postings += frequency;
      termFrequency = Math.max(termFrequency, frequency);
      collectionFrequency += reader.collectionFrequency(term);
    }
    if (postings === 0) continue;
    candidate.shared = postings > candidate.ownPostings;
    candidate.termFrequency = termFrequency;
    candidate.merit = candidate.say * expectedInformation(reader.documentCount, termFrequency, collectionFrequency);
    present.push(candidate);
  }
  present.sort((a, b) => Number(b.shared) - Number(a.shared) || b.merit - a.merit || (a.word < b.word ? -1 : 1));
  return present.slice(0, count);
}

/** Without the words whose long posting lists would take most of the time and hardly move the ranking. */
function worthReading(chosen: readonly Candidate[], documentCount: number): Candidate[] {
  const total = chosen.reduce((sum, { shared, merit }) => (shared ? sum + merit : sum), 0);
  return chosen.filter(
    ({ termFrequency, merit }, rank) =>
      rank === 0 || termFrequency <= SHORT_LIST || merit / total >= (PRICE * termFrequency) / documentCount,
  );
}

function leaf({ word, prefixes, say }: Candidate, lengths: readonly LengthPart[]): QueryNode {
  const parts = prefixes
    .filter((part) => part.factor > 0 && part.prefix + word !== '')
    .map((part) => ({ term: part.prefix + word, factor: part.factor * WDF_FACTOR }));
  return { kind: 'scale', factor: say, child: { kind: 'blend', parts, lengths, wqf: 1 } };
}
