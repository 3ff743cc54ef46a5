import type { Metric } from 'xapling/core';
import type { FacetOptions } from './facet-field.js';
import type { FreetextOptions } from './freetext-kind.js';

export type { FreetextOptions };

/** The type of one value of a field. */
export type ScalarType = 'string' | 'number' | 'date' | 'boolean';

/** A field's type. Every field takes one value or an array; `[]` says which to the compiler. */
export type FieldType = ScalarType | `${ScalarType}[]`;

/** The options of `SORTABLE`. */
export interface SortableOptions {
  /** Orders strings by this locale's collation, such as `'sv'`, and not by code unit. */
  readonly locale?: string;
}

/** The options of `VECTOR`. */
export interface VectorOptions {
  /** How many numbers each vector has. */
  readonly dimensions: number;
  /** `'cosine'` by default. */
  readonly metric?: Metric;
  /** The fields whose text the connection's `embed` function turns into the vector. */
  readonly from?: string | readonly string[];
}

/** What any field may state, whatever is done with it. */
export interface FieldOptions<Type extends FieldType = FieldType> {
  readonly type?: Type;
  /** `false` indexes the field without keeping its value. */
  readonly store?: boolean;
  /** For dates: the IANA zone in which days, months and years begin. UTC by default. */
  readonly timeZone?: string;
}

/** One field: its type, and the actions that say how it is indexed. With no action it is only stored. */
export interface FieldDefinition extends FieldOptions {
  /** Found by its words. */
  readonly INDEX_FREETEXT?: boolean | FreetextOptions;
  /** Found by its whole value, exactly as written. */
  readonly INDEX_EXACT?: boolean;
  /** Sorted on, and searched by range. */
  readonly SORTABLE?: boolean | SortableOptions;
  /** Counted, and refined on. */
  readonly FACET?: boolean | FacetOptions;
  /** Collapsed and grouped on. */
  readonly COLLAPSE?: boolean;
  /** A number from 0 up that `queryField(name)` gives as each document's weight. */
  readonly WEIGHT?: boolean;
  /** A place, `{ lat, lon }`, or an array of them: found within an area, and sorted and ranked by distance. */
  readonly GEO?: boolean;
  /** One vector, which `queryVector` finds the nearest of. */
  readonly VECTOR?: VectorOptions;
  /** Stored, as every field is unless it says `store: false`. */
  readonly STORE_CONTENT?: boolean;
}

/** A schema as plain JSON. It is what `defineSchema` takes, and what an index stores. */
export interface SchemaDefinition {
  /** The name of the index in its database. */
  readonly name: string;
  /** The property that holds the id: `'id'` by default. */
  readonly id?: string;
  /** By property name, or by dotted path for a property of a nested object. */
  readonly fields: Readonly<Record<string, FieldDefinition>>;
  /** The nested properties whose objects are kept apart, so that conditions can hold within one of them. */
  readonly scoped?: readonly string[];
}
