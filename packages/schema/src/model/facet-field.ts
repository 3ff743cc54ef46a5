import type { Slot, Value } from 'xapling/core';
import type { CalendarUnit, Range } from 'xapling/facets';
import type { ScalarType } from './definition.js';

/** What `FACET` and `@Facet` take. Only a change of `separator` or `fold` needs the documents to be indexed again. */
export interface FacetOptions {
  /** Makes a string facet a hierarchy: with `'/'`, the value `books/fantasy` also counts under `books`. */
  readonly separator?: string;
  /** Counts strings that differ only in case, or in how their accents are encoded, as one value. */
  readonly fold?: boolean;
  /** Lists values that are sorted by value in this locale's order. By default it is that of `SORTABLE`, if any. */
  readonly locale?: string;
  /** The ranges of a number or date facet, or the edges between them. By default they are chosen for each search. */
  readonly ranges?: readonly (number | string)[] | readonly Range<number | string>[];
  /** Groups a date facet by this unit of the calendar. */
  readonly interval?: CalendarUnit;
  /** With `useSubfacets`, this facet is counted only when the search names a value of that one. */
  readonly subfacetOf?: string;
  /** The query types for which this facet is suggested before the others. */
  readonly preferFor?: readonly string[];
  /** The query types for which this facet is never suggested. */
  readonly neverFor?: readonly string[];
}

/** A `FACET` field, with the names under which the engine knows it. */
export interface FacetField {
  readonly name: string;
  readonly type: ScalarType;
  readonly options: FacetOptions;
  /** Holds the encoded values, which are what is counted. */
  readonly slot: Slot;
  /** A string or boolean facet also has a term for each encoded value, since a posting list is the quicker filter. */
  readonly prefix: string;
  /** The prefix of the field's `INDEX_EXACT` terms, if it has those. */
  readonly exactPrefix?: string | undefined;
  /** For a folded facet, holds the values as they were written. */
  readonly writtenSlot?: Slot | undefined;
  readonly locale?: string | undefined;
  readonly timeZone?: string | undefined;
  /** Whether the slot holds places, whose distances are what is counted. */
  readonly isPlace?: boolean;
  /** The path of the scoped property that it lies in. */
  readonly scope?: string | undefined;
}

/** The value under which a facet counts an encoded value. Only `fold` makes it another. */
export function facetKey({ options }: Pick<FacetField, 'options'>, value: Value): Value {
  if (!options.fold || typeof value !== 'string') return value;
  // Going through upper case joins what lower case alone leaves apart, such as ß and ss.
  return value.trim().normalize('NFD').toLowerCase().toUpperCase().toLowerCase().normalize('NFC');
}

/** Whether the facet's values are ordered quantities, which have ranges and statistics. */
export function hasRanges({ type }: Pick<FacetField, 'type'>): boolean {
  return type === 'number' || type === 'date';
}
