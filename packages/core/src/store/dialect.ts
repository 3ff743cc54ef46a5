import type { Kysely, RawBuilder } from 'kysely';

/** A Kysely instance or transaction, whatever the application's tables are. */
// eslint-disable-next-line @typescript-eslint/no-explicit-any -- Kysely is invariant in its table types
export type AnyKysely = Kysely<any>;

/** All that differs between SQLite and PostgreSQL. */
export interface SqlDialect {
  readonly name: 'sqlite' | 'postgres';
  readonly blobType: RawBuilder<unknown>;
  /** Milliseconds since 1970 by the database's clock, which all writers share. */
  readonly now: RawBuilder<unknown>;
  /** Run first in the transaction that creates the tables, so that two creators take turns. */
  readonly beforeCreate: readonly RawBuilder<unknown>[];
  readonly afterCreate: readonly RawBuilder<unknown>[];
  /** Gives the space of deleted pages back to the file system, where that is ours to do. */
  readonly shrink?: RawBuilder<unknown>;
  /** A table `wanted` with the columns `file` and `page`, from one parameter or two however many rows it has. */
  wantedPages(wanted: readonly (readonly [number, number])[]): RawBuilder<unknown>;
  /** Whether another connection was in the way, so that the same statement may work later. */
  isBusy(error: unknown): boolean;
  isMissingTable(error: unknown): boolean;
  /** Opens a database by its path or URL. Without `create`, gives `undefined` if it is not there. */
  connect(location: string, options: { create: boolean }): Promise<AnyKysely | undefined>;
}

export function errorCode(error: unknown): string {
  return error instanceof Error && 'code' in error ? String(error.code) : '';
}
