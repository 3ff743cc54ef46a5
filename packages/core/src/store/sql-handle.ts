import { setTimeout } from 'node:timers/promises';
import type { RawBuilder } from 'kysely';
import { sql } from 'kysely';
import { StorageError } from '../errors.js';
import type { AnyKysely, SqlDialect } from './dialect.js';

/** How long to keep trying while another connection holds SQLite's write lock. */
const BUSY_PATIENCE_MS = 60_000;

/** Work inside the application's transactions, so that savepoints in one never interleave. */
const turns = new WeakMap<AnyKysely, Promise<unknown>>();

/** Runs SQL on one database or in one transaction, and turns the driver's errors into `StorageError`s that name it. */
export class SqlHandle {
  readonly dialect: SqlDialect;
  /** Names the database in messages; it holds no password. */
  readonly label: string;
  readonly #db: AnyKysely;
  readonly #given: AnyKysely;
  /** Whose transaction this is, if it is one. */
  readonly #owner: 'application' | 'xapling' | undefined;

  constructor(db: AnyKysely, dialect: SqlDialect, label: string, owner?: 'xapling') {
    this.#given = db;
    this.#db = db.withoutPlugins(); // the application's plugins may rename columns or parse values
    this.dialect = dialect;
    this.label = label;
    this.#owner = owner ?? (db.isTransaction ? 'application' : undefined);
  }

  /** The same database, through the application's transaction on it. */
  within(transaction: AnyKysely): SqlHandle {
    return new SqlHandle(transaction, this.dialect, this.label);
  }

  async query<Row>(statement: RawBuilder<unknown>): Promise<Row[]> {
    const attempt = async (): Promise<Row[]> => {
      try {
        return (await statement.execute(this.#db)).rows as Row[];
      } catch (error) {
        throw this.failure(error);
      }
    };
    return this.#owner ? attempt() : this.#whileBusy(attempt, () => true);
  }

  /**
   * Runs `first` and then `rest`, all or nothing. `first` must write: that takes SQLite's lock, and only `first` is
   * tried again while another connection has it.
   */
  async atomically<A, B>(
    first: (handle: SqlHandle) => Promise<A>,
    rest: (handle: SqlHandle, result: A) => Promise<B>,
  ): Promise<B> {
    if (this.#owner === 'xapling') return rest(this, await first(this));
    let started = false;
    const work = async (db: AnyKysely): Promise<B> => {
      const handle = new SqlHandle(db, this.dialect, this.label, 'xapling');
      const result = await first(handle);
      started = true;
      return rest(handle, result);
    };
    if (this.#owner === undefined)
      return this.#whileBusy(
        () => this.#inTransaction(work),
        () => !started,
      );
    const turn = (turns.get(this.#given) ?? Promise.resolve()).then(() => this.#inSavepoint(work));
    turns.set(
      this.#given,
      turn.catch(() => undefined),
    );
    return turn;
  }

  failure(cause: unknown): StorageError {
    const reason = cause instanceof AggregateError ? (cause.errors[0] as unknown) : cause;
    return new StorageError(`${this.label}: ${reason instanceof Error ? reason.message : String(reason)}`, { cause });
  }

  async #inTransaction<T>(work: (db: AnyKysely) => Promise<T>): Promise<T> {
    // When the database has rolled back by itself, the failure of our own rollback would hide the cause.
    let failed: { error: unknown } | undefined;
    try {
      return await this.#db.transaction().execute((transaction) =>
        work(transaction).catch((error: unknown) => {
          failed = { error };
          throw error;
        }),
      );
    } catch (error) {
      throw failed ? failed.error : this.failure(error);
    }
  }

  /** If the application catches our error and commits, none of our work goes with it. */
  async #inSavepoint<T>(work: (db: AnyKysely) => Promise<T>): Promise<T> {
    await this.query(sql`savepoint xapling`);
    try {
      const result = await work(this.#db);
      await this.query(sql`release savepoint xapling`);
      return result;
    } catch (error) {
      // This fails only if the whole transaction is lost, and then `error` says why.
      await this.query(sql`rollback to savepoint xapling`).catch(() => undefined);
      throw error;
    }
  }

  async #whileBusy<T>(attempt: () => Promise<T>, mayRetry: () => boolean): Promise<T> {
    const deadline = performance.now() + BUSY_PATIENCE_MS;
    for (let pause = 1; ; pause = Math.min(2 * pause, 16)) {
      try {
        return await attempt();
      } catch (error) {
        const busy = error instanceof StorageError && this.dialect.isBusy(error.cause);
        if (!busy || !mayRetry() || performance.now() > deadline) throw error;
      }
      await setTimeout(pause * (0.5 + Math.random()));
    }
  }
}
