import { InvalidArgumentError, type Document, type DocumentPatch, type StoredDocument } from 'xapling/core';
import { isRecord } from 'xapling/core/internal';
import type { CompiledSchema } from '../model/compiled-schema.js';
import { FieldUsageError, SchemaMismatchError, ValidationError } from '../model/errors.js';
import type { Field } from '../model/field.js';
import { getPath, getProperty, isWithin, setProperty } from '../model/properties.js';
import type { ShapeNode } from '../model/shape.js';
import { annotate, readStored, restoreEntity, UNSTORED, type StoredProperties } from '../model/stored-entity.js';
import { storedKey } from '../model/stored-json.js';
import { EMBEDDED, restoreGivenVectors } from '../model/stored-vectors.js';
import type { AnyEntity } from '../model/types.js';
import type { DocumentEmbedder } from '../vector/index.js';
import { EntityReading } from './entity-reading.js';
import { checkEntitySize } from './entity-size.js';
import { buildDocument, buildPatch } from './field-actions.js';
import type { SchemaKeeper } from './schema-keeper.js';
import { asInstance, runValidators } from './validators.js';

/** For each path, its new value given the old one. */
export type PropertyChanges = ReadonlyMap<string, (old: unknown) => unknown>;

/** Sets a path in a restored entity, and returns the top-level key that changed. */
function setPath(entity: AnyEntity, path: string, value: unknown): string {
  const keys = Object.hasOwn(entity, path) || path.split('.').includes('') ? [path] : path.split('.');
  let object = entity;
  for (const key of keys.slice(0, -1)) {
    const inner = getProperty(object, key) ?? {};
    if (!isRecord(inner)) {
      throw new InvalidArgumentError(
        `"${path}" cannot be set, because "${key}" is not one object. Set all of "${key}".`,
      );
    }
    // It may be an object that the caller gave for another path of the same change.
    const copy = Object.create(
      Object.getPrototypeOf(inner) as object,
      Object.getOwnPropertyDescriptors(inner),
    ) as AnyEntity;
    setProperty(object, key, copy);
    object = copy;
  }
  setProperty(object, keys.at(-1)!, value);
  return keys[0];
}

/** The stored fields that are, or lie within, the result of a getter. */
function computedFields(node: ShapeNode, isComputed = false): Field[] {
  const own = node.field?.stored && (isComputed || node.getter) ? [node.field] : [];
  return [...own, ...node.children.flatMap((child) => computedFields(child, isComputed || node.getter !== undefined))];
}

/** What is stored at or below a node although this schema does not store it, as when another writer has a new field. */
function strayPaths(node: ShapeNode, stored: unknown): string[] {
  if (Array.isArray(stored)) return stored.flatMap((item) => strayPaths(node, item));
  if (node.field?.stored || !isRecord(stored)) return [];
  const isTop = node.path === '';
  return Object.entries(stored).flatMap(([key, value]) => {
    const child = node.children.find((other) => other.stored && (isTop ? other.key : storedKey(other.key)) === key);
    if (child) return strayPaths(child, value);
    return isTop ? (key === UNSTORED || key === EMBEDDED ? [] : [key]) : [`${node.path}.${key}`];
  });
}

/** One change to one stored document, as a new document or as a patch. */
export class EntityChange {
  readonly #schema: CompiledSchema;
  readonly #embedder: DocumentEmbedder;
  readonly #current: StoredDocument;
  readonly #properties: StoredProperties;
  readonly #entity: object;
  readonly #paths: string[];
  readonly #changedKeys = new Set<string>();
  readonly #reading: EntityReading;

