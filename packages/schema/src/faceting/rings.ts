import { InvalidArgumentError, Query, type Place } from 'xapling/core';
import { checkPlace, describeValue, isRecord } from 'xapling/core/internal';
import { closeRange, type Range } from 'xapling/facets';
import { readChoice } from '../model/facet-choice.js';
import type { FacetField } from '../model/facet-field.js';

/** The places whose distance from `near`, in metres, is in a range. */
export interface Ring extends Range {
  readonly near: Place;
}

/** Checks a ring that a caller gave. */
export function readRing(name: string, given: unknown): Ring {
  if (!isRecord(given) || given.near === undefined) {
    throw new InvalidArgumentError(
      `"${name}" is refined to a ring such as { near: { lat, lon }, below: 5000 }, not to ${describeValue(given)}.`,
    );
  }
  const { near, ...range } = given;
  return { near: checkPlace('near', near as Place), ...(readChoice({ name, type: 'number' }, range) as Range) };
}

/** Matches the documents that are counted for a ring. */
export function ringQuery({ slot }: FacetField, ring: Ring): Query {
  const { min, max } = closeRange(ring);
  if (max < Math.max(0, min) || min === Infinity) return Query.matchNothing();
  return Query.within(slot, { ...ring.near, minRadius: Math.max(0, min), radius: max });
}
