import {
  backupIndex,
  checkIndex,
  exportIndex,
  IndexNotFoundError,
  reclaimPages,
  WritableDatabase,
  type BackupOptions,
  type CheckReport,
  type CopiedIndex,
  type ReaderOptions,
  type Reclaimed,
  type ReclaimOptions,
  type SqlTransaction,
  type Target,
  type TransactionOptions as EngineTransactionOptions,
} from 'xapling/core';
import {
  callable,
  optionReader,
  Turns,
  UnsupportedError,
  type IndexWriter,
  type SearchIndex,
} from 'xapling/core/internal';
import { compileModel } from '../decorators/schema-of.js';
import type { CompiledSchema } from '../model/compiled-schema.js';
import type { AnyEntity, Model, Schema } from '../model/types.js';
import { onlyIndexName, readOpenArguments } from '../opening/choose-index.js';
import { openReader } from '../opening/open-reader.js';
import { sqlTarget, type IndexTarget } from '../opening/targets.js';
import { rebuildIndex, rebuildThrough } from '../rebuild/rebuild-index.js';
import type { RebuildOptions, RebuildResult } from '../rebuild/rebuild-options.js';
import { readConnectionOptions, type SearchConnectionOptions } from '../search/connection-options.js';
import { connections, type SearchConnection } from '../search/search-connection.js';
import { connectRemote } from '../write/connect-remote.js';
import { IndexBatch, PlainBatch } from '../write/index-batch.js';
import { WRITER_OPTIONS, type IndexerOptions } from '../write/indexer-options.js';
import { openWriter, type Connect } from '../write/open-writer.js';
import { ormOriginOf } from '../write/orm-origin.js';
import type { SchemaKeeper } from '../write/schema-keeper.js';

/** The options of `transaction`. */
export interface TransactionOptions {
  /** The application's transaction, on the database of the index, to commit or roll back with. */
  readonly within?: SqlTransaction;
}

const readIndexerOptions = optionReader<IndexerOptions>('An indexer', {
  name: 0,
  schema: 0,
  mode: 0,
  ...WRITER_OPTIONS,
});
const readTransactionOptions = optionReader<TransactionOptions>('transaction', { within: 0 });

const SNAPSHOTS = "Use the server's snapshots.";

/**
 * Writes entities to an index. Searches see nothing of its changes until `flush` or `close`. Any number of indexers,
 * in any number of processes, may write to one index.
 *
 * @example
 * await using indexer = await IndexerConnection.open('shop.db', Book);
 * await indexer.addAll(books);
 */
export class IndexerConnection<T extends object = AnyEntity> extends IndexBatch<T> implements AsyncDisposable {
  readonly #target: IndexTarget;
  readonly #options: IndexerOptions & { readonly name: string };
  readonly #database: IndexWriter;
  readonly #keeper: SchemaKeeper;
  readonly #turns: Turns;
  readonly #model: CompiledSchema | undefined;
  /** The name of the index in its database. */
  readonly name: string;

  private constructor(
    target: IndexTarget,
    options: IndexerOptions & { readonly name: string },
    database: IndexWriter,
    keeper: SchemaKeeper,
    model?: CompiledSchema,
  ) {
    const turns = new Turns();
    super({ batch: database, keeper, turns, origin: ormOriginOf(target, keeper.schema) });
    this.#turns = turns;
    this.name = options.name;
    this.#options = options;
    this.#target = target;
    this.#database = database;
    this.#keeper = keeper;
    this.#model = model;
  }

  /** Opens the model's index, creating it if need be. Throws `SchemaMismatchError` if its documents do not fit. */
  static open<T extends object>(
    target: IndexTarget,
    model: Model<T>,
    options?: IndexerOptions,
  ): Promise<IndexerConnection<T>>;
  /** Opens an index under the schema that it stores. `name` is needed only if the database holds several. */
  static open(target: IndexTarget, options?: IndexerOptions): Promise<IndexerConnection>;
  static async open(given: IndexTarget, second?: unknown, third?: unknown): Promise<unknown> {
    const { model, options } = readOpenArguments<IndexerOptions>(second, third);
    const { schema } = readIndexerOptions(options);
    const sql = sqlTarget(given, schema);
    const name = options.name ?? model?.name ?? (await onlyIndexName(given, { schema }));
    const connect: Connect<IndexWriter> =
      sql === undefined ? connectRemote(given, schema) : (all): Promise<IndexWriter> => WritableDatabase.open(sql, all);
    const { database, keeper } = await openWriter(connect, model, { ...options, name });
    return new IndexerConnection(sql ?? given, { ...options, name }, database, keeper, model);
  }

