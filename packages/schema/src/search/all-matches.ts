import type { EnquireOptions, Position, Query } from 'xapling/core';
import { enquire, type SearchIndex, type ResultItem } from 'xapling/core/internal';
import { hitOf, type Hit } from './hit.js';
import type { UncheckedOptions } from './options.js';
import { refinementsOf } from './run-search.js';
import type { SearchModel } from './search-model.js';

/** Each page of a sorted iteration passes over all the matches, so pages grow, up to what is worth holding in memory. */
const [FIRST_PAGE, LARGEST_PAGE] = [256, 16_384];
/** How many hits' stored fields are loaded at a time. */
const BATCH = 512;

async function* inSortOrder(
  database: SearchIndex,
  query: Query,
  matching: EnquireOptions,
  prefetch: boolean,
  signal: AbortSignal | undefined,
): AsyncIterable<ResultItem> {
  let after: Position | undefined;
  for (let size = FIRST_PAGE; ; size = Math.min(4 * size, LARGEST_PAGE)) {
    const mset = await enquire(database, query, { ...matching, after }).getMSet(0, size, { signal });
    for (let start = 0; start < mset.size; start += BATCH) {
      if (prefetch) await mset.prefetch(start, start + BATCH);
      yield* mset.items.slice(start, start + BATCH);
    }
    if (mset.size < size) return;
    ({ database, query, position: after } = mset);
  }
}

/** Every match of one revision: in the order of `sortBy`, or else in that of last write. */
export async function* allMatches(
  database: SearchIndex,
  model: SearchModel,
  query: Query,
  options: Pick<UncheckedOptions, 'refine' | 'select' | 'weighting' | 'signal' | 'sortBy'>,
): AsyncIterableIterator<Hit> {
  const { signal } = options;
  const select = model.select(options.select);
  const sort = model.sort(options.sortBy);
  const matching = {
    weight: model.weighting(options.weighting),
    refinements: refinementsOf(model, query, options.refine),
    sort,
  };
  const context = { model, select, collapse: undefined, mset: undefined, matching };
  const prefetch = select?.size !== 0;
  const items = sort
    ? inSortOrder(database, query, matching, prefetch, signal)
    : enquire(database, query, matching).matches({ prefetch, signal });
  for await (const item of items) yield hitOf(item, context);
}
