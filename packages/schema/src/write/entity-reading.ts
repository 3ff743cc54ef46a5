import type { DocumentId } from 'xapling/core';
import { describeValue, isRecord, MAX_ELEMENTS } from 'xapling/core/internal';
import type { CompiledSchema } from '../model/compiled-schema.js';
import { ValidationError, type ValidationIssue } from '../model/errors.js';
import type { Field } from '../model/field.js';
import { idTypeOf } from '../model/id-type.js';
import { WrongValue } from '../model/field-kind.js';
import { getPath, getProperty, setProperty } from '../model/properties.js';
import type { ElementReading } from '../model/scope.js';
import type { ShapeNode } from '../model/shape.js';
import type { StoredProperties } from '../model/stored-entity.js';
import { NotJson, storedKey, toStoredJson } from '../model/stored-json.js';
import { digestOf, EMBEDDED, sourceText } from '../model/stored-vectors.js';
import { decimalText, exactNumber } from './exact-number.js';
import type { OrmOrigin } from './orm-origin.js';

/** An entity's declared properties, checked against their types and copied, so that later changes to it do no harm. */
export class EntityReading {
  /** Each field's encoded values, at `field.index`. */
  readonly values: (unknown[] | undefined)[];
  readonly stored: StoredProperties | undefined;
  /** What the scoped properties hold, if the entity has any. */
  elements: ElementReading | undefined;
  /** The text of each vector field that `embed` is to fill, if there is one. */
  texts: Map<Field, string> | undefined;
  readonly #schema: CompiledSchema;
  readonly #id: DocumentId | undefined;
  readonly #origin: OrmOrigin | undefined;
  #issues: ValidationIssue[] | undefined;
  /** The number of the element that is being read, or -1 outside a scoped property. */
  #element = -1;

  /** Throws `ValidationError`, which lists every property that is wrong. */
  constructor(schema: CompiledSchema, entity: object, id: DocumentId | undefined, origin?: OrmOrigin) {
    this.#schema = schema;
    this.#origin = origin;
    this.#id = id;
    this.values = new Array<unknown[] | undefined>(schema.fields.size);
    this.stored = schema.storesFields ? {} : undefined;
    for (const node of schema.shape.children) {
      const stored = this.#read(node, getProperty(entity, node.key));
      if (stored !== undefined && node.stored) setProperty(this.stored!, node.key, stored);
    }
    if (this.#issues) throw new ValidationError(schema.label, id, this.#issues);
    for (const field of schema.vectorFields) if (field.vector!.from) this.#readSources(field, entity);
  }

  /** Fills in an id that was generated after the entity was read, in case the id is also an indexed field. */
  withId(id: DocumentId): this {
    const field = this.#schema.fields.get(this.#schema.definition.id);
    if (field && !field.holdsJson) this.values[field.index] = [id];
    return this;
  }

  /** Gathers the values at and below a node, and returns what to store for it. */
  #read(node: ShapeNode, value: unknown): unknown {
    const { field } = node;
    if (node.isId) {
      if (field && !field.holdsJson && this.#id !== undefined) this.#readValue(field, this.#id);
      return undefined;
    }
    if (value === undefined && this.#origin?.relations.has(node.path)) {
      return this.#refuse(
        node.path,
        'is a relation that was not loaded. Load it, or set it to null or [] if it has none.',
      );
    }
    if (value == null) return value;
    if (!field) return this.#readNested(node, value);
    if (field.codec) {
      if (!field.codec.isList(value)) return this.#readValue(field, value);
      return value.map((item: unknown) => (item == null ? null : this.#readValue(field, item)));
    }
    const declared = node.children.length > 0 ? this.#readNested(node, value) : undefined;
    try {
      return field.stored ? toStoredJson(value) : declared;
    } catch (error) {
      if (!(error instanceof NotJson)) throw error;
      return this.#refuse(node.path, `holds ${error.message}, which cannot be stored. Convert it to JSON.`);
    }
  }

  #readNested(node: ShapeNode, value: unknown): unknown {
    if (Array.isArray(value)) return value.map((item) => this.#readNested(node, item));
    const isElement = this.#schema.scopes.has(node.path);
    if (value == null) {
      // It takes a number, so that those of the others are their places in the array.
      if (isElement) this.#addElement(node.path);
      return null;
    }
    if (!isRecord(value)) {
      return this.#refuse(
        node.path,
        `is ${describeValue(value)}, but it has to be an object with ${node.children[0].path}.`,
      );
    }
    if (typeof value.then === 'function') {
      (value as unknown as PromiseLike<unknown>).then(undefined, () => undefined);
      return this.#refuse(node.path, 'is a promise, as a lazy relation is. Await it, and give its value instead.');
    }
    if (isElement) this.#element = this.#addElement(node.path);
    const stored = {};
    for (const child of node.children) {
      const item = this.#read(child, getProperty(value, child.key));
      if (item !== undefined && child.stored) setProperty(stored, storedKey(child.key), item);
    }
    if (isElement) this.#element = -1;
    return stored;
  }

  /** Counts one more element of a scope, and gives its number. */
  #addElement(path: string): number {
    const { counts } = (this.elements ??= { counts: new Map(), values: [] });
    const element = counts.get(path) ?? 0;
    if (element === MAX_ELEMENTS) {
      this.#refuse(path, `has more than ${MAX_ELEMENTS} elements. Make each a document, and collapse on their owner.`);
    }
    counts.set(path, element + 1);
    return element;
  }

