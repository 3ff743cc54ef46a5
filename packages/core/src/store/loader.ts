import { CorruptIndexError } from '../errors.js';
import { yieldEventLoop } from '../event-loop.js';
import type { Memo } from './cache.js';
import type { Steps } from './pace.js';
import { PAGE_SIZE, type PagedFile, type PageSource } from './paged-file.js';
import { readAhead } from './read-ahead.js';

export type { PageSource };

const NO_BYTES = new Uint8Array(0);
/** How long one run may decode before the event loop gets a turn. */
const SLICE_MS = 20;
const LONGEST_SLICE_MS = 35;

/** A map of maps, each made when it is first needed. */
function inner<K, V>(outer: Map<object, Map<K, V>>, owner: object): Map<K, V> {
  let map = outer.get(owner);
  if (!map) outer.set(owner, (map = new Map<K, V>()));
  return map;
}

/**
 * The load step. Code that reads an index is synchronous: a read whose pages are not in memory, and cannot be had at
 * once, notes them and gives an empty answer. That is a miss. `run` then fetches all that were noted, in one round trip
 * to each shard, and runs the code again. So a warm read awaits nothing, and a cold one costs a round trip for each
 * level of indirection, however wide it is. A run that has used up its time misses in the same way, and goes on after
 * a turn of the event loop.
 *
 * What is computed from an empty answer is wrong, so it must never be kept: cache through `keep`, or `whole`. Fetched
 * pages are held until the loader is dropped, so it finishes however small the cache is.
 */
export class Loader {
  /** How often it has given the event loop a turn because a run took long. */
  rests = 0;
  #misses = 0;
  readonly #sources: readonly PageSource[];
  /** A page that is wanted and has not come yet is `undefined`. */
  #pages: Map<PagedFile, Map<number, Uint8Array | undefined>> | undefined;
  /** What has been computed since the first pause, so that each run gets further than the last. */
  #kept: Map<object, Map<unknown, unknown>> | undefined;
  #unfinished: Map<object, Map<unknown, Steps<unknown>>> | undefined;
  /** When this run first had to read or decode, or 0. */
  #busySince = 0;
  #slice = SLICE_MS;
  #paused = false;
  readonly #pauses: boolean;

  constructor(sources: readonly PageSource[], options?: { readonly pauses: boolean }) {
    this.#sources = sources;
    this.#pauses = options?.pauses !== false;
  }

  /** The result of the first run of `compute` that misses nothing. It is a promise only if it had to wait. */
  run<T>(compute: (loader: Loader) => T): T | Promise<T> {
    const started = this.#paused ? Date.now() : 0;
    this.#misses = this.#busySince = 0;
    this.#paused = false;
    const result = compute(this);
    // Each run goes over what the last ones did. The slice grows with what that takes, or it would take all the time.
    if (started > 0)
      this.#slice = Math.min(LONGEST_SLICE_MS, Math.max(this.#slice, Date.now() - started - 2 * this.#slice));
    return this.#misses === 0 ? result : this.#recover().then(() => this.run(compute));
  }

  /** Whether a read of this run has missed, so that the run's result will be thrown away. */
  get incomplete(): boolean {
    return this.#misses > 0;
  }

  /** What `compute` gives, or `undefined` if one of its reads missed. Only such a result may outlive the run. */
  whole<T>(compute: () => T): T | undefined {
    const before = this.#misses;
    const result = compute();
    return this.#misses === before ? result : undefined;
  }

