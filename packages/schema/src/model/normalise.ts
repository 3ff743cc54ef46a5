import { checkFacetOptions } from '../faceting/index.js';
import { TextField } from '../text/index.js';
import { isTimeZone } from './dates.js';
import type { FieldDefinition, ScalarType, SchemaDefinition } from './definition.js';
import { describeValue, SchemaError } from './errors.js';
import { isRecord } from './properties.js';
import type { Schema } from './types.js';

type Check = readonly [expected: string, test: (value: unknown) => boolean];

const BOOLEAN: Check = ['true or false', (value): boolean => typeof value === 'boolean'];
const STRING: Check = ['a string that is not empty', (value): boolean => typeof value === 'string' && value !== ''];
const ACTION: Check = [
  'true or an object of options',
  (value): boolean => typeof value === 'boolean' || isRecord(value),
];

function isLocale(value: unknown): boolean {
  try {
    return typeof value === 'string' && Intl.Collator.supportedLocalesOf(value).length > 0;
  } catch {
    return false;
  }
}

const SCHEMA_KEYS: Record<string, Check> = { name: STRING, id: STRING, fields: ['an object', isRecord] };

const FIELD_KEYS: Record<keyof FieldDefinition, Check> = {
  type: [
    "'string', 'number', 'date' or 'boolean', with or without []",
    (value): boolean => typeof value === 'string' && /^(string|number|date|boolean)(\[\])?$/.test(value),
  ],
  store: BOOLEAN,
  timeZone: ['an IANA zone such as "Europe/Oslo"', (value): boolean => typeof value === 'string' && isTimeZone(value)],
  INDEX_FREETEXT: ACTION,
  INDEX_EXACT: ACTION,
  SORTABLE: ACTION,
  FACET: ACTION,
  COLLAPSE: ACTION,
  WEIGHT: ACTION,
  STORE_CONTENT: ACTION,
};

/** The options of each action. Those of `FACET` are checked where they are used. */
const ACTION_KEYS: Record<string, Record<string, Check> | undefined> = {
  INDEX_FREETEXT: {
    weight: ['a number above 0', (value): boolean => Number.isFinite(value) && (value as number) > 0],
    language: STRING,
    stop: [
      'true, a language or a list of words',
      (value): boolean =>
        Array.isArray(value) ? value.every((word) => typeof word === 'string') : BOOLEAN[1](value) || STRING[1](value),
    ],
    spell: BOOLEAN,
    positions: BOOLEAN,
    allowFieldSpecific: BOOLEAN,
    searchByDefault: BOOLEAN,
  },
  INDEX_EXACT: {},
  SORTABLE: { locale: ['a known locale such as "sv"', isLocale] },
  FACET: undefined,
  COLLAPSE: {},
  WEIGHT: {},
};

/** Checks an object's keys, and returns those that have a value in one fixed order. */
function checked(place: string, object: unknown, checks: Record<string, Check>): Record<string, unknown> {
  if (!isRecord(object)) throw new SchemaError(`${place} is described by an object, not ${describeValue(object)}.`);
  for (const [key, value] of Object.entries(object)) {
    if (value === undefined) continue;
    if (!Object.hasOwn(checks, key)) {
      const known = Object.keys(checks).join(', ') || 'none';
      throw new SchemaError(`${place} has no setting "${key}". Its settings are: ${known}.`);
    }
    const [expected, test] = checks[key];
    if (!test(value)) throw new SchemaError(`${place}: ${key} is ${expected}, not ${describeValue(value)}.`);
  }
  return Object.fromEntries(
    Object.keys(checks).flatMap((key) => (object[key] === undefined ? [] : [[key, object[key]]])),
  );
}

