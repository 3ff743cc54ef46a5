// This folder is what an application holds of the engine's read side: a reader, a search, and its results. They tie
// together the folders below it, none of which imports them.
import { amountOr, array, count, list, text, whole } from '../argument.js';
import type { Document } from '../document/document.js';
import type { StoredDocument } from '../document/patch.js';
import { checkId, slotName, type DocumentId, type Slot, type Value } from '../document/value.js';
import { DocumentNotFoundError } from '../errors.js';
import { readStored } from '../parts/index.js';
import type { Query } from '../query/query.js';
import { LENGTH_COLUMN } from '../segment/column.js';
import type { SegmentView } from '../segment/reading/segment-view.js';
import { Connections, type SchemaOption, type Target } from '../store/connections.js';
import type { Loader } from '../store/loader.js';
import { listIndexes } from '../store/tables.js';
import { IndexLink, indexName } from '../database/index-link.js';
import type { TermWdf } from '../database/index-reader.js';
import {
  listDeletions,
  listIds,
  listPostings,
  listTerms,
  readDocument,
  readPositionList,
} from '../database/listings.js';
import { RevisionSource } from '../database/revision-source.js';
import { Snapshot } from '../database/snapshot.js';
import { SnapshotReader } from '../database/snapshot-reader.js';
import { suggestSpelling } from '../database/spellings.js';
import {
  databaseStatistics,
  valueStatistics,
  type DatabaseStatistics,
  type ValueStatistics,
} from '../database/statistics.js';
import { subsetOf } from './subset.js';
import {
  byFrequency,
  byNearness,
  byWord,
  Vocabulary,
  type NearWord,
  type WordFrequency,
} from '../database/vocabulary.js';
import { wordsAmong, type Among } from './word-counts.js';

/** How a reader uses memory and follows commits. */
export interface ReaderOptions {
  /**
   * Bytes for pages and what is decoded from them. The default follows the size of the index, from 4 MiB to 2 GiB,
   * and is at most an eighth of the machine's or container's memory and a quarter of the heap's limit.
   */
  readonly cacheSize?: number | undefined;
  /** Look for a new revision this often, in milliseconds. Without it, the revision stays until `reopen`. */
  readonly refresh?: number | undefined;
  /** Past the retention time, throw `RevisionExpiredError` instead of moving to the newest revision. */
  readonly pinned?: boolean | undefined;
}

/** Options of `Database.open`. */
export interface DatabaseOptions extends ReaderOptions, SchemaOption {
  /** Which of the database's indexes. The default is `'default'`. */
  readonly name?: string | undefined;
}

/** Which words a lookup considers, and how many it returns. */
export interface WordOptions {
  /** The term prefixes under which words are looked for. The default is the empty one. */
  readonly prefixes?: readonly string[];
  /** The default is 10. */
  readonly limit?: number;
}

function checkWordOptions({ prefixes = [''], limit = 10 }: WordOptions): Required<WordOptions> {
  return { prefixes: list('prefixes', prefixes, (prefix) => text('A prefix', prefix)), limit: count('limit', limit) };
}

function keysUnder(entries: ReadonlyMap<string, unknown>, prefix: string): string[] {
  text('A prefix', prefix);
  return [...entries.keys()].filter((key) => key.startsWith(prefix)).sort();
}

/** What the rest of the engine may do with readers, and applications may not. */
export interface DatabaseAccess {
  /** Opens a reader that takes over one use of the connections. */
  connect(connections: Connections, name: string, options: ReaderOptions): Promise<Database>;
  /** A reader of one snapshot, on connections that `lender` keeps open. */
  borrow(link: IndexLink, snapshot: Snapshot, lender: { readonly closed: boolean }): Database;
  /** A reader that stays at one of another's snapshots. */
  at(database: Database, snapshot: Snapshot): Database;
  sourceOf(database: Database): RevisionSource;
}

