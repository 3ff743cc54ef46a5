import { sql } from 'kysely';
import type { SqlHandle } from './sql-handle.js';

/** The names of the indexes in a database, or `undefined` if it has none of our tables. */
export async function listIndexes(handle: SqlHandle): Promise<string[] | undefined> {
  try {
    const rows = await handle.query<{ name: string }>(sql`select name from xapling_indexes`);
    return rows.map(({ name }) => name).sort();
  } catch (error) {
    if (handle.kindOf(error) === 'missingTable') return undefined;
    throw error;
  }
}

/** Creates our tables unless they are there, so that a role without the right to create can still write. */
export async function createTables(handle: SqlHandle): Promise<void> {
  if (await listIndexes(handle)) return;
  const { blobType, beforeCreate, afterCreate } = handle.dialect;
  const statements = [
    ...beforeCreate,
    sql`create table if not exists xapling_indexes (
      name text primary key, manifest text not null, checksum integer not null, last_id bigint not null)`,
    sql`create table if not exists xapling_files (
      id bigint primary key, index_name text not null, state text not null, expires bigint)`,
    sql`create index if not exists xapling_files_expires on xapling_files (expires)`,
    sql`create table if not exists xapling_pages (
      file bigint not null, page integer not null, checksum integer not null, bytes ${blobType} not null,
      primary key (file, page))`,
    sql`create table if not exists xapling_deletions (
      index_name text not null, revision bigint not null, part integer not null, checksum integer not null, ids text not null,
      primary key (index_name, revision, part))`,
    ...afterCreate,
  ];
  await handle.atomically(
    async (transaction) => {
      for (const statement of statements) await transaction.query(statement);
    },
    () => Promise.resolve(),
  );
}
