import type { Field } from '../model/field.js';
import { getProperty, isRecord, setProperty } from '../model/properties.js';
import type { ShapeNode } from '../model/shape.js';
import { valueSpan } from '../model/values.js';

/** What is known of where a row came from. */
export interface RowOrigin {
  /** Whether JSON comes as text, as in SQLite. */
  readonly hasJsonText: boolean;
  /** The properties that come from PostgreSQL's `date` columns. */
  readonly days: ReadonlySet<string>;
}

/** A copy of an object, of the same class, with some properties changed. */
export function withProperties(object: object, changes: readonly (readonly [string, unknown])[]): object {
  if (changes.length === 0) return object;
  const copy = Object.setPrototypeOf({ ...object }, Object.getPrototypeOf(object) as object | null) as object;
  for (const [key, value] of changes) setProperty(copy, key, value);
  return copy;
}

function parsedJson(value: unknown): unknown {
  if (typeof value !== 'string' || !/^\s*[[{]/.test(value)) return value;
  try {
    return JSON.parse(value);
  } catch {
    return value;
  }
}

/** An integer that a number cannot hold exactly is left as it is, and so refused rather than rounded. */
function toNumber(value: string | bigint): unknown {
  const number = valueSpan('number', String(value))?.first as number | undefined;
  return number === undefined || (/^[+-]?\d+$/.test(String(value)) && !Number.isSafeInteger(number)) ? value : number;
}

function toScalar({ type }: Field, value: unknown): unknown {
  if (type === 'string' && value instanceof Date && !Number.isNaN(+value)) return value.toISOString();
  if (typeof value !== 'string' && typeof value !== 'number' && typeof value !== 'bigint') return value;
  if (type === 'string') return String(value);
  if (type === 'number') return typeof value === 'number' ? value : toNumber(value);
  if (type === 'date') return value;
  const truth = valueSpan('boolean', String(value))?.first;
  return truth === undefined ? value : truth === 1;
}

/** Text such as "[1]" may be a title, so it is taken for a list only if the field is one or it looks like tags. */
function toList(field: Field, value: unknown): unknown {
  const parsed = parsedJson(value);
  if (!Array.isArray(parsed)) return value;
  if (field.type !== 'string' || field.definition.type === 'string[]') return parsed;
  return !field.text && parsed.every((item) => item === null || typeof item === 'string') ? parsed : value;
}

/** The driver gives a `date` as midnight on this machine, which elsewhere is another day. */
function toDay(value: unknown): unknown {
  if (!(value instanceof Date) || +value !== new Date(value).setHours(0, 0, 0, 0)) return value;
  const day = new Date(0);
  day.setUTCFullYear(value.getFullYear(), value.getMonth(), value.getDate());
  return day.toISOString().split('T')[0];
}

function convert(node: ShapeNode, given: unknown, origin: RowOrigin): unknown {
  const { field } = node;
  if (given == null || node.isId) return given;
  if (field?.isScalar) {
    const value = origin.days.has(node.key) ? toDay(given) : toList(field, given);
    return Array.isArray(value) ? value.map((item) => toScalar(field, item)) : toScalar(field, value);
  }
  if (typeof given === 'bigint') return Number.isSafeInteger(Number(given)) ? Number(given) : String(given);
  const value = origin.hasJsonText || node.children.length > 0 ? parsedJson(given) : given;
  if (node.children.length === 0) return value;
  return Array.isArray(value) ? value.map((item) => convert(node, item, origin)) : fromSqlValues(node, value, origin);
}

/** Gives a row's values the types that the model declares. What fits no rule stays, for validation to refuse. */
export function fromSqlValues(shape: ShapeNode, row: unknown, origin: RowOrigin): unknown {
  if (!isRecord(row)) return row;
  const changes = shape.children.flatMap((node) => {
    const given = getProperty(row, node.key);
    const value = convert(node, given, origin);
    return Object.is(value, given) ? [] : [[node.key, value] as const];
  });
  return withProperties(row, changes);
}
