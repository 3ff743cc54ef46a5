import { createHash } from 'node:crypto';
import type { StoredDocument } from 'xapling/core';
import { isRecord, vectorIn } from 'xapling/core/internal';
import type { Field } from './field.js';
import { getProperty, setProperty, valuesAt } from './properties.js';
import type { ShapeNode } from './shape.js';

/** The key of a document's data, which no field can have, under which each embedded field has the digest of its text. */
export const EMBEDDED = '\0';

/** The text that a field's vector is made from: the values of its sources, a line each. */
export function sourceText(entity: object, { vector }: Field): string {
  const values = (vector?.from ?? []).flatMap((name) => valuesAt(entity, name));
  const lines = values.map((value) => (typeof value === 'object' ? JSON.stringify(value) : String(value)));
  return lines.filter((line) => line.trim() !== '').join('\n');
}

/** Tells whether a text has changed, without the text being stored. */
export function digestOf(text: string): string {
  return createHash('sha256').update(text).digest('base64url').slice(0, 16);
}

/** Whether an entity is given a vector field's value. One that `embed` makes would go stale there, so it must be asked for. */
export function isReturned(field: Field, select: ReadonlySet<Field> | undefined): boolean {
  return select ? select.has(field) : field.definition.store !== false && !field.vector?.from;
}

/** Puts the vectors of some fields into a restored entity, as arrays. */
export function restoreVectors(
  shape: ShapeNode,
  entity: object,
  fields: readonly Field[],
  { parts }: StoredDocument,
): void {
  for (const field of fields) {
    const vector = vectorIn(parts, field.vector!.space);
    if (vector) place(shape, entity, field.name.split('.'), Array.from(vector));
  }
}

function place(node: ShapeNode | undefined, object: object, [key, ...rest]: readonly string[], value: unknown): void {
  if (rest.length === 0) return setProperty(object, key, value);
  const child = node?.children.find((other) => other.key === key);
  let inner = [getProperty(object, key)].flat().find(isRecord);
  if (!inner) setProperty(object, key, (inner = Object.create(child?.prototype ?? Object.prototype) as typeof inner));
  place(child, inner as object, rest, value);
}

/** Gives a restored entity every vector that it was written with, so that it can be written again without a loss. */
export function restoreGivenVectors(
  { shape, vectorFields }: { readonly shape: ShapeNode; readonly vectorFields: readonly Field[] },
  entity: object,
  stored: StoredDocument,
): void {
  restoreVectors(
    shape,
    entity,
    vectorFields.filter(({ vector }) => !vector!.from),
    stored,
  );
}
