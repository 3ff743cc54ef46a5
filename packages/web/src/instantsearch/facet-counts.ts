import { BoolWeight, Enquire, ValueCountMatchSpy, type Query, type Value } from 'xapling/core';
import { listValues, pathLevels, type FacetValue } from 'xapling/facets';
import type { SearchResponse } from '../protocol.js';
import { isNumeric, type Attribute } from './attributes.js';
import type { Context } from './context.js';
import type { Filters } from './filters.js';
import type { Parameters } from './parameters.js';

const DEFAULT_VALUES = 100;
const UNWEIGHTED = new BoolWeight();

type Counts = Pick<SearchResponse, 'facets' | 'facets_stats'>;

/** A counted value as the protocol writes it. A date stays in milliseconds, which is what range widgets take. */
export function textOf({ type }: Attribute, value: Value): string {
  return type === 'boolean' ? String(value === 1) : String(value);
}

export function countable(name: string, { attributes }: Context): Attribute {
  return attributes.get(name, 'counted', ({ slot }) => slot !== undefined);
}

/** Whether a value belongs to the attribute, which may be one level of a hierarchy. */
export function isOnLevel({ level, separator }: Attribute, value: Value): boolean {
  return level === undefined || pathLevels(String(value), separator!).length === level + 1;
}

/** One spy for each attribute, all filled by one match. The levels of a hierarchy share theirs. */
export async function countValues(
  query: Query,
  counted: readonly Attribute[],
  { conn }: Context,
): Promise<ValueCountMatchSpy[]> {
  const spies = new Map(counted.map(({ slot }) => [slot, new ValueCountMatchSpy(slot!)]));
  if (spies.size > 0)
    await new Enquire(conn.database, query, { weight: UNWEIGHTED, spies: [...spies.values()] }).count();
  return counted.map(({ slot }) => spies.get(slot)!);
}

function statsOf(spy: ValueCountMatchSpy): Counts['facets_stats'][string] {
  const { values, counts } = spy.tally();
  let [min, max, sum, total] = [Infinity, -Infinity, 0, 0];
  for (let i = 0; i < values.length; i++) {
    const value = values[i] as number;
    min = Math.min(min, value);
    max = Math.max(max, value);
    sum += value * counts[i];
    total += counts[i];
  }
  return { min, max, avg: sum / total, sum };
}

/** The top values, with those that are selected and, in a hierarchy, the top children of the selected path. */
function listed(
  attribute: Attribute,
  spy: ValueCountMatchSpy,
  chosen: readonly string[],
  listing: { limit: number; sort: 'count' | 'value' },
): FacetValue[] {
  const list = (accept?: (value: Value) => boolean, limit = listing.limit): FacetValue[] =>
    listValues(spy, { ...listing, limit, accept });
  const { separator, level } = attribute;
  const top = list(level === undefined ? undefined : (value): boolean => isOnLevel(attribute, value));
  if (chosen.length === 0 || top.length < listing.limit) return top;
  const kept = new Set(separator === undefined ? chosen : chosen.flatMap((path) => pathLevels(path, separator)));
  const isChild = (value: Value): boolean => kept.has(pathLevels(String(value), separator!).at(-2)!);
  return [
    ...top,
    ...(level ? list((value) => isOnLevel(attribute, value) && isChild(value)) : []),
    ...list((value) => kept.has(textOf(attribute, value)) && isOnLevel(attribute, value), Infinity),
  ];
}

/** Counts under all of a request's filters. For multi-select, the widgets send another request without a facet's own. */
export async function countFacets(
  request: Parameters,
  query: Query,
  { selected }: Filters,
  context: Context,
): Promise<Counts> {
  const { attributes, limits } = context;
  const counted = (request.names('facets') ?? []).flatMap((name) =>
    name === '*' ? attributes.all.filter(({ isFacet }) => isFacet) : countable(name, context),
  );
  const listing = {
    limit: request.count('maxValuesPerFacet', limits.facetValues) ?? Math.min(DEFAULT_VALUES, limits.facetValues),
    sort: request.choice('sortFacetValuesBy', ['count', 'alpha']) === 'alpha' ? 'value' : 'count',
  } as const;
  const spies = await countValues(query, counted, context);
  const facets = counted.map((attribute, i) => {
    context.checkTime();
    const values = listed(attribute, spies[i], selected.get(attribute.field) ?? [], listing);
    return [attribute.name, Object.fromEntries(values.map(({ value, count }) => [textOf(attribute, value), count]))];
  });
  const stats = counted.flatMap((attribute, i) =>
    isNumeric(attribute) && spies[i].tally().values.length > 0 ? [[attribute.name, statsOf(spies[i])]] : [],
  );
  return { facets: Object.fromEntries(facets), facets_stats: Object.fromEntries(stats) };
}
