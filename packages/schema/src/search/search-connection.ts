import {
  inSchema,
  backupIndex,
  BoolWeight,
  checkIndex,
  ClosedError,
  Database,
  Enquire,
  exportIndex,
  Query,
  type BackupOptions,
  type CheckReport,
  type CopiedIndex,
  type DocumentId,
  type SchemaOption,
  type Target,
} from 'xapling/core';
import { checkFunction, listOf, optionReader } from '../arguments.js';
import {
  CLOUD_OPTIONS,
  type CloudTag,
  type ExpandTerm,
  type FacetValue,
  type FacetValueSearchOptions,
  type SignificantTermsOptions,
  type TagCloudOptions,
} from '../faceting/index.js';
import type { CompiledSchema } from '../model/compiled-schema.js';
import { checkCompatible, SCHEMA_KEY } from '../model/evolution.js';
import { listRules, type RuleEntry } from '../model/rules.js';
import type { AnyEntity, FieldName, FieldValues, Model, Schema } from '../model/types.js';
import { onlyIndexName, readOpenArguments, storedSchemaOf } from '../opening/choose-index.js';
import { followSchema } from '../opening/follow-schema.js';
import type { Completion } from '../text/index.js';
import { allMatches } from './all-matches.js';
import { searchGroups, type GroupedResults, type GroupOptions } from './groups.js';
import type { Hit } from './hit.js';
import { hasDocument, listSynonyms, loadEntity, type SynonymEntry } from './index-contents.js';
import type { FacetName, HitOptions, SearchOptions, UncheckedOptions } from './options.js';
import { QueryBuilders } from './query-builders.js';
import type { QueryInput } from './query-input.js';
import type { SearchResults } from './results.js';
import { refinementsOf, runSearch } from './run-search.js';
import { SearchModel, type SearchSettings } from './search-model.js';
import { completions, correction, type CompleteOptions, type CorrectOptions } from './suggestions.js';

/** The options of `SearchConnection.open`. */
export interface SearchConnectionOptions<T = AnyEntity> extends SearchSettings<FieldName<T>>, SchemaOption {
  /** The name of the index, if it is not the model's. */
  readonly name?: string;
  /** Follows new commits, looking for them every so many milliseconds. Without it, only `reopen` moves on. */
  readonly refresh?: number;
  /** When the revision outlives the writers' retention time, throws `RevisionExpiredError` instead of reopening. */
  readonly pinned?: boolean;
  /** How many bytes of the index to keep in memory. */
  readonly cacheSize?: number;
}

/** What last happened to a document, and in which revision. */
export type Change<T = AnyEntity> =
  | { readonly type: 'changed'; readonly id: DocumentId; readonly revision: number; readonly entity: T }
  | { readonly type: 'deleted'; readonly id: DocumentId; readonly revision: number };

/** @internal Checks the options of `SearchConnection.open` and `indexer.searcher`. */
export const readConnectionOptions = optionReader<SearchConnectionOptions>('A search connection', {
  name: 0,
  schema: 0,
  refresh: 0,
  pinned: 0,
  cacheSize: 0,
  weighting: 0,
  registry: 0,
  embed: 0,
  aliases: 0,
  macros: 0,
  defaultExclusions: 0,
  dateField: 0,
  clock: 0,
});
const readCountOptions = optionReader<Pick<HitOptions, 'refine'>>('count', { refine: 0 });
const readMatchesOptions = optionReader<HitOptions & Pick<SearchOptions, 'sortBy'>>('iterMatches', {
  sortBy: 0,
  select: 0,
  refine: 0,
  weighting: 0,
  signal: 0,
});
const readChangesOptions = optionReader<Pick<HitOptions, 'select' | 'signal'>>('iterChangesSince', {
  select: 0,
  signal: 0,
});
const readCloudOptions = optionReader<TagCloudOptions<object> & Pick<HitOptions, 'refine' | 'signal'>>('tagCloud', {
  ...CLOUD_OPTIONS,
  refine: 0,
  signal: 0,
});

const UNWEIGHTED = new BoolWeight();

/**
 * Searches one revision of an index. One connection serves any number of searches at the same time.
 *
 * @example
 * await using conn = await SearchConnection.open('shop.db', Book);
 * const { hits } = await conn.search(conn.queryParse('dragon'), { sortBy: '-price' });
 */
