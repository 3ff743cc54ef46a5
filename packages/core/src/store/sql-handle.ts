import { setTimeout as sleep } from 'node:timers/promises';
import { sql, type RawBuilder } from 'kysely';
import { StorageError, type XaplingError } from '../errors.js';
import type { AnyKysely, FailureKind, SqlDialect } from './dialect.js';
import { failureKind, storageFailure } from './failure.js';

/** How long to keep trying while another connection holds SQLite's write lock. */
const BUSY_PATIENCE_MS = 60_000;
/** The application's transaction may hold a read lock that the other connection is itself waiting for. */
const BUSY_PATIENCE_WITHIN_MS = 5000;
/** After a server restarts, a pool may hand out each of its ten dead connections once. */
const MOST_RETRIES = 12;
const LOCK_WARNING_MS = 15_000;
const ROWS_PER_STATEMENT = 128;

/** Whole numbers come from PostgreSQL as strings, and from SQLite perhaps as bigints. */
export type SqlInteger = number | string | bigint;

/** Cuts a list into pieces that one statement can take. */
export function chunks<T>(items: readonly T[]): T[][] {
  return Array.from({ length: Math.ceil(items.length / ROWS_PER_STATEMENT) }, (_, i) =>
    items.slice(i * ROWS_PER_STATEMENT, (i + 1) * ROWS_PER_STATEMENT),
  );
}

/** Work inside the application's transactions, so that savepoints in one never interleave. */
const turns = new WeakMap<AnyKysely, Promise<unknown>>();

interface HandleOptions {
  readonly shrink?: (() => Promise<void>) | undefined;
  /** The handle on which `atomically` began the transaction or savepoint that this one is in. */
  readonly parent?: SqlHandle;
}

/** Runs SQL on one database or in one transaction, and turns the driver's errors into `StorageError`s that name it. */
export class SqlHandle {
  readonly dialect: SqlDialect;
  /** Names the database in messages; it holds no password. */
  readonly label: string;
  readonly inTransaction: boolean;
  /** Whether it is in a transaction that the application began. */
  readonly isApplications: boolean;
  readonly #db: AnyKysely;
  readonly #given: AnyKysely;
  readonly #options: HandleOptions;

  constructor(db: AnyKysely, dialect: SqlDialect, label: string, options: HandleOptions = {}) {
    this.#given = db;
    this.#db = db.withoutPlugins(); // the application's plugins may rename columns or parse values
    this.dialect = dialect;
    this.label = label;
    this.#options = options;
    this.inTransaction = db.isTransaction;
    this.isApplications = options.parent?.isApplications ?? db.isTransaction;
  }

  /** The same database, through the application's transaction on it. */
  within(transaction: AnyKysely): SqlHandle {
    return new SqlHandle(transaction, this.dialect, this.label);
  }

