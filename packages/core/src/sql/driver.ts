import { setTimeout as sleep } from 'node:timers/promises';
import { ClosedError, InvalidArgumentError, StorageError, type XaplingError } from '../errors.js';
import { inTurn, type OwnedClient, type SqlClient, type SqlRunner } from './client.js';
import type { FailureKind, SqlDialect, TableDefinition } from './dialect.js';
import { failureKind, storageFailure } from './failure.js';
import { sql, type Statement } from './statement.js';

/** How long to keep trying while another connection holds the write lock. */
const BUSY_PATIENCE_MS = 60_000;
/** The application's transaction may hold a read lock that the other connection is itself waiting for. */
const BUSY_PATIENCE_WITHIN_MS = 5000;
/** After a server restarts, a pool may hand out each of its ten dead connections once. */
const MOST_RETRIES = 12;
const LOCK_WARNING_MS = 15_000;

const withOpenSavepoint = new WeakSet<object>();

/** What all the drivers on one client have in common. */
interface Link {
  readonly client: SqlClient;
  readonly dialect: SqlDialect;
  readonly label: string;
  /** The client again, if it is ours to close. */
  readonly owned?: OwnedClient;
  users: number;
}

/**
 * Runs statements on one database or in one transaction. It tries again where that is safe, and turns the database's
 * errors into `StorageError`s that name it.
 */
export class SqlDriver {
  readonly dialect: SqlDialect;
  /** Names the database in messages; it holds no password. */
  readonly label: string;
  /** Where Xapling's tables are, if not where the database looks by default. */
  readonly schema: string | undefined;
  readonly inTransaction: boolean;
  /** Whether it is in a transaction that the application began. */
  readonly isApplications: boolean;
  readonly #link: Link;
  /** The transaction or savepoint that `atomically` began, if this driver is inside one. */
  readonly #inside: SqlRunner | undefined;

  private constructor(link: Link, schema: string | undefined, inside?: SqlRunner) {
    this.#link = link;
    this.#inside = inside;
    this.dialect = link.dialect;
    this.label = link.label;
    this.schema = schema;
    this.isApplications = link.client.isTransaction;
    this.inTransaction = this.isApplications || inside !== undefined;
  }

  /** A driver on the application's client, which stays the application's to close. */
  static borrowing(client: SqlClient, dialect: SqlDialect, label: string): SqlDriver {
    return new SqlDriver({ client, dialect, label, users: 1 }, client.schema);
  }

  /** A driver that closes its client when the last user has released it. */
  static owning(client: OwnedClient, dialect: SqlDialect, label: string): SqlDriver {
    return new SqlDriver({ client, owned: client, dialect, label, users: 1 }, undefined);
  }