  constructor(
    { full: schema, maxDocumentSize, embedder }: SchemaKeeper,
    current: StoredDocument,
    edits: PropertyChanges,
  ) {
    this.#schema = schema;
    this.#embedder = embedder;
    this.#current = current;
    this.#properties = readStored(current);
    this.#paths = [...edits.keys()];
    const entity = restoreEntity(schema.shape, current.id, this.#properties);
    restoreGivenVectors(schema, entity, current);
    // A getter that is not stored may read what is not stored either, so it is not trusted.
    for (const { key, getter, stored, isId } of schema.shape.children)
      if (getter && !stored && !isId) setProperty(entity, key, undefined);
    const computed = schema.details ? computedFields(schema.shape) : [];
    const results = (): string[] => computed.map((field) => JSON.stringify(schema.valuesOf(entity, field)));
    const before = results();
    for (const [path, edit] of edits) this.#changedKeys.add(setPath(entity, path, edit(getPath(entity, path))));
    for (const [i, after] of results().entries()) {
      if (after === before[i]) continue;
      this.#paths.push(computed[i].name);
      this.#changedKeys.add(computed[i].name.split('.')[0]);
    }
    this.#entity = asInstance(schema.shape, entity) as object;
    if (getPath(this.#entity, schema.definition.id) !== current.id) {
      throw new InvalidArgumentError(`${this.#place}: an id cannot change. Delete the document and add a new one.`);
    }
    this.#reading = new EntityReading(schema, this.#entity, current.id);
    checkEntitySize(schema, this.#reading, current.id, maxDocumentSize);
  }

  /** Indexes the entity afresh if nothing would be lost, and otherwise patches it if its text stays the same. */
  rewriteOrPatch(): Document | DocumentPatch | Promise<Document | DocumentPatch> {
    const missing = this.#missing();
    if (missing.length > 0) return this.patch();
    const document = this.#validated(buildDocument(this.#schema, this.#reading));
    const { texts } = this.#reading;
    if (!texts) return document;
    const wanted = { label: this.#schema.label, id: this.#current.id, texts, previous: this.#current };
    return Promise.resolve(document).then(async (valid) => (await this.#embedder.vectorsFor(wanted))(valid));
  }

  /** Replaces the terms and values of the changed fields, and leaves the rest of the document as it is. */
  patch(): DocumentPatch | Promise<DocumentPatch> {
    const fields = this.#schema.fieldList.filter((field) => this.#changes(field.name));
    const text =
      fields.find((field) => !field.isPatchable) ??
      this.#schema.vectorFields.find(({ vector }) => vector!.from?.some((name) => this.#changes(name)));
    if (text) throw this.#cannotPatch(text);
    const properties = { ...this.#reading.stored };
    const keys = this.#schema.shape.children.filter(({ key, stored }) => stored && this.#changedKeys.has(key));
    const changed = keys.map(({ key }) => key);
    // A nested object is stored as a whole, so it can be changed only by a writer that knows all that is in it.
    const stray = keys
      .flatMap((node) => strayPaths(node, this.#properties[node.key]))
      .filter((path) => !this.#changes(path));
    if (stray.length > 0) {
      throw new SchemaMismatchError(
        `${this.#place}: the change would lose ${stray.join(', ')}, which this indexer's schema does not store. Open a new indexer, or set the whole object.`,
        stray,
      );
    }
    if (fields.some((field) => !field.stored)) {
      const filled = fields.filter((field) => !field.stored && this.#reading.values[field.index]);
      properties[UNSTORED] = [
        ...this.#unstored().filter((name) => !this.#changes(name)),
        ...filled.map(({ name }) => name),
      ];
      changed.push(UNSTORED);
    }
    const { annotation } = this.#current;
    return this.#validated(
      buildPatch(
        this.#schema,
        fields,
        this.#reading,
        changed.length > 0 ? annotate(annotation, changed, properties) : annotation,
      ),
    );
  }

  get #place(): string {
    return `${this.#schema.label} ${JSON.stringify(this.#current.id)}`;
  }

  #changes(name: string): boolean {
    return this.#paths.some((path) => isWithin(name, path));
  }

  /** The fields that have values in the index but not in storage. A document without data does not list them. */
  #unstored(): string[] {
    const listed = this.#properties[UNSTORED] as string[] | undefined;
    if (listed || this.#current.data !== '') return listed ?? [];
    return this.#schema.fieldList.filter((field) => !field.stored).map((field) => field.name);
  }

  /** What a new document would lose: values that were not stored, and fields that another writer has just added. */
  #missing(): string[] {
    const lost = [...this.#unstored(), ...strayPaths(this.#schema.shape, this.#properties)];
    return lost.filter((name) => name !== this.#schema.definition.id && !this.#changes(name));
  }

  #cannotPatch(text: Field): FieldUsageError {
    const missing = this.#missing().join(', ');
    return new FieldUsageError(
      text.name,
      missing
        ? `${this.#place}: changing ${text.text ? 'the text of ' : ''}"${text.name}" means indexing the document again, which would lose ` +
            `what is not stored: ${missing}. Give those values too, or replace the whole entity.`
        : `${this.#place}: the change reaches ${text.text ? 'the free text of ' : ''}"${text.name}". Use update instead.`,
    );
  }

  /** Rules count only for the properties that changed, since others may be absent for not being stored. */
  #validated<Result>(result: Result): Result | Promise<Result> {
    const checks = runValidators(this.#entity);
    if (!checks) return result;
    return checks.then((all) => {
      const issues = all.filter(({ field }) =>
        this.#paths.some((path) => isWithin(field, path) || isWithin(path, field)),
      );
      if (issues.length > 0) throw new ValidationError(this.#schema.label, this.#current.id, issues);
      return result;
    });
  }
}
