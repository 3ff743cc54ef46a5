import { FixedWeightPostingSource, Query, type NestedNode } from 'xapling/core';
import { internalsOf, withPins, type PinnedQuery } from 'xapling/internal';
import { RequestError, shown } from '../request-error.js';
import { Conditions, not, type Comparison } from './conditions.js';
import type { RequestContext } from './context.js';
import { parseFilterString } from './filter-string.js';
import { readGeo, type GeoSearch } from './geo.js';
import { refuse, type Parameters } from './parameters.js';
import { ScopedFilters, type ScopedCondition } from './scoped-filters.js';

/** What the filter parameters of one request come to. */
export interface Filters {
  /** The matches of a query that pass them, with the weight of any optional filters added. */
  apply(query: Query): Query;
  /** What a document must match, or `undefined` if the request filters nothing. */
  readonly required: Query | undefined;
  /** For each field, the values that the widgets have selected. */
  readonly selected: ReadonlyMap<string, readonly string[]>;
  /** For each scoped property that is filtered, what one of its elements has to match. */
  readonly elements: ReadonlyMap<string, NestedNode>;
  readonly geo: GeoSearch | undefined;
}

export const FILTER_PARAMETERS = ['filters', 'facetFilters', 'numericFilters', 'tagFilters', 'optionalFilters'];

/** What each point of an optional filter's score weighs. It is above any usual weight of text, so it comes first. */
const POINT = 1000;
const COMPARED = /^(.*[^<>=!])(<=|>=|!=|<|>|=)([^<>=!]+)$/s;
const SCORED = /^(.*)<score=(\d{1,6})>$/s;

/** The outer list is joined by AND, and each inner list by OR. */
function groupsOf(request: Parameters, name: string): string[][] {
  const given = request.raw(name) ?? [];
  const groups = (Array.isArray(given) ? given : [given]).map((group: unknown) => [group].flat());
  const wrong = groups.flat().findIndex((item) => typeof item !== 'string');
  if (wrong >= 0) refuse(`Each of ${name}`, 'a string or an array of strings', groups.flat()[wrong]);
  return (groups as string[][]).map((group) => group.filter((item) => item !== '')).filter(({ length }) => length > 0);
}

/** `name:value` splits at its first colon, unless only a later one ends the name of a field. */
function split(filter: string, conditions: Conditions): [name: string, value: string] {
  const colons = Array.from(filter.slice(0, 256).matchAll(/:/g), ({ index }) => index);
  const at = colons.find((index) => conditions.knows(filter.slice(0, index))) ?? filter.indexOf(':');
  if (at >= 0) return [filter.slice(0, at), filter.slice(at + 1)];
  throw new RequestError('FILTER_SYNTAX', `The filter ${shown(filter)} is not of the form "field:value".`);
}

/** A minus before the value excludes it, and `\-` is a minus that belongs to the value. */
function facetFilter(filter: string, conditions: Conditions): Query {
  const [name, value] = split(filter, conditions);
  const literal = (text: string): string => text.replace(/^\\-/, '-');
  if (value.startsWith('-')) return not(conditions.equals(name, literal(value.slice(1))));
  return conditions.select(name, literal(value));
}

function numericFilter(filter: string, conditions: Conditions): Query {
  const compared = COMPARED.exec(filter);
  if (compared) return conditions.compare(compared[1].trim(), compared[2] as Comparison, compared[3].trim());
  const at = filter.indexOf(':');
  const ends = filter.slice(at + 1).split(' TO ');
  if (at > 0 && ends.length === 2)
    return conditions.between(filter.slice(0, at).trim(), ends[0].trim(), ends[1].trim());
  throw new RequestError('FILTER_SYNTAX', `The filter ${shown(filter)} is not like "price>=5" or "price:5 TO 20".`);
}

function optionalFilter(filter: string, conditions: Conditions): Query {
  const [, condition = filter, score = 1] = SCORED.exec(filter) ?? [];
  return Query.source(new FixedWeightPostingSource(POINT * Number(score))).filter(facetFilter(condition, conditions));
}

export function readFilters(request: Parameters, context: RequestContext): Filters {
  const conditions = new Conditions(context);
  const read = (name: string, one: (filter: string, conditions: Conditions) => Query): ScopedCondition[] =>
    groupsOf(request, name).map((group) =>
      conditions.one(() => Query.or(group.map((filter) => one(filter, conditions)))),
    );
  if (groupsOf(request, 'tagFilters').length > 0) {
    throw new RequestError('UNSUPPORTED_PARAMETER', 'tagFilters is not supported. Use facetFilters on a facet.');
  }
  const geo = readGeo(request, context);
  const { required, elements } = new ScopedFilters(
    [
      ...read('facetFilters', facetFilter),
      ...read('numericFilters', numericFilter),
      conditions.one(() => parseFilterString(request.text('filters') ?? '', conditions)),
      ...(geo?.filters.map((query) => ({ query, scopes: new Set([context.attributes.place!.scope]) })) ?? []),
    ],
    context,
  );
  const selected = new Map(conditions.selected);
  const optional = Query.or(read('optionalFilters', optionalFilter).map(({ query }) => query));
  return {
    apply: (query) => (required.length > 0 ? query.filter(Query.and(required)) : query).adjust(optional),
    required: required.length > 0 ? Query.and(required) : undefined,
    selected,
    elements,
    geo,
  };
}

/** Applies the stored rule for the typed text, unless the request has `enableRules: false`. */
export function applyRule(request: Parameters, query: Query, text: string, { conn }: RequestContext): PinnedQuery {
  return withPins(internalsOf(conn).index, query, { rules: request.choice('enableRules', [true, false]) && text });
}
