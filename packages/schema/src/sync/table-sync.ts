import { setTimeout as sleep } from 'node:timers/promises';
import { ClosedError, InvalidArgumentError, WritableDatabase, type DocumentId } from 'xapling/core';
import { isOpenSearchTarget, type RemoteWriter, type SqlTarget, type SqlTransaction } from 'xapling/core/internal';
import { compileModel } from '../decorators/schema-of.js';
import type { AnyEntity, Model } from '../model/types.js';
import { sqlTarget } from '../opening/targets.js';
import { connectRemote } from '../write/connect-remote.js';
import type { Connect } from '../write/open-writer.js';
import { checkOutlives, openApplication } from './application.js';
import { checkDrift } from './drift.js';
import { laneOf, uninstall } from './installation.js';
import { openWorker } from './open-worker.js';
import { readBackfillOptions, readSyncOptions } from './options.js';
import { rebuildFromTable, rebuildRemoteFromTable } from './rebuild-from-table.js';
import type {
  ApplicationDatabase,
  BackfillOptions,
  DriftReport,
  OtherDatabase,
  OtherSyncOptions,
  SyncResult,
  TableRow,
  TablesOf,
  TableSyncOptions,
} from './types.js';
import type { Worker } from './worker.js';

const DEFAULT_INTERVAL_MS = 1000;
const LONGEST_BACKOFF_MS = 30_000;
const LONGEST_TIMER_MS = 2 ** 31 - 1;

async function isSqlite(given: unknown, name: string): Promise<boolean> {
  const { db } = await openApplication(given, { name, isWriter: false });
  await db.release();
  return db.dialect.name === 'sqlite';
}

/**
 * Keeps an index in step with a table. Triggers queue the keys of changed rows, whoever writes them, and `drain` indexes
 * those rows. Any number of processes may sync one index. With SQLite, call nothing here inside a transaction of your
 * own: Kysely has one connection, which the transaction holds.
 *
 * @example
 * await using sync = await TableSync.open(db, Book, { table: 'book' });
 * await sync.backfill();
 * sync.start();
 */
export class TableSync<Row = AnyEntity> implements AsyncDisposable {
  /** The name of the index. */
  readonly name: string;
  readonly #worker: Worker;
  readonly #calls = new Set<Promise<unknown>>();
  #polling: { readonly stopper: AbortController; readonly done: Promise<void> } | undefined;
  #closing: Promise<void> | undefined;

  private constructor(name: string, worker: Worker) {
    this.name = name;
    this.#worker = worker;
  }

  /** Opens the model's index, creating it if need be, and installs the triggers unless they are there. */
  static open<T extends object, DB, Table extends keyof DB & string, Row = TableRow<DB, Table>>(
    db: ApplicationDatabase<DB>,
    model: Model<T>,
    options: TableSyncOptions<NoInfer<T>, NoInfer<DB>, Table, Row>,
  ): Promise<TableSync<Row>>;
  /** The same on a path, a URL, an ORM's handle, or a Kysely of another version. */
  static open<
    T extends object,
    Db extends SqlTarget,
    Table extends keyof TablesOf<Db> & string,
    Row = TablesOf<Db>[Table],
  >(
    db: OtherDatabase<Db>,
    model: Model<T>,
    options: OtherSyncOptions<NoInfer<T>, NoInfer<Db>, Table, Row>,
  ): Promise<TableSync<Row>>;
  static open(db: unknown, model: Model<object>, options: object): Promise<TableSync> {
    return TableSync.#open(db, model, options, { rebuilds: false });
  }

  /**
   * Like `open`, for a model that the index does not fit. It first indexes the table beside the live index, which stays
   * searchable and in step meanwhile, and swaps the two atomically. Synonyms and metadata are kept.
   */
  static rebuild<T extends object, DB, Table extends keyof DB & string, Row = TableRow<DB, Table>>(
    db: ApplicationDatabase<DB>,
    model: Model<T>,
    options: TableSyncOptions<NoInfer<T>, NoInfer<DB>, Table, Row> & BackfillOptions,
  ): Promise<TableSync<Row>>;
  /** The same on a path, a URL, an ORM's handle, or a Kysely of another version. */
  static rebuild<
    T extends object,
    Db extends SqlTarget,
    Table extends keyof TablesOf<Db> & string,
    Row = TablesOf<Db>[Table],
  >(
    db: OtherDatabase<Db>,
    model: Model<T>,
    options: OtherSyncOptions<NoInfer<T>, NoInfer<Db>, Table, Row> & BackfillOptions,
  ): Promise<TableSync<Row>>;
  static async rebuild(db: unknown, model: Model<object>, options: object): Promise<TableSync> {
    const sync = await TableSync.#open(db, model, options, { rebuilds: true });
    // The swap has happened, so a failure here is no failure of the rebuild. The next drain makes up for it.
    await sync.drain().catch(sync.#worker.parts.report);
    return sync;
  }

  /** Removes the triggers and queued changes of a model's index, or of the index with this name. The index stays. */
  static async uninstall<DB>(
    db: ApplicationDatabase<DB> | SqlTarget | SqlTransaction,
    index: Model<object> | string,
    { schema }: Pick<TableSyncOptions, 'schema'> = {},
  ): Promise<void> {
    const name = typeof index === 'string' ? index : compileModel(index).name;
    const application = await openApplication(db, { name, schema, isWriter: false });
    await uninstall(application.db, name).finally(() => application.db.release());
  }

  static async #open(
    db: unknown,
    model: Model<object>,
    given: object,
    { rebuilds }: { readonly rebuilds: boolean },
  ): Promise<TableSync> {
    const [schema, options] = [compileModel(model), readSyncOptions(db, given)];
    const { name = schema.name } = options;
    // SQLite has no schemas, so there the option can only mean the start of the index's name on OpenSearch.
    const namesIndexOnly =
      options.schema !== undefined && isOpenSearchTarget(options.target) && (await isSqlite(db, name));
    const application = await openApplication(db, {
      name,
      schema: namesIndexOnly ? undefined : options.schema,
      isWriter: true,
    });
    try {
      await checkOutlives(application);
      let connect: Connect<WritableDatabase | RemoteWriter>;
      const target = options.target === undefined ? application.db : sqlTarget(options.target, options.schema);
      if (target === undefined) {
        const remote = (connect = connectRemote(options.target!, options.schema));
        if (rebuilds) await rebuildRemoteFromTable(application, remote, schema, options);
      } else {
        if (rebuilds) await rebuildFromTable(application, target, schema, options);
        connect = (all): Promise<WritableDatabase> => WritableDatabase.open(target, all);
      }
      const lane = laneOf(String(name));
      return new TableSync(name, await openWorker(application, schema, options, { connect, name, lane }));
    } catch (error) {
      await application.db.release();
      throw error;
    }
  }

