import type { DocumentId, Place, Query } from 'xapling/core';
import type { CalendarUnit, FacetNode, FacetValue, Range } from 'xapling/facets';

export type { FacetOptions } from '../model/facet-field.js';
export type { CalendarUnit, FacetNode, FacetValue, Range };

type Name<M> = keyof M & string;
type OneOrMore<T> = T | readonly T[];

/** A date may also be given as milliseconds or as text. Text such as `'2024-03'` stands for the whole period. */
type Point<V> = V extends Date ? Date | string | number : V extends number ? number : V;
type Ordered<V> = Extract<V, number | Date>;
type RangeOf<V> = [Ordered<V>] extends [never] ? never : Range<Point<Ordered<V>> | null | undefined>;

/** One thing to refine a facet to: a value, or a range of numbers or dates. A listed range can be passed as it is. */
export type FacetChoice<V> = unknown extends V ? unknown : Point<V> | RangeOf<V>;

/** What else `refine` takes: no value at all; for places, a ring; and for a scoped property, a query for one element. */
export type OtherChoice<V> =
  | { readonly missing: true }
  | (V extends Place ? Range & { readonly near: Place } : V extends Date ? never : V extends object ? Query : never)
  | (Date | string extends V ? Query | (Range & { readonly near: Place }) : never);

/** What `queryFacet` takes: a choice, or the two ends of a range as a pair or as text such as `'5,20'`. */
export type FacetQueryValue<V> =
  | FacetChoice<V>
  | OtherChoice<V>
  | (V extends number | Date ? readonly [Point<V> | null, Point<V> | null] | `${string},${string}` : never);

/** The choices made in each facet. They are joined by OR inside a field and by AND between fields. */
export type Refinements<M> = {
  readonly [F in Name<M>]?: OneOrMore<FacetChoice<M[F]> | OtherChoice<M[F]>> | null | undefined;
};

/** How one search lists one facet. */
export interface FacetRequest<V = unknown> {
  /** The most values to list, apart from selected ones. It overrides `maxFacetValues`. */
  readonly limit?: number | undefined;
  /** Largest count first (the default), or in the order of the values. */
  readonly sort?: 'count' | 'value' | undefined;
  /** The locale in whose order strings are sorted by value, in place of the facet's own. */
  readonly locale?: string | undefined;
  /** Lists only values with words that begin with these words, whatever the case and accents. */
  readonly search?: string | undefined;
  /** Lists only this level of a hierarchy, where 0 is the top. */
  readonly level?: number | undefined;
  /** Lists only the children of this path of a hierarchy. */
  readonly parent?: string | undefined;
  /** The ranges to count, or the edges between them. */
  readonly ranges?:
    | (unknown extends V ? readonly unknown[] : readonly FacetChoice<V extends Place ? number : Ordered<V>>[])
    | undefined;
  /** Groups dates by this unit of the calendar. */
  readonly interval?: CalendarUnit | undefined;
  /** The most ranges to choose automatically: 10 for numbers and 12 for dates by default. */
  readonly maxRanges?: number | undefined;
  /** Also counts the matches that have no value, as `missing`. */
  readonly missing?: boolean | undefined;
  /** Also lists the values that are in the index but in no match, with a count of 0. */
  readonly zero?: boolean | undefined;
  /** For places: the centre of the rings, whose `ranges` are in metres. */
  readonly near?: Place | undefined;
}

/** The options of `search` that concern facets. `M` maps each field to the type of its values. */
export interface FacetSearchOptions<M, K extends Name<M> = Name<M>> {
  /** The facets to count: `true` for all of them, their names, or a request for each. */
  readonly facets?: boolean | OneOrMore<K> | { readonly [F in K]?: boolean | FacetRequest<M[F]> } | undefined;
  /** Narrows the results. A field's own refinement is left out of its counts. */
  readonly refine?: Refinements<M> | undefined;
  /** The most values to list for each facet, apart from selected ones: 100 by default, or `Infinity`. */
  readonly maxFacetValues?: number | undefined;
  /** With `collapse`, facets count groups and not documents. */
  readonly countGroups?: boolean | undefined;
  /** Counts no facets but these. */
  readonly allowFacets?: OneOrMore<Name<M>> | undefined;
  /** Does not count these facets. */
  readonly denyFacets?: OneOrMore<Name<M>> | undefined;
  /** Counts a sub-facet only if the query or `refine` names a value of its parent, or if it is itself refined. */
  readonly useSubfacets?: boolean | undefined;
  /** Brings the facets' `preferFor` and `neverFor` into `suggestedFacets`. */
  readonly queryType?: string | undefined;
  /** The facet fields to count for `topTags`. */
  readonly tags?: OneOrMore<Name<M>> | undefined;
}

/** A range of a number or date facet, and how many matching documents have a value in it. */
export interface FacetRange<V = number> extends Range<V> {
  /** The name of a period of the calendar, such as `2024-03`. */
  readonly label?: string;
  readonly count: number;
  /** Whether the search is refined to exactly this range. */
  readonly selected: boolean;
}

/** A ring around a place, and how many matching documents have a place in it. Its ends are in metres. */
export interface FacetRing extends FacetRange {
  readonly near: Place;
}