export class SearchConnection<T extends object = AnyEntity> extends QueryBuilders<T> implements AsyncDisposable {
  readonly database: Database;
  readonly #target: Target;
  readonly #declared: CompiledSchema | undefined;
  readonly #settings: SearchSettings;
  readonly #closeHandlers: (() => unknown)[] = [];
  #model: SearchModel | undefined;
  /** The revision, and the stored schema, that `#model` is known to fit. */
  #revision = NaN;
  #storedSchema: string | undefined;
  #closing: Promise<void> | undefined;

  private constructor(database: Database, target: Target, model: CompiledSchema | undefined, settings: SearchSettings) {
    super();
    this.database = database;
    this.#target = target;
    this.#declared = model;
    this.#settings = settings;
  }

  /** Opens the newest revision of the model's index. Throws `IndexNotFoundError` or `SchemaMismatchError`. */
  static open<T extends object>(
    target: Target,
    model: Model<T>,
    options?: SearchConnectionOptions<NoInfer<T>>,
  ): Promise<SearchConnection<T>>;
  /** Opens an index under the schema that it stores. `name` is needed only if the database holds several. */
  static open(target: Target, options?: SearchConnectionOptions): Promise<SearchConnection>;
  static async open(given: Target, second?: unknown, third?: unknown): Promise<unknown> {
    const { model, options } = readOpenArguments<SearchConnectionOptions>(second, third);
    const { cacheSize, refresh, pinned, schema } = readConnectionOptions(options);
    const target = inSchema(given, schema);
    const name = options.name ?? model?.name ?? (await onlyIndexName(target));
    return SearchConnection.over(
      await Database.open(target, { name, cacheSize, refresh, pinned }),
      target,
      model,
      options,
    );
  }

  /** @internal Takes over a reader, and closes it if the model does not fit. */
  static async over<T extends object>(
    database: Database,
    target: Target,
    model: CompiledSchema | undefined,
    settings: SearchSettings,
  ): Promise<SearchConnection<T>> {
    const connection = new SearchConnection<T>(database, target, model, settings);
    try {
      connection.#fit();
    } catch (error) {
      await database.close();
      throw error;
    }
    return connection;
  }

  /** @internal */
  get model(): SearchModel {
    this.checkOpen();
    return this.database.revision === this.#revision ? this.#model! : this.#fit();
  }

  /** The name of the index in its database. */
  get name(): string {
    return this.database.name;
  }

  /** The revision that searches see. */
  get revision(): number {
    return this.database.revision;
  }

  /** The schema as plain JSON. */
  get schema(): Schema<T> {
    return structuredClone(this.model.schema.definition) as Schema<T>;
  }

  /** Gets one page of the best matches, with any facet counts. */
  search<K extends FacetName<T> = FacetName<T>>(
    query: QueryInput,
    options?: SearchOptions<T, K>,
  ): Promise<SearchResults<T, K>>;
  search(query: QueryInput, options?: object): Promise<unknown> {
    // Not `async`, which would wrap the promise in another on the path that matters most.
    try {
      return runSearch(this.database, this.model, this.toQuery(query), options);
    } catch (error) {
      return Promise.reject(error);
    }
  }

  /**
   * Gets one page of groups, such as mail threads, each with its matching documents and its size.
   *
   * @example
   * const { groups } = await conn.searchGroups(query, { by: 'thread', sortBy: '-date' });
   */
  searchGroups<K extends FacetName<T> = FacetName<T>>(
    query: QueryInput,
    options: GroupOptions<T, K>,
  ): Promise<GroupedResults<T, K>>;
  async searchGroups(query: QueryInput, options: object): Promise<unknown> {
    return searchGroups(this.database, this.model, this.toQuery(query), { ...options } as GroupOptions);
  }

  /** The exact number of matches. */
  async count(query: QueryInput, options?: Pick<HitOptions<T>, 'refine'>): Promise<number> {
    const { refine } = readCountOptions(options);
    const matches = await this.#ready(query);
    const refinements = refinementsOf(this.model, matches, refine);
    return new Enquire(this.database, matches, { weight: UNWEIGHTED, refinements }).count();
  }

