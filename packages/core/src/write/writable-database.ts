import { Database, type ReaderOptions } from '../database/database.js';
import { amount, IndexLink, indexName } from '../database/index-link.js';
import { DuplicateIdError, IndexExistsError, InvalidArgumentError } from '../errors.js';
import { Connections, type Target } from '../store/connections.js';
import type { AnyKysely } from '../store/dialect.js';
import { emptyManifest } from '../store/manifest.js';
import { createTables, listIndexes } from '../store/tables.js';
import type { BatchState } from './batch-state.js';
import type { CommitHook } from './commit.js';
import { Merger } from './merger.js';
import { WriteBatch, type BatchSettings } from './write-batch.js';

const MIB = 1024 * 1024;
const MODES = ['createOrOpen', 'create', 'open', 'overwrite'] as const;

/** Options of `WritableDatabase.open`. */
export interface WritableDatabaseOptions {
  /** Which of the database's indexes. The default is `'default'`. */
  readonly name?: string | undefined;
  /** The default is `'createOrOpen'`. With `'overwrite'`, the first commit replaces all that was there. */
  readonly mode?: 'createOrOpen' | 'create' | 'open' | 'overwrite' | undefined;
  /** Bytes that a batch may buffer before it writes a segment. The default is 256 MiB. */
  readonly memoryBudget?: number | undefined;
  /** Milliseconds for which readers can keep a revision after this writer has replaced it. The default is 10 minutes. */
  readonly retention?: number | undefined;
  /** Bytes for looking up ids and for `view`. The default is 64 MiB. */
  readonly cacheSize?: number | undefined;
  readonly beforeCommit?: CommitHook | undefined;
}

/** Options of `WritableDatabase.transaction`. */
export interface TransactionOptions {
  /** Your Kysely transaction on the index's database. The batch then commits or rolls back with it. */
  readonly within?: AnyKysely | undefined;
}

async function createIndex(link: IndexLink, mode: WritableDatabaseOptions['mode']): Promise<void> {
  for (const store of link.stores) {
    const exists = (await listIndexes(store.handle))?.includes(link.name) === true;
    if (!exists) await createTables(store.handle);
    const created = !exists && (await store.create(JSON.stringify(emptyManifest(store.shard, link.stores.length))));
    if (!created && mode === 'create')
      throw new IndexExistsError(`${store.where} already exists. Open or overwrite it.`);
    // A wrong list of shards is found here, before an index is created in the others.
    await link.newest(link.stores, store.shard);
  }
}

/**
 * Writes an index. It is itself a batch, which `commit` ends and begins again. Any number of writers, in any processes,
 * may be open at once.
 *
 * @example
 * await using db = await WritableDatabase.open('search.db');
 * await db.addDocument(new Document().addTerm('oak'));
 * await db.commit();
 */
export class WritableDatabase extends WriteBatch {
  readonly #merger: Merger;
  readonly #transactions = new Set<Promise<unknown>>();
  #closing: Promise<void> | undefined;

  private constructor(link: IndexLink, settings: BatchSettings) {
    super(link, link.stores, settings);
    this.#merger = new Merger(link, settings.retention);
  }

  static async open(target: Target, options: WritableDatabaseOptions = {}): Promise<WritableDatabase> {
    const { mode = 'createOrOpen', beforeCommit } = options;
    if (!MODES.includes(mode)) throw new InvalidArgumentError(`The mode is one of ${MODES.join(', ')}, not ${mode}.`);
    const name = indexName(options.name);
    const memoryBudget = amount('memoryBudget', options.memoryBudget, 256 * MIB);
    const retention = Math.min(amount('retention', options.retention, 600_000), 2 ** 52);
    const cacheSize = amount('cacheSize', options.cacheSize, 64 * MIB);
    const connections = await Connections.open(target, { create: mode !== 'open' });
    try {
      const link = new IndexLink(connections, name, cacheSize);
      await (mode === 'open' ? link.newestOfAll() : createIndex(link, mode));
      const database = new WritableDatabase(link, { memoryBudget, retention, beforeCommit });
      if (mode === 'overwrite') await database.overwrite();
      return database;
    } catch (error) {
      await connections.release();
      throw error;
    }
  }

  get name(): string {
    return this.link.name;
  }

  /**
   * Makes the changes so far durable and visible, all or none in each shard, and resolves to the revision. If it fails,
   * they are kept for another try. Only an id that another writer has just added is dropped, and named in the error.
   */
  commit(): Promise<number> {
    return this.turns.take(async () => {
      this.checkOpen();
      const committed = await this.#tidyAfter(await this.commitNow());
      const states = committed?.shards.map(({ base }) => base) ?? (await this.link.newestOfAll());
      return Math.min(...states.map(({ counters }) => counters.revision));
    });
  }

  /** Drops the changes since the last commit. */
  cancel(): Promise<void> {
    return this.turns.take(() => {
      this.checkOpen();
      return this.discardNow();
    });
  }

  /** Runs `work` on a batch of its own, which is committed if `work` succeeds. Use it for concurrent requests. */
  async transaction<T>(work: (batch: WriteBatch) => T | Promise<T>, { within }: TransactionOptions = {}): Promise<T> {
    this.checkOpen();
    if (within && within.isTransaction !== true) {
      throw new InvalidArgumentError('`within` takes a Kysely transaction, as db.transaction().execute() gives one.');
    }
    if (within && this.link.stores.length > 1) {
      throw new InvalidArgumentError(
        `Index "${this.name}" has several shards, so it cannot commit within one database's transaction.`,
      );
    }
    const stores = within ? this.link.stores.map((store) => store.on(store.handle.within(within))) : this.link.stores;
    const running = WriteBatch.alone(new WriteBatch(this.link, stores, this.settings), work);
    this.#transactions.add(running);
    try {
      const [result, committed] = await running;
      // Waiting for a merge inside the application's transaction would wait for that transaction's own lock.
      if (!within) await this.#tidyAfter(committed);
      else if (committed) this.#merger.schedule();
      return result;
    } finally {
      this.#transactions.delete(running);
    }
  }

  /** Commits, and merges the index into as few segments as can be. Merges happen anyway; this makes searches a little faster. */
  async compact(): Promise<void> {
    await this.commit();
    await this.#merger.compact();
  }

  /** Opens a reader on the same SQL connections, which is how `':memory:'` is shared. Close it as well. */
  async reader(options: ReaderOptions = {}): Promise<Database> {
    this.checkOpen();
    return Database.connect(this.link.connections.share(), this.name, options);
  }

  /** Commits, waits for running transactions and merges, and closes. It closes even if the commit fails. */
  close(): Promise<void> {
    if (this.#closing) return this.#closing.catch(() => undefined);
    return (this.#closing = this.turns.take(async () => {
      this.life.closed = true;
      try {
        await this.#commitLast();
      } finally {
        await this.discardNow();
        await Promise.allSettled(this.#transactions);
        await this.#merger.finish();
        await this.link.connections.release();
      }
    }));
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }

  /** There will be no other try, so ids lost to another writer do not take the rest of the batch with them. */
  async #commitLast(): Promise<void> {
    try {
      await this.#tidyAfter(await this.commitNow());
    } catch (error) {
      if (error instanceof DuplicateIdError) await this.#commitLast();
      throw error;
    }
  }

  async #tidyAfter(committed: BatchState | undefined): Promise<BatchState | undefined> {
    if (committed) await this.#merger.afterCommit(committed.shards.map(({ base }) => base));
    return committed;
  }
}
