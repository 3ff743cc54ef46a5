import { InvalidArgumentError, type DocumentId } from 'xapling/core';
import { describeValue, isRecord } from 'xapling/core/internal';
import type { CompiledSchema } from '../model/compiled-schema.js';
import type { Field } from '../model/field.js';
import { WrongValue } from '../model/field-kind.js';
import { getPath } from '../model/properties.js';

/** The documents that others are to be like, or unlike. */
export interface Sources {
  readonly ids: readonly DocumentId[];
  /** Those given by their values, which need not be indexed. */
  readonly entities: readonly object[];
  /** `ids`, and the ids that the entities have. */
  readonly allIds: readonly DocumentId[];
}

/** Sorts ids from entities. */
export function readSources(schema: CompiledSchema, given: readonly unknown[]): Sources {
  const ids: DocumentId[] = [];
  const entities: object[] = [];
  for (const source of given) {
    if (typeof source === 'string' || typeof source === 'number') ids.push(source);
    else if (isRecord(source)) entities.push(source);
    else throw new InvalidArgumentError(`querySimilar takes ids and entities, not ${describeValue(source)}.`);
  }
  const own = entities.map((entity) => getPath(entity, schema.definition.id));
  const ownIds = own.filter((id) => typeof id === 'string' || Number.isFinite(id)) as DocumentId[];
  return { ids, entities, allIds: [...ids, ...ownIds] };
}

/** An entity's values of a field, as they would be indexed. */
export function encodedValues(schema: CompiledSchema, entity: object, field: Field): unknown[] {
  const values = field.vector ? [getPath(entity, field.name)] : schema.valuesOf(entity, field);
  return values.flatMap((value) => {
    try {
      return value == null ? [] : [field.codec!.encode(value)];
    } catch (error) {
      if (!(error instanceof WrongValue)) throw error;
      const shown = field.vector ? error.message : `holds ${field.codec!.holds}, not ${describeValue(value)}.`;
      throw new InvalidArgumentError(`"${field.name}" ${shown}`);
    }
  });
}
