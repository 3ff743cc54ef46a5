import { InvalidArgumentError, type EnquireOptions, type Query } from 'xapling/core';
import { enquire, optionalCount, type SearchIndex } from 'xapling/core/internal';
import { diversityOf } from '../similar/index.js';
import { Cursors } from './cursor.js';
import { readSearchOptions, type UncheckedOptions } from './options.js';
import { withPins } from './pins.js';
import { searchResults, type SearchResults } from './results.js';
import type { SearchModel } from './search-model.js';

/** What a search is narrowed by, beside its options. */
export interface SearchNarrowing {
  readonly decider?: EnquireOptions['decider'];
  readonly filter?: Query;
}

/** Gets one page of results. */
export function runSearch(
  database: SearchIndex,
  model: SearchModel,
  query: Query,
  given: UncheckedOptions | undefined,
  narrowing?: SearchNarrowing,
): Promise<SearchResults> {
  const options = readSearchOptions(given);
  const offset = optionalCount('offset', options.offset ?? 0);
  const limit = optionalCount('limit', options.limit ?? 10);
  const wanted = options.checkAtLeast === -1 ? Infinity : optionalCount('checkAtLeast', options.checkAtLeast ?? 0);
  const ready = model.embedder.ready(query, offset + limit);
  if (ready !== query)
    return Promise.resolve(ready).then((whole) => runSearch(database, model, whole, given, narrowing));
  const select = model.select(options.select);
  const collapse = model.collapse(options.collapse);
  const plan = model.faceting.plan(query, options, collapse?.slot);
  const { query: searched, pinned } = withPins(database, query, options);
  const matching: { -readonly [K in keyof EnquireOptions]: EnquireOptions[K] } = {
    weight: model.weighting(options.weighting),
    sort: model.sort(options.sortBy),
    collapse,
    diversity: diversityOf(model.schema, options.diversity),
    percentCutoff: options.percentCutoff,
    weightCutoff: options.weightCutoff,
    refinements: narrowing?.filter
      ? new Map([...(plan?.refinements ?? []), ['', narrowing.filter]])
      : plan?.refinements,
    spies: plan?.spies,
    decider: narrowing?.decider,
    pinned,
    after: undefined,
  };
  const cursors = new Cursors(query, matching);
  if (options.after != null) {
    if (offset > 0)
      throw new InvalidArgumentError('A page starts either at an offset or after a cursor. Give only one.');
    matching.after = cursors.read(options.after);
  }
  // Finding one match past the page is what makes `moreMatches` exact.
  const checkAtLeast = Math.max(wanted, offset + limit + 1);
  return enquire(database, searched, matching)
    .getMSet(offset, limit, { checkAtLeast, prefetch: select?.size !== 0, signal: options.signal })
    .then((mset) =>
      searchResults.create({ model, select, collapse: collapse?.field, mset, matching }, mset, plan, cursors),
    );
}

/** `refine` as the engine takes it. It stays apart from the query, whose filters would sway the reading of typed text. */
export function refinementsOf(model: SearchModel, query: Query, refine: unknown): EnquireOptions['refinements'] {
  return refine == null ? undefined : model.faceting.plan(query, { refine })?.refinements;
}
