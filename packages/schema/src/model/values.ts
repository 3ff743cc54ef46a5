import type { Value } from 'xapling/core';
import { dateSpan } from './dates.js';
import type { FieldDefinition, ScalarType } from './definition.js';
import type { Scalar } from './types.js';

/** How a type is called in error messages. */
export const TYPE_NAMES: Readonly<Record<ScalarType, string>> = {
  string: 'strings',
  number: 'finite numbers',
  date: 'dates (a Date, or ISO 8601 text)',
  boolean: 'booleans',
};

/** The type of one value of a field, with `[]` taken away. */
export function scalarType({ type }: FieldDefinition): ScalarType {
  return (type?.replace('[]', '') ?? 'string') as ScalarType;
}

/** A value as slots and terms hold it: dates in milliseconds, booleans as 0 and 1. `undefined` for another type. */
export function encodeValue(type: ScalarType, value: unknown, timeZone?: string): Value | undefined {
  switch (type) {
    case 'string':
      return typeof value === 'string' ? value : undefined;
    case 'number':
      return Number.isFinite(value) ? (value as number) : undefined;
    case 'boolean':
      return typeof value === 'boolean' ? +value : undefined;
    case 'date':
      // A bare number could be seconds, milliseconds or a year, and a wrong guess would go unnoticed.
      return typeof value === 'number' ? undefined : dateSpan(value, timeZone)?.first;
  }
}

/** The inverse of `encodeValue`. */
export function decodeValue(type: ScalarType, value: Value): Scalar {
  if (type === 'date') return new Date(value);
  return type === 'boolean' ? value === 1 : value;
}

const DECIMAL = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i;
const BOOLEANS = new Map(Object.entries({ true: 1, yes: 1, 1: 1, false: 0, no: 0, 0: 0 }));

/**
 * The encoded values that a value in a query stands for, from `first` to `last`: they differ only for a day, month or
 * year. Text is read as the type, as in a query string. `undefined` if it is no such value.
 */
export function valueSpan(
  type: ScalarType,
  value: unknown,
  timeZone?: string,
): { readonly first: Value; readonly last: Value } | undefined {
  if (type === 'date') return dateSpan(value, timeZone);
  let encoded: Value | undefined;
  if (type === 'number' && typeof value === 'number') encoded = Number.isNaN(value) ? undefined : value;
  else if (typeof value !== 'string' || type === 'string') encoded = encodeValue(type, value);
  else if (type === 'number') encoded = DECIMAL.test(value) ? Number(value) : undefined;
  else encoded = BOOLEANS.get(value.toLowerCase());
  return encoded === undefined ? undefined : { first: encoded, last: encoded };
}