/** The counts of a facet of places. */
export interface PlaceFacet {
  readonly ranges: FacetRing[];
  /** The rings in `refine`, whether or not they are among `ranges`. */
  readonly selectedRanges: FacetRing[];
  /** How many matches have no place, if the search asked for `missing`. */
  readonly missing?: number;
}

/** What a facet of any type says of all its values. */
export interface FacetTotals {
  /** How many different values the matches have, listed or not. */
  readonly distinct: number;
  /** How many matches have no value, if the search asked for `missing`. */
  readonly missing?: number;
}

/** The figures of a number or date facet. A document adds each of its distinct values once. */
export interface FacetStats<V = number> {
  /** `min`, `max` and `mean` are `undefined` if no matching document has a value. */
  readonly min: V | undefined;
  readonly max: V | undefined;
  readonly mean: V | undefined;
  /** For dates, it is in milliseconds. */
  readonly sum: number;
  readonly count: number;
}

/** The counts of a string or boolean facet. */
export interface ValueFacet<V = string> extends FacetTotals {
  /** Largest count first. A hierarchy lists the whole paths of all its levels. */
  readonly values: FacetValue<V>[];
  /** The nested form of a facet that has a `separator`. */
  readonly tree?: FacetNode[];
}

/** The counts of a number or date facet. */
export interface RangeFacet<V = number> extends FacetTotals {
  /** Largest count first. */
  readonly values: FacetValue<V>[];
  readonly stats: FacetStats<V>;
  /** The ranges that were given, or else ones that do not overlap and hold every value, in ascending order. */
  readonly ranges: FacetRange<V>[];
  /** The ranges in `refine`, whether or not they are among `ranges`. */
  readonly selectedRanges: FacetRange<V>[];
}

/** The counts of a facet whose type is not known at compile time. */
export interface AnyFacet
  extends
    ValueFacet<string | number | boolean | Date>,
    Partial<Omit<RangeFacet<number | Date>, 'values' | keyof FacetTotals>> {}

/** The counts of a facet whose values have the type `V`. */
export type FacetResult<V> = unknown extends V
  ? AnyFacet
  : [V] extends [Place]
    ? PlaceFacet
    : [V] extends [number] | [Date]
      ? RangeFacet<V extends number ? number : Date>
      : [Ordered<V>] extends [never]
        ? ValueFacet<V>
        : AnyFacet;

/** The counts of each facet that a search asked for. */
export type FacetResults<M, K extends Name<M> = Name<M>> = { readonly [F in K]: FacetResult<M[F]> };

/** A facet that is worth showing. `score` is how well it splits the results, in bits. */
export type SuggestedFacet<M> = {
  [F in Name<M>]: { readonly field: F; readonly score: number } & FacetResult<M[F]>;
}[Name<M>];

/** What `suggestedFacets` takes. */
export interface SuggestOptions<M> {
  /** The most facets to suggest: 5 by default. */
  readonly maxFacets?: number | undefined;
  /** Facets to include however poorly they split the results, even past `maxFacets`. */
  readonly required?: OneOrMore<Name<M>> | undefined;
}

/** What `searchFacet` takes. */
export interface FacetValueSearchOptions<M> extends Pick<FacetRequest, 'sort' | 'locale' | 'level' | 'parent'> {
  /** The most values to list, apart from selected ones that match: 10 by default. */
  readonly limit?: number | undefined;
  /** As for `search`: the searched facet's own refinement is left out of its counts. */
  readonly refine?: Refinements<M> | undefined;
  readonly signal?: AbortSignal | undefined;
}

/** A word or facet value that tells some documents from the rest of the index. */
export interface ExpandTerm<F extends string = string> {
  /** The field in which it weighs the most. */
  readonly field: F;
  /** A word as the documents spell it, in lower case, or a facet value. */
  readonly term: string;
  readonly weight: number;
}

/** What `significantTerms` takes. */
export interface SignificantTermsOptions<M> {
  /** The most terms to return: 10 by default, and 30 for a cloud. */
  readonly maxTerms?: number | undefined;
  /** Takes terms only from these free-text fields. */
  readonly allow?: OneOrMore<Name<M>> | undefined;
  /** Takes terms from every free-text field but these. */
  readonly deny?: OneOrMore<Name<M>> | undefined;
}

/** What `tagCloud` takes. */
export interface TagCloudOptions<M> extends SignificantTermsOptions<M> {
  /** Takes terms only from these fields, which may be string facets as well as free text. */
  readonly fields?: OneOrMore<Name<M>> | undefined;
  /** How many of the best matches to learn from: 10 for `expand` and 50 for a cloud by default. */
  readonly documents?: number | undefined;
  /** Whether the query's own words may be among the terms. By default they may not. */
  readonly includeQueryTerms?: boolean | undefined;
  /** @internal The ESet's k, for a cloud. With 0, repeats of a word and the length of its document do not count. */
  readonly k?: number | undefined;
}

/** What `expand` takes. */
export interface ExpandOptions<M> extends TagCloudOptions<M> {
  /** The documents that are known to be relevant, to learn from instead of the top hits. */
  readonly ids?: readonly DocumentId[] | undefined;
}

/** A term of a tag cloud. Its `weight` is on a logarithmic scale, from 0 for the lightest to 1 for the heaviest. */
export type CloudTag<F extends string = string> = ExpandTerm<F>;
