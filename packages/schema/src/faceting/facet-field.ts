import type { Slot, Value } from 'xapling/core';
import { pathLevels } from 'xapling/facets';
import type { ScalarType } from '../model/definition.js';
import type { FacetOptions } from './types.js';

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
  readonly timeZone?: string | undefined;
}

/** What a hierarchy's terms and its slot both hold for these paths: each of them and its ancestors, once. */
export function facetEntry({ options }: FacetField, paths: readonly Value[]): { words: string[]; values: Value[] } {
  const { separator } = options;
  const levels = paths.flatMap((path) => (separator ? pathLevels(String(path), separator) : String(path)));
  const words = [...new Set(levels)];
  return { words, values: words };
}

/** Whether the facet's values are ordered quantities, which have ranges and statistics. */
export function hasRanges({ type }: Pick<FacetField, 'type'>): boolean {
  return type === 'number' || type === 'date';
}
