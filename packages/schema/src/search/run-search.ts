import { Enquire, type Database, type EnquireOptions, type Query } from 'xapling/core';
import { checkedCount } from '../arguments.js';
import { Hit } from './hit.js';
import { readSearchOptions, type UncheckedOptions } from './options.js';
import { SearchResults } from './results.js';
import type { SearchModel } from './search-model.js';

/** Gets one page of results. */
export function runSearch(
  database: Database,
  model: SearchModel,
  query: Query,
  given: UncheckedOptions | undefined,
  decider?: EnquireOptions['decider'],
): Promise<SearchResults> {
  const options = readSearchOptions(given);
  const offset = checkedCount('offset', options.offset ?? 0);
  const limit = checkedCount('limit', options.limit ?? 10);
  const wanted = options.checkAtLeast === -1 ? Infinity : checkedCount('checkAtLeast', options.checkAtLeast ?? 0);
  const plan = model.faceting.plan(query, options);
  const select = model.select(options.select);
  const collapse = model.collapse(options.collapse);
  const matching: EnquireOptions = {
    weight: model.weighting(options.weighting),
    sort: model.sort(options.sortBy),
    collapse,
    percentCutoff: options.percentCutoff,
    weightCutoff: options.weightCutoff,
    refinements: plan?.refinements,
    spies: plan?.spies,
    decider,
  };
  // Finding one match past the page is what makes `moreMatches` exact.
  const checkAtLeast = Math.max(wanted, offset + limit + 1);
  return new Enquire(database, query, matching)
    .getMSet(offset, limit, { checkAtLeast, prefetch: select?.size !== 0, signal: options.signal })
    .then((mset) => new SearchResults({ model, select, collapse: collapse?.field, mset }, mset, plan, matching));
}

/** `refine` as the engine takes it. It stays apart from the query, whose filters would sway the reading of typed text. */
export function refinementsOf(model: SearchModel, query: Query, refine: unknown): EnquireOptions['refinements'] {
  return refine == null ? undefined : model.faceting.plan(query, { refine })?.refinements;
}

/** Every match, in the order of last write. */
export async function* allMatches(
  database: Database,
  model: SearchModel,
  query: Query,
  options: Pick<UncheckedOptions, 'refine' | 'select' | 'weighting' | 'signal'>,
): AsyncIterableIterator<Hit> {
  const select = model.select(options.select);
  const context = { model, select, collapse: undefined, mset: undefined };
  const weight = model.weighting(options.weighting);
  const enquire = new Enquire(database, query, { weight, refinements: refinementsOf(model, query, options.refine) });
  for await (const item of enquire.matches({ prefetch: select?.size !== 0, signal: options.signal })) {
    yield new Hit(item, context);
  }
}