/** The engine's way into readers. `Database` fills it in, since only a class can reach its private members. */
export let databases: DatabaseAccess;

/**
 * Reads an index at one revision. It holds no lock and writes nothing, so it also works on a read replica. Search it
 * with `Enquire`. Every figure counts live documents only.
 */
export class Database {
  readonly #source: RevisionSource;
  #held: Database | undefined;

  static {
    databases = {
      connect: (connections, name, options): Promise<Database> => Database.#connect(connections, name, options),
      borrow: (link, snapshot, lender): Database => Database.#borrow(link, snapshot, lender),
      at: (database, snapshot): Database => database.#at(snapshot),
      sourceOf: (database): RevisionSource => database.#source,
    };
  }

  private constructor(source: RevisionSource) {
    this.#source = source;
  }

  /** Opens an index, or throws `IndexNotFoundError`. */
  static async open(target: Target, options: DatabaseOptions = {}): Promise<Database> {
    const name = indexName(options.name);
    return Database.#connect(
      await Connections.open(target, { create: false, schema: options.schema, name }),
      name,
      options,
    );
  }

  /** The names of the indexes in a database. */
  static async list(target: Target, { schema }: SchemaOption = {}): Promise<string[]> {
    const connections = await Connections.open(target, { create: false, schema });
    try {
      return (await listIndexes(connections.handles[0])) ?? [];
    } finally {
      await connections.release();
    }
  }

  static async #connect(connections: Connections, name: string, options: ReaderOptions): Promise<Database> {
    try {
      const link = new IndexLink(connections, name, amountOr('cacheSize', options.cacheSize, undefined));
      const refresh = amountOr('refresh', options.refresh, Infinity);
      const snapshot = new Snapshot(await link.newestOfAll(), link.stores);
      return new Database(new RevisionSource(link, snapshot, { pinned: options.pinned === true, refresh }));
    } catch (error) {
      await connections.release();
      throw error;
    }
  }

  static #borrow(link: IndexLink, snapshot: Snapshot, lender: { readonly closed: boolean }): Database {
    return new Database(new RevisionSource(link, snapshot, { pinned: true, lender }));
  }

  /** The index's name in its database. */
  get name(): string {
    return this.#source.link.name;
  }

  /** The number of the commit that it reads; 0 before the first. */
  get revision(): number {
    return this.#source.snapshot.revision;
  }

  /** The earliest revision from which `deletedSince` is complete. An overwrite, a swap or `forgetDeletions` raises it. */
  get deletionsKnownFrom(): number {
    return Math.max(...this.#source.snapshot.shards.map(({ counters }) => counters.historyFrom));
  }

  /** How many documents there are. */
  get documentCount(): number {
    return this.#source.snapshot.documentCount;
  }

  /** Moves to the newest revision. Resolves to whether that is another one. A snapshot, subset or view cannot move. */
  reopen(): Promise<boolean> {
    return this.#source.reopen();
  }

  /** This revision, held still for several reads that must agree. It needs no `close`, and ends with this reader. */
  snapshot(): Database {
    return this.#at(this.#source.snapshot);
  }

  /**
   * This revision as if it held only the matches of a filter: statistics and words come from those documents alone.
   * Metadata, synonyms, the spelling list and past deletions stay the index's. It takes time and memory in proportion
   * to the whole index, needs no `close`, and ends with this reader.
   */
  async within(filter: Query): Promise<Database> {
    return Database.#borrow(this.#source.link, await this.#source.read((all) => subsetOf(all, filter)), this.#source);
  }

  #at(snapshot: Snapshot): Database {
    if (!this.#held || this.#held.#source.closed || this.#held.#source.snapshot !== snapshot) {
      this.#held = Database.#borrow(this.#source.link, snapshot, this.#source);
    }
    return this.#held;
  }

  /** Closes the SQL connections that it opened. A Kysely instance of yours stays open. */
  close(): Promise<void> {
    return this.#source.close();
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }

  /** The string stored under a key, if there is one. */
  getMetadata(key: string): string | undefined {
    return this.#source.snapshot.maps.metadata.get(text('A key', key));
  }

  /** The keys of metadata that start with a prefix, in order. */
  metadataKeys(prefix = ''): string[] {
    return keysUnder(this.#source.snapshot.maps.metadata.entries, prefix);
  }

  /** The synonyms stored for a word, or for several joined by spaces. */
  synonyms(key: string): readonly string[] {
    return this.#source.snapshot.maps.synonyms.get(text('A key', key)) ?? [];
  }

  /** The words with synonyms that start with a prefix, in order. */
  synonymKeys(prefix = ''): string[] {
    return keysUnder(this.#source.snapshot.maps.synonyms.entries, prefix);
  }

  /** A whole document, with its terms and positions. That reads a posting list for each term: prefer `getStored`. */
  getDocument(id: DocumentId): Promise<Document> {
    return this.#readOne(id, readDocument);
  }

  /** The stored text of each document, or `undefined` where there is no such document. */
  getStored(ids: readonly DocumentId[]): Promise<(StoredDocument | undefined)[]> {
    return this.#readEach(ids, readStored);
  }

  /** Each document's values in a slot; none where there is no such document. */
  async getValues(ids: readonly DocumentId[], slot: Slot): Promise<(readonly Value[])[]> {
    const name = slotName(slot);
    const found = await this.#readEach(ids, (view, doc, loader) => view.column(name, loader)?.valuesOf(doc));
    return found.map((values) => values ?? []);
  }

  /** The revision of a document's last change. */
  documentRevision(id: DocumentId): Promise<number> {
    return this.#readOne(id, (view, doc, loader) => view.revisionOf(doc, loader));
  }

  /** The sum of the wdf of a document's terms. */
  documentLength(id: DocumentId): Promise<number> {
    return this.#readOne(id, (view, doc, loader) => view.column(LENGTH_COLUMN, loader)?.number(doc) ?? 0);
  }

  /** A document's terms in order. */
  termList(id: DocumentId): Promise<TermWdf[]> {
    return this.#readOne(id, (view, doc, loader) => view.termList(doc, loader));
  }

  /** Where a term stands in a document, in order. */
  positionList(id: DocumentId, term: string): Promise<number[]> {
    return this.#readOne(id, (view, doc, loader) => readPositionList(view, doc, text('A term', term), loader));
  }

  /** Every id in document order, shard by shard. */
  async *ids(): AsyncIterable<DocumentId> {
    yield* listIds(await this.#durable());
  }

  /** The documents that have a term, in the order of `ids`. */
  async *postingList(term: string): AsyncIterable<{ id: DocumentId; wdf: number }> {
    yield* listPostings(await this.#durable(), text('A term', term));
  }

  /** The terms that start with a prefix, in order. */
  async *allTerms(prefix = ''): AsyncIterable<{ term: string; termFrequency: number }> {
    yield* listTerms(await this.#durable(), text('A prefix', prefix));
  }

  /** The ids deleted after a revision and not written again since. An id deleted twice may come twice. */
  async *deletedSince(revision: number): AsyncIterable<{ id: DocumentId; revision: number }> {
    yield* listDeletions(await this.#durable(), Math.floor(amountOr('A revision', revision, 0)));
  }

  /** How many documents have a term. */
  async termFrequency(term: string): Promise<number> {
    return (await this.termFrequencies([term]))[0];
  }

  /** `termFrequency` of many terms, in as few round trips as one. */
  termFrequencies(terms: readonly string[]): Promise<number[]> {
    return this.#read((snapshot, loader) => {
      const reader = new SnapshotReader(snapshot, loader);
      return array('The terms', terms).map((term) => reader.termFrequency(text('A term', term)));
    });
  }

  /** The sum of a term's wdf. */
  collectionFrequency(term: string): Promise<number> {
    return this.#read((snapshot, loader) =>
      new SnapshotReader(snapshot, loader).collectionFrequency(text('A term', term)),
    );
  }

  /** Whether any document has a term. */
  async termExists(term: string): Promise<boolean> {
    return (await this.termFrequency(term)) > 0;
  }

  /** The index's size, and its documents' lengths. */
  statistics(): Promise<DatabaseStatistics> {
    return this.#read(databaseStatistics);
  }

  /** How many documents have a value in a slot, and the lowest and highest. */
  valueStatistics(slot: Slot): Promise<ValueStatistics> {
    return this.#read((snapshot, loader) => valueStatistics(snapshot, slotName(slot), loader));
  }

  /** The indexed words that begin with `start`, most frequent first. */
  async completeWord(start: string, options: WordOptions & Among = {}): Promise<WordFrequency[]> {
    const { prefixes, limit } = checkWordOptions(options);
    const { among } = options;
    if (among) {
      const terms = { start: text('The start of a word', start), prefixes };
      return (await this.#source.read((snapshot) => wordsAmong(snapshot, among, terms)))
        .sort(byFrequency)
        .slice(0, limit);
    }
    const words = await this.#read((snapshot, loader) =>
      new Vocabulary(snapshot, prefixes, loader).startingWith(text('The start of a word', start)),
    );
    return words.sort(byFrequency).slice(0, limit);
  }

  /** The indexed words within an edit distance (by default 2), nearest and then most frequent first. */
  async nearWords(word: string, options: WordOptions & { readonly distance?: number } = {}): Promise<NearWord[]> {
    const { prefixes, limit } = checkWordOptions(options);
    const distance = whole('distance', options.distance ?? 2);
    const words = await this.#read((snapshot, loader) =>
      new Vocabulary(snapshot, prefixes, loader).near(text('A word', word), { distance }),
    );
    return words.sort(byNearness).slice(0, limit);
  }

  /** The words given to `addSpelling`, in order. */
  async spellings(): Promise<WordFrequency[]> {
    return Array.from(await this.#spellings(), ([word, frequency]) => ({ word, frequency })).sort(byWord);
  }

  /**
   * The nearest, and then most frequent, other word of those given to `addSpelling`. A word that is itself among them
   * gets a suggestion only if that is at least as frequent.
   */
  async getSpellingSuggestion(
    word: string,
    { distance = 2 }: { readonly distance?: number } = {},
  ): Promise<string | undefined> {
    return suggestSpelling(await this.#spellings(), text('A word', word), whole('distance', distance));
  }

  #spellings(): Promise<ReadonlyMap<string, number>> {
    return this.#read(({ maps }, loader) => maps.spellings.load(loader).entries);
  }

  async #read<T>(compute: (snapshot: Snapshot, loader: Loader) => T): Promise<T> {
    return this.#source.read((snapshot) => snapshot.read((loader) => compute(snapshot, loader)));
  }

  /** A listing cannot start again halfway, so a revision that has already expired is left before it begins. */
  async #durable(): Promise<Snapshot> {
    return this.#source.read((snapshot) => snapshot.confirm());
  }

  #readEach<T>(
    ids: readonly DocumentId[],
    read: (view: SegmentView, doc: number, loader: Loader) => T,
  ): Promise<(T | undefined)[]> {
    return this.#read((snapshot, loader) =>
      array('The ids', ids).map((id) => {
        const address = snapshot.locate(checkId(id), loader);
        return address && read(snapshot.views[address.segment], address.doc, loader);
      }),
    );
  }

  async #readOne<T>(id: DocumentId, read: (view: SegmentView, doc: number, loader: Loader) => T): Promise<T> {
    const [found] = await this.#readEach([id], read);
    if (found === undefined) throw new DocumentNotFoundError(this.name, id);
    return found;
  }
}