function normaliseField(place: string, given: unknown): FieldDefinition {
  const field = checked(place, given, FIELD_KEYS);
  const actions: Record<string, unknown> = {};
  for (const [action, checks] of Object.entries(ACTION_KEYS)) {
    if (!field[action]) continue;
    const { type, ...rest } = field[action] === true ? {} : (field[action] as Record<string, unknown>);
    // Xappy states the type inside the action, as the decorators do.
    if (type !== undefined) {
      checked(place, { type }, FIELD_KEYS);
      if ((field.type ??= type) !== type) throw new SchemaError(`${place} has two types: ${field.type} and ${type}.`);
    }
    const options: object = JSON.parse(JSON.stringify(checks ? checked(`${place}, ${action}`, rest, checks) : rest));
    actions[action] = Object.keys(options).length > 0 ? options : true;
  }
  const isIndexed = Object.keys(actions).length > 0;
  const type = field.type ?? (actions.WEIGHT ? 'number' : isIndexed ? 'string' : undefined);
  const scalar = String(type).replace('[]', '');
  const refuse = (problem: string): never => {
    throw new SchemaError(`${place}: ${problem}`);
  };
  if (actions.INDEX_FREETEXT && scalar !== 'string')
    refuse(`INDEX_FREETEXT needs strings. Use INDEX_EXACT for a ${scalar}.`);
  if (actions.WEIGHT && type !== 'number') refuse(`WEIGHT needs one number, but the type is ${type}.`);
  if (isRecord(actions.SORTABLE) && scalar !== 'string') refuse(`locale orders strings, but the type is ${type}.`);
  if (field.timeZone && scalar !== 'date') refuse("timeZone applies to dates. Add type: 'date'.");
  if (field.store === false && field.STORE_CONTENT) refuse('STORE_CONTENT and store: false contradict each other.');
  return {
    ...(type !== undefined && { type }),
    ...((field.store === false || field.STORE_CONTENT === false) && { store: false }),
    ...(field.timeZone !== undefined && { timeZone: field.timeZone }),
    ...actions,
  } as FieldDefinition;
}

/** Runs the checks that belong to the code which uses a field's options. */
function checkOptions(place: string, name: string, field: FieldDefinition, facetNames: string[]): void {
  try {
    if (typeof field.INDEX_FREETEXT === 'object') new TextField(name, field.INDEX_FREETEXT);
    if (typeof field.FACET === 'object') {
      checkFacetOptions(name, field.type?.replace('[]', '') as ScalarType, field.FACET, facetNames);
    }
  } catch (error) {
    throw new SchemaError(`${place}: ${(error as Error).message}`, { cause: error });
  }
}

/**
 * Checks a definition and returns it in the one form that is stored and compared: an indexed field always has a
 * `type`, an action without options is `true`, and what is switched off is left out.
 */
export function normaliseSchema(definition: SchemaDefinition): Schema {
  const { name, id = 'id', fields } = checked('A schema', definition, SCHEMA_KEYS) as Partial<SchemaDefinition>;
  if (!name || !fields) throw new SchemaError('A schema needs a "name" and "fields".');
  const place = (field: string): string => `Field "${field}" of "${name}"`;
  const entries = Object.entries(fields).map(([path, field]) => [path, normaliseField(place(path), field)] as const);
  const facetNames = entries.filter(([, field]) => field.FACET).map(([path]) => path);
  for (const [path, field] of entries) {
    if (path === '' || path.includes('\0')) throw new SchemaError(`${place(path)} needs a name, without NUL.`);
    if (path === id && field.type !== undefined && field.type !== 'string' && field.type !== 'number') {
      throw new SchemaError(
        `${place(path)} holds the id, which is one string or number, but its type is ${field.type}.`,
      );
    }
    const inner = field.type && [id, ...Object.keys(fields)].find((other) => other.startsWith(`${path}.`));
    if (inner) throw new SchemaError(`${place(path)} holds a ${field.type}, so it cannot contain "${inner}".`);
    const outer =
      field.store === false && entries.find(([other, { store }]) => path.startsWith(`${other}.`) && store !== false);
    if (outer) throw new SchemaError(`${place(path)} has store: false, but all of "${outer[0]}" is stored.`);
    checkOptions(place(path), path, field, facetNames);
  }
  return { name, id, fields: Object.fromEntries(entries) };
}
