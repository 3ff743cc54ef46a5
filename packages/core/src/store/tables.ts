import type { SqlDriver } from '../sql/driver.js';
import { sql } from '../sql/statement.js';
import { textOf, type SqlText } from '../sql/values.js';

export const INDEXES = sql.ownTable('xapling_indexes');
export const FILES = sql.ownTable('xapling_files');
export const PAGES = sql.ownTable('xapling_pages');
export const DELETIONS = sql.ownTable('xapling_deletions');

/** The names of the indexes in a database, or `undefined` if it has none of our tables. */
export async function listIndexes(handle: SqlDriver): Promise<string[] | undefined> {
  // On PostgreSQL, a statement that fails takes its transaction with it.
  if (handle.inTransaction && !(await handle.hasTable('xapling_indexes'))) return undefined;
  try {
    const rows = await handle.query<{ name: SqlText }>(sql`select name from ${INDEXES}`);
    return rows.map(({ name }) => textOf(name)).sort();
  } catch (error) {
    if (handle.kindOf(error) === 'missingTable') return undefined;
    throw error;
  }
}

/** Creates our tables unless they are there, so that a role without the right to create can still write. */
export async function createTables(handle: SqlDriver): Promise<void> {
  if (await listIndexes(handle)) return;
  const { key, text, bytes } = handle.dialect.types;
  const tables = [
    {
      name: 'xapling_files',
      columns: sql`id bigint primary key, index_name ${key} not null, state ${key} not null, expires bigint`,
      index: { name: 'xapling_files_expires', columns: sql`expires` },
    },
    {
      name: 'xapling_pages',
      columns: sql`file bigint not null, page integer not null, checksum integer not null, bytes ${bytes} not null,
        primary key (file, page)`,
      incompressible: 'bytes',
    },
    {
      name: 'xapling_deletions',
      columns: sql`index_name ${key} not null, revision bigint not null, part integer not null, checksum integer not null,
        ids ${text} not null, primary key (index_name, revision, part)`,
    },
    // Last, since it stands for all of them, and MySQL creates them one at a time.
    {
      name: 'xapling_indexes',
      columns: sql`name ${key} primary key, manifest ${text} not null, checksum integer not null, last_id bigint not null`,
    },
  ];
  await handle.createTables(tables, 'xapling_indexes');
}
