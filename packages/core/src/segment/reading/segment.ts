import type { DocumentId } from '../../document/value.js';
import { WordIndex } from '../../spelling/word-index.js';
import { Memo, type Cache } from '../../store/cache.js';
import type { Loader } from '../../store/loader.js';
import type { Steps } from '../../store/pace.js';
import type { PagedFile, Span } from '../../store/paged-file.js';
import { Column } from '../column.js';
import type { Dictionary } from '../format/dictionary.js';
import type { Frequencies, TermEntry } from '../format/dictionary-entry.js';
import type { SegmentLayout, StoredPart, RecordTableName } from '../format/layout.js';
import { idOf } from '../key.js';
import { KeyFilter, type HashedKey } from '../format/key-filter.js';
import type { Positions, Postings } from '../postings.js';
import { RecordTable } from '../format/record-table.js';
import type { SegmentFormat } from '../format/segment-format.js';
import type { StoredKeys } from '../format/key-table.js';
import { TermList, type TermListDecoder } from '../term-list.js';
import { formatOf } from './formats.js';
import { IdTable } from './id-table.js';
import { ListMemo } from './list-memo.js';
import { StoredLists } from './stored-lists.js';

/** What is worked out from lists and columns and kept for the next query. Keys name what it was made of. */
export class Derived {
  readonly postings: Memo<string, Postings>;
  readonly positions: Memo<string, Positions>;
  readonly columns: Memo<string, Column>;

  constructor(cache: Cache) {
    this.postings = new ListMemo(cache);
    this.positions = new Memo(cache);
    this.columns = new Memo(cache, 'costly');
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
  readonly lists: StoredLists;
  readonly keys: StoredKeys;
  readonly termListDecoder: (loader: Loader) => TermListDecoder | undefined;
  readonly tables: Readonly<Partial<Record<RecordTableName, RecordTable>>>;
  readonly columnSpans: ReadonlyMap<string, Span>;
  /** The optional parts, by name. */
  readonly parts: ReadonlyMap<string, StoredPart>;
  readonly derived: Derived;
  readonly cache: Cache;
  readonly #filter: KeyFilter;
  readonly #columns: Memo<string, Column>;
  readonly #ids: IdTable;
  readonly #texts: Memo<number, string>;
  readonly #words: Memo<string, WordIndex>;

  constructor(file: PagedFile, footerLength: number, layout: SegmentLayout, cache: Cache) {
    this.file = file;
    this.footerLength = footerLength;
    this.size = layout.size;
    this.format = formatOf(layout);
    this.terms = this.format.openTerms(file, layout, cache);
    this.lists = new StoredLists(file, this.format, this.terms, this.size, cache);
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
    this.#columns = new Memo(cache, 'costly');
    this.#ids = new IdTable(this.size, cache);
    this.#texts = new Memo(cache);
    this.#words = new Memo(cache, 'costly');
  }

  static open(file: PagedFile, footerLength: number, cache: Cache, loader: Loader): Segment | undefined {
    const footer = loader.read(file, file.size - footerLength, footerLength);
    return (
      footer && new Segment(file, footerLength, JSON.parse(Buffer.from(footer).toString()) as SegmentLayout, cache)
    );
  }

  entry(term: string, loader: Loader): TermEntry | undefined {
    return this.lists.entry(term, loader);
  }

  frequencies(term: string, loader: Loader): Frequencies {
    return this.lists.frequencies(term, loader);
  }

  postings(term: string, loader: Loader): Postings {
    return this.lists.postings(term, loader);
  }

  positions(term: string, loader: Loader): Positions | undefined {
    return this.lists.positions(term, loader);
  }

  column(name: string, loader: Loader): Column | undefined {
    return (
      this.#columns.get(name) ?? loader.keep(this.#columns, name, () => this.#readColumn(name, loader), columnBytes)
    );
  }

  /** The number of the last document written under a key, or -1. */
  find(key: HashedKey, loader: Loader): number {
    return this.#filter.mayHold(key, loader) ? this.keys.find(key.key, loader) : -1;
  }

  key(doc: number, loader: Loader): string | undefined {
    return this.keys.key(doc, loader);
  }

  id(doc: number, loader: Loader): DocumentId | undefined {
    const known = this.#ids.get(doc);
    if (known !== undefined) return known;
    const key = this.key(doc, loader);
    return key === undefined ? undefined : this.#ids.set(doc, idOf(key));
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
    function* arrange(blocks: Iterable<{ readonly keys: readonly string[] }> = []): Steps<WordIndex> {
      const words: string[] = [];
      for (const { keys } of blocks) {
        for (const key of keys) if (key.startsWith(prefix)) words.push(key.slice(prefix.length));
        yield;
      }
      return yield* WordIndex.inSteps(words);
    }
    const start = (): Steps<WordIndex> => arrange(this.terms.stream(loader, prefix));
    return this.#words.get(prefix) ?? loader.keepSteps(this.#words, prefix, start, ({ bytes }) => bytes);
  }

  #readColumn(name: string, loader: Loader): Column | undefined {
    const span = this.columnSpans.get(name);
    if (!span) return Column.constant(this.size);
    const bytes = loader.read(this.file, ...span);
    return bytes && this.format.readColumn(bytes, this.size);
  }
}

function columnBytes(column: Column): number {
  return column.bytes;
}
