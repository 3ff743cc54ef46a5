import type { DocumentId } from '../../document/value.js';
import { WordIndex } from '../../spelling/word-index.js';
import { Memo, type Cache } from '../../store/cache.js';
import type { Loader } from '../../store/loader.js';
import type { PagedFile, Span } from '../../store/paged-file.js';
import { Column } from '../column.js';
import type { Dictionary } from '../format/dictionary.js';
import type { Frequencies, TermEntry } from '../format/dictionary-entry.js';
import type { SegmentLayout, StoredPart, TableName } from '../format/layout.js';
import { idOf } from '../key.js';
import { KeyFilter, type HashedKey } from '../format/key-filter.js';
import { NO_POSTINGS, positionsBytes, type Positions, type Postings } from '../postings.js';
import { RecordTable } from '../format/record-table.js';
import type { SegmentFormat } from '../format/segment-format.js';
import type { StoredKeys } from '../format/key-table.js';
import { TermList, type TermListDecoder } from '../term-list.js';
import { formatOf } from './formats.js';

/** What is worked out from lists and columns and kept for the next query. Keys name what it was made of. */
export class Derived {
  readonly postings: Memo<string, Postings>;
  readonly positions: Memo<string, Positions>;
  readonly columns: Memo<string, Column>;

  constructor(cache: Cache) {
    this.postings = new Memo(cache);
    this.positions = new Memo(cache);
    this.columns = new Memo(cache);
  }
}

/**
 * One immutable piece of an index, as it was written: `SegmentView` adds deletions and patches. A read that returns
 * `undefined` or an empty answer may have missed; the loader knows.
 */
export class Segment {
  readonly file: PagedFile;
  readonly footerLength: number;
  readonly format: SegmentFormat;
  /** Documents are numbered from 0 to `size - 1`. */
  readonly size: number;
  readonly terms: Dictionary;
  readonly keys: StoredKeys;
  readonly termListDecoder: (loader: Loader) => TermListDecoder | undefined;
  readonly tables: Readonly<Partial<Record<TableName, RecordTable>>>;
  readonly columnSpans: ReadonlyMap<string, Span>;
  /** The optional parts, by name. */
  readonly parts: ReadonlyMap<string, StoredPart>;
  readonly derived: Derived;
  readonly cache: Cache;
  readonly #filter: KeyFilter;
  readonly #decoded: Derived;
  readonly #ids: Memo<number, (DocumentId | undefined)[]>;
  readonly #frequencies: Memo<string, Frequencies>;
  readonly #texts: Memo<number, string>;
  readonly #words: Memo<string, WordIndex>;

  constructor(file: PagedFile, footerLength: number, layout: SegmentLayout, cache: Cache) {
    this.file = file;
    this.footerLength = footerLength;
    this.size = layout.size;
    this.format = formatOf(layout);
    this.terms = this.format.openTerms(file, layout, cache);
    this.keys = this.format.openKeys(file, layout, cache);
    this.termListDecoder = this.format.openTermLists(file, layout, cache);
    this.tables = Object.fromEntries(
      Object.entries(layout.tables).map(([name, table]) => [name, new RecordTable(file, table, cache)]),
    );
    this.columnSpans = new Map(layout.columns);
    this.parts = new Map(layout.parts);
    this.derived = new Derived(cache);
    this.cache = cache;
    this.#filter = new KeyFilter(file, layout.filter);
    this.#decoded = new Derived(cache);
    this.#ids = new Memo(cache);
    this.#frequencies = new Memo(cache);
    this.#texts = new Memo(cache);
    this.#words = new Memo(cache);
  }

  static open(file: PagedFile, footerLength: number, cache: Cache, loader: Loader): Segment | undefined {
    const footer = loader.read(file, file.size - footerLength, footerLength);
    return (
      footer && new Segment(file, footerLength, JSON.parse(Buffer.from(footer).toString()) as SegmentLayout, cache)
    );
  }

  entry(term: string, loader: Loader): TermEntry | undefined {
    const found = this.terms.find(term, loader);
    return found && this.format.termEntry(found.block, found.at);
  }

  /** Cached by term, since choosing words for expansion asks about every term of a document. */
  frequencies(term: string, loader: Loader): Frequencies {
    const cached = this.#frequencies.get(term);
    if (cached) return cached;
    const misses = loader.misses;
    const { termFrequency = 0, collectionFrequency = 0 } = this.entry(term, loader) ?? {};
    const found = { termFrequency, collectionFrequency };
    return loader.misses > misses ? found : this.#frequencies.set(term, found, 0);
  }

