import { setImmediate } from 'node:timers/promises';
import type { SqlDriver } from '../sql/driver.js';
import { sql } from '../sql/statement.js';
import { chunks, type SqlInteger } from '../sql/values.js';
import { PENDING_MS } from './file-store.js';
import { FILES, PAGES } from './tables.js';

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
export async function reclaim(handle: SqlDriver, pendingAge = PENDING_MS): Promise<Reclaimed> {
  const { now } = handle.dialect;
  const early = sql.lit(Math.ceil(PENDING_MS - Math.min(pendingAge, PENDING_MS)));
  const due = sql`expires <= ${now} + ${early} and (state = 'pending' or expires <= ${now})`;
  const reclaimed = { files: 0, pages: 0 };
  const expired = await handle.query<{ id: SqlInteger }>(sql`select id from ${FILES} where ${due} order by id`);
  for (const some of chunks(expired.map(({ id }) => Number(id)))) {
    const among = sql`id in (${sql.join(some)})`;
    await handle.execute(sql`${sql.updateByKey(FILES)} set state = 'removing', expires = 0 where ${among} and ${due}`);
    const marked = await handle.query<{ id: SqlInteger }>(
      sql`select id from ${FILES} where ${among} and state = 'removing'`,
    );
    if (marked.length === 0) continue;
    const ids = sql.join(marked.map(({ id }) => Number(id)));
    // Another writer may be deleting the same pages, so only an empty slice shows that they are gone.
    for (;;) {
      const slice = await handle.query<{ file: SqlInteger; page: SqlInteger }>(
        sql`select file, page from ${PAGES} where file in (${ids}) order by file, page limit ${sql.lit(SLICE)}`,
      );
      if (slice.length === 0) break;
      const { file, page } = slice[slice.length - 1];
      const whole = [...new Set(slice.map((row) => Number(row.file)))].slice(0, -1);
      const deletions = [sql`${sql.deleteByKey(PAGES)} where file = ${Number(file)} and page <= ${Number(page)}`];
      if (whole.length > 0) deletions.push(sql`${sql.deleteByKey(PAGES)} where file in (${sql.join(whole)})`);
      for (const count of await handle.changeAll(deletions)) reclaimed.pages += count;
      await setImmediate();
    }
    reclaimed.files += await handle.change(sql`${sql.deleteByKey(FILES)} where id in (${ids})`);
  }
  if (expired.length > 0) await handle.shrink();
  return reclaimed;
}
