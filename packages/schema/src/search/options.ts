import type { Place, Weight } from 'xapling/core';
import { optionReader } from 'xapling/core/internal';
import type { FacetSearchOptions } from '../faceting/index.js';
import type { Rule } from '../model/rules.js';
import type { AnyEntity, FieldName, FieldValues } from '../model/types.js';
import type { DiversityOptions } from '../similar/index.js';

/** A field to sort on, descending if it starts with `-`, `'relevance'`, or a field of places by distance. */
export type SortKey<T = AnyEntity> =
  FieldName<T> | `${'+' | '-'}${FieldName<T>}` | 'relevance' | { readonly field: FieldName<T>; readonly near: Place };

/** The name of a field, as the facet types want it. */
export type FacetName<T> = keyof FieldValues<T> & string;

/** What every way of getting hits takes. */
export interface HitOptions<T = AnyEntity> extends Pick<FacetSearchOptions<FieldValues<T>>, 'refine'> {
  /** The stored fields to put in each hit's entity. `[]` loads nothing, which is fastest. */
  readonly select?: readonly FieldName<T>[] | undefined;
  /** A scheme, or its name and parameters, such as `'bm25 1 0 1 0.5 0.5'`. */
  readonly weighting?: Weight | string | undefined;
  /** Stops the search with an `AbortedError`. */
  readonly signal?: AbortSignal | undefined;
}

/** The options of `search`. `K` is the facets that it counts. */
export interface SearchOptions<T = AnyEntity, K extends FacetName<T> = FacetName<T>>
  extends HitOptions<T>, Rule, FacetSearchOptions<FieldValues<T>, K> {
  /** The rank of the first hit: 0 by default. */
  readonly offset?: number | undefined;
  /** Goes on after an earlier page of the same search: that page's `next`. */
  readonly after?: string | undefined;
  /** `false` ignores the stored rule for the query's text. A text applies the rule for that text instead. */
  readonly rules?: boolean | string | undefined;
  /** The most hits to return: 10 by default. */
  readonly limit?: number | undefined;
  /** Ties fall to the next key, then to relevance, then to the order of last write. Missing values come last. */
  readonly sortBy?: SortKey<T> | readonly SortKey<T>[] | undefined;
  /** Keeps only the best hit for each value of a `COLLAPSE` field, or the best `max`. */
  readonly collapse?: FieldName<T> | { readonly field: FieldName<T>; readonly max?: number } | undefined;
  /** The total is exact if there are no more matches than this. `Infinity` or -1 always makes it exact. */
  readonly checkAtLeast?: number | undefined;
  /** From 0, which is off, to 1: how far a hit moves down for being a near-duplicate of one above it. */
  readonly diversity?: number | DiversityOptions<T> | undefined;
  /** Leaves out hits whose `percent` is lower. */
  readonly percentCutoff?: number | undefined;
  /** Leaves out hits whose `weight` is lower. */
  readonly weightCutoff?: number | undefined;
}

/** Search options as they arrive at run time, when the model's types have done all that they can. */
export type UncheckedOptions = Omit<SearchOptions, 'facets' | 'refine'> & {
  readonly facets?: unknown;
  readonly refine?: unknown;
};

/** Checks the names in the options of `search`. */
export const readSearchOptions = optionReader<SearchOptions>('search', {
  offset: 0,
  after: 0,
  pin: 0,
  hide: 0,
  rules: 0,
  countGroups: 0,
  limit: 0,
  sortBy: 0,
  collapse: 0,
  checkAtLeast: 0,
  diversity: 0,
  percentCutoff: 0,
  weightCutoff: 0,
  select: 0,
  weighting: 0,
  signal: 0,
  facets: 0,
  refine: 0,
  maxFacetValues: 0,
  allowFacets: 0,
  denyFacets: 0,
  useSubfacets: 0,
  queryType: 0,
  tags: 0,
});
