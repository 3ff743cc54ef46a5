import { deflateRawSync, inflateRawSync } from 'node:zlib';
import { ByteReader } from '../../codec/byte-reader.js';
import { ByteWriter } from '../../codec/byte-writer.js';
import { Memo, type Cache } from '../../store/cache.js';
import type { FileWriter } from '../../store/file-writer.js';
import type { Loader } from '../../store/loader.js';
import type { PagedFile, Span } from '../../store/paged-file.js';

/** A block ends at whichever limit comes first. Larger blocks compress better, and cost more to read one record. */
const BLOCK_RECORDS = 128;
const BLOCK_BYTES = 12 * 1024;

/** Where a table lies in its file. */
export interface RecordTableLayout {
  readonly start: number;
  readonly index: Span;
  readonly compressed: boolean;
}

/** The records of documents `first`, `first + 1` and so on. Record `i` is `bytes[bounds[2i]..bounds[2i + 1])`. */
export interface RecordBlock {
  readonly first: number;
  readonly bytes: Buffer;
  readonly bounds: readonly number[];
}

/** Each has one more entry than there are blocks. */
export interface RecordIndex {
  readonly firsts: readonly number[];
  readonly offsets: readonly number[];
}

/** Writes one record of bytes for each document, in order. Nothing else may write to the file meanwhile. */
export class RecordTableWriter {
  readonly #file: FileWriter;
  readonly #compressed: boolean;
  readonly #start: number;
  readonly #block = new ByteWriter();
  readonly #index = new ByteWriter();
  #records = 0;

  constructor(file: FileWriter, { compressed }: { compressed: boolean }) {
    this.#file = file;
    this.#compressed = compressed;
    this.#start = file.offset;
  }

  /** Adds `bytes[from..to)`. Returns whether that ended a block, which is a good moment to pause. */
  add(bytes: Uint8Array, from: number, to: number): boolean {
    const block = this.#block;
    block.varint(to - from);
    if (to - from > 64) {
      block.bytes(bytes.subarray(from, to));
    } else {
      block.reserve(to - from);
      for (let i = from; i < to; i++) block.buffer[block.length++] = bytes[i];
    }
    if (++this.#records < BLOCK_RECORDS && block.length < BLOCK_BYTES) return false;
    this.#endBlock();
    return true;
  }

  /** Adds a whole block as another table of the same kind stores it. */
  addBlock(stored: Uint8Array, records: number): void {
    if (this.#records > 0) this.#endBlock();
    this.#writeBlock(stored, records);
  }

  close(): RecordTableLayout {
    if (this.#records > 0) this.#endBlock();
    const indexStart = this.#file.offset;
    this.#file.out.bytes(this.#index.view());
    return { start: this.#start, index: this.#file.spanFrom(indexStart), compressed: this.#compressed };
  }

  #endBlock(): void {
    const bytes = this.#compressed ? deflateRawSync(this.#block.view(), { level: 3 }) : this.#block.view();
    this.#writeBlock(bytes, this.#records);
    this.#block.length = 0;
    this.#records = 0;
  }

  #writeBlock(stored: Uint8Array, records: number): void {
    this.#file.out.bytes(stored);
    this.#index.varint(records);
    this.#index.varint(stored.length);
  }
}

/** Reads what `RecordTableWriter` wrote. */
export class RecordTable {
  readonly #file: PagedFile;
  readonly #layout: RecordTableLayout;
  readonly #index: Memo<0, RecordIndex>;
  readonly #blocks: Memo<number, RecordBlock>;

  constructor(file: PagedFile, layout: RecordTableLayout, cache: Cache) {
    this.#file = file;
    this.#layout = layout;
    this.#index = new Memo(cache, 'costly');
    this.#blocks = new Memo(cache, 'raw');
  }

  record(doc: number, loader: Loader): Buffer | undefined {
    const index = this.index(loader);
    if (!index) return undefined;
    const { firsts, offsets } = index;
    let number = 0;
    for (let high = firsts.length - 2; number < high;) {
      const middle = (number + high + 1) >>> 1;
      if (firsts[middle] <= doc) number = middle;
      else high = middle - 1;
    }
    let block = this.#blocks.get(number);
    if (!block) {
      const stored = loader.read(this.#file, offsets[number], offsets[number + 1] - offsets[number]);
      if (!stored) return undefined;
      block = this.decode(firsts[number], stored);
      this.#blocks.set(number, block, block.bytes.buffer.byteLength + 8 * block.bounds.length);
    }
    const at = 2 * (doc - block.first);
    return block.bytes.subarray(block.bounds[at], block.bounds[at + 1]);
  }

  decode(first: number, stored: Uint8Array): RecordBlock {
    const bytes = Buffer.from(this.#layout.compressed ? inflateRawSync(stored) : stored);
    const bounds: number[] = [];
    for (const input = new ByteReader(bytes); !input.done;) {
      const length = input.varint();
      bounds.push(input.at, (input.at += length));
    }
    return { first, bytes, bounds };
  }

  index(loader: Loader): RecordIndex | undefined {
    const cached = this.#index.get(0);
    if (cached) return cached;
    const bytes = loader.read(this.#file, ...this.#layout.index);
    if (!bytes) return undefined;
    const firsts = [0];
    const offsets = [this.#layout.start];
    for (let input = new ByteReader(bytes), i = 0; !input.done; i++) {
      firsts.push(firsts[i] + input.varint());
      offsets.push(offsets[i] + input.varint());
    }
    return this.#index.set(0, { firsts, offsets }, 16 * firsts.length);
  }
}
