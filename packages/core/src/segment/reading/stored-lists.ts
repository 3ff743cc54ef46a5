import { Memo, type Cache } from '../../store/cache.js';
import type { Loader } from '../../store/loader.js';
import type { PagedFile } from '../../store/paged-file.js';
import type { Dictionary } from '../format/dictionary.js';
import type { Frequencies, TermEntry } from '../format/dictionary-entry.js';
import type { SegmentFormat } from '../format/segment-format.js';
import { ListSummary } from '../list-summary.js';
import {
  bitsetWords,
  NO_POSTINGS,
  positionsBytes,
  type PositionReader,
  type Positions,
  type PostingArrays,
  type Postings,
} from '../postings.js';
import { PostingsBuffer } from '../postings-buffer.js';
import { listBytes, ListMemo } from './list-memo.js';

/** Gives a list whose pages have been read, in arrays that the next such call may overwrite. */
export type ListSupplier = () => PostingArrays;

/** A list at least this long has bounds that are worth keeping when it is pushed out of the cache. */
const FEWEST_SUMMARISED = 2048;
const ABSENT: Frequencies = { termFrequency: 0, collectionFrequency: 0 };
const scratch = new PostingsBuffer();

const entryBytes = (entry: TermEntry | null): number => (entry ? 160 : 0);
const readerBytes = (reader: PositionReader | null): number => reader?.bytes ?? 0;

/** The posting lists and positions of one segment, decoded and cached by term. A read that misses gives none. */
export class StoredLists {
  readonly #file: PagedFile;
  readonly #format: SegmentFormat;
  readonly #terms: Dictionary;
  readonly #size: number;
  readonly #entries: Memo<string, TermEntry | null>;
  readonly #summaries: Memo<string, ListSummary>;
  readonly #postings: ListMemo;
  readonly #positions: Memo<string, Positions>;
  readonly #readers: Memo<string, PositionReader | null>;

  constructor(file: PagedFile, format: SegmentFormat, terms: Dictionary, size: number, cache: Cache) {
    this.#file = file;
    this.#format = format;
    this.#terms = terms;
    this.#size = size;
    this.#entries = new Memo(cache);
    this.#summaries = new Memo(cache);
    this.#postings = new ListMemo(cache);
    this.#positions = new Memo(cache);
    this.#readers = new Memo(cache);
  }

  /** Cached by term: a phrase asks twice, and choosing words for expansion asks about every term of a document. */
  entry(term: string, loader: Loader): TermEntry | undefined {
    const cached = this.#entries.get(term);
    if (cached !== undefined) return cached ?? undefined;
    return loader.keep(this.#entries, term, () => this.#lookUp(term, loader) ?? null, entryBytes) ?? undefined;
  }

  frequencies(term: string, loader: Loader): Frequencies {
    return this.entry(term, loader) ?? ABSENT;
  }

  postings(term: string, loader: Loader): Postings {
    return (
      this.#postings.get(term) ??
      loader.keep(this.#postings, term, () => this.#decode(term, loader), listBytes) ??
      NO_POSTINGS
    );
  }

  /** Asks for a list's pages. The list is not cached: it is for a caller that merges it. */
  postingsOnce(term: string, loader: Loader): ListSupplier {
    const entry = this.#entries.get(term) ?? this.#lookUp(term, loader);
    const bytes = entry && loader.read(this.#file, entry.postings[0], entry.postings[1]);
    if (!entry || !bytes) return () => NO_POSTINGS;
    return () => {
      scratch.clear();
      scratch.reserve(entry.termFrequency, 0);
      this.#format.readRawPostings(bytes, (scratch.size = entry.termFrequency), scratch.docs, scratch.wdfs, 0);
      return scratch;
    };
  }

  positions(term: string, loader: Loader): Positions | undefined {
    const decode = (): Positions | undefined => this.#withPositions(term, loader, this.#format.readPositions);
    return this.#positions.get(term) ?? loader.keep(this.#positions, term, decode, positionsBytes);
  }

  /** The same positions, left packed. It gives `undefined` for a list whose positions must be decoded whole. */
  positionReader(term: string, loader: Loader): PositionReader | undefined {
    const cached = this.#readers.get(term);
    const { openPositions } = this.#format;
    if (cached !== undefined || !openPositions) return cached ?? undefined;
    const open = (): PositionReader | null => this.#withPositions(term, loader, openPositions) ?? null;
    return loader.keep(this.#readers, term, open, readerBytes) ?? undefined;
  }

  #lookUp(term: string, loader: Loader): TermEntry | undefined {
    const found = this.#terms.lookUp(term, loader);
    return found && this.#format.termEntry(found.block, found.at);
  }

  #decode(term: string, loader: Loader): Postings {
    const entry = this.entry(term, loader);
    const bytes = entry && loader.read(this.#file, entry.postings[0], entry.postings[1]);
    if (!entry || !bytes) return NO_POSTINGS;
    let summary = this.#summaries.get(term);
    if (!summary) {
      const { termFrequency, collectionFrequency } = entry;
      summary = new ListSummary(termFrequency, collectionFrequency, bitsetWords(termFrequency, this.#size));
      if (summary.termFrequency >= FEWEST_SUMMARISED) this.#summaries.set(term, summary, summary.bytes);
    }
    return this.#format.readPostings(bytes, summary, this.#size);
  }

  #withPositions<T>(
    term: string,
    loader: Loader,
    read: (bytes: Uint8Array, wdfs: Postings['wdfs']) => T,
  ): T | undefined {
    const entry = this.entry(term, loader);
    const bytes = entry && loader.read(this.#file, entry.positions[0], entry.positions[1]);
    const postings = this.postings(term, loader);
    return bytes && postings.size > 0 ? read(bytes, postings.wdfs) : undefined;
  }
}
