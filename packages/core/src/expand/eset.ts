import { bounded, callable, choice } from '../argument.js';
import type { IndexReader, TermWdf } from '../database/index-reader.js';
import type { DocumentId } from '../document/value.js';
import { checkParameter } from '../parameter.js';
import { relevanceOdds } from '../weight/relevance-odds.js';
import type { ExpandDecider } from './deciders.js';

/** How `Enquire.getESet` chooses and weighs terms. */
export interface ExpandOptions {
  /** `'trad'`, the default, weighs by relevance odds; `'bo1'` by Amati's Bose-Einstein model. */
  readonly scheme?: 'trad' | 'bo1';
  /** For `'trad'`: how much the wdf and the document's length count. Default 1. */
  readonly k?: number;
  /** Only terms that it accepts are considered. */
  readonly decider?: ExpandDecider;
  /** Whether the query's own terms may be suggested. Default false. */
  readonly includeQueryTerms?: boolean;
  /** Only terms that weigh more are kept. Default 0; terms that are rarer in the RSet than elsewhere weigh less. */
  readonly minWeight?: number;
}

/** A term that tells the relevant documents from the others. */
export interface ESetItem {
  readonly term: string;
  readonly weight: number;
  /** How many documents of the index have it. */
  readonly termFrequency: number;
  /** How many documents of the RSet have it. */
  readonly relevantFrequency: number;
}

/** The expand set: terms to add to a query, heaviest first, and in term order where weights are equal. */
export class ESet implements Iterable<ESetItem> {
  readonly items: readonly ESetItem[];
  /** How many terms were considered; no ESet for this request is larger. */
  readonly bound: number;

  /** @internal */
  constructor(items: readonly ESetItem[], bound: number) {
    this.items = items;
    this.bound = bound;
  }

  /** How many terms it holds. */
  get size(): number {
    return this.items.length;
  }

  [Symbol.iterator](): Iterator<ESetItem> {
    return this.items[Symbol.iterator]();
  }
}

/** What the relevant documents say of one term. */
interface Evidence {
  relevantFrequency: number;
  wdf: number;
  /** The sum of its wdf in each, saturated and corrected for length. */
  saturated: number;
}

/** Ranks the terms of the relevant documents. It runs in the load step, under the rules of `IndexReader`. */
export function buildESet(
  reader: IndexReader,
  queryTerms: readonly string[],
  maxItems: number,
  rset: Iterable<DocumentId>,
  options: ExpandOptions,
): ESet {
  const { scheme = 'trad', k = 1, minWeight = 0, decider } = options;
  choice('scheme', scheme, ['trad', 'bo1']);
  checkParameter('Expansion', 'k', k);
  bounded('minWeight', minWeight, -Infinity);
  if (decider !== undefined) callable('An expand decider', decider);
  const termLists = [...rset].map((id) => reader.termList(id)).filter((list) => list !== undefined);
  const evidence = gatherEvidence(termLists, k, reader.averageLength());
  if (!options.includeQueryTerms) for (const term of queryTerms) evidence.delete(term);

  const { documentCount } = reader;
  const items: ESetItem[] = [];
  let bound = 0;
  for (const [term, { relevantFrequency, wdf, saturated }] of evidence) {
    if (decider && !decider(term)) continue;
    bound++;
    const termFrequency = reader.termFrequency(term);
    const weight =
      scheme === 'bo1'
        ? // A boolean term has no wdf to sum, so it counts once in each document.
          boseEinstein(wdf, (reader.collectionFrequency(term) || termFrequency) / documentCount)
        : saturated *
          Math.log(relevanceOdds({ documentCount, termFrequency, rsetSize: termLists.length, relevantFrequency }));
    if (weight > minWeight) items.push({ term, weight, termFrequency, relevantFrequency });
  }
  items.sort((a, b) => b.weight - a.weight || (a.term < b.term ? -1 : 1));
  return new ESet(items.slice(0, maxItems), bound);
}

function gatherEvidence(
  termLists: readonly (readonly TermWdf[])[],
  k: number,
  averageLength: number,
): Map<string, Evidence> {
  const evidence = new Map<string, Evidence>();
  for (const terms of termLists) {
    const length = terms.reduce((sum, { wdf }) => sum + wdf, 0);
    const norm = averageLength > 0 ? (k * length) / averageLength : k;
    for (const entry of terms) {
      const wdf = entry.wdf || 1; // so that boolean terms can be suggested
      let found = evidence.get(entry.term);
      if (!found) evidence.set(entry.term, (found = { relevantFrequency: 0, wdf: 0, saturated: 0 }));
      found.relevantFrequency++;
      found.wdf += wdf;
      found.saturated += ((k + 1) * wdf) / (norm + wdf);
    }
  }
  return evidence;
}

function boseEinstein(wdf: number, meanWdf: number): number {
  return wdf * Math.log2((1 + meanWdf) / meanWdf) + Math.log2(1 + meanWdf);
}
