import { types } from 'node:util';
import { isRecord } from 'xapling/core/internal';
import { dateSpan } from '../model/dates.js';
import type { Field } from '../model/field.js';
import { getProperty, setProperty } from '../model/properties.js';
import type { ShapeNode } from '../model/shape.js';
import { valueSpan } from '../model/values.js';
import { isValidatedAsText } from '../write/validators.js';
import { SqlTime } from './exact-values.js';
import { matchName } from './loose-name.js';
import type { SourceRow } from './row-source.js';

/** What is known of where a row came from. */
export interface RowOrigin extends SourceRow {
  /** Whether JSON comes as text, as in SQLite. */
  readonly hasJsonText: boolean;
  /** The column of each property, where an ORM has said. */
  readonly properties?: Readonly<Record<string, string>> | undefined;
}

/** A copy of an object, of the same class, with some properties changed. */
export function withProperties(object: object, changes: readonly (readonly [string, unknown])[]): object {
  if (changes.length === 0) return object;
  const copy = Object.setPrototypeOf({ ...object }, Object.getPrototypeOf(object) as object | null) as object;
  for (const [key, value] of changes) setProperty(copy, key, value);
  return copy;
}

/** The column that gives a property: the one of its name, or one that is spelt nearly so and is no other property's. */
export function columnOf(
  parent: ShapeNode,
  { key, getter }: ShapeNode,
  columns: readonly string[],
): string | undefined {
  if (columns.includes(key)) return key;
  if (getter) return undefined;
  // A field with a dot in its name is also a property of a nested object, which comes first.
  if (key.includes('.') && columns.includes(key.split('.')[0])) return undefined;
  const column = matchName(key, columns);
  return parent.children.some((other) => other.key === column) ? undefined : column;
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

/** Text without an offset is read in the field's zone. */
function toDate(text: string, timeZone: string | undefined): Date | undefined {
  const span = dateSpan(text, timeZone);
  return span && new Date(span.first);
}

/** A day stays its text, unless the field holds dates. Anything else becomes the instant that it stands for. */
function fromTime(field: Field | undefined, given: unknown, { exact }: RowOrigin): unknown {
  const time = exact?.time(given);
  if (!(time instanceof SqlTime)) return given;
  return field?.isScalar && /^\d{4}-\d\d-\d\d$/.test(time.text)
    ? time.text
    : (toDate(time.text, field?.timeZone) ?? given);
}

function toScalar({ type, timeZone }: Field, value: unknown, keepsText: boolean): unknown {
  if (type === 'string' && types.isDate(value) && !Number.isNaN(+value)) return value.toISOString();
  if (typeof value !== 'string' && typeof value !== 'number' && typeof value !== 'bigint') return value;
  if (type === 'string') return String(value);
  if (type === 'number') return typeof value === 'number' ? value : toNumber(value);
  if (type === 'date') return typeof value === 'string' && !keepsText ? (toDate(value, timeZone) ?? value) : value;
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

/** Only a class's validators and getters can tell a date's text from its `Date`. They get text if they expect it. */
function keepsDateText({ prototype }: ShapeNode, { key }: ShapeNode): boolean {
  if (!prototype) return true;
  return Reflect.getMetadata('design:type', prototype, key) === String || isValidatedAsText(prototype.constructor, key);
}

function convert(parent: ShapeNode, node: ShapeNode, raw: unknown, origin: RowOrigin): unknown {
  const { field } = node;
  if (raw == null || node.isId) return raw;
  const given = origin.exact?.list(node.key, raw, origin.row) ?? raw;
  if (field?.isScalar) {
    const keepsText = field.type === 'date' && keepsDateText(parent, node);
    const scalar = (item: unknown): unknown => toScalar(field, fromTime(field, item, origin), keepsText);
    const value = toList(field, given);
    return Array.isArray(value) ? value.map(scalar) : scalar(value);
  }
  if (typeof given === 'bigint') return Number.isSafeInteger(Number(given)) ? Number(given) : String(given);
  // A place or a vector may come as text in any database.
  const value = origin.hasJsonText || node.children.length > 0 || field?.codec ? parsedJson(given) : given;
  if (node.children.length === 0) {
    const isTimes = origin.exact && Array.isArray(value);
    return isTimes ? value.map((item) => fromTime(field, item, origin)) : fromTime(field, value, origin);
  }
  if (Array.isArray(value)) return value.map((item) => convert(parent, node, item, origin));
  return fromSqlValues(node, value, { ...origin, properties: undefined });
}

/** Gives a row's values the names and types that the model declares. What fits no rule stays, for validation to refuse. */
export function fromSqlValues(shape: ShapeNode, row: unknown, origin: RowOrigin): unknown {
  if (!isRecord(row)) return row;
  const changes = shape.children.flatMap((node) => {
    const own = getProperty(row, node.key);
    const column = own === undefined && (origin.properties?.[node.key] ?? columnOf(shape, node, Object.keys(row)));
    const value = convert(shape, node, typeof column === 'string' ? getProperty(row, column) : own, origin);
    return Object.is(value, own) ? [] : [[node.key, value] as const];
  });
  return withProperties(row, changes);
}
