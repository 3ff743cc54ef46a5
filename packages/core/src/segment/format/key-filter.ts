import type { Loader } from '../../store/loader.js';
import { PAGE_SIZE, type PagedFile, type Span } from '../../store/paged-file.js';
import { hashKey, scramble } from '../key.js';

/**
 * A key filter is a Bloom filter in cells of 16 bytes. A key sets one bit in each byte pair of one cell, so a test
 * reads one page. At five keys to a cell, about one absent key in 3,500 passes.
 */
export const FILTER_CELL = 16;

/** The bit of a little-endian byte pair that four bits choose. */
function bitOfPair(choice: number): number {
  return 1 << (((choice & 1) << 3) | ((choice >>> 1) & 7));
}

function bitsOfWord(choices: number): number {
  return bitOfPair(choices) | (bitOfPair(choices >>> 4) << 16);
}

/** A key with what a filter needs of it, worked out once for the filters of all segments. */
export class HashedKey {
  readonly key: string;
  /** As a signed integer, which V8 does not box. */
  readonly #hash: number;
  readonly #first: number;
  readonly #second: number;
  readonly #third: number;
  readonly #fourth: number;

  constructor(key: string) {
    this.key = key;
    this.#hash = hashKey(key) | 0;
    const choices = scramble(this.#hash + 1);
    this.#first = bitsOfWord(choices);
    this.#second = bitsOfWord(choices >>> 8);
    this.#third = bitsOfWord(choices >>> 16);
    this.#fourth = bitsOfWord(choices >>> 24);
  }

  /** Where its cell starts in a filter of `bytes` bytes. */
  cellIn(bytes: number): number {
    return ((this.#hash >>> 0) % (bytes >>> 4)) << 4;
  }

  addTo(filter: DataView): void {
    const cell = this.cellIn(filter.byteLength);
    filter.setInt32(cell, filter.getInt32(cell, true) | this.#first, true);
    filter.setInt32(cell + 4, filter.getInt32(cell + 4, true) | this.#second, true);
    filter.setInt32(cell + 8, filter.getInt32(cell + 8, true) | this.#third, true);
    filter.setInt32(cell + 12, filter.getInt32(cell + 12, true) | this.#fourth, true);
  }

  /** It has no branch on what it reads, so the processor need not wait for one filter before it reads the next. */
  mayBeIn(page: DataView, cell: number): boolean {
    const missing =
      (this.#first & ~page.getInt32(cell, true)) |
      (this.#second & ~page.getInt32(cell + 4, true)) |
      (this.#third & ~page.getInt32(cell + 8, true)) |
      (this.#fourth & ~page.getInt32(cell + 12, true));
    return missing === 0;
  }
}

export function emptyFilter(keys: number): DataView {
  return new DataView(new ArrayBuffer(FILTER_CELL * Math.max(1, Math.ceil(keys / 5))));
}

/** A segment's filter, read a page at a time. */
export class KeyFilter {
  readonly #file: PagedFile;
  readonly #firstPage: number;
  /** Where it starts in its first page. */
  readonly #start: number;
  readonly #bytes: number;
  /** Those read so far. They are kept past the cache, since every write tests every segment's filter. */
  readonly #pages: (DataView | undefined)[];

  constructor(file: PagedFile, [offset, bytes]: Span) {
    this.#file = file;
    this.#firstPage = Math.floor(offset / PAGE_SIZE);
    this.#start = offset % PAGE_SIZE;
    this.#bytes = bytes;
    this.#pages = new Array<undefined>(Math.ceil(bytes / PAGE_SIZE) + 1).fill(undefined);
  }

  /** It is also false if the read missed. */
  mayHold(key: HashedKey, loader: Loader): boolean {
    const cell = this.#start + key.cellIn(this.#bytes);
    const index = (cell / PAGE_SIZE) | 0;
    const page = this.#pages[index] ?? this.#load(index, loader);
    return page !== undefined && key.mayBeIn(page, cell & (PAGE_SIZE - 1));
  }

  #load(index: number, loader: Loader): DataView | undefined {
    const bytes = loader.page(this.#file, this.#firstPage + index);
    // It is copied, since a page of a file that was written here would keep all of that file in memory.
    return (this.#pages[index] = bytes && new DataView(new Uint8Array(bytes).buffer));
  }
}
