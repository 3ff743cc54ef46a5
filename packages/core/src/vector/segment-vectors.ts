import { partitionPoint } from '../codec/int-list.js';
import type { Segment } from '../segment/reading/segment.js';
import { Memo } from '../store/cache.js';
import type { Loader } from '../store/loader.js';
import { PAGE_SIZE, type PagedFile } from '../store/paged-file.js';
import { Clusters } from './clusters.js';
import { fineCodeBytes } from './fine-codes.js';
import { widthOf } from './frame.js';
import type { VectorLayout } from './layout.js';

/** Rows that take more than this share of the cache would push the codes out of it, if it kept their whole pages. */
const CACHED_SHARE = 0.5;

const opened = new WeakMap<VectorLayout, SegmentVectors>();

/** One segment's vectors of one space, as searches read them: in the load step, and through the cache. */
export class SegmentVectors {
  readonly layout: VectorLayout;
  readonly #file: PagedFile;
  readonly #docs: Memo<0, Int32Array>;
  readonly #clusters: Memo<0, Clusters>;
  readonly #codes: Memo<number, Uint8Array>;
  readonly #rows: Memo<number, Uint8Array>;

  private constructor({ file, cache }: Segment, layout: VectorLayout) {
    this.layout = layout;
    this.#file = file;
    this.#docs = new Memo(cache);
    this.#clusters = new Memo(cache);
    this.#codes = new Memo(cache);
    this.#rows = new Memo(cache, 'raw');
  }

  /** The one reader of a segment's part. */
  static of(segment: Segment, layout: VectorLayout): SegmentVectors {
    let vectors = opened.get(layout);
    if (!vectors) opened.set(layout, (vectors = new SegmentVectors(segment, layout)));
    return vectors;
  }

  /** Each row's document. It is `undefined` if rows are numbered as documents are, or if the read missed. */
  docs(loader: Loader): Int32Array | undefined {
    const span = this.layout.docs;
    if (!span) return undefined;
    const read = (): Int32Array | undefined => {
      const bytes = loader.read(this.#file, ...span);
      return bytes && new Int32Array(new Uint8Array(bytes).buffer);
    };
    return this.#docs.get(0) ?? loader.keep(this.#docs, 0, read, () => span[1]);
  }

  /** A document's vector, as bytes of its own. */
  vector(doc: number, loader: Loader): Uint8Array | undefined {
    const docs = this.docs(loader);
    const row = docs ? partitionPoint(docs.length, (i) => docs[i] < doc) : doc;
    if (this.layout.docs && docs?.[row] !== doc) return undefined;
    const bytes = new Uint8Array(4 * this.layout.dimensions);
    return this.copyRow(row, bytes, 0, loader) ? bytes : undefined;
  }

  /** Copies neighbouring rows to `out` from `at`, and tells whether they were all in memory. */
  copyRows(first: number, count: number, out: Uint8Array, at: number, loader: Loader): boolean {
    const rowBytes = 4 * this.layout.dimensions;
    return this.#copy(this.layout.rows + first * rowBytes, count * rowBytes, out, at, loader, 'page');
  }

  /** `copyRows`, for a row that is read without its neighbours. Of a large part, only the row is cached. */
  copyRow(row: number, out: Uint8Array, at: number, loader: Loader): boolean {
    const { count, dimensions, rows } = this.layout;
    const rowBytes = 4 * dimensions;
    if (count * rowBytes <= CACHED_SHARE * this.#rows.cache.budget) return this.copyRows(row, 1, out, at, loader);
    const cached = this.#rows.get(row);
    if (cached) out.set(cached, at);
    else if (!this.#copy(rows + row * rowBytes, rowBytes, out, at, loader, 'pageOnce')) return false;
    else this.#rows.set(row, out.slice(at, at + rowBytes), rowBytes);
    return true;
  }

  /** Copies a row's fine code in the same way. */
  copyFineCode(row: number, out: Uint8Array, at: number, loader: Loader): boolean {
    const length = fineCodeBytes(widthOf(this.layout.dimensions));
    return this.#copy(this.layout.clusters!.fine + row * length, length, out, at, loader, 'page');
  }

  /** The head of the approximate index. It is `undefined` if there is none, or if the read missed. */
  clusters(loader: Loader): Clusters | undefined {
    const { clusters } = this.layout;
    if (!clusters) return undefined;
    const read = (): Clusters | undefined => {
      const bytes = loader.read(this.#file, ...clusters.head);
      return bytes && new Clusters(this.layout, clusters, bytes);
    };
    return this.#clusters.get(0) ?? loader.keep(this.#clusters, 0, read, () => clusters.head[1]);
  }

  /** One cluster's blocks of coded vectors. */
  codes(clusters: Clusters, cluster: number, loader: Loader): Uint8Array | undefined {
    return (
      this.#codes.get(cluster) ??
      loader.keep(
        this.#codes,
        cluster,
        () => loader.read(this.#file, ...clusters.span(cluster)),
        (bytes) => bytes.length,
      )
    );
  }

  #copy(
    offset: number,
    bytes: number,
    out: Uint8Array,
    at: number,
    loader: Loader,
    read: 'page' | 'pageOnce',
  ): boolean {
    let whole = true;
    for (const end = offset + bytes; offset < end;) {
      const start = offset % PAGE_SIZE;
      const length = Math.min(PAGE_SIZE - start, end - offset);
      const number = (offset - start) / PAGE_SIZE;
      const page = read === 'page' ? loader.page(this.#file, number) : loader.pageOnce(this.#file, number);
      if (page) out.set(page.subarray(start, start + length), at);
      else whole = false;
      offset += length;
      at += length;
    }
    return whole;
  }
}
