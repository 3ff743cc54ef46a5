import { setImmediate } from 'node:timers/promises';
import { sql } from 'kysely';
import { PENDING_MS } from './file-store.js';
import { chunks, type SqlHandle, type SqlInteger } from './sql-handle.js';

/** Pages to delete in one statement, during which SQLite holds the event loop. */
const SLICE = 128;

/** What was removed from a database. */
export interface Reclaimed {
  files: number;
  /** Each is up to 16 KiB. */
  pages: number;
}

/**
 * Removes the expired files of every index in a database, and the pending files that have not been renewed for
 * `pendingAge` milliseconds. A file is first marked, so that no commit can name it and a reader that misses its pages
 * knows why; whoever reclaims next finishes what a crash interrupts.
 */
export async function reclaim(handle: SqlHandle, pendingAge = PENDING_MS): Promise<Reclaimed> {
  const { now } = handle.dialect;
  const early = sql.lit(Math.ceil(PENDING_MS - Math.min(pendingAge, PENDING_MS)));
  const due = sql`expires <= ${now} + ${early} and (state = 'pending' or expires <= ${now})`;
  const reclaimed = { files: 0, pages: 0 };
  const expired = await handle.query<{ id: SqlInteger }>(sql`select id from xapling_files where ${due} order by id`);
  for (const some of chunks(expired.map(({ id }) => id))) {
    const marked = await handle.query<{ id: SqlInteger }>(
      sql`update xapling_files set state = 'removing', expires = 0 where id in (${sql.join(some)}) and ${due} returning id`,
    );
    if (marked.length === 0) continue;
    const ids = sql.join(marked.map(({ id }) => id));
    const pagesOf = sql`select file, page from xapling_pages where file in (${ids}) order by file, page`;
    // Another writer may be deleting the same pages, so only an empty table shows that they are gone.
    while ((await handle.query(sql`${pagesOf} limit 1`)).length > 0) {
      const deleted = await handle.query(
        sql`delete from xapling_pages where (file, page) in (${pagesOf} limit ${sql.lit(SLICE)}) returning page`,
      );
      reclaimed.pages += deleted.length;
      await setImmediate();
    }
    reclaimed.files += (await handle.query(sql`delete from xapling_files where id in (${ids}) returning id`)).length;
  }
  if (expired.length > 0) await handle.shrink();
  return reclaimed;
}
