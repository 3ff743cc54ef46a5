import { vectorPart, type VectorSpace } from 'xapling/core';
import { MAX_DIMENSIONS, METRICS, vectorFault } from 'xapling/core/internal';
import { fieldKey } from '../text/index.js';
import type { FieldDefinition, VectorOptions } from './definition.js';
import { optionsOf, WrongValue, type FieldKind } from './field-kind.js';

/** What a `VECTOR` field is to the engine, and where its values come from. */
export interface VectorField {
  readonly space: VectorSpace;
  /** The fields whose text `embed` turns into the vector, if the entity does not bring one. */
  readonly from: readonly string[] | undefined;
}

/** `definition` has been through `normaliseSchema`. */
export function vectorFieldOf(definition: FieldDefinition, name: string): VectorField {
  const { dimensions, metric = 'cosine', from } = definition.VECTOR as VectorOptions;
  return { space: { slot: fieldKey(name), metric, dimensions }, from: typeof from === 'string' ? [from] : from };
}

function isNames(value: unknown): boolean {
  const names: unknown[] = Array.isArray(value) ? value : [value];
  return names.length > 0 && names.every((name) => typeof name === 'string');
}

/** A vector lives in a part of the document, and never in its data. */
export const VECTOR: FieldKind<Float32Array> = {
  decorator: 'Vector',
  settings: {
    dimensions: [
      `a whole number from 1 to ${MAX_DIMENSIONS}`,
      (value: unknown): boolean =>
        Number.isInteger(value) && (value as number) >= 1 && (value as number) <= MAX_DIMENSIONS,
    ],
    metric: ["'cosine', 'dot' or 'l2'", (value: unknown): boolean => METRICS.some((metric) => metric === value)],
    from: ['the name of a field, or a list of them', isNames],
  },
  check(definition, name, { fields }) {
    if (optionsOf(definition.VECTOR).dimensions === undefined) {
      throw new Error('a vector field has to state its length, as in { dimensions: 384 }.');
    }
    for (const source of vectorFieldOf(definition, name).from ?? []) {
      if (!Object.hasOwn(fields, source)) throw new Error(`from names "${source}", which is no field. Declare it.`);
      if (fields[source].VECTOR) throw new Error(`from names "${source}", which is a vector. Name fields of text.`);
    }
  },
  codec({ definition, name }) {
    const { space } = vectorFieldOf(definition, name);
    return {
      holds: `vectors of ${space.dimensions} numbers under ${space.metric}`,
      isList: (_): _ is never => false,
      encode(value): Float32Array {
        const fault = vectorFault(value, space);
        if (fault) throw new WrongValue(`${fault}.`);
        return new Float32Array(value as ArrayLike<number>);
      },
      stored: () => undefined,
    };
  },
  analyse(document, field, [vector]) {
    document.setPart(...vectorPart(field.vector!.space, vector));
  },
  conflict(old, next) {
    const [before, after] = [old, next].map(({ vector }) => vector?.from?.join(', '));
    if (after === undefined || before === after) return undefined;
    return before === undefined ? 'was not made by embed' : `was made from ${before}`;
  },
};
