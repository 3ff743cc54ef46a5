import type { DocumentId, StoredDocument } from 'xapling/core';
import { isRecord } from 'xapling/core/internal';
import type { Field } from './field.js';
import { getProperty, setProperty } from './properties.js';
import type { ShapeNode } from './shape.js';
import { fromStoredJson } from './stored-json.js';
import type { AnyEntity } from './types.js';

// A document's data is one JSON object of its stored properties, or '' under a schema that stores none. Its annotation
// holds the properties changed since, each as [value], or as [] if it was removed.

/** The key, which no field can have, that lists the fields whose values were indexed but not stored. */
export const UNSTORED = '';

/** Top-level properties in the form of `toStoredJson`. */
export type StoredProperties = Record<string, unknown>;

/** A document's stored properties, with later changes applied. */
export function readStored({ data, annotation }: StoredDocument): StoredProperties {
  const properties = (data ? JSON.parse(data) : {}) as StoredProperties;
  if (annotation) {
    for (const [key, change] of Object.entries(JSON.parse(annotation) as Record<string, unknown[]>)) {
      if (change.length > 0) setProperty(properties, key, change[0]);
      else delete properties[key];
    }
  }
  return properties;
}

/** The annotation that also gives `keys` the values that they have in `properties`. */
export function annotate(annotation: string, keys: Iterable<string>, properties: StoredProperties): string {
  const changes = (annotation ? JSON.parse(annotation) : {}) as object;
  for (const key of keys) setProperty(changes, key, Object.hasOwn(properties, key) ? [properties[key]] : []);
  return JSON.stringify(changes);
}

function isSelected(node: ShapeNode, select: ReadonlySet<Field>): boolean {
  return (
    (node.field !== undefined && select.has(node.field)) || node.children.some((child) => isSelected(child, select))
  );
}

function holdsId(node: ShapeNode): boolean {
  return node.isId || node.children.some(holdsId);
}

/** Gives nested objects their classes, and keeps the properties that are declared and selected. */
function restoreNested(node: ShapeNode, value: unknown, id: DocumentId, select?: ReadonlySet<Field>): unknown {
  if (Array.isArray(value)) return value.map((item) => restoreNested(node, item, id, select));
  if (!isRecord(value)) return value;
  const object = Object.create(node.prototype ?? Object.prototype) as object;
  const isWhole = node.field?.stored === true && (!select || select.has(node.field));
  if (isWhole) for (const key of Object.keys(value)) setProperty(object, key, value[key]);
  restoreChildren(node, object, id, isWhole ? undefined : select, (key) => getProperty(value, key));
  return object;
}

function restoreChildren(
  node: ShapeNode,
  object: object,
  id: DocumentId,
  select: ReadonlySet<Field> | undefined,
  valueOf: (key: string) => unknown,
): void {
  for (const child of node.children) {
    let value = child.isId
      ? id
      : child.stored && (!select || isSelected(child, select))
        ? valueOf(child.key)
        : undefined;
    if (child.children.length > 0) value = restoreNested(child, holdsId(child) ? (value ?? {}) : value, id, select);
    if (value !== undefined) setProperty(object, child.key, value);
  }
  if (node.prototype && !select)
    for (const child of node.children) if (child.getter && child.stored) revive(object, child);
}

/** Puts a getter in place of its stored result if it still gives that, so that it follows changes to the entity. */
function revive(object: object, { key, getter }: ShapeNode): void {
  const stored = Object.getOwnPropertyDescriptor(object, key)?.value as unknown;
  try {
    if (JSON.stringify(getter!.call(object)) === JSON.stringify(stored)) {
      Object.defineProperty(object, key, { get: getter, enumerable: true, configurable: true });
      return;
    }
  } catch {
    // It reads something that was not stored.
  }
  setProperty(object, key, stored);
}

/** Makes an entity without calling its constructor, which may want arguments or fill in defaults that were never stored. */
export function restoreEntity(
  shape: ShapeNode,
  id: DocumentId,
  properties: StoredProperties,
  select?: ReadonlySet<Field>,
): AnyEntity {
  const entity = (shape.prototype ? Object.create(shape.prototype) : {}) as AnyEntity;
  restoreChildren(shape, entity, id, select, (key) => fromStoredJson(getProperty(properties, key)));
  return entity;
}