  /**
   * Computes a value and caches it. If one of its reads missed, or the run has used up its time, it gives `undefined`.
   *
   * @example
   * memo.get(key) ?? loader.keep(memo, key, () => decode(key, loader), (list) => list.bytes);
   */
  keep<K, V>(memo: Memo<K, V>, key: K, compute: () => V | undefined, bytesOf: (value: V) => number): V | undefined {
    const kept = this.#kept?.get(memo)?.get(key) as V | undefined;
    if (kept !== undefined || this.pause()) return kept;
    const value = this.whole(compute);
    if (value === undefined) return undefined;
    if (this.#kept) inner(this.#kept, memo).set(key, value);
    return memo.set(key, value, bytesOf(value));
  }

  /**
   * `keep`, for one long computation. A run that uses up its time leaves the steps where they are, and the next goes on
   * with them. So does a run in which a step misses: steps that read must do so through `fetched`.
   */
  keepSteps<K, V>(memo: Memo<K, V>, key: K, start: () => Steps<V>, bytesOf: (value: V) => number): V | undefined {
    const advance = (): V | undefined => {
      const before = this.#misses;
      const steps = (this.#unfinished?.get(memo)?.get(key) as Steps<V> | undefined) ?? this.whole(start);
      if (!steps) return undefined;
      do {
        const step = steps.next();
        if (!step.done) continue;
        this.#unfinished?.get(memo)?.delete(key);
        return step.value;
      } while (this.#misses === before && !this.pause());
      inner((this.#unfinished ??= new Map()), memo).set(key, steps);
      return undefined;
    };
    return this.keep(memo, key, advance, bytesOf);
  }

  /** For steps under `keepSteps`: the result of some reads, after as many runs as they take. */
  *fetched<T extends object>(read: () => T): Steps<T> {
    for (;;) {
      const result = this.whole(read);
      if (result) return result;
      yield;
    }
  }

  /** Counts a miss, for a read that is left out because the run has missed already. */
  miss(): void {
    this.#misses++;
  }

  /** Whether the run has used up its time, which counts as a miss. Call it before work whose result will be cached. */
  pause(): boolean {
    if (!this.#pauses) return false;
    if (!this.#paused) {
      const now = Date.now();
      // The slice grows, so that even work which the cache cannot hold comes to an end.
      if (now - (this.#busySince ||= now) <= this.#slice + this.rests / 16) return false;
      this.#paused = true;
      this.#kept ??= new Map();
    }
    this.#misses++;
    return true;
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
    pages.push(this.page(file, last)?.subarray(0, offset + length - last * PAGE_SIZE));
    if (!pages.every((page) => page !== undefined)) return undefined;
    const { buffer, byteOffset } = Buffer.concat(pages, length);
    return new Uint8Array(buffer, byteOffset, length);
  }

  page(file: PagedFile, page: number): Uint8Array | undefined {
    if (file.unsaved) return file.unsaved.subarray(page * PAGE_SIZE, (page + 1) * PAGE_SIZE);
    const cached = file.cached.get(page);
    if (cached) return cached;
    const bytes = this.#want(file, page);
    if (!bytes) return undefined;
    file.cached.set(page, bytes, bytes.length);
    const source = this.#sources[file.shard];
    if (source.readsNow) readAhead(file, page, source);
    return bytes;
  }

  /** `page`, for one that is unlikely to be read again: it is not cached, and nothing is read ahead. */
  pageOnce(file: PagedFile, page: number): Uint8Array | undefined {
    return file.unsaved ? this.page(file, page) : (file.cached.get(page) ?? this.#want(file, page));
  }

  #want(file: PagedFile, page: number): Uint8Array | undefined {
    const pages = inner((this.#pages ??= new Map()), file) as Map<number, Uint8Array | undefined>;
    let bytes = pages.get(page);
    if (bytes) return bytes;
    const source = this.#sources[file.shard];
    if (source.readsNow) {
      if (this.pause()) return undefined;
      bytes = source.readPageNow?.(file.id, page);
    }
    pages.set(page, bytes);
    if (!bytes) this.#misses++;
    return bytes;
  }

  async #recover(): Promise<void> {
    if (this.#paused) {
      this.rests++;
      await yieldEventLoop();
    }
    await Promise.all(this.#sources.map((source, shard) => this.#fetch(source, shard)));
  }

  async #fetch(source: PageSource, shard: number): Promise<void> {
    const files = [...(this.#pages ?? [])].filter(([file]) => file.shard === shard);
    const wanted = files.flatMap(([file, pages]) =>
      [...pages].filter(([, bytes]) => !bytes).map(([page]) => [file.id, page] as const),
    );
    if (wanted.length === 0) return;
    const fetched = new Map((await source.readPages(wanted)).map((row) => [`${row.file}/${row.page}`, row.bytes]));
    for (const [file, pages] of files) {
      for (const [page, bytes] of pages) if (!bytes) pages.set(page, fetched.get(`${file.id}/${page}`));
    }
  }
}