  #addToElement(field: Field, scope: string, encoded: unknown): void {
    // A value under a key that has the dot in it belongs to the first element.
    if (this.#element < 0 && !this.elements?.counts.has(scope)) this.#addElement(scope);
    ((this.elements!.values[field.index] ??= [])[Math.max(0, this.#element)] ??= []).push(encoded);
  }

  #readValue(field: Field, value: unknown): unknown {
    const codec = field.codec!;
    const decimal = typeof value !== 'number' && field.type === 'number' && decimalText(value, !!this.#origin);
    if (decimal && (value = exactNumber(decimal)) === undefined) {
      return this.#refuse(field.name, `is ${decimal}, which has more digits than a number holds. Round it first.`);
    }
    let encoded: unknown;
    let stored: unknown;
    try {
      encoded = codec.encode(value);
      stored = field.stored ? codec.stored(value, encoded) : null;
    } catch (error) {
      if (!(error instanceof WrongValue)) throw error;
      return this.#refuse(field.name, error.message);
    }
    const values = this.values[field.index];
    if (values && field.vector)
      return this.#refuse(field.name, 'has several vectors, but a document has one. Index each as a document.');
    if (values) values.push(encoded);
    else this.values[field.index] = [encoded];
    if (field.scope !== undefined) this.#addToElement(field, field.scope, encoded);
    return stored;
  }

  #readSources(field: Field, entity: object): void {
    const text = sourceText(entity, field);
    setProperty((this.stored![EMBEDDED] ??= {}) as object, field.name, digestOf(text));
    if (!this.values[field.index]) (this.texts ??= new Map()).set(field, text);
  }

  #refuse(field: string, problem: string): undefined {
    (this.#issues ??= []).push({ field, message: `${field} ${problem}` });
    return undefined;
  }
}

/** The id that an entity holds, or `undefined`. Throws `ValidationError` if it is no entity, or that is no id. */
export function readId(schema: CompiledSchema, entity: unknown, origin?: OrmOrigin): DocumentId | undefined {
  if (!isRecord(entity) || entity instanceof Promise || entity instanceof Map) {
    const message = `an entity is an object with properties, not ${describeValue(entity)}.`;
    throw new ValidationError(schema.label, undefined, [{ field: '', message }]);
  }
  const field = schema.definition.id;
  const id = getPath(entity, field);
  if (id == null) return undefined;
  // As in table sync, a key that a number cannot hold stays text, so that two rows never share an id.
  if (typeof id === 'bigint' || (origin && typeof id === 'string' && idTypeOf(schema) === 'number')) {
    const isExact = Number.isSafeInteger(Number(id)) && String(Number(id)) === String(id);
    return isExact && idTypeOf(schema) !== 'string' ? Number(id) : String(id);
  }
  if (typeof id === 'string' || Number.isFinite(id)) return id as DocumentId;
  const message = `${field} is ${describeValue(id)}, but an id is a string or a finite number. Convert the value.`;
  throw new ValidationError(schema.label, undefined, [{ field, message }]);
}