  /** The same connection or transaction, with Xapling's tables in another schema. */
  inSchema(schema: string | undefined): SqlDriver {
    return schema === this.schema ? this : new SqlDriver(this.#link, schema, this.#inside);
  }

  /** The same object for all drivers on one of the application's handles or transactions. */
  get identity(): object {
    return this.#link.client.identity ?? this.#link.client;
  }

  /** Counts one more user, who must call `release`. */
  share(): this {
    this.#link.users++;
    return this;
  }

  /** Statements that are under way finish, and after the last user of our own connections, any other fails at once. */
  async release(): Promise<void> {
    if (--this.#link.users === 0) await this.#link.owned?.close();
  }

  /** The rows of a statement. Outside a transaction it may be sent again after a dropped connection. */
  query<Row>(statement: Statement): Promise<Row[]> {
    const { text, parameters } = statement.compile(this.dialect, this.schema);
    return this.attempt(() => this.#runner.query(text, parameters)) as Promise<Row[]>;
  }

  /** Like `query`, for a statement that gives no rows. */
  async execute(statement: Statement): Promise<void> {
    await this.#execute(statement);
  }

  /** Runs an `insert`, `update` or `delete`, and resolves to the number of rows that it changed. */
  async change(statement: Statement): Promise<number> {
    // Some libraries report no count, but all give rows.
    if (!this.dialect.hasReturning) return this.#execute(statement);
    return (await this.query(sql`${statement} returning 1 as changed`)).length;
  }

  /** `change` for each statement, in one round trip where the database can. No two may touch the same row. */
  async changeAll(statements: readonly Statement[]): Promise<number[]> {
    if (this.dialect.hasWritingCte && statements.length > 1) {
      const names = statements.map((_, i) => sql.raw(`c${i}`));
      const [counts] = await this.query<Record<string, unknown>>(
        sql`with ${sql.join(statements.map((statement, i) => sql`${names[i]} as (${statement} returning 1)`))}
          select ${sql.join(names.map((name) => sql`(select count(*) from ${name}) as ${name}`))}`,
      );
      return statements.map((_, i) => Number(counts[`c${i}`]));
    }
    const counts: number[] = [];
    for (const statement of statements) counts.push(await this.change(statement));
    return counts;
  }

  /** Whether `prepareNow` can work: the database is a SQLite file that Xapling opened. */
  get readsNow(): boolean {
    return this.#link.owned?.prepareNow !== undefined;
  }

  /**
   * A function that gives a statement's first row without waiting, with a `?` for each of its arguments. It does not
   * wait for a transaction's turn, so it suits only rows that never change. Its errors are the database's own.
   */
  prepareNow<Row>(statement: Statement): ((...parameters: unknown[]) => Row | undefined) | undefined {
    const prepared = this.#link.owned?.prepareNow?.(statement.compile(this.dialect, this.schema).text);
    return (
      prepared &&
      ((...parameters): Row | undefined => (this.#isClosed ? undefined : (prepared(...parameters) as Row | undefined)))
    );
  }

  /** Runs something on this database that is safe to repeat, with the retries and the errors of a statement. */
  attempt<T>(work: () => Promise<T>): Promise<T> {
    const once = async (): Promise<T> => {
      try {
        return await work();
      } catch (error) {
        throw this.#failure(error);
      }
    };
    if (!this.inTransaction) return this.#retrying(once, () => true);
    return this.isApplications ? this.#retrying(once, (kind) => kind === 'busy') : once();
  }

  /**
   * Runs `first` and then `rest`, all or nothing. `first` must write, which takes SQLite's lock, and is tried again
   * until it has done so. `rest` runs again only if readers kept SQLite from committing it.
   */
  async atomically<A, B>(
    first: (driver: SqlDriver) => Promise<A>,
    rest: (driver: SqlDriver, result: A) => Promise<B>,
  ): Promise<B> {
    let stage: 'locking' | 'working' | 'committing' = 'locking';
    // The timer also keeps Node from exiting without a word if nothing else is left to wait for.
    const warning = setTimeout(() => this.#warnOfWait(), LOCK_WARNING_MS);
    const work = async (driver: SqlDriver): Promise<B> => {
      const locked = await first(driver);
      clearTimeout(warning);
      stage = 'working';
      const result = await rest(driver, locked);
      stage = 'committing';
      return result;
    };
    const mayRetry = (kind: FailureKind): boolean => {
      const isSafe = stage === 'locking' || (stage === 'committing' && kind === 'busy');
      stage = 'locking';
      return isSafe;
    };
    return this.#allOrNothing(work, mayRetry).finally(() => clearTimeout(warning));
  }

  /** Runs `work`, all or nothing, and again if another transaction was in its way. It must use only the driver given. */
  transact<T>(work: (driver: SqlDriver) => Promise<T>): Promise<T> {
    let hasBegun = false;
    return this.#allOrNothing(
      (driver) => ((hasBegun = true), work(driver)),
      (kind) => kind !== 'dropped' || !hasBegun,
    );
  }

  /** Whether one of Xapling's own tables is there. */
  async hasTable(name: string): Promise<boolean> {
    return (await this.query(this.dialect.findTable(this.schema, name))).length > 0;
  }

  /**
   * Creates those of Xapling's tables that are not there, in order, and their schema. If the table
   * `unlessThere` exists, it stands for all of them, and nothing is done.
   */
  async createTables(tables: readonly TableDefinition[], unlessThere?: string): Promise<void> {
    const { dialect, schema } = this;
    if (dialect.ddlCommits && this.isApplications) {
      throw new InvalidArgumentError(
        `${this.label}: creating Xapling's tables would commit your transaction. Open it once outside a transaction first.`,
      );
    }
    await this.transact(async (driver) => {
      if (dialect.creationLock) await driver.query(dialect.creationLock);
      // Whoever had the lock first may be writing already, and altering its tables again would deadlock with that.
      if (unlessThere !== undefined && (await driver.hasTable(unlessThere))) return;
      if (schema !== undefined && dialect.findSchema && (await driver.query(dialect.findSchema(schema))).length === 0) {
        await driver.execute(sql`create schema if not exists ${sql.id(schema)}`);
      }
      for (const statement of tables.flatMap((table) => dialect.createTable(table, schema))) {
        await driver.execute(statement);
      }
    });
  }

  /** Gives free space back to the file system, if the file is ours to manage. A busy one is left for the next time. */
  async shrink(): Promise<void> {
    await this.#link.owned?.shrink?.().catch((error: unknown) => {
      const kind = failureKind(this.dialect, error);
      if (kind !== 'busy' && kind !== 'outdated') throw this.#failure(error);
    });
  }

  /** What kind of failure of this database an error is. */
  kindOf(error: unknown): FailureKind {
    if (error instanceof ClosedError && this.#isClosed) return 'closed';
    return error instanceof StorageError && error.cause ? failureKind(this.dialect, error.cause) : 'other';
  }

  get #isClosed(): boolean {
    return this.#link.users === 0 && this.#link.owned !== undefined;
  }

  get #runner(): SqlRunner {
    return this.#inside ?? this.#client;
  }

  get #client(): SqlClient {
    if (!this.#isClosed) return this.#link.client;
    throw new ClosedError(`${this.label}: the connection was closed while a call was using it. Await calls first.`);
  }

  #execute(statement: Statement): Promise<number> {
    const { text, parameters } = statement.compile(this.dialect, this.schema);
    return this.attempt(() => this.#runner.execute(text, parameters));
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

  #allOrNothing<T>(work: (driver: SqlDriver) => Promise<T>, mayRetry: (kind: FailureKind) => boolean): Promise<T> {
    if (this.#inside) return work(this);
    // Savepoints in one transaction must never interleave.
    if (this.isApplications) return inTurn(this.identity, () => this.#inSavepoint(work));
    return this.#retrying(() => this.#inOwnTransaction(work), mayRetry);
  }

  async #inOwnTransaction<T>(work: (driver: SqlDriver) => Promise<T>): Promise<T> {
    // When the database has rolled back by itself, the failure of the library's rollback would hide the cause.
    let failed: { error: unknown } | undefined;
    try {
      return await this.#client.transact((inside) =>
        work(new SqlDriver(this.#link, this.schema, inside)).catch((error: unknown) => {
          failed = { error };
          throw error;
        }),
      );
    } catch (error) {
      throw failed ? failed.error : this.#failure(error);
    }
  }

  /** If the application catches our error and commits, none of our work goes with it. */
  async #inSavepoint<T>(work: (driver: SqlDriver) => Promise<T>): Promise<T> {
    const release = (): Promise<void> => this.execute(sql`release savepoint xapling`);
    await this.execute(sql`savepoint xapling`);
    // This fails if the application's transaction has ended, when each of our statements would commit by itself.
    if (this.dialect.ignoresLoneSavepoint) await this.execute(sql`rollback to savepoint xapling`);
    try {
      const result = await work(new SqlDriver(this.#link, this.schema, this.#link.client));
      // A commit releases it too, and a round trip here would be spent holding the index's lock. Each open savepoint
      // takes a little of the server's memory, so only a transaction's first is left.
      if (this.dialect.locksDatabase || withOpenSavepoint.has(this.identity)) await release();
      else withOpenSavepoint.add(this.identity);
      return result;
    } catch (error) {
      // This fails only if the whole transaction is lost, and then `error` says why.
      await this.execute(sql`rollback to savepoint xapling`)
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
