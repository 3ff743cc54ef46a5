import {
  backupIndex,
  BoolWeight,
  checkIndex,
  exportIndex,
  Query,
  type BackupOptions,
  type CheckReport,
  type CopiedIndex,
  type Database,
  type DocumentId,
  type Target,
} from 'xapling/core';
import { callable, enquire, isRemote, listOf, ownEngine, type SearchIndex } from 'xapling/core/internal';
import type {
  CloudTag,
  ExpandTerm,
  FacetValue,
  FacetValueSearchOptions,
  SignificantTermsOptions,
  TagCloudOptions,
} from '../faceting/index.js';
import type { CompiledSchema } from '../model/compiled-schema.js';
import { listRules, type RuleEntry } from '../model/rules.js';
import type { AnyEntity, FieldName, FieldValues, Model, Schema } from '../model/types.js';
import { onlyIndexName, readOpenArguments } from '../opening/choose-index.js';
import { openReader } from '../opening/open-reader.js';
import { sqlTarget, type IndexTarget } from '../opening/targets.js';
import type { Completion } from '../text/index.js';
import { allMatches } from './all-matches.js';
import {
  readChangesOptions,
  readCloudOptions,
  readConnectionOptions,
  readCountOptions,
  readMatchesOptions,
  type SearchConnectionOptions,
} from './connection-options.js';
import { searchGroups, type GroupedResults, type GroupOptions } from './groups.js';
import type { Hit } from './hit.js';
import { hasDocument, listSynonyms, loadEntity, type SynonymEntry } from './index-contents.js';
import type { FacetName, HitOptions, SearchOptions, UncheckedOptions } from './options.js';
import { QueryBuilders } from './query-builders.js';
import type { QueryInput } from './query-input.js';
import type { SearchResults } from './results.js';
import { refinementsOf, runSearch } from './run-search.js';
import type { SearchSettings } from './search-model.js';
import { SearchSession } from './search-session.js';
import { completions, correction, type CompleteOptions, type CorrectOptions } from './suggestions.js';

/** What last happened to a document, and in which revision. */
export type Change<T = AnyEntity> =
  | { readonly type: 'changed'; readonly id: DocumentId; readonly revision: number; readonly entity: T }
  | { readonly type: 'deleted'; readonly id: DocumentId; readonly revision: number };

const UNWEIGHTED = new BoolWeight();
const SNAPSHOTS = "Use the cluster's snapshots.";

/** What the rest of the library may do with connections, and applications may not. */
export interface ConnectionAccess {
  /** Takes over a reader, and closes it if the model does not fit. */
  over<T extends object>(
    index: SearchIndex,
    target: IndexTarget,
    model: CompiledSchema | undefined,
    settings: SearchSettings,
  ): Promise<SearchConnection<T>>;
  within<T extends object>(conn: SearchConnection<T>, filter: QueryInput): Promise<SearchConnection<T>>;
  sessionOf<T extends object>(conn: SearchConnection<T>): SearchSession;
}

/** The library's way into connections. `SearchConnection` fills it in, since only a class can reach its private members. */
export let connections: ConnectionAccess;

/**
 * Searches one revision of an index. One connection serves any number of searches at the same time.
 *
 * @example
 * await using conn = await SearchConnection.open('shop.db', Book);
 * const { hits } = await conn.search(conn.queryParse('dragon'), { sortBy: '-price' });
 */
export class SearchConnection<T extends object = AnyEntity> extends QueryBuilders<T> implements AsyncDisposable {
  readonly #session: SearchSession;
  readonly #target: IndexTarget;
  readonly #closeHandlers: (() => unknown)[] = [];

