import { randomUUID } from 'node:crypto';
import {
  Database,
  InvalidArgumentError,
  Query,
  type DocumentChange,
  type DocumentId,
  type StoredDocument,
} from 'xapling/core';
import {
  callable,
  describeValue,
  isRecord,
  optionReader,
  type DocumentBatch,
  type Turns,
  type UncountedView,
} from 'xapling/core/internal';
import { ruleKey, writeRule, type Rule } from '../model/rules.js';
import type { AnyEntity, EntityChanges, EntityInput, FieldName } from '../model/types.js';
import { synonymKey } from '../parse/index.js';
import { toQuery } from '../search/query-input.js';
import { hasDocument, listSynonyms, loadEntity, type SynonymEntry } from '../search/index-contents.js';
import { inGroups } from '../vector/index.js';
import { EntityChange, type PropertyChanges } from './entity-change.js';
import { labelEdits, updateEdits, type LabelChanges } from './property-changes.js';
import type { OrmOrigin } from './orm-origin.js';
import { Preparation, type PreparedDocument } from './prepare-document.js';
import type { SchemaKeeper } from './schema-keeper.js';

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

/** What an `IndexBatch` writes through. */
export interface BatchWiring {
  readonly batch: DocumentBatch;
  readonly keeper: SchemaKeeper;
  readonly origin?: OrmOrigin | undefined;
  /** Keeps calls in order while some wait for their validators. */
  readonly turns: Turns;
}