  /** Every match, in bounded memory: in the order of `sortBy`, or else in that of last write, which takes linear time. */
  async *iterMatches(
    query: QueryInput,
    options?: HitOptions<T> & Pick<SearchOptions<T>, 'sortBy'>,
  ): AsyncIterableIterator<Hit<T>> {
    const { model, database } = this;
    yield* allMatches(
      database,
      model,
      await this.#ready(query),
      readMatchesOptions(options) as UncheckedOptions,
    ) as AsyncIterable<Hit<T>>;
  }

  /**
   * The documents deleted after a revision, then those added or changed. Applied in that order, they bring a copy of
   * that revision up to the `revision` that this connection had when the iteration began.
   */
  async *iterChangesSince(
    revision: number,
    options?: Pick<HitOptions<T>, 'select' | 'signal'>,
  ): AsyncIterableIterator<Change<T>> {
    const { select, signal } = readChangesOptions(options);
    const { model } = this;
    const database = this.database.snapshot();
    const changed = allMatches(database, model, Query.changedSince(revision), { select, signal });
    for await (const deletion of database.deletedSince(revision)) yield { type: 'deleted', ...deletion };
    for await (const { id, entity } of changed) {
      yield { type: 'changed', id, revision: await database.documentRevision(id), entity: entity as T };
    }
  }

  /** The values of a facet whose words begin with those of `text`, counted among the matches of `query`. */
  async searchFacet<F extends FacetName<T>>(
    query: QueryInput,
    field: F,
    text: string,
    options?: FacetValueSearchOptions<FieldValues<T>>,
  ): Promise<FacetValue<FieldValues<T>[F]>[]> {
    const values = await this.model.faceting.searchValues(
      this.database,
      await this.#ready(query),
      field,
      text,
      options,
    );
    return values as FacetValue<FieldValues<T>[F]>[];
  }

  /** The words that best tell some documents from the rest of the index, the most telling first. */
  async significantTerms(
    ids: DocumentId | Iterable<DocumentId>,
    options?: SignificantTermsOptions<FieldValues<T>>,
  ): Promise<ExpandTerm<FacetName<T>>[]> {
    return (await this.model.expansion.significantTerms(this.database, listOf(ids), options as object)) as ExpandTerm<
      FacetName<T>
    >[];
  }

  /** The most telling words of a query's best matches, with weights on a logarithmic scale from 0 to 1. */
  async tagCloud(
    query: QueryInput,
    options?: TagCloudOptions<FieldValues<T>> & Pick<HitOptions<T>, 'refine' | 'signal'>,
  ): Promise<CloudTag<FacetName<T>>[]> {
    const { model, database } = this;
    const { refine, signal, ...cloud } = readCloudOptions(options);
    const matches = await this.#ready(query);
    const matching = { weight: model.weighting(undefined), refinements: refinementsOf(model, matches, refine) };
    return (await model.expansion.tagCloudFor(database, matches, cloud as object, matching, signal)) as CloudTag<
      FacetName<T>
    >[];
  }

  /** A query string with its misspelt words replaced by near ones with which it has hits. Its syntax stays as it is. */
  async spellCorrect(text: string, options?: CorrectOptions<FieldName<T>>): Promise<string> {
    return correction(this.database, this.model, text, options);
  }

  /** Ways to finish the last word of `text` that have hits with its other words and the filter, the most hits first. */
  async complete(text: string, options?: CompleteOptions<FieldName<T>>): Promise<Completion[]> {
    return completions(this.database, this.model, text, options);
  }

  /** The stored entity. Throws `DocumentNotFoundError`. */
  async getDocument(id: DocumentId): Promise<T> {
    return (await loadEntity(this.database, this.model.schema, id)) as T;
  }

