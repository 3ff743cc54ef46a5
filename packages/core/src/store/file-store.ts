import { CorruptIndexError, RevisionExpiredError, StorageError } from '../errors.js';
import type { SqlDriver } from '../sql/driver.js';
import { sql, type Statement } from '../sql/statement.js';
import { chunks, type SqlInteger } from '../sql/values.js';
import type { RowChange } from './changes.js';
import type { PageSink } from './file-writer.js';
import type { PageSource } from './loader.js';
import { cutPages, pageChecksum, type Page, type PagedFile } from './paged-file.js';
import { FILES, PAGES } from './tables.js';

/** A file that no commit has named, and that its writer has not renewed for this long, is a crashed writer's. */
export const PENDING_MS = 24 * 60 * 60 * 1000;

interface PageRow {
  readonly file: SqlInteger;
  readonly page: SqlInteger;
  readonly checksum: SqlInteger;
  readonly bytes: Uint8Array;
}

/** The files of one shard of an index. Each is pending, then live, then retired, and is removed once it expires. */
export class FileStore implements PageSource, PageSink {
  readonly shard: number;
  readonly #handle: SqlDriver;
  readonly #index: string;
  #pageNow: ((file: number, page: number) => Pick<PageRow, 'checksum' | 'bytes'> | undefined) | undefined;

  constructor(handle: SqlDriver, index: string, shard: number) {
    this.#handle = handle;
    this.#index = index;
    this.shard = shard;
  }

  /** Whether `readPageNow` can ever give a page. */
  get readsNow(): boolean {
    return this.#handle.readsNow;
  }

  /** A verified page without waiting, or `undefined` if it cannot be had so. `readPages` then gives it or says why not. */
  readPageNow(file: number, page: number): Uint8Array | undefined {
    try {
      this.#pageNow ??= this.#handle.prepareNow(sql`select checksum, bytes from ${PAGES} where file = ? and page = ?`);
      const row = this.#pageNow?.(file, page);
      if (!row) return undefined;
      const bytes = new Uint8Array(row.bytes.buffer, row.bytes.byteOffset, row.bytes.length);
      return pageChecksum({ file, page, bytes }) === Number(row.checksum) ? bytes : undefined;
    } catch {
      return undefined;
    }
  }

  async readPages(wanted: readonly (readonly [number, number])[]): Promise<Page[]> {
    const { dialect, isApplications } = this.#handle;
    const select = sql`select p.file, p.page, p.checksum, p.bytes from ${dialect.pagesAmong(PAGES, wanted)}`;
    let rows = await this.#handle.query<PageRow>(select);
    // The lock shows the newest manifest, whose pages the snapshot of the application's transaction may lack.
    if (rows.length < wanted.length && isApplications && dialect.pastSnapshot) {
      rows = await this.#handle.query<PageRow>(sql`${select} ${dialect.pastSnapshot}`);
    }
    const pages = rows.map(({ file, page, checksum, bytes }): Page => {
      const read = { file: Number(file), page: Number(page), bytes: new Uint8Array(bytes) };
      if (pageChecksum(read) === Number(checksum)) return read;
      throw this.#corrupt(read.file, read.page, 'fails its checksum');
    });
    if (pages.length === wanted.length) return pages;
    const found = new Set(pages.map(({ file, page }) => `${file}/${page}`));
    const [file, page] = wanted.find(([id, number]) => !found.has(`${id}/${number}`)) as readonly [number, number];
    if (
      (await this.#handle.query(sql`select id from ${FILES} where id = ${file} and state <> 'removing'`)).length > 0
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
        handle.change(
          part === 'first'
            ? sql`insert into ${FILES} (id, index_name, state, expires) values (${file}, ${this.#index}, 'pending', ${expires})`
            : sql`${sql.updateByKey(FILES)} set expires = ${expires} where id = ${file} and state = 'pending'`,
        ),
      async (handle, changed) => {
        if (changed === 0) throw this.#lost();
        for (const insert of pageInserts(handle, pages)) await handle.execute(insert);
      },
    );
  }

  /** The part of a commit that makes files live, and saves those that are still in memory. */
  adoption(files: readonly PagedFile[]): RowChange[] {
    const unsaved = files.filter((file) => file.unsaved);
    const rows = unsaved.map(({ id }) => sql`(${id}, ${this.#index}, 'live')`);
    return [
      ...chunks(rows).map((some) => ({
        statement: sql`insert into ${FILES} (id, index_name, state) values ${sql.join(some)}`,
      })),
      ...pageInserts(
        this.#handle,
        unsaved.flatMap((file) => cutPages(file.id, 0, file.unsaved as Uint8Array)),
      ).map((statement) => ({ statement })),
      ...this.claims(files.filter((file) => !file.unsaved).map(({ id }) => id)),
    ];
  }

  /** The part of a commit that makes pending files live. */
  claims(files: readonly number[]): RowChange[] {
    return chunks(files).map((ids) => ({
      statement: sql`${sql.updateByKey(FILES)} set state = 'live', expires = null, index_name = ${this.#index}
        where id in (${sql.join(ids)}) and state = 'pending'`,
      verify: (claimed): void => {
        if (claimed < ids.length) throw this.#lost();
      },
    }));
  }

  /** The part of a commit that lets the files which it stops naming go after `retention` milliseconds. */
  retirement(files: readonly number[], retention: number): RowChange[] {
    return chunks(files).map((ids) => ({
      statement: sql`${sql.updateByKey(FILES)} set state = 'retired', expires = ${this.#after(retention)} where id in (${sql.join(ids)})`,
    }));
  }

  /** Lets all the index's files go within `retention`. They lose its name, which a new index may take. */
  async retireAll(retention: number): Promise<void> {
    const expires = this.#after(retention);
    await this.#handle.execute(
      sql`update ${FILES} set state = 'retired', index_name = '',
          expires = case when expires < ${expires} then expires else ${expires} end
        where index_name = ${this.#index} and state not in ('pending', 'receipt', 'removing')`,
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
        sql`select id from ${FILES} where id in (${sql.join(ids)}) and state = 'pending'`,
      );
      if (found.length < ids.length) throw this.#lost();
    }
  }

  async #expirePending(files: readonly number[], when: Statement): Promise<void> {
    for (const ids of chunks(files)) {
      await this.#handle.execute(
        sql`${sql.updateByKey(FILES)} set expires = ${when} where id in (${sql.join(ids)}) and state = 'pending'`,
      );
    }
  }

  #after(milliseconds: number): Statement {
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

function pageInserts({ dialect }: SqlDriver, pages: readonly Page[]): Statement[] {
  return chunks(pages, dialect.pagesPerStatement).map((some) => {
    const rows = some.map((page) => {
      const { buffer, byteOffset, length } = page.bytes;
      return sql`(${page.file}, ${page.page}, ${pageChecksum(page)}, ${Buffer.from(buffer, byteOffset, length)})`;
    });
    return sql`insert into ${PAGES} (file, page, checksum, bytes) values ${sql.join(rows)}`;
  });
}