type Store = (prepared: PreparedDocument) => Promise<DocumentId>;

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
  readonly #batch: DocumentBatch;
  readonly #keeper: SchemaKeeper;
  readonly #origin: OrmOrigin | undefined;
  readonly #turns: Turns;

  protected constructor({ batch, keeper, turns, origin }: BatchWiring) {
    this.#turns = turns;
    this.#batch = batch;
    this.#keeper = keeper;
    this.#origin = origin;
  }

  /** Adds an entity and resolves to its id, which is generated if it has none. An id that is taken is an error. */
  add(entity: EntityInput<T>): Promise<DocumentId> {
    return this.#batch.attempt('write', () => this.#write(entity, this.#addDocument));
  }

  /** Adds an entity in place of any that has its id, and resolves to the id. */
  replace(entity: EntityInput<T>): Promise<DocumentId> {
    return this.#batch.attempt('write', () => this.#write(entity, this.#replaceDocument));
  }

  /** Adds entities one by one and resolves to their number. It stops at the first that is refused. */
  addAll(entities: Iterable<EntityInput<T>> | AsyncIterable<EntityInput<T>>, options?: AddAllOptions): Promise<number> {
    return this.#batch.attempt('load', () => this.#writeAll(entities, options));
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
    if (typeof target !== 'object') return this.#turns.take(() => this.#batch.deleteDocument(target));
    const query = chosenBy(target);
    return this.#turns.take(() => this.#batch.deleteMatching(query));
  }

  /** Makes searches for `original` also find `synonym`. Either may be several words. It works one way only. */
  async addSynonym(original: string, synonym: string, options?: SynonymOptions<T>): Promise<void> {
    const key = this.#synonymKey(original, options);
    return this.#turns.take(() => this.#batch.addSynonym(key, synonym));
  }

  /** Undoes `addSynonym`. */
  async removeSynonym(original: string, synonym: string, options?: SynonymOptions<T>): Promise<void> {
    const key = this.#synonymKey(original, options);
    return this.#turns.take(() => this.#batch.removeSynonym(key, synonym));
  }

  /** Removes all the synonyms of `original`. */
  async clearSynonyms(original: string, options?: SynonymOptions<T>): Promise<void> {
    const key = this.#synonymKey(original, options);
    return this.#turns.take(() => this.#batch.clearSynonyms(key));
  }

  /**
   * Pins and hides documents in every search for this text, in place of any rule that it had.
   *
   * @example
   * await indexer.setRule('gift card', { pin: [7], hide: [9] });
   */
  async setRule(text: string, rule: Rule): Promise<void> {
    const [key, value] = [ruleKey(text), writeRule(text, rule)];
    return this.#turns.take(() => this.#batch.setMetadata(key, value));
  }

  /** Undoes `setRule`. */
  removeRule(text: string): Promise<void> {
    return this.setRule(text, {});
  }

  /** Keeps a string of your own with the index. `''` removes it. */
  async setMetadata(key: string, value: string): Promise<void> {
    if (String(key).startsWith('xapling.')) {
      throw new InvalidArgumentError(`Metadata keys that start with "xapling." are reserved. Rename "${key}".`);
    }
    return this.#turns.take(() => this.#batch.setMetadata(key, value));
  }

  /** Drops the record of deletions up to a revision, once every incremental export has passed it. */
  forgetDeletions(upTo: number): Promise<void> {
    return this.#turns.take(() => this.#batch.forgetDeletions(upTo));
  }

  /** What `setMetadata` kept under the key, committed or not, or `''`. */
  async getMetadata(key: string): Promise<string> {
    return (await this.#view()).getMetadata(key) ?? '';
  }

  /** The stored entity, with this batch's changes. Throws `DocumentNotFoundError`. */
  async getDocument(id: DocumentId): Promise<T> {
    return (await loadEntity(await this.#view(), this.#keeper.schema, id)) as T;
  }

  /** Whether there is a document with this id, with this batch's changes. */
  async hasDocument(id: DocumentId): Promise<boolean> {
    const view = await this.#view();
    return view instanceof Database ? hasDocument(view, id) : (await view.getStored([id]))[0] !== undefined;
  }

  /** The number of documents, with this batch's changes. */
  async getDoccount(): Promise<number> {
    return (await this.#turns.take(() => this.#batch.view())).documentCount;
  }

  /** Every id, with this batch's changes. */
  async *iterIds(): AsyncIterableIterator<DocumentId> {
    yield* (await this.#view()).ids();
  }

  /** The synonyms of words that start with `prefix`, with this batch's changes. */
  async *iterSynonyms(prefix = ''): AsyncIterableIterator<SynonymEntry> {
    yield* listSynonyms(await this.#view(), prefix);
  }

  #view(): Promise<UncountedView> {
    return this.#turns.take(() => this.#batch.view('uncounted'));
  }

  readonly #addDocument: Store = ({ id, document }) => this.#batch.addDocument(document, id);

  readonly #replaceDocument: Store = ({ id, document }) => this.#batch.replaceDocument(id, document).then(() => id);

  /** It is called in the write's turn, or a number might be one that an earlier call is about to use. */
  readonly #newId = (): DocumentId | Promise<DocumentId> => {
    const { fields, definition, details } = this.#keeper.schema;
    const field = fields.get(definition.id);
    const isNumeric = field && !field.holdsJson ? field.type === 'number' : details?.hasNumericId;
    return isNumeric ? this.#batch.nextId() : randomUUID();
  };

  /** Not `async`, which would add a promise for each entity of a bulk load. */
  #write(given: object, store: Store): Promise<DocumentId> {
    try {
      return this.#finish(this.#prepare(given), store);
    } catch (error) {
      return Promise.reject(error);
    }
  }

  readonly #prepare = (given: object): Preparation => new Preparation(this.#keeper, given, undefined, this.#origin);

  readonly #findStored = (id: DocumentId): Promise<StoredDocument | undefined> => this.#batch.getStored(id);

  #finish(preparation: Preparation, store: Store): Promise<DocumentId> {
    preparation.embed(this.#findStored);
    return this.#takeTurn(() => {
      const prepared = preparation.finish(this.#newId);
      return prepared instanceof Promise ? prepared.then(store) : store(prepared);
    });
  }

  async #writeAll(entities: unknown, options: AddAllOptions | undefined): Promise<number> {
    const { onProgress, replace } = readAddAllOptions(options);
    if (onProgress != null) callable('onProgress', onProgress);
    const store = replace ? this.#replaceDocument : this.#addDocument;
    const source = Object(entities) as Iterable<object> | AsyncIterable<object>;
    let count = 0;
    // `for await` would also take a plain iterable, at the price of a second await for each entity.
    const embeds = this.#keeper.schema.vectorFields.some(({ vector }) => vector!.from);
    const looksAhead = !replace && this.#batch.lookAhead !== undefined;
    if ((embeds || looksAhead) && (Symbol.iterator in source || Symbol.asyncIterator in source)) {
      for await (const group of inGroups(source, this.#prepare)) {
        for (const preparation of group) preparation.embed(this.#findStored);
        if (looksAhead) await this.#turns.take(() => this.#batch.lookAhead?.(group.flatMap(({ id }) => id ?? [])));
        for (const preparation of group) {
          await this.#finish(preparation, store);
          if (++count % PROGRESS_STEP === 0) await onProgress?.(count);
        }
      }
    } else if (Symbol.iterator in source) {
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

  #modify(target: DocumentId | Query, edits: PropertyChanges, method: 'patch' | 'rewriteOrPatch'): Promise<number> {
    const change: DocumentChange = (current) => new EntityChange(this.#keeper, current, edits)[method]();
    if (typeof target !== 'object')
      return this.#takeTurn(() => this.#batch.modifyDocument(target, change).then(() => 1));
    const query = chosenBy(target);
    return this.#takeTurn(() => this.#batch.modifyMatching(query, change));
  }

  /** Takes a turn in which text is cut into words, by the rules that the index has by then. */
  #takeTurn<Result>(write: () => Promise<Result>): Promise<Result> {
    if (!this.#keeper.mayBeRebuilt) return this.#turns.take(write);
    return this.#turns.take(async () => {
      if (this.#keeper.mayBeRebuilt) this.#keeper.followWordRules(await this.#batch.view('uncounted'));
      return write();
    });
  }

  #synonymKey(original: string, options: SynonymOptions<T> | undefined): string {
    const { field } = readSynonymOptions(options);
    return synonymKey(original, field === undefined ? undefined : this.#keeper.schema.field(field).name);
  }
}

/** An `IndexBatch` that is no connection, as for a transaction or a rebuild. */
export class PlainBatch<T extends object = AnyEntity> extends IndexBatch<T> {
  static over<T extends object = AnyEntity>(wiring: BatchWiring): IndexBatch<T> {
    return new PlainBatch<T>(wiring);
  }
}
