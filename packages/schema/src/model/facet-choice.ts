import { InvalidArgumentError, Query, type Value } from 'xapling/core';
import { describeValue, isRecord } from 'xapling/core/internal';
import { rangeQuery, type Range } from 'xapling/facets';
import { TYPE_NAMES, valueSpan } from './values.js';
import { facetKey, hasRanges, type FacetField } from './facet-field.js';

/** An encoded value, or a range of them. */
export type Choice = Value | Range;

/** What it takes to read a value of a facet. */
export type ValueReading = Pick<FacetField, 'name' | 'type' | 'timeZone'>;

/** Which end of a period such as `2024-03` each end of a range takes, so that the period is wholly in or wholly out. */
const ENDS = { min: 'first', max: 'last', above: 'last', below: 'first' } as const;

/** What a listed range has besides its ends. It is ignored, so that the range can be passed back as it is. */
const LISTED = new Set(['count', 'selected', 'label']);

function spanOf({ name, type, timeZone }: ValueReading, value: unknown): { first: Value; last: Value } {
  const span = valueSpan(type, value, timeZone);
  if (span) return span;
  throw new InvalidArgumentError(`The facet "${name}" holds ${TYPE_NAMES[type]}, not ${describeValue(value)}.`);
}

function readRange(field: ValueReading, given: Record<string, unknown>): Range {
  const range: { -readonly [End in keyof Range]: number } = {};
  for (const [key, value] of Object.entries(given)) {
    if (Object.hasOwn(ENDS, key)) {
      const end = key as keyof Range;
      if (value != null) range[end] = spanOf(field, value)[ENDS[end]] as number;
    } else if (!LISTED.has(key)) {
      throw new InvalidArgumentError(`A range of "${field.name}" has no "${key}". Use min, max, above or below.`);
    }
  }
  return range;
}

/** Encodes a value or a range that a caller gave. A day, month or year becomes a range. */
export function readChoice(field: ValueReading, given: unknown): Choice {
  if (hasRanges(field) && isRecord(given)) return readRange(field, given);
  const { first, last } = spanOf(field, given);
  if (first !== last) return { min: first as number, max: last as number };
  return first === 0 ? 0 : first; // the index holds no -0
}

/** Encodes a list of ranges, or a list of edges, which stands for the ranges below, between and above them. */
export function readRanges(field: ValueReading, given: unknown): Range[] {
  if (!hasRanges(field)) {
    throw new InvalidArgumentError(`The facet "${field.name}" holds ${TYPE_NAMES[field.type]}, so it has no ranges.`);
  }
  if (!Array.isArray(given)) {
    throw new InvalidArgumentError(`The ranges of "${field.name}" are an array, not ${describeValue(given)}.`);
  }
  if (given.every(isRecord)) return given.map((range) => readRange(field, range));

  const edges = given.map((edge) => spanOf(field, edge).first as number);
  if (edges.some((edge, i) => i > 0 && edge <= edges[i - 1])) {
    throw new InvalidArgumentError(`The edges between the ranges of "${field.name}" must ascend.`);
  }
  const from = edges.map((min, i) => (i + 1 < edges.length ? { min, below: edges[i + 1] } : { min }));
  return [{ below: edges[0] }, ...from];
}

/** Matches the documents that are counted for a choice. */
export function choiceQuery(field: FacetField, choice: Choice): Query {
  if (typeof choice === 'object') return rangeQuery(field.slot, choice);
  return hasRanges(field)
    ? Query.valueRange(field.slot, choice, choice)
    : Query.term(field.prefix + facetKey(field, choice));
}
