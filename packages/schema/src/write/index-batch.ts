import { randomUUID } from 'node:crypto';
import {
  InvalidArgumentError,
  Query,
  type Database,
  type Document,
  type DocumentId,
  type WriteBatch,
} from 'xapling/core';
import { checkFunction, optionReader } from '../arguments.js';
import { describeValue, ValidationError, type ValidationIssue } from '../model/errors.js';
import { isRecord } from '../model/properties.js';
import type { AnyEntity, EntityChanges, EntityInput, FieldName } from '../model/types.js';
import { synonymKey } from '../parse/index.js';
import { toQuery } from '../search/query-input.js';
import { listSynonyms, loadEntity, type SynonymEntry } from '../search/index-contents.js';
import { DocumentChange, type Edits } from './document-change.js';
import { labelEdits, updateEdits, type LabelChanges } from './edits.js';
import { EntityReading, readId } from './entity-reading.js';
import { buildDocument } from './field-actions.js';
import type { SchemaKeeper } from './schema-keeper.js';
import { asInstance, runValidators } from './validators.js';
import { WriteQueue } from './write-queue.js';

/** The options of `addAll`. */
export interface AddAllOptions {
  /** Called with the number of entities written so far: after every thousand, and at the end. It is awaited. */
  readonly onProgress?: (count: number) => unknown;
  /** Replaces documents whose ids are taken, instead of failing. */
  readonly replace?: boolean;
}

/** Limits a synonym to searches in one field. */
export interface SynonymOptions<T = AnyEntity> {
  readonly field?: FieldName<T> | undefined;
}

const readAddAllOptions = optionReader<AddAllOptions>('addAll', { onProgress: 0, replace: 0 });
const readSynonymOptions = optionReader<SynonymOptions>('A synonym', { field: 0 });

const PROGRESS_STEP = 1000;

/** The query that chooses documents to change. An entity or a list of ids is a likely slip here. */
function chosenBy(target: object): Query {
  if (target instanceof Query || (isRecord(target) && 'kind' in target)) return toQuery(target);
  throw new InvalidArgumentError(
    `Documents are chosen by one id or by a query, not by ${describeValue(target)}. For several ids, use queryId.`,
  );
}

/**
 * Changes to an index that are committed together. Calls take effect in the order in which they were made, and one
 * that is refused leaves the others as they are.
 */
export class IndexBatch<T extends object = AnyEntity> {
  readonly #batch: WriteBatch;
  readonly #keeper: SchemaKeeper;
  readonly #queue = new WriteQueue();

  /** @internal */
  constructor(batch: WriteBatch, keeper: SchemaKeeper) {
    this.#batch = batch;
    this.#keeper = keeper;
  }

  /** Adds an entity and resolves to its id, which is generated if it has none. An id that is taken is an error. */
  add(entity: EntityInput<T>): Promise<DocumentId> {
    return this.#write(entity, this.#addDocument);
  }

  /** Adds an entity in place of any that has its id, and resolves to the id. */
  replace(entity: EntityInput<T>): Promise<DocumentId> {
    return this.#write(entity, this.#replaceDocument);
  }

  /** Adds entities one by one and resolves to their number. It stops at the first that is refused. */
  async addAll(
    entities: Iterable<EntityInput<T>> | AsyncIterable<EntityInput<T>>,
    options?: AddAllOptions,
  ): Promise<number> {
    const { onProgress, replace } = readAddAllOptions(options);
    if (onProgress != null) checkFunction('onProgress', onProgress);
    const store = replace ? this.#replaceDocument : this.#addDocument;
    const source = Object(entities) as Iterable<object> | AsyncIterable<object>;
    let count = 0;
    // `for await` would also take a plain iterable, at the price of a second await for each entity.
    if (Symbol.iterator in source) {
      for (const entity of source) {
        await this.#write(entity, store);
        if (++count % PROGRESS_STEP === 0) await onProgress?.(count);
      }
    } else if (Symbol.asyncIterator in source) {
      for await (const entity of source) {
        await this.#write(entity, store);
        if (++count % PROGRESS_STEP === 0) await onProgress?.(count);
      }
    } else {
      throw new InvalidArgumentError(`addAll takes an iterable or async iterable, not ${describeValue(entities)}.`);
    }
    if (count === 0 || count % PROGRESS_STEP !== 0) await onProgress?.(count);
    return count;
  }

  /**
   * Changes some properties of one document, or of all that match a query, and resolves to how many. `null` and
   * `undefined` clear a property. Free text can change only if the document's other values are stored or given.
   */
  async update(target: DocumentId | Query, changes: EntityChanges<T>): Promise<number> {
    return this.#modify(target, updateEdits(this.#keeper.full, changes), 'rewriteOrPatch');
  }

  /**
   * Changes fields that are not free text on one document, or on all that match a query, and resolves to how many.
   * The text is not indexed again, so it need not be stored, and its length does not matter.
   *
   * @example
   * await indexer.relabel(conn.queryParse('from:ann'), { add: { labels: 'friends' }, remove: { labels: 'unread' } });
   */
  async relabel(target: DocumentId | Query, changes: LabelChanges<T>): Promise<number> {
    return this.#modify(target, labelEdits(this.#keeper.full, changes), 'patch');
  }

  /** Deletes the document with this id, if there is one. */
  delete(id: DocumentId): Promise<void>;
  /** Deletes every document that matches, and resolves to how many. */
  delete(query: Query): Promise<number>;
  async delete(target: DocumentId | Query): Promise<number | void> {
    if (typeof target !== 'object') return this.#queue.run(() => this.#batch.deleteDocument(target));
    const query = chosenBy(target);
    return this.#queue.run(() => this.#batch.deleteMatching(query));
  }

