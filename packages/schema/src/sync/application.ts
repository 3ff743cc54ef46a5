import { inSchema, InvalidArgumentError } from 'xapling/core';
import { openIndexDriver, type SqlDriver, type SqlTarget } from 'xapling/core/internal';
import { dialectOf } from './dialects/index.js';
import type { KyselyTables } from './kysely-query.js';
import type { TableMapper } from './table-mapper.js';

/** The application's database, and what its handle knows about the tables. */
export interface Application {
  /** Its schema is the one that has the queue. Release it when done. */
  readonly db: SqlDriver;
  readonly kysely: KyselyTables | undefined;
  readonly mapper: TableMapper | undefined;
}

/** Connects to the database that has the tables, for the sync of the index `name`. */
export async function openApplication(
  given: unknown,
  {
    name,
    schema,
    isWriter,
  }: { readonly name: string; readonly schema?: string | undefined; readonly isWriter: boolean },
): Promise<Application> {
  if (Array.isArray(given)) {
    throw new InvalidArgumentError('Table sync takes the one database that has the tables. Give shards as `target`.');
  }
  const db = await openIndexDriver(inSchema(given as SqlTarget, schema), { create: false, isWriter, name });
  const has = (method: string): boolean => typeof given === 'object' && given !== null && method in given;
  return {
    db,
    kysely: has('withoutPlugins') ? (given as KyselyTables) : undefined,
    mapper: has('mapTable') ? (given as TableMapper) : undefined,
  };
}

/** A sync lives longer than a request's transaction, so only a migration's can have one. */
export async function checkOutlives({ db }: Application): Promise<void> {
  if (!db.isApplications || (await dialectOf(db).isMigrating?.(db))) return;
  throw new InvalidArgumentError(
    "Table sync takes the application's database, not a transaction, except that of a migration on PostgreSQL.",
  );
}
