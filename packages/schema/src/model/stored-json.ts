import { describeValue } from 'xapling/core/internal';
import { setProperty } from './properties.js';

// Stored values are JSON in which a date is {"$": milliseconds}. A key of the user's that starts with $ gets another.

const MAX_DEPTH = 500;

/** Something that JSON cannot hold; the message says what it is. */
export class NotJson extends Error {}

/** A date as it is stored. */
export function storedDate(milliseconds: number): object {
  return { $: milliseconds };
}

/** A key of a nested object as it is stored. */
export function storedKey(key: string): string {
  return key.startsWith('$') ? `$${key}` : key;
}

/** A copy of `value` for `JSON.stringify`. Throws `NotJson` for anything that would not come back as it went in. */
export function toStoredJson(value: unknown, depth = 0): unknown {
  if (value == null || typeof value === 'string' || typeof value === 'boolean' || Number.isFinite(value)) return value;
  if (depth > MAX_DEPTH) throw new NotJson(`itself, or more than ${MAX_DEPTH} levels of nesting`);
  if (value instanceof Date && !Number.isNaN(+value)) return storedDate(+value);
  if (Array.isArray(value)) return value.map((item) => toStoredJson(item, depth + 1));
  if (Object.prototype.toString.call(value) !== '[object Object]') throw new NotJson(describeValue(value));
  const object = value as Record<string, unknown>;
  if (typeof object.toJSON === 'function') return toStoredJson(object.toJSON(), depth + 1);
  return Object.fromEntries(
    Object.entries(object).map(([key, item]) => [storedKey(key), toStoredJson(item, depth + 1)]),
  );
}

/** The inverse of `toStoredJson`. */
export function fromStoredJson(value: unknown): unknown {
  if (typeof value !== 'object' || value === null) return value;
  if (Array.isArray(value)) return value.map(fromStoredJson);
  if ('$' in value) return new Date(value.$ as number);
  const object = {};
  for (const [key, item] of Object.entries(value)) {
    setProperty(object, key.startsWith('$') ? key.slice(1) : key, fromStoredJson(item));
  }
  return object;
}
