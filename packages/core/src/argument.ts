// Checks of what callers pass. Each returns the value, or throws an error that names it and what was expected.
import { InvalidArgumentError } from './errors.js';

/** Shows a value in a message without running any code of its own. */
export function show(value: unknown): string {
  if (typeof value === 'string') return JSON.stringify(value.length > 40 ? `${value.slice(0, 40)}…` : value);
  if (typeof value === 'function') return 'a function';
  if (typeof value === 'object' && value !== null) return Array.isArray(value) ? 'an array' : 'an object';
  return String(value);
}

/** Shows a value with its type, for a message about a wrong type: `the number 9.5`. */
export function describeValue(value: unknown): string {
  if (value === null || value === undefined) return String(value);
  if (typeof value === 'string') {
    return `the string ${JSON.stringify(value.length > 60 ? `${value.slice(0, 60)}…` : value)}`;
  }
  if (value instanceof Date) return Number.isNaN(+value) ? 'an invalid Date' : `the date ${value.toISOString()}`;
  if (Array.isArray(value)) return 'an array';
  if (typeof value === 'function') return 'a function';
  if (typeof value !== 'object') return `the ${typeof value} ${String(value)}`;
  const kind = Object.prototype.toString.call(value).slice(8, -1);
  return kind === 'Object' ? 'an object' : `an object of type ${kind}`;
}

/** Whether `value` is an object with named properties, and not an array or a date. */
export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value) && !(value instanceof Date);
}

export function refuse(name: string, expected: string, value: unknown): never {
  throw new InvalidArgumentError(`${name} must be ${expected}, not ${show(value)}.`);
}

export function text(name: string, value: unknown): string {
  return typeof value === 'string' ? value : refuse(name, 'a string', value);
}

export function word(name: string, value: unknown): string {
  return typeof value === 'string' && value !== '' ? value : refuse(name, 'a string that is not empty', value);
}

export function whole(name: string, value: unknown, least = 0): number {
  if (Number.isSafeInteger(value) && (value as number) >= least) return value as number;
  return refuse(name, `a whole number from ${least} up`, value);
}

/** A whole number, or `Infinity` for no limit. */
export function count(name: string, value: unknown, least = 0): number {
  if (value === Infinity || (Number.isInteger(value) && (value as number) >= least)) return value as number;
  return refuse(name, `a whole number from ${least} up`, value);
}

/** The same for a count that may be left out. */
export function optionalCount<Count extends number | undefined>(name: string, value: Count, least = 0): Count {
  return value === undefined ? value : (count(name, value, least) as Count);
}

export function bounded(name: string, value: unknown, least: number, most = Infinity): number {
  if (typeof value === 'number' && value >= least && value <= most) return value;
  return refuse(name, `a number from ${least} ${most === Infinity ? 'up' : `to ${most}`}`, value);
}

/** An optional size or time, which may be `Infinity`. */
export function amountOr<Fallback>(name: string, value: unknown, fallback: Fallback): number | Fallback {
  return value === undefined ? fallback : bounded(name, value, 0);
}

export function amount(name: string, value: unknown): number {
  if (typeof value === 'number' && value >= 0 && value < Infinity) return value;
  return refuse(name, 'a finite number from 0 up', value);
}

export function flag(name: string, value: unknown): boolean {
  return typeof value === 'boolean' ? value : refuse(name, 'true or false', value);
}

export function choice<T extends string>(name: string, value: unknown, choices: readonly T[]): T {
  if (choices.includes(value as T)) return value as T;
  return refuse(name, `one of ${choices.map((known) => `'${known}'`).join(', ')}`, value);
}

export function record<T>(name: string, value: T): T {
  return typeof value === 'object' && value !== null ? value : refuse(name, 'an object', value);
}

export function callable<T>(name: string, value: T): T {
  if (typeof value === 'function') return value;
  throw new InvalidArgumentError(`${name} is a function, not ${describeValue(value)}.`);
}

/** An object of the caller's that plays a part through one method. */
export function withMethod<T>(name: string, value: T, method: keyof NonNullable<T> & string): T {
  return typeof value?.[method] === 'function' ? value : refuse(name, `an object with the method ${method}`, value);
}

export function array<T>(name: string, value: readonly T[]): readonly T[] {
  return Array.isArray(value as unknown) ? value : refuse(name, 'an array', value);
}

/** Strings are iterable too, but one that is given for a list is a mistake. */
export function iterable<T>(name: string, value: Iterable<T>): Iterable<T> {
  if (typeof value === 'object' && value !== null && typeof value[Symbol.iterator] === 'function') return value;
  return refuse(name, 'an array or another iterable', value);
}

/** A frozen copy, so that the caller's later changes cannot reach the query. */
export function list<T, U>(name: string, values: Iterable<T>, copy: (value: T) => U): readonly U[] {
  const copies: U[] = [];
  for (const value of iterable(name, values)) copies.push(copy(value));
  return Object.freeze(copies);
}

/** One name or several, as a list. */
export function nameList(option: string, names: unknown): readonly string[] {
  if (typeof names === 'string') return [names];
  if (Array.isArray(names) && names.every((name) => typeof name === 'string')) return names;
  throw new InvalidArgumentError(`${option} is a field's name or an array of names, not ${describeValue(names)}.`);
}

/** One thing or an iterable of them, as a list. A string is one thing. */
export function listOf<Item>(given: Item | Iterable<Item>): Item[] {
  return typeof given === 'object' && given !== null && Symbol.iterator in given ? [...given] : [given as Item];
}