  static {
    connections = {
      over: async <T extends object>(
        ...[index, target, model, settings]: Parameters<ConnectionAccess['over']>
      ): Promise<SearchConnection<T>> => new SearchConnection(await SearchSession.over(index, model, settings), target),
      within: async (conn, filter): Promise<typeof conn> =>
        new SearchConnection(await conn.#session.within(filter), conn.#target),
      sessionOf: (conn): SearchSession => conn.#session,
    };
  }

  private constructor(session: SearchSession, target: IndexTarget) {
    super(session);
    this.#session = session;
    this.#target = target;
  }

  /** Opens the newest revision of the model's index. Throws `IndexNotFoundError` or `SchemaMismatchError`. */
  static open<T extends object>(
    target: IndexTarget,
    model: Model<T>,
    options?: SearchConnectionOptions<NoInfer<T>>,
  ): Promise<SearchConnection<T>>;
  /** Opens an index under the schema that it stores. `name` is needed only if the database holds several. */
  static open(target: IndexTarget, options?: SearchConnectionOptions): Promise<SearchConnection>;
  static async open(target: IndexTarget, second?: unknown, third?: unknown): Promise<unknown> {
    const { model, options } = readOpenArguments<SearchConnectionOptions>(second, third);
    const { schema } = readConnectionOptions(options);
    const name = options.name ?? model?.name ?? (await onlyIndexName(target, { schema }));
    return connections.over(
      await openReader(target, name, options),
      sqlTarget(target, schema) ?? target,
      model,
      options,
    );
  }

  /** The engine's reader, for what only `xapling/core` offers. Close the connection, not this. OpenSearch has none. */
  get database(): Database {
    return ownEngine(this.#session.index, "the engine's own reader (database)");
  }

  /** The name of the index in its database. */
  get name(): string {
    return this.#session.index.name;
  }

  /** The revision that searches see. */
  get revision(): number {
    return this.#session.index.revision;
  }

  /** The schema as plain JSON. */
  get schema(): Schema<T> {
    return structuredClone(this.#session.model.schema.definition) as Schema<T>;
  }

  /** Gets one page of the best matches, with any facet counts. */
  search<K extends FacetName<T> = FacetName<T>>(
    query: QueryInput,
    options?: SearchOptions<T, K>,
  ): Promise<SearchResults<T, K>>;
  search(query: QueryInput, options?: object): Promise<unknown> {
    // Not `async`, which would wrap the promise in another on the path that matters most.
    try {
      return runSearch(this.#session.index, this.#session.model, this.#session.toQuery(query), options);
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
    return searchGroups(this.#session.index, this.#session.model, this.#session.toQuery(query), {
      ...options,
    } as GroupOptions);
  }

  /** The exact number of matches. */
  async count(query: QueryInput, options?: Pick<HitOptions<T>, 'refine'>): Promise<number> {
    const { refine } = readCountOptions(options);
    const matches = await this.#session.ready(query);
    const refinements = refinementsOf(this.#session.model, matches, refine);
    return enquire(this.#session.index, matches, { weight: UNWEIGHTED, refinements }).count();
  }

  /** Every match, in bounded memory: in the order of `sortBy`, or else in that of last write, which takes linear time. */
  async *iterMatches(
    query: QueryInput,
    options?: HitOptions<T> & Pick<SearchOptions<T>, 'sortBy'>,
  ): AsyncIterableIterator<Hit<T>> {
    const { model, index: database } = this.#session;
    yield* allMatches(
      database,
      model,
      await this.#session.ready(query),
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
    const { model } = this.#session;
    const database = ownEngine(this.#session.index, 'iterChangesSince').snapshot();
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
    const values = await this.#session.model.faceting.searchValues(
      this.#session.index,
      await this.#session.ready(query),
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
    return (await this.#session.model.expansion.significantTerms(
      this.#session.index,
      listOf(ids),
      options as object,
    )) as ExpandTerm<FacetName<T>>[];
  }

  /** The most telling words of a query's best matches, with weights on a logarithmic scale from 0 to 1. */
  async tagCloud(
    query: QueryInput,
    options?: TagCloudOptions<FieldValues<T>> & Pick<HitOptions<T>, 'refine' | 'signal'>,
  ): Promise<CloudTag<FacetName<T>>[]> {
    const { model, index: database } = this.#session;
    const { refine, signal, ...cloud } = readCloudOptions(options);
    const matches = await this.#session.ready(query);
    const matching = { weight: model.weighting(undefined), refinements: refinementsOf(model, matches, refine) };
    return (await model.expansion.tagCloudFor(database, matches, cloud as object, matching, signal)) as CloudTag<
      FacetName<T>
    >[];
  }

  /** A query string with its misspelt words replaced by near ones with which it has hits. Its syntax stays as it is. */
  async spellCorrect(text: string, options?: CorrectOptions<FieldName<T>>): Promise<string> {
    return correction(this.#session.index, this.#session.model, text, options);
  }

  /** Ways to finish the last word of `text` that have hits with its other words and the filter, the most hits first. */
  async complete(text: string, options?: CompleteOptions<FieldName<T>>): Promise<Completion[]> {
    return completions(this.#session.index, this.#session.model, text, options);
  }

  /** The stored entity. Throws `DocumentNotFoundError`. */
  async getDocument(id: DocumentId): Promise<T> {
    return (await loadEntity(this.#session.index, this.#session.model.schema, id)) as T;
  }

  /** Whether the index has a document with this id. */
  async hasDocument(id: DocumentId): Promise<boolean> {
    return hasDocument(this.#session.reader, id);
  }

  /** The revision in which a document last changed. Throws `DocumentNotFoundError`. */
  async getDocumentRevision(id: DocumentId): Promise<number> {
    return ownEngine(this.#session.reader, 'getDocumentRevision').documentRevision(id);
  }

  /** The number of documents. */
  async getDoccount(): Promise<number> {
    const { reader } = this.#session;
    return isRemote(reader) ? enquire(reader, Query.matchAll()).count() : reader.documentCount;
  }

  /** Every id, all from one revision. */
  async *iterIds(): AsyncIterableIterator<DocumentId> {
    yield* this.#session.reader.ids();
  }

  /** The synonyms of words that start with `prefix`. */
  async *iterSynonyms(prefix = ''): AsyncIterableIterator<SynonymEntry> {
    yield* listSynonyms(this.#session.reader, prefix);
  }

  /** The stored rules for the texts that start with `prefix`. */
  async *iterRules(prefix = ''): AsyncIterableIterator<RuleEntry> {
    yield* listRules(this.#session.reader, prefix);
  }

  /** What `IndexerConnection.setMetadata` kept under the key, or `''`. */
  async getMetadata(key: string): Promise<string> {
    return this.#session.reader.getMetadata(key) ?? '';
  }

  /** Whether `sortBy` takes this field. Any name may be asked about. */
  canSortOn(field: string): boolean {
    return this.#session.model.schema.fields.get(field)?.sortable ?? false;
  }

  /** Whether `collapse` takes this field. Any name may be asked about. */
  canCollapseOn(field: string): boolean {
    return this.#session.model.schema.fields.get(field)?.collapse ?? false;
  }

  /** Moves to the newest revision, and resolves to whether that is another one. */
  async reopen(): Promise<boolean> {
    return this.#session.reopen();
  }

  /** Verifies every page of the newest revision, and that the parts of the index agree. Damage is reported, not thrown. */
  async check(): Promise<CheckReport> {
    return checkIndex(ownEngine(this.#session.index, 'check'));
  }

  /** Copies the newest revision to another database, where it opens like any other index. */
  async backup(destination: Target, { overwrite }: Pick<BackupOptions, 'overwrite'> = {}): Promise<CopiedIndex> {
    return backupIndex(ownEngine(this.#session.index, 'backup', SNAPSHOTS), destination, { overwrite });
  }

  /** The newest revision as a stream of bytes for `importIndex`. */
  export(): AsyncIterableIterator<Uint8Array> {
    return exportIndex(ownEngine(this.#session.index, 'export', SNAPSHOTS));
  }

  /** Adds a function to call after the connection has closed. Handlers run in order; one that throws gives a warning. */
  appendCloseHandler<Data = undefined>(handler: (target: Target, userdata: Data) => unknown, userdata?: Data): void {
    this.#session.checkOpen();
    callable('A close handler', handler);
    this.#closeHandlers.push(() => handler(this.#target as Target, userdata as Data));
  }

  /** Closes the connection. Calling it again does nothing. */
  async close(): Promise<void> {
    const { closing } = this.#session;
    if (closing) return closing.catch(() => undefined);
    try {
      await this.#session.close();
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
}
