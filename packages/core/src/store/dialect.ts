import type { Kysely, RawBuilder } from 'kysely';

/** A Kysely instance or transaction, whatever the application's tables are. */
// eslint-disable-next-line @typescript-eslint/no-explicit-any -- Kysely is invariant in its table types
export type AnyKysely = Kysely<any>;

/** A database that Xapling has opened itself. */
export interface OpenedDatabase {
  readonly db: AnyKysely;
  /** Gives the space of deleted pages back to the file system, where that is ours to do. */
  readonly shrink?: () => Promise<void>;
}

/**
 * What kind of failure a driver's error is. After `busy` (another connection was in the way) and `dropped` (this
 * connection is gone), the same statement may work. After `outdated`, only a new transaction can. `closed` means that
 * the application has shut its connections.
 */
export type FailureKind = 'busy' | 'outdated' | 'dropped' | 'closed' | 'missingTable' | 'corrupt' | 'other';

/** All that differs between SQLite and PostgreSQL. */
export interface SqlDialect {
  readonly name: 'sqlite' | 'postgres';
  readonly blobType: RawBuilder<unknown>;
  /** Milliseconds since 1970 by the database's clock, which all writers share. */
  readonly now: RawBuilder<unknown>;
  /** Run first in the transaction that creates the tables, so that two creators take turns. */
  readonly beforeCreate: readonly RawBuilder<unknown>[];
  readonly afterCreate: readonly RawBuilder<unknown>[];
  /** What our own transactions ask for, whatever the application's default is. */
  readonly isolation?: 'read committed';
  /** A value that, when selected, makes the server end our transaction if this process freezes or its host dies. */
  readonly lockTimeout: RawBuilder<unknown>;
  /** Makes a `select` wait for a transaction that holds its rows. */
  readonly waitForRows: RawBuilder<unknown>;
  /** A table `wanted` with the columns `file` and `page`, from one parameter or two however many rows it has. */
  wantedPages(wanted: readonly (readonly [number, number])[]): RawBuilder<unknown>;
  classify(error: Error): FailureKind;
  /** What to do about a driver's error, where its own message does not say. */
  mend(error: Error): string | undefined;
  /** Opens a database by its path or URL. Without `create`, gives `undefined` if it is not there. */
  connect(location: string, options: { create: boolean }): Promise<OpenedDatabase | undefined>;
}

export function errorCode(error: unknown): string {
  return error instanceof Error && 'code' in error ? String(error.code) : '';
}
