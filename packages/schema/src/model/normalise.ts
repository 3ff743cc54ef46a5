import { isRecord } from 'xapling/core/internal';
import { isTimeZone } from './dates.js';
import type { FieldDefinition, SchemaDefinition } from './definition.js';
import { SchemaError } from './errors.js';
import { ACTIONS, KINDS, kindsOf, type Action } from './kinds.js';
import { normaliseScopes } from './scope.js';
import { BOOLEAN, readSettings, STRING, type Check, type Settings } from './settings.js';
import type { Schema } from './types.js';
import { scalarType } from './values.js';

const ACTION: Check = [
  'true or an object of options',
  (value): boolean => typeof value === 'boolean' || isRecord(value),
];

const SCHEMA_KEYS: Record<keyof SchemaDefinition, Check> = {
  name: STRING,
  id: STRING,
  fields: ['an object', isRecord],
  scoped: ['an array of paths', (value): boolean => Array.isArray(value) && value.every(STRING[1])],
};

const FIELD_KEYS: Settings = {
  type: [
    "'string', 'number', 'date' or 'boolean', with or without []",
    (value): boolean => typeof value === 'string' && /^(string|number|date|boolean)(\[\])?$/.test(value),
  ],
  store: BOOLEAN,
  timeZone: ['an IANA zone such as "Europe/Oslo"', (value): boolean => typeof value === 'string' && isTimeZone(value)],
  ...Object.fromEntries(ACTIONS.map((action) => [action, ACTION])),
  STORE_CONTENT: ACTION,
};

/** The type of an indexed field that states none. A kind with values of its own has no type, and stands alone. */
function typeFor(place: string, stated: unknown, actions: readonly Action[]): unknown {
  const own = actions.find((action) => KINDS[action].codec);
  if (own === undefined) {
    const preferred = actions.map((action) => KINDS[action].defaultType).find(Boolean);
    return stated ?? preferred ?? (actions.length > 0 ? 'string' : undefined);
  }
  const other = actions.find((action) => action !== own) ?? (stated === undefined ? undefined : 'a type');
  if (other) throw new SchemaError(`${place}: a ${own} field cannot also have ${other}. Leave that out.`);
  return undefined;
}

function normaliseField(place: string, given: unknown): FieldDefinition {
  const field = readSettings(place, given, FIELD_KEYS);
  const declared = ACTIONS.filter((action) => field[action]);
  const actions = declared.map((action) => {
    const { type, ...rest } = field[action] === true ? {} : (field[action] as Record<string, unknown>);
    // Xappy states the type inside the action, as the decorators do.
    if (type !== undefined) {
      readSettings(place, { type }, FIELD_KEYS);
      if ((field.type ??= type) !== type) throw new SchemaError(`${place} has two types: ${field.type} and ${type}.`);
    }
    const { settings } = KINDS[action];
    const checked = settings ? readSettings(`${place}, ${action}`, rest, settings) : rest;
    const options = JSON.parse(JSON.stringify(checked)) as object;
    return [action, Object.keys(options).length > 0 ? options : true] as const;
  });
  const type = typeFor(place, field.type, declared);
  if (field.store === false && field.STORE_CONTENT) {
    throw new SchemaError(`${place}: STORE_CONTENT and store: false contradict each other.`);
  }
  return {
    ...(type !== undefined && { type }),
    ...((field.store === false || field.STORE_CONTENT === false) && { store: false }),
    ...(field.timeZone !== undefined && { timeZone: field.timeZone }),
    ...Object.fromEntries(actions),
  } as FieldDefinition;
}

function checkKinds(place: string, name: string, schema: SchemaDefinition): void {
  const field = schema.fields[name];
  try {
    for (const kind of kindsOf(field)) kind.check?.(field, name, schema);
  } catch (error) {
    throw new SchemaError(`${place}: ${(error as Error).message}`, { cause: error });
  }
  if (field.timeZone && scalarType(field) !== 'date') {
    throw new SchemaError(`${place}: timeZone applies to dates. Add type: 'date'.`);
  }
}

/**
 * Checks a definition and returns it in the one form that is stored and compared: an indexed field always has a
 * `type`, an action without options is `true`, and what is switched off is left out.
 */
export function normaliseSchema(definition: SchemaDefinition): Schema {
  const given = readSettings('A schema', definition, SCHEMA_KEYS) as Partial<SchemaDefinition>;
  const { name, id = 'id', fields, scoped, ...others } = given;
  if (!name || !fields) throw new SchemaError('A schema needs a "name" and "fields".');
  const place = (field: string): string => `Field "${field}" of "${name}"`;
  const entries = Object.entries(fields).map(([path, field]) => [path, normaliseField(place(path), field)] as const);
  const scopes = normaliseScopes({ name, id, fields, scoped });
  const schema = {
    name,
    id,
    fields: Object.fromEntries(entries),
    ...(scopes.length > 0 && { scoped: scopes }),
    ...others,
  };
  for (const [path, field] of entries) {
    if (path === '' || path.includes('\0')) throw new SchemaError(`${place(path)} needs a name, without NUL.`);
    const holds = field.type ?? ACTIONS.find((action) => field[action]);
    if (path === id && holds !== undefined && holds !== 'string' && holds !== 'number') {
      throw new SchemaError(`${place(path)} holds the id, which is one string or number, but its type is ${holds}.`);
    }
    const inner = holds && [id, ...Object.keys(fields)].find((other) => other.startsWith(`${path}.`));
    if (inner) throw new SchemaError(`${place(path)} holds a ${holds}, so it cannot contain "${inner}".`);
    const outer =
      field.store === false && entries.find(([other, { store }]) => path.startsWith(`${other}.`) && store !== false);
    if (outer) throw new SchemaError(`${place(path)} has store: false, but all of "${outer[0]}" is stored.`);
    checkKinds(place(path), path, schema);
  }
  return schema;
}