  /** Makes searches for `original` also find `synonym`. Either may be several words. It works one way only. */
  async addSynonym(original: string, synonym: string, options?: SynonymOptions<T>): Promise<void> {
    const key = this.#synonymKey(original, options);
    return this.#queue.run(() => this.#batch.addSynonym(key, synonym));
  }

  /** Undoes `addSynonym`. */
  async removeSynonym(original: string, synonym: string, options?: SynonymOptions<T>): Promise<void> {
    const key = this.#synonymKey(original, options);
    return this.#queue.run(() => this.#batch.removeSynonym(key, synonym));
  }

  /** Removes all the synonyms of `original`. */
  async clearSynonyms(original: string, options?: SynonymOptions<T>): Promise<void> {
    const key = this.#synonymKey(original, options);
    return this.#queue.run(() => this.#batch.clearSynonyms(key));
  }

  /** Keeps a string of your own with the index. `''` removes it. */
  async setMetadata(key: string, value: string): Promise<void> {
    if (String(key).startsWith('xapling.')) {
      throw new InvalidArgumentError(`Metadata keys that start with "xapling." are reserved. Rename "${key}".`);
    }
    return this.#queue.run(() => this.#batch.setMetadata(key, value));
  }

  /** Drops the record of deletions up to a revision, once every incremental export has passed it. */
  forgetDeletions(upTo: number): Promise<void> {
    return this.#queue.run(() => this.#batch.forgetDeletions(upTo));
  }

  /** What `setMetadata` kept under the key, committed or not, or `''`. */
  async getMetadata(key: string): Promise<string> {
    return (await this.#view()).getMetadata(key) ?? '';
  }

  /** The stored entity, with this batch's changes. Throws `DocumentNotFoundError`. */
  async getDocument(id: DocumentId): Promise<T> {
    return (await loadEntity(await this.#view(), this.#keeper.schema, id)) as T;
  }

  /** The number of documents, with this batch's changes. */
  async getDoccount(): Promise<number> {
    return (await this.#view()).documentCount;
  }

  /** Every id, with this batch's changes. */
  async *iterIds(): AsyncIterableIterator<DocumentId> {
    yield* (await this.#view()).ids();
  }

  /** The synonyms of words that start with `prefix`, with this batch's changes. */
  async *iterSynonyms(prefix = ''): AsyncIterableIterator<SynonymEntry> {
    yield* listSynonyms(await this.#view(), prefix);
  }

  /** @internal Calls `work` once every earlier call has reached the engine. */
  inOrder<Result>(work: (batch: WriteBatch) => Promise<Result>): Promise<Result> {
    return this.#queue.run(() => work(this.#batch));
  }

  #view(): Promise<Database> {
    return this.inOrder((batch) => batch.view());
  }

  readonly #addDocument = (id: DocumentId, document: Document): Promise<DocumentId> =>
    this.#batch.addDocument(document, id);

  readonly #replaceDocument = (id: DocumentId, document: Document): Promise<DocumentId> =>
    this.#batch.replaceDocument(id, document).then(() => id);

  /** Not `async`, so that an entity without validators costs only the engine's own promise. */
  #write(given: object, store: (id: DocumentId, document: Document) => Promise<DocumentId>): Promise<DocumentId> {
    try {
      const { schema, needsInstances } = this.#keeper;
      const entity = needsInstances ? (asInstance(schema.shape, given) as object) : given;
      const ownId = readId(schema, entity);
      const reading = new EntityReading(schema, entity, ownId);
      const checks = runValidators(entity);
      if (ownId !== undefined && !checks) return this.#queue.run(() => store(ownId, buildDocument(schema, reading)));

      const ready = Promise.resolve(checks).then((issues) => this.#throwIssues(issues, ownId));
      const id = ownId === undefined ? this.#generateId(ready) : ready.then(() => ownId);
      return this.#queue.after(id, (chosen) => store(chosen, buildDocument(schema, reading.withId(chosen))));
    } catch (error) {
      return Promise.reject(error);
    }
  }

  #throwIssues(found: readonly ValidationIssue[] | undefined, id: DocumentId | undefined): void {
    const { label, definition } = this.#keeper.schema;
    const issues = id === undefined ? found?.filter(({ field }) => field !== definition.id) : found;
    if (issues?.length) throw new ValidationError(label, id, issues);
  }

  /** A number is taken in its turn, or it might be one that an earlier call is about to use. */
  #generateId(ready: Promise<void>): Promise<DocumentId> {
    const { fields, definition, details } = this.#keeper.schema;
    const field = fields.get(definition.id);
    const isNumeric = field && !field.holdsJson ? field.type === 'number' : details?.hasNumericId;
    return isNumeric ? this.#queue.after(ready, () => this.#batch.nextId()) : ready.then(() => randomUUID());
  }

  #modify(target: DocumentId | Query, edits: Edits, method: 'patch' | 'rewriteOrPatch'): Promise<number> {
    const change: Parameters<WriteBatch['modifyDocument']>[1] = (current) =>
      new DocumentChange(this.#keeper.full, current, edits)[method]();
    if (typeof target !== 'object')
      return this.#queue.run(() => this.#batch.modifyDocument(target, change).then(() => 1));
    const query = chosenBy(target);
    return this.#queue.run(() => this.#batch.modifyMatching(query, change));
  }

  #synonymKey(original: string, options: SynonymOptions<T> | undefined): string {
    const { field } = readSynonymOptions(options);
    return synonymKey(original, field === undefined ? undefined : this.#keeper.schema.field(field).name);
  }
}
