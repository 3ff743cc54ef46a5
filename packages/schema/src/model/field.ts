import { InvalidArgumentError, Query, type Document, type Slot, type Value } from 'xapling/core';
import { describeValue } from 'xapling/core/internal';
import { fieldKey, type TextField } from '../text/index.js';
import type { FieldDefinition, ScalarType, SchemaDefinition } from './definition.js';
import { FieldUsageError } from './errors.js';
import type { FacetField } from './facet-field.js';
import { facetFieldOf } from './facet-kind.js';
import { optionsOf, type FieldKind, type LabelSink, type ValueCodec } from './field-kind.js';
import { textFieldOf } from './freetext-kind.js';
import { kindsOf } from './kinds.js';
import { ScalarCodec } from './scalar-kinds.js';
import { vectorFieldOf, type VectorField } from './vector-kind.js';
import { scopeOf } from './scope.js';
import { scalarType, TYPE_NAMES, valueSpan } from './values.js';

/** Which ends of a range are themselves outside it. */
export interface RangeOptions {
  readonly excludeBegin?: boolean;
  readonly excludeEnd?: boolean;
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
  readonly kinds: readonly FieldKind[];
  /** Reads its values, unless it `holdsJson`. */
  readonly codec: ValueCodec | undefined;
  /** Whether its values are strings, numbers, dates or booleans. */
  readonly isScalar: boolean;
  /** The type of one value, if `isScalar`. */
  readonly type: ScalarType;
  /** Whether a patch can change it. Otherwise the document has to be indexed again. */
  readonly isPatchable: boolean;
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
  readonly vector: VectorField | undefined;
  /** Whether it holds places. */
  readonly geo: boolean;
  /** The path of the scoped property that it lies in. */
  readonly scope: string | undefined;

  /** An exact term is this followed by `String(encoded value)`. */
  readonly exactPrefix: string;
  /** Whether exact terms are indexed: for `INDEX_EXACT`, and for flat facets of strings and booleans. */
  readonly hasTerms: boolean;
  /** The slot of the encoded values. */
  readonly slot: string;
  /** Whether the slot is filled: for `SORTABLE`, `COLLAPSE`, `WEIGHT`, flat facets, and exact dates, since a day is a range. */
  readonly hasValues: boolean;
  #slots: readonly Slot[] | undefined;

  /** `definition` and `schema` have been through `normaliseSchema`. `isDecorated` says that a class declared it. */
  constructor(name: string, definition: FieldDefinition, schema: SchemaDefinition, index = 0, isDecorated = false) {
    const freetext = optionsOf(definition.INDEX_FREETEXT);
    this.name = name;
    this.index = index;
    this.definition = definition;
    this.kinds = kindsOf(definition);
    this.isScalar = definition.type !== undefined;
    this.type = scalarType(definition);
    this.isPatchable = this.kinds.every((kind) => !kind.analyse);
    this.vector = definition.VECTOR ? vectorFieldOf(definition, name) : undefined;
    // The index holds a vector whole, so none is lost. For one, `store: false` only keeps it out of entities.
    this.stored = definition.store !== false || this.vector !== undefined;
    this.timeZone = definition.timeZone;
    this.text = definition.INDEX_FREETEXT ? textFieldOf(definition, name, schema) : undefined;
    // In a field of numbers, `year:1997` means the number and not the word.
    this.allowFieldSpecific = freetext.allowFieldSpecific !== false && this.type === 'string';
    this.searchByDefault = this.text !== undefined && freetext.searchByDefault !== false;
    this.exact = Boolean(definition.INDEX_EXACT);
    this.sortable = Boolean(definition.SORTABLE);
    this.locale = optionsOf(definition.SORTABLE).locale;
    this.collapse = Boolean(definition.COLLAPSE);
    this.weight = Boolean(definition.WEIGHT);
    this.slot = fieldKey(name);
    this.exactPrefix = `${this.slot}=`;
    const shared = this.kinds.map((kind) => kind.shares?.(definition));
    this.hasTerms = shared.some((parts) => parts?.terms);
    this.geo = Boolean(definition.GEO);
    this.scope = scopeOf(schema, name);
    this.facet = definition.FACET ? facetFieldOf(definition, name, this.scope) : undefined;
    // An element is tested by its values, since a term says only that the document has it.
    this.hasValues = shared.some((parts) => parts?.values) || (this.hasTerms && this.scope !== undefined);
    this.codec = this.isScalar ? new ScalarCodec(this, isDecorated) : this.kinds.at(0)?.codec?.(this);
    this.holdsJson = this.codec === undefined;
  }

  /** The slots that `label` writes. */
  get slots(): readonly Slot[] {
    if (this.#slots) return this.#slots;
    const slots: Slot[] = [];
    this.label({ addWords: () => undefined, setValue: (slot) => slots.push(slot) }, []);
    return (this.#slots = slots);
  }

  /** Adds everything that the field indexes to a new document. `values` come from its `codec`. */
  write(document: Document, values: readonly unknown[]): void {
    for (const kind of this.kinds) kind.analyse?.(document, this, values);
    this.label(document, values);
  }

  /** Writes the part of the field that a patch can replace. */
  label(sink: LabelSink, values: readonly unknown[]): void {
    if (this.hasTerms) {
      const words = this.type === 'string' ? (values as string[]) : values.map(String);
      sink.addWords({ prefix: this.exactPrefix, words, wdf: 0 });
    }
    if (this.hasValues) sink.setValue(this.slot, values as Value[]);
    for (const kind of this.kinds) kind.label?.(sink, this, values);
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
      throw new FieldUsageError(this.name, `"${this.name}" cannot be searched by value. ${this.#mend('INDEX_EXACT')}`);
    }
    const { first, last } = this.span(value);
    for (const kind of this.kinds) {
      const own = kind.equals?.(this, first);
      if (own) return own;
    }
    if (this.hasTerms && first === last) return Query.scale(Query.term(this.exactPrefix + first), 0);
    return Query.valueRange(this.slot, first, last);
  }

  /** Matches documents that have any value. A text has one if it has a word. */
  present(): Query {
    const slot = this.slots.at(0) ?? (this.hasTerms ? undefined : this.text?.lengthSlot);
    if (slot !== undefined) return Query.valueRange(slot, null, null);
    if (this.hasTerms) return Query.scale(Query.wildcard(this.exactPrefix, { combiner: 'or' }), 0);
    throw new FieldUsageError(this.name, `"${this.name}" cannot be searched by value. Declare it SORTABLE or FACET.`);
  }

  /** Matches documents with a value in the range. `null` leaves an end open, and a day, month or year is whole. */
  range(begin: unknown, end: unknown, { excludeBegin, excludeEnd }: RangeOptions = {}): Query {
    if (!this.hasValues) {
      throw new FieldUsageError(this.name, `"${this.name}" cannot be searched by range. ${this.#mend('SORTABLE')}`);
    }
    const low = begin == null ? null : this.span(begin)[excludeBegin ? 'last' : 'first'];
    const high = end == null ? null : this.span(end)[excludeEnd ? 'first' : 'last'];
    return Query.valueRange(this.slot, low, high, { excludeBegin, excludeEnd, locale: this.locale });
  }

  /** What to do about a query that needs an action which the field lacks. */
  #mend(action: string): string {
    if (this.geo) return 'Use queryWithin for places.';
    return this.vector ? 'Use queryVector for vectors.' : `Declare it ${action}.`;
  }
}
