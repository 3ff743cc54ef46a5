import { amountOr } from '../argument.js';
import { databases, type Database, type ReaderOptions } from '../reader/database.js';
import { IndexLink, indexName } from '../database/index-link.js';
import { DuplicateIdError, InvalidArgumentError } from '../errors.js';
import { driverWithin, type SqlTransaction } from '../sql/target.js';
import { Connections, type ConnectOptions, type SchemaOption, type Target } from '../store/connections.js';
import type { Store } from '../store/store.js';
import { BatchSession, type BatchSettings } from './batch-session.js';
import type { BatchState } from './batch-state.js';
import type { CommitHook } from './commit.js';
import { CommitQueue } from './commit-queue.js';
import { defaultMaxDocumentSize } from './document-checks.js';
import { Merger } from './merger.js';
import { openIndex } from './open-index.js';
import { warnOfDroppedOverwrite } from './overwrite-watch.js';
import { Receipts } from './receipts.js';
import { replaceIndex, type ReplaceOptions } from './replace-index.js';
import { DEFAULT_RETENTION } from './swap.js';
import { WriteBatch } from './write-batch.js';

const MIB = 1024 * 1024;
const MOST_CACHED = 64 * MIB;
const MODES = ['createOrOpen', 'create', 'open', 'overwrite'] as const;
const RENEW_EVERY_MS = 60_000;
/** How long `close` waits for work that may itself be waiting for the caller of `close`. */
const CLOSE_PATIENCE_MS = 2000;

/** Options of `WritableDatabase.open`. */
export interface WritableDatabaseOptions extends SchemaOption {
  /** Which of the database's indexes. The default is `'default'`. */
  readonly name?: string | undefined;
  /** The default is `'createOrOpen'`. With `'overwrite'`, the first commit replaces all that was there. */
  readonly mode?: 'createOrOpen' | 'create' | 'open' | 'overwrite' | undefined;
  /** Bytes that a batch may buffer before it writes a segment. The default is 256 MiB. */
  readonly memoryBudget?: number | undefined;
  /** Milliseconds for which readers can keep a revision after this writer has replaced it. The default is 10 minutes. */
  readonly retention?: number | undefined;
  /** Bytes for looking up ids and for `view`. The default follows the size of the index, up to 64 MiB. */
  readonly cacheSize?: number | undefined;
  /** The most stored text in one document. The default is 1/80 of the heap's limit. */
  readonly maxDocumentSize?: number | undefined;
  /** Runs in each of this writer's commits, to refuse it or to add metadata. */
  readonly beforeCommit?: CommitHook | undefined;
}

/** Options of `WritableDatabase.transaction`. */
export interface TransactionOptions {
  /** Your transaction on the index's database. The batch then commits or rolls back with it. */
  readonly within?: SqlTransaction | undefined;
}

const sessions = new WeakMap<WritableDatabase, BatchSession>();

/** An open writer's way to its index, for checks and backups to borrow. */
export function linkOfWriter(writer: WritableDatabase): IndexLink {
  const session = sessions.get(writer) as BatchSession;
  session.checkOpen();
  return session.link;
}