  /** Indexes every change that was committed before the call, and finishes any backfill that is due. */
  drain(): Promise<SyncResult> {
    return this.#call(() => this.#worker.drain());
  }

  /** `drain` with progress and a way to stop, for the first run, which reads the whole table a batch at a time. */
  backfill(options: BackfillOptions = {}): Promise<SyncResult> {
    return this.#call(() => this.#worker.drain(readBackfillOptions(options)));
  }

  /**
   * Drains now, and again `interval` milliseconds (1,000 by default) after each drain, until `stop`. A failure goes to
   * `onError`, and is tried again after a pause that doubles up to 30 seconds. It does nothing if already started.
   */
  start({ interval = DEFAULT_INTERVAL_MS }: { readonly interval?: number } = {}): void {
    this.#checkOpen();
    if (typeof interval !== 'number' || !(interval >= 0 && interval <= LONGEST_TIMER_MS)) {
      throw new InvalidArgumentError(`interval is a number of milliseconds from 0 to 2³¹ − 1, not ${interval}.`);
    }
    if (this.#polling) return;
    const stopper = new AbortController();
    this.#polling = { stopper, done: this.#call(() => this.#poll(interval, stopper.signal)) };
  }

  /** Ends polling, and waits for the commit that is under way. */
  async stop(): Promise<void> {
    const polling = this.#polling;
    this.#polling = undefined;
    polling?.stopper.abort();
    await polling?.done;
  }

  /** The number of changes that are waiting in the queue. */
  pending(): Promise<number> {
    return this.#call(() => this.#worker.pending());
  }

  /** Drains, and then compares every row with its document. With `repair`, it also mends what differs. */
  check(options: { readonly repair?: boolean } = {}): Promise<DriftReport> {
    return this.#call(() => checkDrift(this.#worker, options));
  }

  /**
   * The current row of each hit, in the order of the hits. A hit whose row the query no longer gives is left out.
   *
   * @example
   * for (const { hit, row } of await sync.load(results.hits)) console.log(hit.percent, row.stock);
   */
  load<Hit extends { readonly id: DocumentId }>(hits: Iterable<Hit>): Promise<{ hit: Hit; row: Row }[]> {
    return this.#call(async () => {
      const { rows: source, batchSize } = this.#worker.parts;
      const loaded: { hit: Hit; row: Row }[] = [];
      for (const rest = [...hits]; rest.length > 0;) {
        const some = rest.splice(0, batchSize);
        const { rows, failures } = await source.read(
          some.map(({ id }) => id),
          { isExact: false },
        );
        // An id that cannot even be a key has no row. Any other failure is the query's.
        for (const id of await source.absent([...failures.keys()])) failures.delete(id);
        for (const error of failures.values()) throw error;
        for (const hit of some) {
          const row = rows.get(hit.id)?.at(0)?.row;
          if (row) loaded.push({ hit, row: row as Row });
        }
      }
      return loaded;
    });
  }

  /** Stops polling, waits for running calls, and closes the index. The triggers go on queueing changes. */
  close(): Promise<void> {
    return (this.#closing ??= this.stop()
      .then(() => Promise.allSettled(this.#calls))
      .then(() => this.#worker.parts.writer.database.close())
      .finally(() => this.#worker.parts.db.release()));
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }

  async #poll(interval: number, signal: AbortSignal): Promise<void> {
    for (let pause = interval; !signal.aborted;) {
      try {
        await this.#worker.poll(signal);
        pause = interval;
      } catch (error) {
        this.#worker.parts.report(error);
        pause = Math.max(interval, Math.min(2 * pause + 1, LONGEST_BACKOFF_MS));
      }
      await sleep(pause, undefined, { signal }).catch(() => undefined);
    }
  }

  async #call<Result>(work: () => Promise<Result>): Promise<Result> {
    this.#checkOpen();
    const call = work();
    this.#calls.add(call);
    return call.finally(() => this.#calls.delete(call));
  }

  #checkOpen(): void {
    if (this.#closing) throw new ClosedError(`The table sync of index "${this.name}" is closed. Open a new one.`);
  }
}
