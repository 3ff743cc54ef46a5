import { refuse } from '../argument.js';

/** Names a document for its whole life. The number `1` and the string `'1'` are different ids. */
export type DocumentId = string | number;

/** What a slot holds. Numbers order before strings, and strings by UTF-16 code unit. */
export type Value = string | number;

/** Names a column of values. `0` and `'0'` are the same slot; names that start with NUL are reserved. */
export type Slot = string | number;

/** The order of values in a slot: negative if `a` comes first. */
export function compareValues(a: Value, b: Value): number {
  if (typeof a !== typeof b) return typeof a === 'number' ? -1 : 1;
  return a < b ? -1 : a > b ? 1 : 0;
}

export function isValue(value: unknown): value is Value {
  return typeof value === 'string' || (typeof value === 'number' && !Number.isNaN(value));
}

export function checkId(id: unknown): DocumentId {
  if (typeof id === 'string' || Number.isFinite(id)) return id as DocumentId;
  return refuse('A document id', 'a string or a finite number', id);
}

export function checkSlot(slot: Slot): Slot {
  if (typeof slot === 'string' ? slot.charCodeAt(0) !== 0 : Number.isInteger(slot)) return slot;
  return refuse('A slot', 'a whole number or a name that does not start with NUL', slot);
}

/** The one spelling of a slot that the engine uses. */
export function slotName(slot: Slot): string {
  return String(checkSlot(slot));
}

/** Checks values for a slot, and returns them in order without repeats. */
export function slotValues(slot: Slot, values: Value | readonly Value[]): Value[] {
  const only: unknown = Array.isArray(values) && values.length === 1 ? values[0] : values;
  if (isValue(only)) return [only === 0 ? 0 : only];
  const list: readonly unknown[] = Array.isArray(values) ? values : [values];
  const checked = list.map((value): Value => {
    if (isValue(value)) return value === 0 ? 0 : value; // -0 would be a second zero
    return refuse(`A value of slot ${JSON.stringify(slot)}`, 'a string or a number', value);
  });
  return checked.length < 2 ? checked : [...new Set(checked)].sort(compareValues);
}
