import { InvalidArgumentError, MultiEnquire, type MultiEnquirePart } from 'xapling/core';
import { describeValue, optionalCount, optionReader, ownEngine, someNode } from 'xapling/core/internal';
import type { AnyEntity } from '../model/types.js';
import { hitOf, type Hit, type HitContext } from './hit.js';
import { internalsOf } from './internals.js';
import type { SearchOptions, UncheckedOptions } from './options.js';
import { withPins } from './pins.js';
import { toQuery, type QueryInput } from './query-input.js';
import { SearchConnection } from './search-connection.js';

/** The options of `searchAll`. Every index must have the fields that `sortBy` names. */
export type SearchAllOptions = Pick<
  SearchOptions,
  'offset' | 'limit' | 'sortBy' | 'weighting' | 'checkAtLeast' | 'signal'
>;

/** One of the searches of `searchAll`. */
// eslint-disable-next-line @typescript-eslint/no-explicit-any -- A connection both takes and gives its entity's type.
export type IndexSearch<T extends object = any> = readonly [connection: SearchConnection<T>, query: QueryInput];

/** A hit of `searchAll`. */
export type IndexHit<T extends object = AnyEntity> = Hit<T> & {
  /** The name of its index. */
  readonly index: string;
  /** The place of its search in the list, from 0. */
  readonly search: number;
};

type HitOf<Search> = Search extends IndexSearch<infer T> ? IndexHit<T> : never;

/** One page of the results of several indexes. */
export interface SearchAllResults<H = IndexHit> {
  readonly hits: H[];
  readonly matchesEstimated: number;
  readonly matchesLowerBound: number;
  readonly matchesUpperBound: number;
  readonly estimateIsExact: boolean;
  /** Whether there is another hit after this page. */
  readonly moreMatches: boolean;
  /** Whether `queryText` had to drop words, which it does only if no index has a match with all of them. */
  readonly relaxed: boolean;
}

const readOptions = optionReader<SearchAllOptions>('searchAll', {
  offset: 0,
  limit: 0,
  sortBy: 0,
  weighting: 0,
  checkAtLeast: 0,
  signal: 0,
});

/** A term without the field's name and the character that ends it. */
function wordOf(term: string): string {
  return term.slice(term.search(/[:~=#]/) + 1);
}

function checkSearches(searches: readonly IndexSearch[]): void {
  const wrong = Array.isArray(searches)
    ? searches.findIndex((search: unknown) => !(Array.isArray(search) && search[0] instanceof SearchConnection))
    : 0;
  if (wrong < 0) return;
  const given = describeValue(Array.isArray(searches) ? searches[wrong] : searches);
  throw new InvalidArgumentError(
    `searchAll takes pairs of a connection and a query, as in [[books, query]], not ${given}.`,
  );
}

/**
 * Searches several indexes, which may have different models, and ranks their matches in one list. A word is weighted by
 * how rare it is in all of them together, under the first connection's weighting.
 *
 * @example
 * const { hits } = await searchAll([[books, books.queryText(text)], [authors, authors.queryText(text)]]);
 */
export async function searchAll<const Searches extends readonly IndexSearch[]>(
  searches: Searches,
  given?: SearchAllOptions,
): Promise<SearchAllResults<HitOf<Searches[number]>>> {
  checkSearches(searches);
  const options = readOptions(given) as UncheckedOptions;
  const offset = optionalCount('offset', options.offset ?? 0);
  const limit = optionalCount('limit', options.limit ?? 10);
  const wanted = options.checkAtLeast === -1 ? Infinity : optionalCount('checkAtLeast', options.checkAtLeast ?? 0);
  const models = searches.map(([connection]) => internalsOf(connection).model);
  const parts = await Promise.all(
    searches.map(async ([connection, input], i): Promise<MultiEnquirePart> => {
      const database = ownEngine(internalsOf(connection).index, 'searchAll', 'Search each index by itself.');
      const { query, pinned } = withPins(database, toQuery(input, models[i].registry), {});
      const ready = await models[i].embedder.ready(query, offset + limit);
      return [database, ready, { sort: models[i].sort(options.sortBy), pinned }];
    }),
  );
  const isOneModel =
    new Set(models.map(({ schema }) => schema.textFields.map(({ name }) => name).join('\0'))).size === 1;
  const enquire = new MultiEnquire(parts, {
    weight: models.at(0)?.weighting(options.weighting),
    wordOf: isOneModel ? undefined : wordOf,
  });
  const checkAtLeast = Math.max(wanted, offset + limit + 1);
  const {
    items,
    parts: msets,
    ...totals
  } = await enquire.getMSet(offset, limit, { checkAtLeast, prefetch: true, signal: options.signal });
  const contexts = models.map((model, i): HitContext => ({
    model,
    select: model.select(undefined),
    collapse: undefined,
    mset: msets[i],
    matching: parts[i][2]!,
  }));
  const hits = items.map(({ part, rank, item }) =>
    Object.assign(hitOf(item, contexts[part]), { rank, index: searches[part][0].name, search: part }),
  );
  return {
    hits: hits as HitOf<Searches[number]>[],
    ...totals,
    estimateIsExact: totals.matchesLowerBound === totals.matchesUpperBound,
    moreMatches: totals.matchesLowerBound > offset + hits.length,
    relaxed: msets.some(({ query }) =>
      someNode(query.node, (node) => node.kind === 'text' && node.reading === 'relaxed'),
    ),
  };
}
