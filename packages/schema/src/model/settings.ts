import { describeValue, isRecord } from 'xapling/core/internal';
import { SchemaError } from './errors.js';

/** What one setting of a definition has to be, in words and as a test. */
export type Check = readonly [expected: string, test: (value: unknown) => boolean];

/** The settings that one object of a definition may have. */
export type Settings = Readonly<Record<string, Check>>;

/** A setting that is on or off. */
export const BOOLEAN: Check = ['true or false', (value: unknown): boolean => typeof value === 'boolean'];

/** A setting that is a name. */
export const STRING: Check = [
  'a string that is not empty',
  (value: unknown): boolean => typeof value === 'string' && value !== '',
];

/** A setting that names a collation. */
export const LOCALE: Check = [
  'a known locale such as "sv"',
  (value: unknown): boolean => {
    try {
      return typeof value === 'string' && Intl.Collator.supportedLocalesOf(value).length > 0;
    } catch {
      return false;
    }
  },
];

/** Checks an object's keys, and returns those that have a value in one fixed order. */
export function readSettings(place: string, object: unknown, settings: Settings): Record<string, unknown> {
  if (!isRecord(object)) throw new SchemaError(`${place} is described by an object, not ${describeValue(object)}.`);
  for (const [key, value] of Object.entries(object)) {
    if (value === undefined) continue;
    if (!Object.hasOwn(settings, key)) {
      const known = Object.keys(settings).join(', ') || 'none';
      throw new SchemaError(`${place} has no setting "${key}". Its settings are: ${known}.`);
    }
    const [expected, test] = settings[key];
    if (!test(value)) throw new SchemaError(`${place}: ${key} is ${expected}, not ${describeValue(value)}.`);
  }
  return Object.fromEntries(
    Object.keys(settings).flatMap((key) => (object[key] === undefined ? [] : [[key, object[key]]])),
  );
}
