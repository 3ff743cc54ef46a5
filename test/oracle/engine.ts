import { Enquire, Registry, RSet, type Database, type EnquireOptions, type MSet, type Value } from 'xapling/core';
import type { Corpus } from './corpus.js';
import { toQuery, type Tree } from './tree.js';
import { askXapian } from './xapian.js';

/** One search, as both engines run it. */
export interface Search {
  readonly tree: Tree;
  readonly weight?: string;
  readonly rset?: readonly number[];
  readonly sort?: { by: 'value' | 'valueThenRelevance' | 'relevanceThenValue'; slot: number; descending: boolean };
  readonly documentOrder?: 'ascending' | 'descending';
  readonly collapse?: { slot: number; max: number };
  readonly percentCutoff?: number;
  readonly weightCutoff?: number;
  readonly countSlot?: number;
  /** How many of the best hits Xapian reports; by default all. */
  readonly top?: number;
}

export type Hit = readonly [id: number, weight: number, percent: number];

/** Xapian's answer, with every match and so no pruning. */
export interface Answer {
  readonly count: number;
  readonly hits: readonly Hit[];
  /** The values of `countSlot` among the matches. */
  readonly counts: readonly (readonly [Value, number])[];
  /** Whether a wildcard passed its limit. */
  readonly refused?: boolean;
}

const registry = new Registry();

/** Puts questions of one kind to a Xapian database with the corpus's history. */
export function askEngine<Result>(
  { commits }: Corpus,
  kind: 'search' | 'expand' | 'contents',
  questions: readonly unknown[],
): Result[] {
  return askXapian('engine.py', { commits, kind, questions });
}

/** Our `Enquire` for a search. */
export function enquire(db: Database, search: Search, more: EnquireOptions = {}): Enquire {
  const { tree, weight = 'bm25', rset, sort, documentOrder, collapse, percentCutoff, weightCutoff } = search;
  const key = sort && { slot: sort.slot, descending: sort.descending };
  return new Enquire(db, toQuery(tree), {
    weight: registry.weight(weight),
    rset: rset && new RSet(rset),
    sort:
      key &&
      ({ value: [key], valueThenRelevance: [key, 'relevance'], relevanceThenValue: ['relevance', key] } as const)[
        sort.by
      ],
    ...{ documentOrder, collapse, percentCutoff, weightCutoff },
    ...more,
  });
}

/** Whether two weights agree to 1e-9 relative. */
export function close(a: number, b: number): boolean {
  return Math.abs(a - b) <= 1e-9 * Math.max(Math.abs(a), Math.abs(b));
}

/** How a page differs from that part of Xapian's ranking, if it does. Rounding may reorder equal weights. */
export function rankingDifference(mset: MSet, size: number, hits: readonly Hit[]): string | undefined {
  const expected = hits.slice(mset.firstItem, mset.firstItem + size);
  if (mset.size !== expected.length) return `${mset.size} hits, not ${expected.length}`;
  if (new Set(mset.items.map(({ id }) => id)).size !== mset.size) return 'a document comes twice';
  const weights = new Map<unknown, number>(hits.map(([id, weight]) => [id, weight]));
  for (const [i, { id, weight }] of mset.items.entries()) {
    const theirs = weights.get(id);
    if (theirs === undefined) return `document ${id} should not match`;
    if (!close(weight, theirs)) return `document ${id} weighs ${weight}, not ${theirs}`;
    if (!close(weight, expected[i][1])) return `rank ${i} has the weight ${weight}, not ${expected[i][1]}`;
  }
  return undefined;
}

/** How an MSet's bounds fail to hold the true count, if they do. */
export function boundsDifference(mset: MSet, count: number): string | undefined {
  const { matchesLowerBound: lower, matchesEstimated: estimate, matchesUpperBound: upper } = mset;
  if (lower <= count && count <= upper && lower <= estimate && estimate <= upper) return undefined;
  return `${count} match, but the bounds and estimate are ${lower}, ${estimate}, ${upper}`;
}

/** Runs the searches on Xapian, and lists the smallest of those in which `check` finds a difference. */
export async function differences(
  corpus: Corpus,
  searches: readonly Search[],
  check: (search: Search, answer: Answer) => Promise<string | undefined>,
): Promise<string[]> {
  const answers = askEngine<Answer>(corpus, 'search', searches);
  const matching = answers.filter(({ hits }) => hits.length > 0).length;
  const found = matching < searches.length / 3 ? [`only ${matching} searches match anything`] : [];
  for (const [i, search] of searches.entries()) {
    const difference = await check(search, answers[i]).catch(String);
    const { tree, ...options } = search;
    if (difference) found.push(`${String(toQuery(tree))} ${JSON.stringify(options)}: ${difference}`);
  }
  const shortest = found.sort((a, b) => a.length - b.length).slice(0, 8);
  return found.length > shortest.length ? [...shortest, `and ${found.length - shortest.length} more`] : shortest;
}
