import { InvalidArgumentError } from 'xapling/core';
import { CALENDAR_UNITS } from 'xapling/facets';
import { checkedCount } from '../arguments.js';
import type { ScalarType } from '../model/definition.js';
import { describeValue } from '../model/errors.js';
import { readRanges } from './choice.js';
import { hasRanges, type FacetField } from './facet-field.js';
import type { FacetOptions, FacetRequest } from './types.js';

const FIELD_KEYS = ['separator', 'ranges', 'interval', 'subfacetOf', 'preferFor', 'neverFor'];
const REQUEST_KEYS = ['limit', 'sort', 'search', 'level', 'parent', 'ranges', 'interval', 'maxRanges'];

/** Past this, ranges are no longer a summary, and choosing them would take time that the caller did not mean. */
const MAX_RANGES = 1000;

function refuse(name: string, problem: string): never {
  throw new InvalidArgumentError(`The facet "${name}" ${problem}`);
}

function checkShared(name: string, type: ScalarType, given: FacetOptions | FacetRequest, keys: string[]): void {
  const unknown = Object.keys(given).find((key) => !keys.includes(key));
  if (unknown !== undefined) refuse(name, `has no option "${unknown}". Its options are: ${keys.join(', ')}.`);
  const { interval, ranges } = given;
  if (interval === undefined) return;
  if (type !== 'date') refuse(name, "has an interval, which only dates can have. Declare it with { type: 'date' }.");
  if (ranges !== undefined) refuse(name, 'has both ranges and an interval. Give only one of them.');
  if (!CALENDAR_UNITS.includes(interval)) {
    refuse(name, `has ${describeValue(interval)} as its interval. Use one of: ${CALENDAR_UNITS.join(', ')}.`);
  }
}

/** Throws `InvalidArgumentError` unless a field of this type can have these `FACET` options. */
export function checkFacetOptions(
  name: string,
  type: ScalarType,
  options: FacetOptions,
  facetNames: readonly string[],
): void {
  checkShared(name, type, options, FIELD_KEYS);
  const { separator, ranges, subfacetOf, preferFor = [], neverFor = [] } = options;
  if (separator !== undefined) {
    if (type !== 'string') refuse(name, 'has a separator, which only a facet of strings can have.');
    if (typeof separator !== 'string' || separator === '') {
      refuse(name, `has ${describeValue(separator)} as its separator. Give a string that is not empty.`);
    }
  }
  if (ranges !== undefined) readRanges({ name, type }, ranges);
  if (subfacetOf !== undefined && (subfacetOf === name || !facetNames.includes(subfacetOf))) {
    refuse(name, `is a sub-facet of "${subfacetOf}", which is not another FACET field.`);
  }
  for (const types of [preferFor, neverFor]) {
    if (!Array.isArray(types) || types.some((queryType) => typeof queryType !== 'string')) {
      refuse(name, `takes arrays of query types in preferFor and neverFor, not ${describeValue(types)}.`);
    }
  }
  const both = preferFor.find((queryType) => neverFor.includes(queryType));
  if (both !== undefined) refuse(name, `has the query type "${both}" in both preferFor and neverFor.`);
}

/** Throws `InvalidArgumentError` unless the facet can be listed in this way. */
export function checkRequest(field: FacetField, request: FacetRequest): void {
  const { name } = field;
  checkShared(name, field.type, request, REQUEST_KEYS);
  const { limit, sort = 'count', search = '', level, parent, maxRanges } = request;
  checkedCount(`The limit of the facet "${name}"`, limit);
  checkedCount(`The level of the facet "${name}"`, level);
  checkedCount(`The maxRanges of the facet "${name}"`, maxRanges, 1);
  if (sort !== 'count' && sort !== 'value') refuse(name, `sorts by "count" or "value", not ${describeValue(sort)}.`);
  if (typeof search !== 'string') refuse(name, `is searched with a string, not ${describeValue(search)}.`);
  if ((level !== undefined || parent !== undefined) && field.options.separator === undefined) {
    refuse(name, 'has no levels or parents. Declare it with a separator.');
  }
  if (parent !== undefined && typeof parent !== 'string') {
    refuse(name, `takes a path as parent, not ${describeValue(parent)}.`);
  }
  if (maxRanges !== undefined && !hasRanges(field)) refuse(name, 'holds no numbers or dates, so it has no ranges.');
  if (maxRanges !== undefined && maxRanges > MAX_RANGES) refuse(name, `can choose at most ${MAX_RANGES} ranges.`);
}