  /** Whether the index has a document with this id. */
  async hasDocument(id: DocumentId): Promise<boolean> {
    return hasDocument(this.#reader, id);
  }

  /** The revision in which a document last changed. Throws `DocumentNotFoundError`. */
  async getDocumentRevision(id: DocumentId): Promise<number> {
    return this.#reader.documentRevision(id);
  }

  /** The number of documents. */
  async getDoccount(): Promise<number> {
    return this.#reader.documentCount;
  }

  /** Every id, all from one revision. */
  async *iterIds(): AsyncIterableIterator<DocumentId> {
    yield* this.#reader.ids();
  }

  /** The synonyms of words that start with `prefix`. */
  async *iterSynonyms(prefix = ''): AsyncIterableIterator<SynonymEntry> {
    yield* listSynonyms(this.#reader, prefix);
  }

  /** The stored rules for the texts that start with `prefix`. */
  async *iterRules(prefix = ''): AsyncIterableIterator<RuleEntry> {
    yield* listRules(this.#reader, prefix);
  }

  /** What `IndexerConnection.setMetadata` kept under the key, or `''`. */
  async getMetadata(key: string): Promise<string> {
    return this.#reader.getMetadata(key) ?? '';
  }

  /** Whether `sortBy` takes this field. Any name may be asked about. */
  canSortOn(field: string): boolean {
    return this.model.schema.fields.get(field)?.sortable ?? false;
  }

  /** Whether `collapse` takes this field. Any name may be asked about. */
  canCollapseOn(field: string): boolean {
    return this.model.schema.fields.get(field)?.collapse ?? false;
  }

  /** @internal This revision as if it held only the matches of a filter. See `Database.within`. */
  async within(filter: QueryInput): Promise<SearchConnection<T>> {
    const subset = await this.database.within(await this.#ready(filter));
    return SearchConnection.over(subset, this.#target, this.model.schema, this.#settings);
  }

  /** Moves to the newest revision, and resolves to whether that is another one. */
  async reopen(): Promise<boolean> {
    const moved = await this.#reader.reopen();
    this.#fit();
    return moved;
  }

  /** Verifies every page of the newest revision, and that the parts of the index agree. Damage is reported, not thrown. */
  async check(): Promise<CheckReport> {
    return checkIndex(this.database);
  }

  /** Copies the newest revision to another database, where it opens like any other index. */
  async backup(destination: Target, { overwrite }: Pick<BackupOptions, 'overwrite'> = {}): Promise<CopiedIndex> {
    return backupIndex(this.database, destination, { overwrite });
  }

  /** The newest revision as a stream of bytes for `importIndex`. */
  export(): AsyncIterableIterator<Uint8Array> {
    return exportIndex(this.database);
  }

  /** Adds a function to call after the connection has closed. Handlers run in order; one that throws gives a warning. */
  appendCloseHandler<Data = undefined>(handler: (target: Target, userdata: Data) => unknown, userdata?: Data): void {
    this.checkOpen();
    checkFunction('A close handler', handler);
    this.#closeHandlers.push(() => handler(this.#target, userdata as Data));
  }

  /** Closes the connection. Calling it again does nothing. */
  async close(): Promise<void> {
    if (this.#closing) return this.#closing.catch(() => undefined);
    try {
      await (this.#closing = this.database.close());
    } finally {
      for (const handler of this.#closeHandlers) {
        try {
          await handler();
        } catch (error) {
          process.emitWarning(`A close handler of index "${this.name}" failed: ${String(error)}`);
        }
      }
    }
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }

  /** @internal */
  protected checkOpen(): void {
    if (this.#closing)
      throw new ClosedError(`The search connection to index "${this.name}" is closed. Open a new one.`);
  }

  /** The query with a vector in place of each text that was given to `queryVector`. */
  #ready(input: QueryInput): Query | Promise<Query> {
    return this.model.embedder.ready(this.toQuery(input));
  }

  get #reader(): Database {
    this.checkOpen();
    return this.database;
  }

  /** A later revision may have new fields, or after a rebuild a different schema altogether. */
  #fit(): SearchModel {
    const { database } = this;
    const json = database.getMetadata(SCHEMA_KEY);
    if (!this.#model || json !== this.#storedSchema) {
      const declared = this.#declared;
      let schema = declared ?? storedSchemaOf(database);
      if (declared && database.documentCount > 0) {
        const stored = storedSchemaOf(database);
        if (this.#model) schema = followSchema(database.name, stored, declared);
        else checkCompatible(database.name, stored, declared);
        schema = schema.under(stored.wordRules);
      }
      if (this.#model?.schema !== schema) this.#model = new SearchModel(schema, this.#settings);
      // An empty index fits any model, so the check is still due when documents arrive.
      this.#storedSchema = database.documentCount > 0 ? json : undefined;
    }
    this.#revision = database.revision;
    return this.#model;
  }
}
