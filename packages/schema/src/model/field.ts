import { InvalidArgumentError, Query, type Value } from 'xapling/core';
import type { FacetField } from '../faceting/index.js';
import { fieldKey, TextField } from '../text/index.js';
import type { FieldDefinition, ScalarType } from './definition.js';
import { describeValue, FieldUsageError } from './errors.js';
import { TYPE_NAMES, valueSpan } from './values.js';

/** Which ends of a range are themselves outside it. */
export interface RangeOptions {
  readonly excludeBegin?: boolean;
  readonly excludeEnd?: boolean;
}

function optionsOf<Options extends object>(action: boolean | Options | undefined): Partial<Options> {
  return typeof action === 'object' ? action : {};
}

/**
 * One field of a schema, with the names under which the engine knows it. Those come from the field's name alone, so
 * writers that add different fields at the same time need not agree on anything.
 */
export class Field {
  readonly name: string;
  readonly definition: FieldDefinition;
  /** Its place in the schema's `fieldList`. */
  readonly index: number;
  /** The type of one value. It means nothing if `holdsJson`. */
  readonly type: ScalarType;
  /** It is only stored and states no type, so it may hold any JSON. */
  readonly holdsJson: boolean;
  readonly stored: boolean;
  readonly timeZone: string | undefined;

  readonly text: TextField | undefined;
  readonly allowFieldSpecific: boolean;
  readonly searchByDefault: boolean;
  readonly exact: boolean;
  readonly sortable: boolean;
  readonly locale: string | undefined;
  readonly collapse: boolean;
  readonly weight: boolean;
  readonly facet: FacetField | undefined;

  /** An exact term is this followed by `String(encoded value)`. */
  readonly exactPrefix: string;
  /** Whether exact terms are indexed: for `INDEX_EXACT`, and for flat facets of strings and booleans. */
  readonly hasTerms: boolean;
  /** The slot of the encoded values. */
  readonly slot: string;
  /** Whether the slot is filled: for `SORTABLE`, `COLLAPSE`, `WEIGHT`, flat facets, and exact dates, since a day is a range. */
  readonly hasValues: boolean;

  /** `definition` has been through `normaliseSchema`. */
  constructor(name: string, definition: FieldDefinition, index = 0) {
    const key = fieldKey(name);
    const freetext = optionsOf(definition.INDEX_FREETEXT);
    this.name = name;
    this.index = index;
    this.definition = definition;
    this.type = (definition.type?.replace('[]', '') ?? 'string') as ScalarType;
    this.holdsJson = definition.type === undefined;
    this.stored = definition.store !== false;
    this.timeZone = definition.timeZone;
    this.text = definition.INDEX_FREETEXT ? new TextField(name, freetext) : undefined;
    this.allowFieldSpecific = freetext.allowFieldSpecific !== false;
    this.searchByDefault = this.text !== undefined && freetext.searchByDefault !== false;
    this.exact = Boolean(definition.INDEX_EXACT);
    this.sortable = Boolean(definition.SORTABLE);
    this.locale = optionsOf(definition.SORTABLE).locale;
    this.collapse = Boolean(definition.COLLAPSE);
    this.weight = Boolean(definition.WEIGHT);
    this.exactPrefix = `${key}=`;
    this.slot = key;

    // A flat facet shares the field's terms and slot. A hierarchy also holds ancestors, so it has its own.
    const options = optionsOf(definition.FACET);
    const isFlatFacet = Boolean(definition.FACET) && options.separator === undefined;
    this.facet = definition.FACET
      ? {
          name,
          type: this.type,
          options,
          slot: isFlatFacet ? key : `${key}=`,
          prefix: isFlatFacet ? this.exactPrefix : `${key}#`,
          exactPrefix: this.exact ? this.exactPrefix : undefined,
          timeZone: this.timeZone,
        }
      : undefined;
    this.hasTerms = this.exact || (isFlatFacet && (this.type === 'string' || this.type === 'boolean'));
    this.hasValues =
      this.sortable || this.collapse || this.weight || isFlatFacet || (this.exact && this.type === 'date');
  }

  /** The encoded values that a value in a query stands for. Throws `InvalidArgumentError` if it is of another type. */
  span(value: unknown): { readonly first: Value; readonly last: Value } {
    const span = valueSpan(this.type, value, this.timeZone);
    if (span) return span;
    throw new InvalidArgumentError(`"${this.name}" holds ${TYPE_NAMES[this.type]}, not ${describeValue(value)}.`);
  }

  /** Matches documents that have this value, or one within this day, month or year. It adds no weight. */
  equals(value: unknown): Query {
    if (!this.hasTerms && !this.hasValues && !this.facet) {
      throw new FieldUsageError(this.name, `"${this.name}" cannot be searched by value. Declare it INDEX_EXACT.`);
    }
    const { first, last } = this.span(value);
    // A path of a hierarchy also stands for everything below it.
    if (this.facet?.options.separator !== undefined && !this.exact)
      return Query.scale(Query.term(this.facet.prefix + first), 0);
    if (this.hasTerms && first === last) return Query.scale(Query.term(this.exactPrefix + first), 0);
    return Query.valueRange(this.slot, first, last);
  }

  /** Matches documents with a value in the range. `null` leaves an end open, and a day, month or year is whole. */
  range(begin: unknown, end: unknown, { excludeBegin, excludeEnd }: RangeOptions = {}): Query {
    if (!this.hasValues) {
      throw new FieldUsageError(this.name, `"${this.name}" cannot be searched by range. Declare it SORTABLE.`);
    }
    const low = begin == null ? null : this.span(begin)[excludeBegin ? 'last' : 'first'];
    const high = end == null ? null : this.span(end)[excludeEnd ? 'first' : 'last'];
    return Query.valueRange(this.slot, low, high, { excludeBegin, excludeEnd, locale: this.locale });
  }
}
