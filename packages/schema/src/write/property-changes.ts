import { InvalidArgumentError } from 'xapling/core';
import { describeValue, isRecord } from 'xapling/core/internal';
import type { CompiledSchema } from '../model/compiled-schema.js';
import { FieldUsageError, UnknownFieldError } from '../model/errors.js';
import type { Field } from '../model/field.js';
import { isWithin } from '../model/properties.js';
import type { EntityChanges, FieldName, FieldValue, QueryValue } from '../model/types.js';
import { decodeValue, encodeValue } from '../model/values.js';
import type { PropertyChanges } from './entity-change.js';

/** One value or several for each field named. */
export type Labels<T> = {
  readonly [F in FieldName<T>]?: QueryValue<FieldValue<T, F>> | readonly QueryValue<FieldValue<T, F>>[];
};

/** Changes to fields that are not free text. They apply in the order `set`, `remove`, `add`. */
export interface LabelChanges<T> {
  /** New values, in place of all the old ones. */
  readonly set?: EntityChanges<T>;
  /** Values to take out, wherever a document has them. */
  readonly remove?: Labels<T>;
  /** Values to append, wherever a document lacks them. The field then holds an array. */
  readonly add?: Labels<T>;
}

type Edit = (old: unknown) => unknown;

function entriesOf(what: string, changes: unknown): [string, unknown][] {
  if (isRecord(changes)) return Object.entries(changes);
  throw new InvalidArgumentError(`${what} are an object of values by field name, not ${describeValue(changes)}.`);
}

/** A change may run again at commit, by when the caller may have reused its arrays and objects. */
function snapshot(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(snapshot);
  if (ArrayBuffer.isView(value)) return structuredClone(value);
  return value instanceof Date ? new Date(+value) : value;
}

/** The edits of `update`. A name that is not declared is an error, except on an instance of the model's class. */
export function updateEdits(schema: CompiledSchema, changes: unknown): Map<string, Edit> {
  const entityClass = schema.details?.classes.get('');
  const isInstance = entityClass !== undefined && changes instanceof entityClass;
  const names = [schema.definition.id, ...schema.fields.keys()];
  const edits = new Map<string, Edit>();
  for (const [path, given] of entriesOf('Changes', changes)) {
    // A new instance has all its properties, as `undefined`, before anything is assigned to them.
    if (isInstance && given === undefined) continue;
    const value = snapshot(given);
    const isInStoredJson = schema.fieldList.some((field) => field.holdsJson && isWithin(path, field.name));
    if (isInStoredJson || names.some((name) => isWithin(name, path))) edits.set(path, () => value);
    else if (!isInstance) throw new UnknownFieldError(schema.name, path, schema.fields.keys());
  }
  return edits;
}

function labelEdit(field: Field, kind: 'add' | 'remove', given: unknown): Edit {
  if (!field.isScalar || !field.stored) {
    const lack = field.stored ? 'has no type' : 'is not stored';
    throw new FieldUsageError(field.name, `Cannot ${kind} values of "${field.name}", which ${lack}. Use set instead.`);
  }
  const encode = (value: unknown): unknown => encodeValue(field.type, value, field.timeZone);
  const labels = new Set([given ?? []].flat().map((value) => field.span(value).first));
  if (kind === 'add') {
    return (old) => {
      const kept = [old ?? []].flat();
      const present = new Set(kept.map(encode));
      const added = [...labels].filter((label) => !present.has(label)).map((label) => decodeValue(field.type, label));
      return added.length > 0 ? [...kept, ...added] : old;
    };
  }
  const isRemoved = (value: unknown): boolean => labels.has(encode(value) as string);
  return (old) => (Array.isArray(old) ? old.filter((value) => !isRemoved(value)) : isRemoved(old) ? undefined : old);
}

/** The edits of `relabel`. */
export function labelEdits(schema: CompiledSchema, changes: unknown): PropertyChanges {
  for (const [key] of entriesOf('Label changes', changes)) {
    if (key === 'set' || key === 'remove' || key === 'add') continue;
    throw new InvalidArgumentError(
      `Label changes have set, remove and add, as in { add: { ${key}: … } }, not "${key}".`,
    );
  }
  const { set = {}, remove = {}, add = {} } = changes as LabelChanges<object>;
  const edits = updateEdits(schema, set);
  for (const [kind, labels] of [
    ['remove', remove],
    ['add', add],
  ] as const) {
    for (const [name, given] of entriesOf(`The values to ${kind}`, labels)) {
      const [before, edit] = [edits.get(name), labelEdit(schema.field(name), kind, given)];
      edits.set(name, before ? (old): unknown => edit(before(old)) : edit);
    }
  }
  const text = schema.textFields.find((field) => [...edits.keys()].some((path) => isWithin(field.name, path)));
  if (text)
    throw new FieldUsageError(text.name, `"${text.name}" is free text, which relabel cannot change. Use update.`);
  return edits;
}
