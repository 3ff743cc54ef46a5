// Exact counts of values. The server's own are exact only if it is asked for every value, so it is, and where they do not
// fit in one answer, they are read page by page.
import type { Value } from 'xapling/core';
import { allOf, type Clause } from '../compile/clauses.js';
import type { Aggregate } from './answer.js';
import type { View } from './view.js';

/** What is counted, and by what. */
export interface Grouping {
  /** Narrows the matches of the search. */
  readonly among: Clause;
  /** Reads the keys in the elements that match this, and not in the whole document. It still counts documents. */
  readonly elements?: { readonly path: string; readonly clause: Clause } | undefined;
  /** Each is a field or a script. */
  readonly by: readonly ({ readonly field: string } | { readonly script: object })[];
}

/** How many documents have some keys, as the fields hold them. */
export interface Bucket {
  readonly keys: readonly Value[];
  readonly count: number;
}

/** The most buckets that a search asks for beside its hits. */
export const FIRST_TRY = 10_000;
/** The buckets in a page of their own. Each page passes over all the matches, and one answer may have 65,535. */
const PAGE = 50_000;

function inElements({ elements }: Grouping, listing: object): object {
  if (!elements) return listing;
  const counting = { ...listing, aggs: { within: { reverse_nested: {} } } };
  return { nested: { path: elements.path }, aggs: { within: { filter: elements.clause, aggs: { within: counting } } } };
}

function listingIn({ elements }: Grouping, aggregate: Aggregate | undefined): Aggregate | undefined {
  return elements ? aggregate?.within?.within : aggregate;
}

function countIn({ elements }: Grouping, bucket: Aggregate): number {
  return (elements ? bucket.within! : bucket).doc_count;
}

/** An aggregation that has all the buckets of a grouping by one key, if there are at most `size`. It ignores `among`. */
export function firstTry(grouping: Grouping, size: number): object {
  return inElements(grouping, { terms: { ...grouping.by[0], size } });
}

/** The buckets of `firstTry`, or `undefined` if there were more. */
export function bucketsIn(grouping: Grouping, aggregate: Aggregate | undefined): Bucket[] | undefined {
  const listing = listingIn(grouping, aggregate);
  if (listing?.sum_other_doc_count) return undefined;
  return (listing?.buckets ?? []).map((bucket) => ({ keys: [bucket.key], count: countIn(grouping, bucket) }));
}

/** Every bucket among the matches of `query`, however many. `body` is what else decides the matches. */
export async function allBuckets(
  view: View,
  query: Clause,
  grouping: Grouping,
  body?: { readonly min_score?: number },
): Promise<Bucket[]> {
  const sources = grouping.by.map((terms, i) => ({ [i]: { terms } }));
  const isWeighted = body?.min_score !== undefined;
  const among = isWeighted ? { bool: { must: [query], filter: [grouping.among] } } : allOf([query, grouping.among]);
  const buckets: Bucket[] = [];
  for (let after: object | undefined; ;) {
    const aggs = { all: inElements(grouping, { composite: { sources, size: PAGE, after } }) };
    const answer = await view.search(among, { ...body, size: 0, track_total_hits: false, aggs }, { isWeighted });
    const listing = listingIn(grouping, answer.aggregations.all);
    for (const bucket of listing?.buckets ?? [])
      buckets.push({ keys: sources.map((_, i) => bucket.key[i]!), count: countIn(grouping, bucket) });
    if (!listing || listing.buckets.length < PAGE) return buckets;
    after = listing.after_key;
  }
}