  /** Outside a transaction, a statement may be sent again after a dropped connection, so it must be safe to repeat. */
  query<Row>(statement: RawBuilder<unknown>): Promise<Row[]> {
    const attempt = async (): Promise<Row[]> => {
      try {
        return (await statement.execute(this.#db)).rows as Row[];
      } catch (error) {
        throw this.#failure(error);
      }
    };
    if (!this.inTransaction) return this.#retrying(attempt, () => true);
    return this.isApplications ? this.#retrying(attempt, (kind) => kind === 'busy') : attempt();
  }

  /**
   * Runs `first` and then `rest`, all or nothing. `first` must write, which takes SQLite's lock, and is tried again
   * until it has done so. `rest` runs again only if readers kept SQLite from committing it.
   */
  async atomically<A, B>(
    first: (handle: SqlHandle) => Promise<A>,
    rest: (handle: SqlHandle, result: A) => Promise<B>,
  ): Promise<B> {
    if (this.#options.parent) return rest(this, await first(this));
    let stage: 'locking' | 'working' | 'committing' = 'locking';
    // The timer also keeps Node from exiting without a word if nothing else is left to wait for.
    const warning = setTimeout(() => this.#warnOfWait(), LOCK_WARNING_MS);
    const work = async (db: AnyKysely): Promise<B> => {
      const handle = new SqlHandle(db, this.dialect, this.label, { parent: this });
      const locked = await first(handle);
      clearTimeout(warning);
      stage = 'working';
      const result = await rest(handle, locked);
      stage = 'committing';
      return result;
    };
    try {
      if (this.inTransaction) {
        const turn = (turns.get(this.#given) ?? Promise.resolve()).then(() => this.#inSavepoint(work));
        turns.set(this.#given, Promise.allSettled([turn]));
        return await turn;
      }
      return await this.#retrying(
        () => ((stage = 'locking'), this.#inOwnTransaction(work)),
        (kind) => stage === 'locking' || (stage === 'committing' && kind === 'busy'),
      );
    } finally {
      clearTimeout(warning);
    }
  }

  /** Gives free space back to the file system, if the file is ours to manage. A busy one is left for the next time. */
  async shrink(): Promise<void> {
    await this.#options.shrink?.().catch((error: unknown) => {
      const kind = failureKind(this.dialect, error);
      if (kind !== 'busy' && kind !== 'outdated') throw this.#failure(error);
    });
  }

  /** What kind of failure of this database an error is. */
  kindOf(error: unknown): FailureKind {
    return error instanceof StorageError && error.cause ? failureKind(this.dialect, error.cause) : 'other';
  }

  #failure(cause: unknown): XaplingError {
    return storageFailure(this.label, this.dialect, cause);
  }

  #warnOfWait(): void {
    process.emitWarning(
      `${this.label}: a write has waited ${LOCK_WARNING_MS / 1000} s for another transaction to end. Inside a transaction of your own, write with \`transaction(work, { within })\`: a commit of the writer's own would wait for ever.`,
      { code: 'XAPLING_LOCK' },
    );
  }

  async #inOwnTransaction<T>(work: (db: AnyKysely) => Promise<T>): Promise<T> {
    // When the database has rolled back by itself, the failure of our own rollback would hide the cause.
    let failed: { error: unknown } | undefined;
    const { isolation } = this.dialect;
    const builder = isolation ? this.#db.transaction().setIsolationLevel(isolation) : this.#db.transaction();
    try {
      return await builder.execute((transaction) =>
        work(transaction).catch((error: unknown) => {
          failed = { error };
          throw error;
        }),
      );
    } catch (error) {
      throw failed ? failed.error : this.#failure(error);
    }
  }

  /** If the application catches our error and commits, none of our work goes with it. */
  async #inSavepoint<T>(work: (db: AnyKysely) => Promise<T>): Promise<T> {
    const release = (): Promise<unknown> => this.query(sql`release savepoint xapling`);
    await this.query(sql`savepoint xapling`);
    try {
      const result = await work(this.#db);
      await release();
      return result;
    } catch (error) {
      // This fails only if the whole transaction is lost, and then `error` says why.
      await this.query(sql`rollback to savepoint xapling`)
        .then(release)
        .catch(() => undefined);
      throw error;
    }
  }

  async #retrying<T>(attempt: () => Promise<T>, mayRetry: (kind: FailureKind) => boolean): Promise<T> {
    const deadline = performance.now() + (this.inTransaction ? BUSY_PATIENCE_WITHIN_MS : BUSY_PATIENCE_MS);
    for (let retries = 0; ; retries++) {
      try {
        return await attempt();
      } catch (error) {
        const kind = this.kindOf(error);
        const passing = kind === 'dropped' ? retries < MOST_RETRIES : kind === 'busy' || kind === 'outdated';
        if (!passing || !mayRetry(kind) || performance.now() > deadline) throw error;
      }
      await sleep(Math.min(2 ** retries, 16) * (0.5 + Math.random()));
    }
  }
}
