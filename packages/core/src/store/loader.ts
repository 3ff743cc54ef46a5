import { CorruptIndexError } from '../errors.js';
import type { Memo } from './cache.js';
import { PAGE_SIZE, type Page, type PagedFile } from './paged-file.js';

/** Where one shard's pages come from. */
export interface PageSource {
  /** Every page asked for, verified, in one round trip; or an error. */
  readPages(wanted: readonly (readonly [file: number, page: number])[]): Promise<Page[]>;
}

const NO_BYTES = new Uint8Array(0);

/**
 * The load step. Code that reads an index is synchronous: a read whose pages are not in memory notes them and gives an
 * empty answer. `run` then fetches all that were noted, in one round trip to each shard, and runs the code again. So a
 * warm read awaits nothing, and a cold one costs a round trip for each level of indirection, however wide it is.
 *
 * What is computed from an empty answer is wrong, so it must never be kept: cache through `keep`, or `whole`. Fetched
 * pages are held until the loader is dropped, so it finishes however small the cache is.
 */
export class Loader {
  misses = 0;
  readonly #sources: readonly PageSource[];
  /** A page that is wanted and has not come yet is `undefined`. */
  #held: Map<PagedFile, Map<number, Uint8Array | undefined>> | undefined;

  constructor(sources: readonly PageSource[]) {
    this.#sources = sources;
  }

  /** The result of the first run of `compute` that misses nothing. It is a promise only if something had to come. */
  run<T>(compute: (loader: Loader) => T): T | Promise<T> {
    this.misses = 0;
    const result = compute(this);
    return this.misses === 0 ? result : this.#fetch().then(() => this.run(compute));
  }

  /** Whether a read of this run has missed, so that the run's result will be thrown away. */
  get incomplete(): boolean {
    return this.misses > 0;
  }

  /** What `compute` gives, or `undefined` if one of its reads missed. Only such a result may outlive the run. */
  whole<T>(compute: () => T): T | undefined {
    const before = this.misses;
    const result = compute();
    return this.misses === before ? result : undefined;
  }

  /**
   * Computes a value and caches it, unless one of its reads missed: then it gives `undefined`.
   *
   * @example
   * memo.get(key) ?? loader.keep(memo, key, () => decode(key, loader), (list) => list.bytes);
   */
  keep<K, V>(memo: Memo<K, V>, key: K, compute: () => V | undefined, bytesOf: (value: V) => number): V | undefined {
    const value = this.whole(compute);
    return value === undefined ? undefined : memo.set(key, value, bytesOf(value));
  }

  read(file: PagedFile, offset: number, length: number): Uint8Array | undefined {
    if (offset + length > file.size) {
      throw new CorruptIndexError(`A read of file ${file.id} ends at byte ${offset + length}, past its ${file.size}.`);
    }
    if (length === 0) return NO_BYTES;
    if (file.unsaved) return file.unsaved.subarray(offset, offset + length);
    const first = Math.floor(offset / PAGE_SIZE);
    const last = Math.floor((offset + length - 1) / PAGE_SIZE);
    const start = offset - first * PAGE_SIZE;
    if (first === last) return this.page(file, first)?.subarray(start, start + length);

    // Pages inside a range serve nothing else, and what they decode to is cached in their place.
    const pages = [this.page(file, first)?.subarray(start)];
    for (let page = first + 1; page < last; page++) pages.push(file.cached.get(page) ?? this.#want(file, page));
    pages.push(this.page(file, last));
    return pages.every((page) => page !== undefined) ? Buffer.concat(pages, length) : undefined;
  }

  page(file: PagedFile, page: number): Uint8Array | undefined {
    if (file.unsaved) return file.unsaved.subarray(page * PAGE_SIZE, (page + 1) * PAGE_SIZE);
    const cached = file.cached.get(page);
    if (cached) return cached;
    const held = this.#want(file, page);
    return held && file.cached.set(page, held, held.length);
  }

  #want(file: PagedFile, page: number): Uint8Array | undefined {
    this.#held ??= new Map();
    let pages = this.#held.get(file);
    if (!pages) this.#held.set(file, (pages = new Map<number, Uint8Array | undefined>()));
    const bytes = pages.get(page);
    if (bytes) return bytes;
    pages.set(page, undefined);
    this.misses++;
    return undefined;
  }

  async #fetch(): Promise<void> {
    const fetchShard = async (source: PageSource, shard: number): Promise<void> => {
      const files = [...(this.#held ?? [])].filter(([file]) => file.shard === shard);
      const wanted = files.flatMap(([file, pages]) =>
        [...pages].filter(([, bytes]) => !bytes).map(([page]) => [file.id, page] as const),
      );
      if (wanted.length === 0) return;
      const fetched = new Map((await source.readPages(wanted)).map((row) => [`${row.file}/${row.page}`, row.bytes]));
      for (const [file, pages] of files) {
        for (const [page, bytes] of pages) if (!bytes) pages.set(page, fetched.get(`${file.id}/${page}`));
      }
    };
    await Promise.all(this.#sources.map(fetchShard));
  }
}
