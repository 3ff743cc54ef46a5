// The kinds that need no more than the terms and the slot that a field's kinds share, and how scalars are read.
import type { Value } from 'xapling/core';
import { describeValue } from 'xapling/core/internal';
import type { Field } from './field.js';
import { LOCALE } from './settings.js';
import { storedDate } from './stored-json.js';
import { encodeValue, scalarType, TYPE_NAMES } from './values.js';
import { WrongValue, type FieldKind, type ValueCodec } from './field-kind.js';

/** Finds a field by its whole value. A day is a range of instants, so dates need their slot too. */
export const INDEX_EXACT: FieldKind<Value> = {
  decorator: 'IndexExact',
  settings: {},
  shares: (definition) => ({ terms: true, values: scalarType(definition) === 'date' }),
};

/** Sorts on a field, and searches it by range. */
export const SORTABLE: FieldKind<Value> = {
  decorator: 'Sortable',
  settings: { locale: LOCALE },
  check(definition) {
    if (typeof definition.SORTABLE === 'object' && scalarType(definition) !== 'string') {
      throw new Error(`locale orders strings, but the type is ${definition.type}.`);
    }
  },
  shares: () => ({ values: true }),
};

/** Collapses and groups on a field. */
export const COLLAPSE: FieldKind<Value> = { decorator: 'Collapse', settings: {}, shares: () => ({ values: true }) };

/** Makes a field's number the document's weight. */
export const WEIGHT: FieldKind<Value> = {
  decorator: 'Weight',
  settings: {},
  defaultType: 'number',
  check({ type }) {
    if (type !== 'number') throw new Error(`WEIGHT needs one number, but the type is ${type}.`);
  },
  shares: () => ({ values: true }),
};

/** How to declare a field so that it takes `value`, if some type would. */
function mend(field: Field, value: unknown, isDecorated: boolean): string {
  const type = value instanceof Date ? 'date' : typeof value;
  const fits = Object.hasOwn(TYPE_NAMES, type) && type !== field.type && type !== 'string';
  if (!fits || field.text || field.weight) return 'Convert the value.';
  if (!isDecorated) return `Declare it with type: '${type}'.`;
  const kind = field.kinds.find((one) => one !== INDEX_EXACT && one !== COLLAPSE) ?? field.kinds.at(0);
  return `Declare it with @${kind?.decorator ?? 'StoreContent'}({ type: '${type}' }).`;
}

/** Reads strings, numbers, dates and booleans. `isDecorated` says in which words an error suggests another type. */
export class ScalarCodec implements ValueCodec<Value> {
  readonly holds: string;
  readonly #field: Field;
  readonly #isDecorated: boolean;

  constructor(field: Field, isDecorated: boolean) {
    this.holds = TYPE_NAMES[field.type];
    this.#field = field;
    this.#isDecorated = isDecorated;
  }

  isList(value: unknown): value is readonly unknown[] {
    return Array.isArray(value) && !this.#field.weight;
  }

  encode(value: unknown): Value {
    const field = this.#field;
    const encoded = encodeValue(field.type, value, field.timeZone);
    if (encoded === undefined) {
      const problem = `is ${describeValue(value)}, but the field holds ${this.holds}.`;
      throw new WrongValue(`${problem} ${mend(field, value, this.#isDecorated)}`);
    }
    if (field.weight && (encoded as number) < 0) {
      throw new WrongValue(`is ${encoded}, but a weight cannot be negative. Shift it to start at 0.`);
    }
    return encoded;
  }

  stored(value: unknown, encoded: Value): unknown {
    return this.#field.type === 'date' ? storedDate(encoded as number) : value;
  }
}
