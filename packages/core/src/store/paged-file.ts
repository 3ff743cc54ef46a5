import { randomInt } from 'node:crypto';
import { crc32 } from 'node:zlib';
import { Memo, type Cache } from './cache.js';

export const PAGE_SIZE = 16384;

/** How a manifest names a file. */
export interface FileRef {
  readonly id: number;
  readonly size: number;
}

/** A range of a file: offset and length. */
export type Span = readonly [number, number];

/** A row of the pages table. */
export interface Page {
  readonly file: number;
  readonly page: number;
  readonly bytes: Uint8Array;
}

/** Where one shard's pages come from. */
export interface PageSource {
  /** Every page asked for, verified, in one round trip; or an error. */
  readPages(wanted: readonly (readonly [file: number, page: number])[]): Promise<Page[]>;
  /** Whether `readPageNow` can ever give a page. */
  readonly readsNow?: boolean;
  /** A verified page without waiting, or `undefined` if `readPages` must be asked. */
  readPageNow?(file: number, page: number): Uint8Array | undefined;
}

/**
 * Ids are random, not counted: a counter would roll back with a transaction, and a second file could then take an id
 * under which the first one's pages are cached.
 */
export function newFileId(): number {
  return randomInt(2 ** 26) * 2 ** 27 + randomInt(2 ** 27);
}

/** Covers the page's place too, so that a page stored under another's number is caught. */
export function pageChecksum({ file, page, bytes }: Page): number {
  return crc32(bytes, crc32(`${file}/${page}`)) | 0;
}

/** Immutable bytes, stored as pages in one shard. */
export class PagedFile implements FileRef {
  readonly id: number;
  readonly size: number;
  readonly shard: number;
  readonly cached: Memo<number, Uint8Array>;
  /** How often a page was not in memory. A file that is read much is read ahead. */
  faults = 0;
  /** The whole file, for as long as it is in no database. */
  unsaved: Uint8Array | undefined;

  constructor({ id, size }: FileRef, shard: number, cache: Cache) {
    this.id = id;
    this.size = size;
    this.shard = shard;
    this.cached = new Memo(cache, 'raw');
  }

  get ref(): FileRef {
    return { id: this.id, size: this.size };
  }

  /** Notes that the database now has the file, so that its pages may be dropped from memory. */
  markSaved(): void {
    for (const { page, bytes } of cutPages(this.id, 0, this.unsaved ?? new Uint8Array())) {
      // A copy, so that one cached page does not keep the whole file in memory.
      this.cached.set(page, new Uint8Array(bytes), bytes.length);
    }
    this.unsaved = undefined;
  }
}

export function cutPages(file: number, firstPage: number, bytes: Uint8Array): Page[] {
  return Array.from({ length: Math.ceil(bytes.length / PAGE_SIZE) }, (_, i) => ({
    file,
    page: firstPage + i,
    bytes: bytes.subarray(i * PAGE_SIZE, (i + 1) * PAGE_SIZE),
  }));
}
