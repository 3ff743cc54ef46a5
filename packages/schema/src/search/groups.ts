import { BoolWeight, InvalidArgumentError, Query, ValueCountMatchSpy, type Value } from 'xapling/core';
import { enquire, isRemote, optionalCount, spyMakerOf, type SearchIndex } from 'xapling/core/internal';
import type { FacetResults } from '../faceting/index.js';
import type { Field } from '../model/field.js';
import type { AnyEntity, FieldName, FieldValues, Scalar } from '../model/types.js';
import type { Hit } from './hit.js';
import type { FacetName, SearchOptions, UncheckedOptions } from './options.js';
import { toQuery, type QueryInput } from './query-input.js';
import { searchResults } from './results.js';
import { runSearch, type SearchNarrowing } from './run-search.js';
import type { SearchModel } from './search-model.js';

/** The options of `searchGroups`. `offset` and `limit` count groups, and `sortBy` orders them by their first hit. */
export interface GroupOptions<T = AnyEntity, K extends FacetName<T> = FacetName<T>> extends Omit<
  SearchOptions<T, K>,
  'collapse' | 'percentCutoff' | 'checkAtLeast'
> {
  /** A `COLLAPSE` field. */
  readonly by: FieldName<T>;
  /** The most hits to list in each group: all that match by default. */
  readonly maxHits?: number | undefined;
  /** The documents that count towards a group's `total`: all by default. */
  readonly among?: QueryInput | undefined;
}

/** The documents that share one value of a field, such as the messages of a thread. */
export interface Group<T extends object = AnyEntity> {
  /** A document without a value is a group of its own, whose key is `undefined`. */
  readonly key: Scalar | undefined;
  /** How many of its documents match. */
  readonly matched: number;
  /** How many documents it has, matching or not. */
  readonly total: number;
  /** The documents that match, in the order of the search. */
  readonly hits: Hit<T>[];
}

/** One page of groups. */
export interface GroupedResults<T extends object = AnyEntity, K extends FacetName<T> = FacetName<T>> {
  readonly groups: Group<T>[];
  /** The exact number of groups that have a match. */
  readonly groupCount: number;
  /** The exact number of documents that match. */
  readonly matchCount: number;
  /** Whether there is another group after this page. */
  readonly moreGroups: boolean;
  /** The cursor for the next page, to give as `after`. */
  readonly next: string | undefined;
  /** Facets count documents, or with `countGroups`, groups. */
  readonly facets: FacetResults<FieldValues<T>, K>;
  readonly revision: number;
}

async function groupSizes(
  database: SearchIndex,
  field: Field,
  keys: readonly Value[],
  among: Query | undefined,
  signal: AbortSignal | undefined,
): Promise<Map<Value, number>> {
  if (keys.length === 0) return new Map();
  if (field.hasTerms && !among) {
    const frequencies = await database.termFrequencies(keys.map((key) => field.exactPrefix + key));
    return new Map(keys.map((key, i) => [key, frequencies[i]]));
  }
  const spy = spyMakerOf(database)?.(field.slot, {}) ?? new ValueCountMatchSpy(field.slot);
  const enquiry = enquire(database, among ?? Query.matchAll(), { weight: new BoolWeight(), spies: [spy] });
  await enquiry.getMSet(0, 0, { signal });
  const places = new Map(keys.map((key, i) => [key, i]));
  const counts = spy.countGroups(keys.length, (value) => places.get(value) ?? -1);
  return new Map(keys.map((key, i) => [key, counts[i]]));
}

/** Keeps the documents whose lowest value is one of the keys. A server cannot call a function of ours for each. */
function inGroups(
  database: SearchIndex,
  { slot }: Field,
  keys: ReadonlyMap<Value | undefined, unknown>,
): SearchNarrowing {
  if (!isRemote(database)) return { decider: { slots: [slot], accept: (document) => keys.has(document.value(slot)) } };
  const lowest = (key: Value): Query =>
    Query.valueRange(slot, key, key).andNot(Query.valueRange(slot, null, key, { excludeEnd: true }));
  return { filter: Query.or(Array.from(keys.keys(), (key) => lowest(key!))) };
}

/** Finds a page of groups in one match, their hits in a second, and their sizes in at most a third. */
export async function searchGroups(
  database: SearchIndex,
  model: SearchModel,
  query: Query,
  { by, maxHits = Infinity, among, ...options }: UncheckedOptions & Pick<GroupOptions, 'by' | 'maxHits' | 'among'>,
): Promise<GroupedResults> {
  if (by == null) throw new InvalidArgumentError("searchGroups needs the field to group by, as in { by: 'thread' }.");
  const field = model.schema.field(by);
  const max = optionalCount('maxHits', maxHits, 1);
  const scope = among && toQuery(among, model.registry);
  const heads = await runSearch(database, model, query, { ...options, collapse: by, checkAtLeast: Infinity });
  const { items, database: searched, query: settled, uncollapsedMatchesEstimated } = searchResults.pageOf(heads);
  const keys = items.flatMap((item) => item.collapseKey ?? []);

  // A group's first hit is already here, so only groups with more have to be fetched.
  const larger = max > 1 ? items.filter((item) => item.collapseCount > 0) : [];
  const members = new Map<Value | undefined, Hit[]>(larger.map((item) => [item.collapseKey, []]));
  if (larger.length > 0) {
    const { sortBy, select, weighting, weightCutoff, signal, refine } = options;
    const limit = larger.reduce((sum, item) => sum + Math.min(max, item.collapseCount + 1), 0);
    const collapse = { field: by, max: Math.min(max, limit) };
    const pin = heads.hits.flatMap(({ id, pinned }) => (pinned ? id : []));
    const page = { sortBy, select, weighting, weightCutoff, signal, refine, limit, collapse, pin, rules: false };
    const found = await runSearch(searched, model, settled, page, inGroups(searched, field, members));
    searchResults.pageOf(found).items.forEach((item, i) => members.get(item.collapseKey)!.push(found.hits[i]));
  }

  const sizes = await groupSizes(searched, field, keys, scope, options.signal);
  return {
    groups: heads.hits.map((head, i) => {
      const key = items[i].collapseKey;
      const total = key === undefined ? 1 : sizes.get(key)!;
      return { key: head.collapseKey, matched: head.collapseCount + 1, total, hits: members.get(key) ?? [head] };
    }),
    groupCount: heads.matchesEstimated,
    matchCount: uncollapsedMatchesEstimated,
    moreGroups: heads.moreMatches,
    next: heads.next,
    facets: heads.facets,
    revision: heads.revision,
  };
}
