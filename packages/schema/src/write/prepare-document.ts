import type { Document, DocumentId, StoredDocument } from 'xapling/core';
import { ValidationError, type ValidationIssue } from '../model/errors.js';
import { checkEntitySize } from './entity-size.js';
import { EntityReading, readId } from './entity-reading.js';
import { buildDocument } from './field-actions.js';
import type { OrmOrigin } from './orm-origin.js';
import type { SchemaKeeper } from './schema-keeper.js';
import { asInstance, runValidators } from './validators.js';

/** An entity that has passed its checks, as the engine takes it. */
export interface PreparedDocument {
  readonly id: DocumentId;
  readonly reading: EntityReading;
  readonly document: Document;
}

/**
 * An entity on its way to being a document. Every whole entity that is indexed passes through one. It copies the
 * entity's values at once, so the caller may change the entity while the write waits for its turn.
 */
export class Preparation {
  readonly reading: EntityReading;
  readonly #keeper: SchemaKeeper;
  readonly #id: DocumentId | undefined;
  readonly #issues: Promise<ValidationIssue[]> | undefined;
  #vectors: Promise<(document: Document) => Document> | undefined;

  /** `id` stands in for the entity's own. Throws if a value is of the wrong type, or the entity is too large. */
  constructor(keeper: SchemaKeeper, given: object, id?: DocumentId, origin?: OrmOrigin) {
    const { schema, needsInstances, maxDocumentSize } = keeper;
    const entity = needsInstances ? (asInstance(schema.shape, given) as object) : given;
    this.#keeper = keeper;
    this.#id = id ?? readId(schema, entity, origin);
    this.reading = new EntityReading(schema, entity, this.#id, origin);
    checkEntitySize(schema, this.reading, this.#id, maxDocumentSize);
    this.#issues = runValidators(entity);
    // A validator that throws is reported by `finish`, which may be called much later.
    this.#issues?.catch(() => undefined);
  }

  /** The entity's id, unless one is to be generated. */
  get id(): DocumentId | undefined {
    return this.#id;
  }

  /** Starts making the vectors that come from the entity's text, for `finish` to add. `find` gives an earlier version. */
  embed(find: (id: DocumentId) => Promise<StoredDocument | undefined>): this {
    const { embedder, schema } = this.#keeper;
    const [{ texts }, id] = [this.reading, this.#id];
    if (texts)
      this.#vectors ??= embedder.vectorsFor({
        label: schema.label,
        id,
        texts,
        previous: id === undefined ? undefined : find(id),
      });
    return this;
  }

  /** Analyses the entity once its validators have passed it. It is a promise only if there is something to wait for. */
  finish(newId: () => DocumentId | Promise<DocumentId>): PreparedDocument | Promise<PreparedDocument> {
    const vectors = this.#vectors;
    if (!vectors) return this.#id !== undefined && !this.#issues ? this.#build(this.#id) : this.#finishLater(newId);
    return this.#finishLater(newId).then(async (prepared) => ({
      ...prepared,
      document: (await vectors)(prepared.document),
    }));
  }

  async #finishLater(newId: () => DocumentId | Promise<DocumentId>): Promise<PreparedDocument> {
    const { label, definition } = this.#keeper.schema;
    const issues = (await this.#issues)?.filter(({ field }) => this.#id !== undefined || field !== definition.id);
    if (issues?.length) throw new ValidationError(label, this.#id, issues);
    if (this.#id !== undefined) return this.#build(this.#id);
    const id = await newId();
    this.reading.withId(id);
    return this.#build(id);
  }

  #build(id: DocumentId): PreparedDocument {
    return { id, reading: this.reading, document: buildDocument(this.#keeper.schema, this.reading) };
  }
}

/** Validates and analyses an entity without a batch, so that whatever it throws is the entity's own fault. It makes no vectors. */
export async function prepareDocument(keeper: SchemaKeeper, given: object, id: DocumentId): Promise<PreparedDocument> {
  return new Preparation(keeper, given, id).finish(() => id);
}
