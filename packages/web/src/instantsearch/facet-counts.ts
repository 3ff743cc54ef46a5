import type { Query, Value } from 'xapling/core';
import { comparatorFor } from 'xapling/core/internal';
import { listValues, numberStats, numberTotals, pathLevels, type FacetValue } from 'xapling/facets';
import type { SearchResponse } from '../protocol.js';
import { isNumeric, type Attributes } from './attributes.js';
import type { RequestContext } from './context.js';
import { countable, CountedAttribute, countValues } from './counted-attribute.js';
import type { Filters } from './filters.js';
import type { Parameters } from './parameters.js';

const DEFAULT_VALUES = 100;
/** The most levels of a hierarchy that `*` stands for. */
const MOST_LEVELS = 10;

type Counts = Pick<SearchResponse, 'facets' | 'facets_stats' | 'renderingContent'>;

function statsOf({ spy }: CountedAttribute): Counts['facets_stats'][string] {
  const [{ min, max }, { sum, mean }] = [numberStats(spy), numberTotals(spy)];
  return { min: min!, max: max!, avg: mean!, sum };
}

/** The top values, with those that are selected and, in a hierarchy, the top children of the selected path. */
function listed(
  counted: CountedAttribute,
  chosen: readonly string[],
  listing: { limit: number; sort: 'count' | 'value' },
): FacetValue[] {
  const { separator, level, facet } = counted.attribute;
  const compare = facet?.locale === undefined ? undefined : comparatorFor(facet.locale);
  const list = (accept: (value: Value) => boolean, limit = listing.limit): FacetValue[] =>
    listValues(counted.spy, { ...listing, limit, compare, accept: (value) => counted.lists(value) && accept(value) });
  const top = list(() => true);
  if (chosen.length === 0 || top.length < listing.limit) return top;
  const keys = chosen.map((text) => counted.keyOf(text));
  const kept = new Set(separator === undefined ? keys : keys.flatMap((path) => pathLevels(path, separator)));
  return [
    ...top,
    ...(level ? list((value) => kept.has(pathLevels(String(value), separator!).at(-2)!)) : []),
    ...list((value) => kept.has(typeof value === 'string' ? value : counted.textOf(value)), Infinity),
  ];
}

/** The levels that a hierarchy has among the matches, each as an attribute of its own. */
function levelsOf({ attribute, spy }: CountedAttribute, attributes: Attributes): CountedAttribute[] {
  const { name, separator, level } = attribute;
  if (separator === undefined || level !== undefined) return [];
  const depth = spy
    .tally()
    .values.reduce<number>((most, path) => Math.max(most, pathLevels(String(path), separator).length), 1);
  return Array.from(
    { length: Math.min(depth, MOST_LEVELS) },
    (_, i) => new CountedAttribute(attributes.find(`${name}.lvl${i}`)!, spy),
  );
}

/**
 * Counts under all of a request's filters. For multi-select, the widgets send another request without a facet's own.
 * `*` stands for the facets. `dynamicWidgets` sends it with `maxValuesPerFacet`, and then it also stands for the levels
 * of hierarchies and for sortable numbers, which menus and range widgets look for among the facets.
 */
export async function countFacets(
  request: Parameters,
  query: Query,
  filters: Filters,
  context: RequestContext,
  groupedBy: string | undefined,
): Promise<Counts> {
  const { attributes, limits } = context;
  const names = request.names('facets') ?? [];
  const wanted = names.flatMap((name) =>
    name === '*' ? attributes.all.filter(({ slot }) => slot !== undefined) : countable(name, context),
  );
  const listing = {
    limit: request.count('maxValuesPerFacet', limits.facetValues) ?? Math.min(DEFAULT_VALUES, limits.facetValues),
    sort: request.choice('sortFacetValuesBy', ['count', 'alpha']) === 'alpha' ? 'value' : 'count',
  } as const;
  const own = await countValues(query, wanted, filters, context, groupedBy);
  const forWidgets = names.includes('*') && request.raw('maxValuesPerFacet') !== undefined;
  const shown = forWidgets
    ? own.flatMap((one) => [one, ...levelsOf(one, attributes)])
    : own.filter(({ attribute }) => attribute.isFacet || names.includes(attribute.name));
  const facets = shown.map((one) => {
    context.checkTime();
    const values = listed(one, filters.selected.get(one.attribute.field) ?? [], listing);
    return [one.attribute.name, Object.fromEntries(values.map(({ value, count }) => [one.textOf(value), count]))];
  });
  const stats = own.flatMap((one) =>
    isNumeric(one.attribute) && one.spy.tally().values.length > 0 ? [[one.attribute.name, statsOf(one)]] : [],
  );
  const order = [...new Set(shown.flatMap(({ attribute }) => (attribute.level ? [] : attribute.name)))];
  return {
    facets: Object.fromEntries(facets),
    facets_stats: Object.fromEntries(stats),
    ...(names.includes('*') && { renderingContent: { facetOrdering: { facets: { order } } } }),
  };
}
