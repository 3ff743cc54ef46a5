import { setTimeout as sleep } from 'node:timers/promises';
import { sql, type RawBuilder } from 'kysely';
import { InvalidArgumentError, StorageError, XaplingError } from 'xapling/core';
import { postgresTriggers } from './postgres-triggers.js';
import { sqliteTriggers } from './sqlite-triggers.js';
import type { SyncDialect } from './sync-dialect.js';
import type { AnyKysely } from './types.js';

const PATIENCE_MS = 60_000;

function driverError(error: unknown): { code: string; message: string } {
  const cause = Object(error instanceof StorageError ? error.cause : error) as { code?: unknown; message?: unknown };
  return { code: String(cause.code), message: String(cause.message) };
}

/** Another connection held SQLite's lock, or PostgreSQL ended a deadlock. Either way, nothing was done. */
function isContention(error: unknown): boolean {
  return /^(SQLITE_BUSY|40P01$|40001$)/.test(driverError(error).code);
}

/** Whether a statement failed for a value that it met, and would work on others. */
function isDataError(error: unknown): boolean {
  const { code, message } = driverError(error);
  if (code === 'SQLITE_ERROR') return /malformed JSON|integer overflow|JSON cannot hold/.test(message);
  return /^(22...|21000|SQLITE_TOOBIG)$/.test(code);
}

/** Runs `work` on all the values, or, if some make the SQL fail, on ever smaller parts until those stand alone. */
export async function isolatingBadValues<Value>(
  values: readonly Value[],
  work: (some: readonly Value[]) => Promise<unknown>,
  onBadValue: (value: Value, error: unknown) => void,
): Promise<void> {
  if (values.length === 0) return;
  try {
    await work(values);
  } catch (error) {
    if (!isDataError(error)) throw error;
    if (values.length === 1) return onBadValue(values[0], error);
    await isolatingBadValues(values.slice(0, values.length >> 1), work, onBadValue);
    await isolatingBadValues(values.slice(values.length >> 1), work, onBadValue);
  }
}

/** Runs SQL on the application's database, past its plugins, and turns the driver's errors into `StorageError`s. */
export class ApplicationSql {
  /** The application's own handle, with its plugins. */
  readonly db: AnyKysely;
  readonly dialect: SyncDialect;
  readonly #plain: AnyKysely;

  private constructor(db: AnyKysely, dialect: SyncDialect) {
    this.db = db;
    this.dialect = dialect;
    this.#plain = db.withoutPlugins();
  }

  static of(given: object): ApplicationSql {
    const db = given as AnyKysely;
    if (typeof (db as Partial<AnyKysely> | undefined)?.withoutPlugins !== 'function' || db.isTransaction) {
      throw new InvalidArgumentError(
        "Table sync takes the application's Kysely instance, not a path, URL or transaction.",
      );
    }
    const probe = sql`${sql.id('x')}${0}`.compile(db.withoutPlugins()).sql;
    if (probe === '"x"?') return new ApplicationSql(db, sqliteTriggers);
    if (probe === '"x"$1') return new ApplicationSql(db, postgresTriggers);
    throw new InvalidArgumentError('Table sync needs SQLite or PostgreSQL, and this Kysely instance is for neither.');
  }

  async query<Row>(statement: RawBuilder<unknown>): Promise<Row[]> {
    return (await this.attempt(() => statement.execute(this.#plain))).rows as Row[];
  }

  /** `work` may run again, and must use only what it is given: SQLite has one connection, which it then holds. */
  transaction<Result>(work: (sql: ApplicationSql, within: AnyKysely) => Promise<Result>): Promise<Result> {
    const builder = this.#plain.transaction();
    const isolated = this.dialect.isolation ? builder.setIsolationLevel(this.dialect.isolation) : builder;
    return this.attempt(async () => {
      // When the database has rolled back by itself, the failure of our own rollback would hide the cause.
      let failed: { error: unknown } | undefined;
      const run = (within: AnyKysely): Promise<Result> =>
        work(new ApplicationSql(within, this.dialect), within).catch((error: unknown) => {
          failed = { error };
          throw error;
        });
      return isolated.execute(run).catch((error: unknown) => Promise.reject(failed ? failed.error : error));
    });
  }

  /** Runs something that is safe to repeat. */
  async attempt<Result>(work: () => Promise<Result>): Promise<Result> {
    const deadline = performance.now() + PATIENCE_MS;
    for (;;) {
      try {
        return await work();
      } catch (cause) {
        if (this.db.isTransaction || !isContention(cause) || performance.now() > deadline) {
          if (cause instanceof XaplingError) throw cause;
          throw new StorageError(`Table sync, in ${this.dialect.name}: ${driverError(cause).message}`, { cause });
        }
      }
      await sleep(5 + 20 * Math.random());
    }
  }
}
