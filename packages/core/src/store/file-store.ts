import { sql, type RawBuilder } from 'kysely';
import { CorruptIndexError, RevisionExpiredError, StorageError } from '../errors.js';
import type { PageSink } from './file-writer.js';
import type { PageSource } from './loader.js';
import { cutPages, pageChecksum, type Page, type PagedFile } from './paged-file.js';
import { chunks, type SqlHandle, type SqlInteger } from './sql-handle.js';

/** A file that no commit has named, and that its writer has not renewed for this long, is a crashed writer's. */
export const PENDING_MS = 24 * 60 * 60 * 1000;

/** The files of one shard of an index. Each is pending, then live, then retired, and is removed once it expires. */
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
    if (
      (await this.#handle.query(sql`select id from xapling_files where id = ${file} and state <> 'removing'`)).length >
      0
    ) {
      throw this.#corrupt(file, page, 'is missing');
    }
    throw new RevisionExpiredError(
      `${this.#handle.label}: this revision of index "${this.#index}" is past its retention time and has been removed. Reopen the connection.`,
    );
  }

  async writePending(file: number, pages: readonly Page[], part: 'first' | 'later'): Promise<void> {
    const expires = this.#after(PENDING_MS);
    await this.#handle.atomically(
      (handle) =>
        handle.query(
          part === 'first'
            ? sql`insert into xapling_files (id, index_name, state, expires) values (${file}, ${this.#index}, 'pending', ${expires}) returning id`
            : sql`update xapling_files set expires = ${expires} where id = ${file} and state = 'pending' returning id`,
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
      const rows = some.map(({ id }) => sql`(${id}, ${this.#index}, 'live')`);
      await this.#handle.query(sql`insert into xapling_files (id, index_name, state) values ${sql.join(rows)}`);
      await insertPages(
        this.#handle,
        some.flatMap(({ id, unsaved }) => cutPages(id, 0, unsaved as Uint8Array)),
      );
    }
    await this.claim(files.filter(({ unsaved }) => !unsaved).map(({ id }) => id));
  }

  /** Makes pending files live. Part of a commit. */
  async claim(files: readonly number[]): Promise<void> {
    for (const ids of chunks(files)) {
      const claimed = await this.#handle.query(
        sql`update xapling_files set state = 'live', expires = null, index_name = ${this.#index}
          where id in (${sql.join(ids)}) and state = 'pending' returning id`,
      );
      if (claimed.length < ids.length) throw this.#lost();
    }
  }

  /** Lets files go after `retention` milliseconds. Part of the commit that stops naming them. */
  async retire(files: readonly number[], retention: number): Promise<void> {
    for (const ids of chunks(files)) {
      await this.#handle.query(
        sql`update xapling_files set state = 'retired', expires = ${this.#after(retention)} where id in (${sql.join(ids)})`,
      );
    }
  }

  /** Lets all the index's files go within `retention`. They lose its name, which a new index may take. */
  async retireAll(retention: number): Promise<void> {
    const expires = this.#after(retention);
    await this.#handle.query(
      sql`update xapling_files set state = 'retired', index_name = '',
          expires = case when expires < ${expires} then expires else ${expires} end
        where index_name = ${this.#index} and state in ('live', 'retired')`,
    );
  }

  /** Lets pending files go at once. A file that a commit has named after all is left alone. */
  discard(files: readonly number[]): Promise<void> {
    return this.#expirePending(files, sql`0`);
  }

  /** Shows that the writer of some pending files is alive. */
  renew(files: readonly number[]): Promise<void> {
    return this.#expirePending(files, this.#after(PENDING_MS));
  }

  /** Throws unless all these files are still pending. */
  async confirmPending(files: readonly number[]): Promise<void> {
    for (const ids of chunks(files)) {
      const found = await this.#handle.query(
        sql`select id from xapling_files where id in (${sql.join(ids)}) and state = 'pending'`,
      );
      if (found.length < ids.length) throw this.#lost();
    }
  }

  async #expirePending(files: readonly number[], when: RawBuilder<unknown>): Promise<void> {
    for (const ids of chunks(files)) {
      await this.#handle.query(
        sql`update xapling_files set expires = ${when} where id in (${sql.join(ids)}) and state = 'pending'`,
      );
    }
  }

  #after(milliseconds: number): RawBuilder<unknown> {
    return sql`${this.#handle.dialect.now} + ${sql.lit(Math.ceil(Math.min(milliseconds, 2 ** 52)))}`;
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