async function atMost(milliseconds: number, work: Promise<void>): Promise<void> {
  let timer: NodeJS.Timeout | undefined;
  const late = new Promise((resolve) => (timer = setTimeout(resolve, milliseconds)));
  await Promise.race([work, late]).finally(() => clearTimeout(timer));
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
  readonly #session: BatchSession;
  readonly #merger: Merger;
  readonly #transactions = new Set<Promise<unknown>>();
  /** The batches whose spilled segments other connections can see, and so could reclaim. */
  readonly #batches = new Set<BatchSession>();
  readonly #renewal: NodeJS.Timeout;
  #hasRunWithin = false;
  #closing: Promise<void> | undefined;

  private constructor(link: IndexLink, settings: BatchSettings) {
    const session = new BatchSession(link, link.stores, settings);
    super(session);
    this.#batches.add((this.#session = session));
    sessions.set(this, session);
    this.#merger = settings.merger;
    const renewAll = (): void => this.#batches.forEach((batch) => void batch.renew().catch(() => undefined));
    this.#renewal = setInterval(renewAll, RENEW_EVERY_MS).unref();
  }

  /** Opens an index, by default creating it if need be. */
  static open(target: Target, options: WritableDatabaseOptions = {}): Promise<WritableDatabase> {
    return WritableDatabase.#open((how) => Connections.open(target, how), options);
  }

  static async #open(
    connect: (options: ConnectOptions) => Connections | Promise<Connections>,
    options: WritableDatabaseOptions,
  ): Promise<WritableDatabase> {
    const { mode = 'createOrOpen', beforeCommit } = options;
    if (!MODES.includes(mode)) throw new InvalidArgumentError(`The mode is one of ${MODES.join(', ')}, not ${mode}.`);
    const name = indexName(options.name);
    const memoryBudget = amountOr('memoryBudget', options.memoryBudget, 256 * MIB);
    const retention = amountOr('retention', options.retention, DEFAULT_RETENTION);
    const cacheSize = options.cacheSize === undefined ? undefined : amountOr('cacheSize', options.cacheSize, 0);
    const maxDocumentSize = amountOr('maxDocumentSize', options.maxDocumentSize, defaultMaxDocumentSize());
    const connections = await connect({ create: mode !== 'open', schema: options.schema, name });
    let database: WritableDatabase | undefined;
    try {
      const link = new IndexLink(connections, name, cacheSize, MOST_CACHED);
      await openIndex(link, mode);
      const settings = {
        memoryBudget,
        maxDocumentSize,
        retention,
        beforeCommit,
        receipts: new Receipts(),
        commits: new CommitQueue(),
        merger: new Merger(link, retention),
        isBusy: (): boolean => database !== undefined && database.#transactions.size > 1,
      };
      database = new WritableDatabase(link, settings);
      if (mode === 'overwrite') await database.#session.beginOverwrite();
      return database;
    } catch (error) {
      await (database ? database.close() : connections.release());
      throw error;
    }
  }

  /** The size of the largest document that it takes. */
  get maxDocumentSize(): number {
    return this.#session.settings.maxDocumentSize;
  }

  /** The index's name in its database. */
  get name(): string {
    return this.#session.link.name;
  }

  /**
   * Makes the changes so far durable and visible, all or none in each shard, and resolves to the revision. If it fails,
   * they are kept for another try. Only an id that another writer has just added is dropped, and named in the error.
   * Trying again after a `CommitUnknownError` applies nothing twice.
   */
  commit(): Promise<number> {
    return this.#session.turns.take(async () => {
      this.#session.checkOpen();
      const committed = this.#tidyAfter(await this.#session.commit());
      const states = committed?.shards.map(({ base }) => base) ?? (await this.#session.link.newestOfAll());
      return Math.min(...states.map(({ counters }) => counters.revision));
    });
  }

  /** Drops the changes since the last commit. */
  cancel(): Promise<void> {
    return this.#session.turns.take(() => {
      this.#session.checkOpen();
      return this.#session.discard();
    });
  }

  /** Runs `work` on a batch of its own, which is committed if `work` succeeds. Use it for concurrent requests. */
  async transaction<T>(work: (batch: WriteBatch) => T | Promise<T>, { within }: TransactionOptions = {}): Promise<T> {
    const stores = this.#storesWithin(within);
    const session = new BatchSession(this.#session.link, stores, this.#session.settings);
    const run = (): T | Promise<T> => work(new WriteBatch(session));
    return this.#track(within ? this.#runWithin(session, stores[0], run) : this.#runAlone(session, run));
  }

  /**
   * Replaces this index with another of the same database, in one transaction, and resolves to the new revision. This
   * one takes the other's committed documents, metadata, synonyms and spellings, and the other ceases to exist. Every
   * document then counts as changed, and the record of deletions starts again.
   *
   * @example
   * await using next = await live.openSibling({ name: 'next' });
   * // Fill `next` from revision `copied` of the live index, and commit it.
   * await live.replaceWith('next', { ifRevision: copied });
   */
  async replaceWith(source: string, options: ReplaceOptions = {}): Promise<number> {
    const stores = this.#storesWithin(options.within);
    const revision = await this.#track(
      replaceIndex(this.#session.link, stores, indexName(source), options, this.#session.settings),
    );
    if (!this.#session.life.closed) this.#merger.schedule();
    return revision;
  }

  /** Commits, and merges the index into as few segments as can be. Merges happen anyway; this makes searches a little faster. */
  async compact(): Promise<void> {
    await this.commit();
    await this.#merger.compact();
  }

  /** Opens a reader on the same SQL connections, which is how `':memory:'` is shared. Close it as well. */
  async reader(options: ReaderOptions = {}): Promise<Database> {
    this.#session.checkOpen();
    return databases.connect(this.#session.link.connections.share(), this.name, options);
  }

  /** Opens a writer of another index on the same SQL connections. Close it as well. */
  async openSibling(options: WritableDatabaseOptions & { readonly name: string }): Promise<WritableDatabase> {
    this.#session.checkOpen();
    return WritableDatabase.#open(() => this.#session.link.connections.share(), options);
  }

  /**
   * Commits, waits for running transactions and merges, and closes. It closes even if the commit fails. Called from
   * inside a transaction, it returns after two seconds, and the connections close when that has ended.
   * An uncommitted overwrite whose load or last write has failed is dropped, with a warning.
   */
  close(): Promise<void> {
    return this.#close('close');
  }

  /** As `close`, but it also drops an overwrite to which no document was given, since the block may have thrown. */
  [Symbol.asyncDispose](): Promise<void> {
    return this.#close('dispose');
  }

  #close(ending: 'close' | 'dispose'): Promise<void> {
    if (this.#closing) return this.#closing.catch(() => undefined);
    return (this.#closing = this.#session.turns.take(async () => {
      this.#session.life.closed = true;
      try {
        const objection = this.#session.overwrite?.objection(ending);
        if (objection) warnOfDroppedOverwrite(this.name, objection);
        else await this.#commitLast();
      } finally {
        await this.#session.discard();
        const mayBeInside = this.#hasRunWithin || this.#transactions.size > 0;
        await (mayBeInside ? atMost(CLOSE_PATIENCE_MS, this.#windDown()) : this.#windDown());
      }
    }));
  }

  async #windDown(): Promise<void> {
    await Promise.allSettled(this.#transactions);
    clearInterval(this.#renewal);
    await this.#merger.finish();
    await this.#session.settings.receipts.clear(this.#session.link.stores);
    await this.#session.link.connections.release();
  }

  #storesWithin(within: SqlTransaction | undefined): readonly Store[] {
    this.#session.checkOpen();
    const { stores } = this.#session.link;
    if (!within) return stores;
    const driver = driverWithin(stores[0].handle, within);
    if (stores.length > 1) {
      throw new InvalidArgumentError(
        `Index "${this.name}" has several shards, so it cannot commit within one database's transaction.`,
      );
    }
    this.#hasRunWithin = true;
    return [stores[0].on(driver)];
  }

  async #track<T>(running: Promise<T>): Promise<T> {
    this.#transactions.add(running);
    try {
      return await running;
    } finally {
      this.#transactions.delete(running);
    }
  }

  async #runAlone<T>(batch: BatchSession, work: () => T | Promise<T>): Promise<T> {
    this.#batches.add(batch);
    const [result, committed] = await batch.runOnce(work).finally(() => this.#batches.delete(batch));
    this.#tidyAfter(committed);
    return result;
  }

  async #runWithin<T>(batch: BatchSession, store: Store, work: () => T | Promise<T>): Promise<T> {
    // A SQLite transaction that has read cannot write once another has committed, so the lock comes before any read.
    if (store.handle.dialect.locksDatabase) await store.lock();
    const [result, committed] = await batch.runOnce(work);
    this.#tidyAfter(committed);
    return result;
  }

  /** There will be no other try, so ids lost to another writer do not take the rest of the batch with them. */
  async #commitLast(): Promise<void> {
    try {
      this.#tidyAfter(await this.#session.commit());
    } catch (error) {
      if (error instanceof DuplicateIdError) await this.#commitLast();
      throw error;
    }
  }

  #tidyAfter(committed: BatchState | undefined): BatchState | undefined {
    if (committed) this.#merger.afterCommit(committed.shards.map(({ base }) => base));
    return committed;
  }
}
