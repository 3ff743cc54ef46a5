import { setImmediate } from 'node:timers/promises';
import { sql } from 'kysely';
import { CorruptIndexError, RevisionExpiredError, StorageError } from '../errors.js';
import type { PageSink } from './file-writer.js';
import type { PageSource } from './loader.js';
import { cutPages, pageChecksum, type Page, type PagedFile } from './paged-file.js';
import type { SqlHandle } from './sql-handle.js';

/** A file that no commit has named after this long is taken to be a crashed writer's. */
const PENDING_MS = 24 * 60 * 60 * 1000;
const ROWS_PER_STATEMENT = 128;
/** Whole numbers come from PostgreSQL as strings, and from SQLite perhaps as bigints. */
type SqlInteger = number | string | bigint;

function chunks<T>(items: readonly T[]): T[][] {
  return Array.from({ length: Math.ceil(items.length / ROWS_PER_STATEMENT) }, (_, i) =>
    items.slice(i * ROWS_PER_STATEMENT, (i + 1) * ROWS_PER_STATEMENT),
  );
}

/** The files of one shard of an index. Each is pending, then live, then retired, and is deleted once it expires. */
export class FileStore implements PageSource, PageSink {
  readonly shard: number;
  readonly #handle: SqlHandle;
  readonly #index: string;

  constructor(handle: SqlHandle, index: string, shard: number) {
    this.#handle = handle;
    this.#index = index;
    this.shard = shard;
  }

  async readPages(wanted: readonly (readonly [number, number])[]): Promise<Page[]> {
    const rows = await this.#handle.query<{
      file: SqlInteger;
      page: SqlInteger;
      checksum: SqlInteger;
      bytes: Uint8Array;
    }>(
      sql`select stored.file, stored.page, stored.checksum, stored.bytes
        from ${this.#handle.dialect.wantedPages(wanted)}
        cross join xapling_pages as stored where stored.file = wanted.file and stored.page = wanted.page`,
    );
    const pages = rows.map(({ file, page, checksum, bytes }): Page => {
      const read = { file: Number(file), page: Number(page), bytes: new Uint8Array(bytes) };
      if (pageChecksum(read) === Number(checksum)) return read;
      throw this.#corrupt(read.file, read.page, 'fails its checksum');
    });
    if (pages.length === wanted.length) return pages;
    const found = new Set(pages.map(({ file, page }) => `${file}/${page}`));
    const [file, page] = wanted.find(([id, number]) => !found.has(`${id}/${number}`)) as readonly [number, number];
    if ((await this.#handle.query(sql`select id from xapling_files where id = ${file}`)).length > 0) {
      throw this.#corrupt(file, page, 'is missing');
    }
    throw new RevisionExpiredError(
      `${this.#handle.label}: this revision of index "${this.#index}" is past its retention time and has been removed. Reopen the connection.`,
    );
  }

  async writePending(file: number, pages: readonly Page[], part: 'first' | 'later'): Promise<void> {
    const expires = sql`${this.#handle.dialect.now} + ${sql.lit(PENDING_MS)}`;
    await this.#handle.atomically(
      (handle) =>
        handle.query(
          part === 'first'
            ? sql`insert into xapling_files (id, index_name, expires) values (${file}, ${this.#index}, ${expires}) returning id`
            : sql`update xapling_files set expires = ${expires} where id = ${file} returning id`,
        ),
      async (handle, rows) => {
        if (rows.length === 0) throw this.#lost();
        await insertPages(handle, pages);
      },
    );
  }

  /** Makes files live, saving those that are still in memory. Part of a commit. */
  async adopt(files: readonly PagedFile[]): Promise<void> {
    for (const some of chunks(files.filter(({ unsaved }) => unsaved))) {
      const rows = some.map(({ id }) => sql`(${id}, ${this.#index})`);
      await this.#handle.query(sql`insert into xapling_files (id, index_name) values ${sql.join(rows)}`);
      await insertPages(
        this.#handle,
        some.flatMap(({ id, unsaved }) => cutPages(id, 0, unsaved as Uint8Array)),
      );
    }
    for (const ids of chunks(files.filter(({ unsaved }) => !unsaved).map(({ id }) => id))) {
      const claimed = await this.#handle.query(
        sql`update xapling_files set expires = null where id in (${sql.join(ids)}) returning id`,
      );
      if (claimed.length < ids.length) throw this.#lost();
    }
  }

  /** Lets files go after `retention` milliseconds. Part of the commit that stops naming them. */
  async retire(files: readonly number[], retention: number): Promise<void> {
    const expires = sql`${this.#handle.dialect.now} + ${sql.lit(Math.ceil(retention))}`;
    for (const ids of chunks(files)) {
      await this.#handle.query(sql`update xapling_files set expires = ${expires} where id in (${sql.join(ids)})`);
    }
  }

  /** Lets pending files go at once. A file that a commit has named after all is left alone. */
  async discard(files: readonly number[]): Promise<void> {
    for (const ids of chunks(files)) {
      await this.#handle.query(
        sql`update xapling_files set expires = 0 where id in (${sql.join(ids)}) and expires is not null`,
      );
    }
  }

  /** Deletes the expired files of every index in the database, a little at a time. Returns how many. */
  async reclaim(): Promise<number> {
    const { now, shrink } = this.#handle.dialect;
    const expired = await this.#handle.query<{ id: SqlInteger; pages: SqlInteger }>(
      sql`select id, (select count(*) from xapling_pages where file = id) as pages from xapling_files where expires <= ${now}`,
    );
    for (let next = 0; next < expired.length;) {
      const ids: SqlInteger[] = [];
      let pages = 0;
      for (; next < expired.length && pages < ROWS_PER_STATEMENT; next++) {
        ids.push(expired[next].id);
        pages += Math.max(1, Number(expired[next].pages));
      }
      await this.#handle.atomically(
        (handle) =>
          handle.query<{ id: SqlInteger }>(
            sql`delete from xapling_files where id in (${sql.join(ids)}) and expires <= ${now} returning id`,
          ),
        async (handle, rows) => {
          if (rows.length > 0)
            await handle.query(sql`delete from xapling_pages where file in (${sql.join(rows.map(({ id }) => id))})`);
        },
      );
      for (await setImmediate(); shrink && pages > 0; pages -= ROWS_PER_STATEMENT) {
        await this.#handle.query(shrink);
        await setImmediate();
      }
    }
    return expired.length;
  }

  #corrupt(file: number, page: number, fault: string): CorruptIndexError {
    return new CorruptIndexError(
      `${this.#handle.label}: page ${page} of file ${file} of index "${this.#index}" ${fault}. Restore the index from a backup, or rebuild it.`,
    );
  }

  #lost(): StorageError {
    return new StorageError(
      `${this.#handle.label}: uncommitted pages of index "${this.#index}" are gone from the database. Cancel the batch and write it again.`,
    );
  }
}

async function insertPages(handle: SqlHandle, pages: readonly Page[]): Promise<void> {
  for (const some of chunks(pages)) {
    const rows = some.map((page) => {
      const { buffer, byteOffset, length } = page.bytes;
      return sql`(${page.file}, ${page.page}, ${pageChecksum(page)}, ${Buffer.from(buffer, byteOffset, length)})`;
    });
    await handle.query(sql`insert into xapling_pages (file, page, checksum, bytes) values ${sql.join(rows)}`);
  }
}