  /** The schema that entities are indexed under, as plain JSON. */
  get schema(): Schema<T> {
    return structuredClone(this.#keeper.schema.definition) as Schema<T>;
  }

  /** Commits every change made so far, durably, and resolves to the revision. In SQL, the commit is atomic. */
  flush(): Promise<number> {
    return this.#turns.take(() => this.#database.commit());
  }

  /** Drops the changes that have not been flushed. On OpenSearch it throws if some have already been sent. */
  cancel(): Promise<void> {
    return this.#turns.take(() => this.#database.cancel());
  }

  /** Flushes, then merges the index into one segment without its deleted documents. Results do not change. */
  async compact(): Promise<void> {
    // Later writes wait for the flush, and not for the merge.
    const { merged } = await this.#turns.take(() => ({ merged: this.#database.compact() }));
    await merged;
  }

  /**
   * Runs `work` with a batch of its own, which is committed if `work` succeeds and dropped if it throws. The
   * indexer's own unflushed changes are no part of it.
   *
   * @example
   * await db.transaction().execute(async (trx) => {
   *   await trx.insertInto('book').values(row).execute();
   *   await indexer.transaction((batch) => batch.replace(book), { within: trx });
   * });
   */
  async transaction<Result>(
    work: (batch: IndexBatch<T>) => Result | Promise<Result>,
    options?: TransactionOptions,
  ): Promise<Result> {
    callable('The work of a transaction', work);
    const settings = readTransactionOptions(options) as EngineTransactionOptions;
    return this.#inSql('transaction', 'Write and flush, or let a TableSync follow your tables.').transaction(
      async (writes) => {
        const turns = new Turns();
        try {
          const origin =
            ormOriginOf(options?.within, this.#keeper.schema) ?? ormOriginOf(this.#target, this.#keeper.schema);
          return await work(PlainBatch.over<T>({ batch: writes, keeper: this.#keeper, turns, origin }));
        } finally {
          await turns.take(() => undefined);
        }
      },
      settings,
    );
  }

  /** Flushes, and runs `rebuildIndex` on this index. The indexer keeps its own model, so open a new one afterwards. */
  async rebuild<Next extends object>(
    model: Model<Next>,
    options: Omit<RebuildOptions<NoInfer<Next>, T>, 'name'> = {},
  ): Promise<RebuildResult> {
    await this.flush();
    const all = { embed: this.#keeper.embedder.embed, ...options, name: this.name } as RebuildOptions;
    const database = this.#database;
    if (!(database instanceof WritableDatabase))
      return rebuildIndex(this.#target, model as Model, { schema: this.#options.schema, ...all });
    return rebuildThrough(
      (settings) => database.openSibling(settings),
      this.#target as Target,
      compileModel(model),
      all,
    );
  }

  /** Opens a `SearchConnection` on what has been flushed. It shares the database, even `':memory:'`. Close both. */
  async searcher(options?: Omit<SearchConnectionOptions<T>, 'name'>): Promise<SearchConnection<T>> {
    const { cacheSize, refresh, pinned, ...settings } = readConnectionOptions(options);
    const reader = await this.#turns.take(() => this.#reader({ cacheSize, refresh, pinned }));
    return connections.over<T>(reader, this.#target, this.#model, {
      embed: this.#keeper.embedder.embed,
      ...settings,
    });
  }

  /** Verifies every page of what has been flushed, and that the parts of the index agree. Damage is reported, not thrown. */
  async check(): Promise<CheckReport> {
    return checkIndex(this.#inSql('check', 'The server verifies its own files.'));
  }

  /** Copies what has been flushed to another database, where it opens like any other index. */
  async backup(destination: Target, { overwrite }: Pick<BackupOptions, 'overwrite'> = {}): Promise<CopiedIndex> {
    return backupIndex(this.#inSql('backup', SNAPSHOTS), destination, { overwrite });
  }

  /** What has been flushed as a stream of bytes for `importIndex`. */
  export(): AsyncIterableIterator<Uint8Array> {
    return exportIndex(this.#inSql('export', SNAPSHOTS));
  }

  /** Removes the pages of crashed writers, and those past their retention time, without waiting for that to happen. */
  async reclaim(options?: ReclaimOptions): Promise<Reclaimed> {
    return reclaimPages(this.#inSql('reclaim', 'The server frees its own space.'), options);
  }

  /** Flushes and closes, except that an overwrite which has failed is dropped. Calling it again does nothing. */
  close(): Promise<void> {
    return this.#turns.take(() => this.#database.close());
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.#turns.take(() => this.#database[Symbol.asyncDispose]());
  }

  async #reader(options: ReaderOptions): Promise<SearchIndex> {
    if (this.#database instanceof WritableDatabase) return this.#database.reader(options);
    // It throws if the writer has closed.
    await this.#database.view('uncounted');
    const open = (): Promise<SearchIndex> =>
      openReader(this.#target, this.name, { ...options, schema: this.#options.schema });
    return open().catch(async (error: unknown) => {
      if (!(error instanceof IndexNotFoundError) || this.#options.mode !== 'overwrite') throw error;
      // An overwrite of an index that is not there makes none until it flushes, so there is an empty one to be made.
      const connect = connectRemote(this.#target, this.#options.schema);
      await (await openWriter(connect, this.#model, { ...this.#options, mode: 'createOrOpen' })).database.close();
      return open();
    });
  }

  /** The writer of an index in SQL. On OpenSearch, `feature` is an `UnsupportedError`. */
  #inSql(feature: string, mend?: string): WritableDatabase {
    if (this.#database instanceof WritableDatabase) return this.#database;
    throw new UnsupportedError(feature, mend);
  }
}