  postings(term: string, loader: Loader): Postings {
    const cached = this.#decoded.postings.get(term);
    if (cached) return cached;
    const misses = loader.misses;
    const decode = this.#locatePostings(term, loader);
    if (loader.misses > misses) return NO_POSTINGS;
    const postings = decode();
    return this.#decoded.postings.set(term, postings, postings === NO_POSTINGS ? 0 : postings.bytes);
  }

  /** Asks for a list's pages, and returns what gives the list. It is not cached: it is for a caller that merges it. */
  postingsOnce(term: string, loader: Loader): () => Postings {
    const cached = this.#decoded.postings.get(term);
    return cached ? (): Postings => cached : this.#locatePostings(term, loader);
  }

  positions(term: string, loader: Loader): Positions | undefined {
    const cached = this.#decoded.positions.get(term);
    if (cached) return cached;
    const entry = this.entry(term, loader);
    const bytes = entry && loader.read(this.file, ...entry.positions);
    const postings = this.postings(term, loader);
    if (!bytes || postings.size === 0) return undefined;
    const positions = this.format.readPositions(bytes, postings.wdfs);
    return this.#decoded.positions.set(term, positions, positionsBytes(positions));
  }

  column(name: string, loader: Loader): Column | undefined {
    const cached = this.#decoded.columns.get(name);
    if (cached) return cached;
    const span = this.columnSpans.get(name);
    const bytes = span && loader.read(this.file, ...span);
    if (span && !bytes) return undefined;
    const column = bytes ? this.format.readColumn(bytes, this.size) : Column.constant(this.size);
    return this.#decoded.columns.set(name, column, column.bytes);
  }

  /** The number of the last document written under a key, or -1. */
  find(key: HashedKey, loader: Loader): number {
    return this.#filter.mayHold(key, loader) ? this.keys.find(key.key, loader) : -1;
  }

  key(doc: number, loader: Loader): string | undefined {
    return this.keys.key(doc, loader);
  }

  /** Ids are cached in groups of 16 neighbours, since an entry for each would cost far more than the id. */
  id(doc: number, loader: Loader): DocumentId | undefined {
    const group = this.#ids.get(doc >>> 4) ?? this.#ids.set(doc >>> 4, new Array<undefined>(16).fill(undefined), 640);
    if (group[doc & 15] !== undefined) return group[doc & 15];
    const key = this.key(doc, loader);
    return key === undefined ? undefined : (group[doc & 15] = idOf(key));
  }

  /** Asks for the indexes of the tables that hits are read from. */
  prepareFetch(loader: Loader, { prefetch }: { readonly prefetch?: boolean | undefined }): void {
    this.keys.prepare(loader);
    if (prefetch) for (const table of [this.tables.data, this.tables.annotations]) table?.index(loader);
  }

  /** Cached by itself, so that a document that is often a hit does not keep its whole block in memory. */
  text(table: 'data' | 'annotations', doc: number, loader: Loader): string {
    const records = this.tables[table];
    if (!records) return '';
    const key = table === 'data' ? doc : -1 - doc;
    const cached = this.#texts.get(key);
    if (cached !== undefined) return cached;
    const text = records.record(doc, loader)?.toString();
    return text === undefined ? '' : this.#texts.set(key, text, 2 * text.length);
  }

  termList(doc: number, loader: Loader): { term: string; wdf: number }[] {
    this.terms.blockCount(loader); // fetched beside the list's own index, which saves a round trip
    const decode = this.termListDecoder(loader);
    const record = this.tables.termLists?.record(doc, loader);
    const stored = new TermList();
    if (record) decode?.(record, 0, record.length, stored);
    const order = Array.from({ length: stored.size }, (_, i) => i).sort(
      (a, b) => stored.ordinals[a] - stored.ordinals[b],
    );
    const list: { term: string; wdf: number }[] = [];
    for (const i of order) {
      const term = this.terms.keyAt(stored.ordinals[i], loader);
      if (term !== undefined) list.push({ term, wdf: stored.wdfs[i] });
    }
    return list;
  }

  /** The words under a prefix, arranged for search by edit distance. */
  words(prefix: string, loader: Loader): WordIndex | undefined {
    const cached = this.#words.get(prefix);
    if (cached) return cached;
    const blocks = this.terms.stream(loader, prefix);
    if (!blocks) return undefined;
    const words: string[] = [];
    for (const { keys } of blocks)
      for (const key of keys) if (key.startsWith(prefix)) words.push(key.slice(prefix.length));
    const index = new WordIndex(words);
    return this.#words.set(prefix, index, index.bytes);
  }

  #locatePostings(term: string, loader: Loader): () => Postings {
    const entry = this.entry(term, loader);
    const bytes = entry && loader.read(this.file, ...entry.postings);
    return () => (entry && bytes ? this.format.readPostings(bytes, entry.termFrequency, this.size) : NO_POSTINGS);
  }
}
