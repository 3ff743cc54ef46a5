import { ByteWriter } from '../codec/byte-writer.js';
import type { Cache } from './cache.js';
import { Pace } from './pace.js';
import { cutPages, newFileId, PAGE_SIZE, PagedFile, type Page, type Span } from './paged-file.js';

/** Where one shard's new pages go before a manifest names their file. */
export interface PageSink {
  readonly shard: number;
  /** Without it, the file stays in memory whatever its size. */
  writePending?(file: number, pages: readonly Page[], part: 'first' | 'later'): Promise<void>;
}

/** A smaller file stays in memory and is saved by the commit itself, which so needs one transaction. */
const UPLOAD_BYTES = 2 * 1024 * 1024;
const APPEND_BYTES = UPLOAD_BYTES / 8;

/** Writes one file front to back. Each rest also moves finished pages to the database, so memory stays bounded. */
export class FileWriter extends Pace {
  readonly id = newFileId();
  readonly out = new ByteWriter(4096);
  readonly #sink: PageSink;
  #uploaded = 0;

  constructor(sink: PageSink) {
    super();
    this.#sink = sink;
  }

  get offset(): number {
    return this.#uploaded + this.out.length;
  }

  /** From `start` to what has been written so far. */
  spanFrom(start: number): Span {
    return [start, this.offset - start];
  }

  override get due(): boolean {
    return this.#full || super.due;
  }

  override async rest(): Promise<void> {
    // An upload is a long step, so it has a turn of the event loop to itself.
    await super.rest();
    while (this.#full) {
      await this.#upload(UPLOAD_BYTES);
      await super.rest();
    }
  }

  /** Writes any number of bytes, a slice at a time, and returns where they are. */
  async append(bytes: Uint8Array): Promise<Span> {
    const start = this.offset;
    for (let from = 0; from < bytes.length; from += APPEND_BYTES) {
      if (from > 0 && this.due) await this.rest();
      this.out.bytes(bytes.subarray(from, from + APPEND_BYTES));
    }
    return this.spanFrom(start);
  }

  async close(cache: Cache): Promise<PagedFile> {
    if (this.#full || this.#uploaded > 0) await this.rest();
    const file = new PagedFile({ id: this.id, size: this.offset }, this.#sink.shard, cache);
    if (this.#uploaded === 0) {
      file.unsaved = Buffer.from(this.out.view());
    } else {
      await this.#upload(this.out.length);
      await super.rest();
    }
    return file;
  }

  get #full(): boolean {
    return this.out.length >= UPLOAD_BYTES && this.#sink.writePending !== undefined;
  }

  async #upload(length: number): Promise<void> {
    const { buffer } = this.out;
    const pages = cutPages(this.id, this.#uploaded / PAGE_SIZE, buffer.subarray(0, length));
    await this.#sink.writePending?.(this.id, pages, this.#uploaded === 0 ? 'first' : 'later');
    buffer.copyWithin(0, length, this.out.length);
    this.out.length -= length;
    this.#uploaded += length;
  }
}

/** A small file made in one piece, for a commit to save. */
export function unsavedFile(bytes: Uint8Array, shard: number, cache: Cache): PagedFile {
  const file = new PagedFile({ id: newFileId(), size: bytes.length }, shard, cache);
  file.unsaved = bytes;
  return file;
}
