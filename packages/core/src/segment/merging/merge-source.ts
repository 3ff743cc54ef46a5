import { Loader, type PageSource } from '../../store/loader.js';
import { PAGE_SIZE, type PagedFile, type Span } from '../../store/paged-file.js';
import type { DictionaryBlock } from '../format/dictionary.js';
import type { PartSource } from '../reading/part-kind.js';
import type { SegmentView } from '../reading/segment-view.js';

const READ_AHEAD = 32 * PAGE_SIZE;
const KEYS_PER_READ = 8192;

/** Walks a dictionary in order. `key` is `undefined` at the end. */
export class DictionaryCursor {
  key: string | undefined;
  block: DictionaryBlock | undefined;
  at = -1;
  ordinal = -1;
  readonly #blocks: Iterator<DictionaryBlock, undefined>;

  constructor(blocks: Iterator<DictionaryBlock, undefined>) {
    this.#blocks = blocks;
    this.advance();
  }

  advance(): void {
    this.ordinal++;
    if (!this.block || ++this.at === this.block.keys.length) {
      this.block = this.#blocks.next().value;
      this.at = 0;
    }
    this.key = this.block?.keys[this.at];
  }
}

/** One segment as a merge reads it: front to back, without filling the cache, with its documents' new numbers. */
export class MergeSource {
  readonly view: SegmentView;
  /** Each document's number in the merged segment, or -1 if it is deleted. */
  readonly renumbered: Int32Array;
  readonly #file: PagedFile;
  readonly #sources: readonly PageSource[];
  #window: Uint8Array;
  #windowStart = 0;

  constructor(view: SegmentView, firstDoc: number, sources: readonly PageSource[]) {
    this.view = view;
    this.renumbered = new Int32Array(view.size);
    for (const { edits } of view.layers) for (const doc of edits.deleted) this.renumbered[doc] = -1;
    for (let doc = 0, next = firstDoc; doc < view.size; doc++)
      if (this.renumbered[doc] === 0) this.renumbered[doc] = next++;
    this.#file = view.segment.file;
    this.#sources = sources;
    this.#window = this.#file.unsaved ?? new Uint8Array(0);
  }

  /** The result of a read that cannot be absent once its pages have come. */
  async load<T>(read: (loader: Loader) => T | undefined): Promise<T> {
    return (await new Loader(this.#sources).run(read)) as T;
  }

  /** The keys of all its documents, some at a time, each group with the number of its first. */
  async *keys(): AsyncGenerator<[first: number, keys: string[]]> {
    const { keys, size } = this.view.segment;
    for (let from = 0; from < size; from += KEYS_PER_READ) {
      yield [from, await this.load((loader) => keys.range(from, Math.min(size, from + KEYS_PER_READ), loader))];
    }
  }

  has([offset, length]: Span): boolean {
    return offset >= this.#windowStart && offset + length <= this.#windowStart + this.#window.length;
  }

  /** Brings a span into the window, and what follows it. */
  async fetch([offset, length]: Span): Promise<void> {
    const file = this.#file;
    const first = Math.floor(offset / PAGE_SIZE);
    const end = Math.ceil(Math.min(file.size, offset + Math.max(length, READ_AHEAD)) / PAGE_SIZE);
    const pages = Array.from({ length: end - first }, (_, i) => file.cached.get(first + i));
    const wanted = pages.flatMap((bytes, i) => (bytes ? [] : [[file.id, first + i] as const]));
    const fetched = wanted.length > 0 ? await this.#sources[file.shard].readPages(wanted) : [];
    for (const { page, bytes } of fetched) pages[page - first] = bytes;
    this.#window = Buffer.concat(pages as Uint8Array[]);
    this.#windowStart = first * PAGE_SIZE;
  }

  /** One of the segment's optional parts, for its kind to read. */
  part(layout: unknown): PartSource<unknown> {
    const read = async (span: Span): Promise<Uint8Array> => {
      if (!this.has(span)) await this.fetch(span);
      return this.bytes(span);
    };
    return { segment: this.view.segment, layout, renumbered: this.renumbered, read };
  }

  /** A span that the window `has`. */
  bytes([offset, length]: Span): Uint8Array {
    return this.#window.subarray(offset - this.#windowStart, offset - this.#windowStart + length);
  }
}

/** The lowest key that any cursor stands at. */
export function lowestKey(cursors: readonly { readonly key: string | undefined }[]): string | undefined {
  let lowest: string | undefined;
  for (const { key } of cursors) if (key !== undefined && (lowest === undefined || key < lowest)) lowest = key;
  return lowest;
}

/** A cursor at the start of the dictionary of each source. */
export async function openCursors(sources: readonly MergeSource[]): Promise<DictionaryCursor[]> {
  const cursors: DictionaryCursor[] = [];
  for (const source of sources) {
    cursors.push(new DictionaryCursor(await source.load((loader) => source.view.segment.terms.stream(loader))));
  }
  return cursors;
}
