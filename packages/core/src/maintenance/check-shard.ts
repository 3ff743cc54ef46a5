import type { IndexLink } from '../database/index-link.js';
import { ShardState } from '../database/shard-state.js';
import { CorruptIndexError, RevisionExpiredError, StorageError } from '../errors.js';
import { idOf, shardOf } from '../segment/key.js';
import { HashedKey } from '../segment/format/key-filter.js';
import type { SegmentView } from '../segment/reading/segment-view.js';
import { Loader, type PageSource } from '../store/loader.js';
import {
  checkShard,
  filesOf,
  layersOf,
  MAP_NAMES,
  parseManifest,
  type Manifest,
  type SegmentRef,
} from '../store/manifest.js';
import { Pace } from '../store/pace.js';
import { PAGE_SIZE, type FileRef } from '../store/paged-file.js';
import type { Store } from '../store/store.js';
import { FILES, INDEXES, PAGES } from '../store/tables.js';
import { sql } from '../sql/statement.js';
import { chunks, textOf, type SqlInteger, type SqlText } from '../sql/values.js';
import { SegmentCheck } from './check-segment.js';
import type { Fault, FaultKind } from './report.js';

const MOST_FAULTS = 100;
const KEYS_PER_READ = 1024;

/** Checks the newest revision of one shard. A fault in one file does not keep it from the others. */
export class ShardCheck {
  readonly faults: Fault[] = [];
  manifest: Manifest | undefined;
  documents = 0;
  pages = 0;
  readonly #link: IndexLink;
  readonly #store: Store;
  readonly #sources: readonly PageSource[];
  readonly #pace = new Pace();
  readonly #damaged = new Set<number>();
  readonly #counts = new Map<string, number>();

  constructor(link: IndexLink, shard: number) {
    this.#link = link;
    this.#store = link.stores[shard];
    this.#sources = link.stores.map(({ files }) => files);
  }

  /** Throws `RevisionExpiredError` if writers remove the revision meanwhile. */
  async run(): Promise<this> {
    const store = this.#store;
    try {
      await store.read();
    } catch (error) {
      this.#caught('manifest', undefined, error, CorruptIndexError);
      return this;
    }
    const manifest = (this.manifest = await this.#files());
    for (const file of filesOf(manifest)) if (!this.#damaged.has(file.id)) await this.#pages(file);
    const earlier: SegmentView[] = [];
    for (const ref of manifest.segments) {
      if (![ref, ...ref.edits].some(({ id }) => this.#damaged.has(id))) await this.#segment(manifest, ref, earlier);
    }
    for (const name of MAP_NAMES) {
      for (const file of layersOf(manifest, name).filter(({ id }) => !this.#damaged.has(id))) {
        await this.#trying('map', file.id, async () => {
          const { maps } = await this.#open({ ...manifest, segments: [], maps: { [name]: file } });
          await new Loader(this.#sources).run((loader) => maps[name].load(loader));
        });
      }
    }
    await this.#trying('deletions', undefined, async () => {
      for await (const row of store.deletions(0, manifest.revision)) void row;
    });
    return this;
  }

  fault(kind: FaultKind, file: number | undefined, text: string): void {
    this.#add(kind, file, `${this.#store.where}${file === undefined ? '' : `, file ${file}`}: ${text}.`);
  }

  /** Compares the manifest with the table of files. One statement reads both, so that no commit comes between. */
  async #files(): Promise<Manifest> {
    const { handle, name, where, shard } = this.#store;
    const rows = await handle.query<{ id: SqlInteger; what: string; text: SqlText }>(
      sql`select id, 'live' as what, '' as text from ${FILES} where index_name = ${name} and state = 'live'
        union all select 0, 'manifest', manifest from ${INDEXES} where name = ${name}
        union all select distinct file, 'orphan', '' from ${PAGES} where file not in (select id from ${FILES})`,
    );
    const idsOf = (wanted: string): number[] => rows.filter(({ what }) => what === wanted).map(({ id }) => Number(id));
    const text = textOf(rows.find(({ what }) => what === 'manifest')?.text ?? (await this.#store.read()).manifest);
    const manifest = parseManifest(text, where);
    checkShard(manifest, [shard, this.#sources.length], where);
    const [live, named] = [new Set(idsOf('live')), new Set<number>()];
    for (const { id } of filesOf(manifest)) {
      if (named.has(id)) this.fault('manifest', id, 'the manifest names it twice');
      named.add(id);
      if (live.has(id)) continue;
      this.fault('file', id, 'the manifest names it, but it is not on record as live');
      this.#damaged.add(id);
    }
    for (const id of live)
      if (!named.has(id)) this.fault('file', id, 'it is on record as live, but the manifest does not name it');
    for (const id of idsOf('orphan')) if (!named.has(id)) this.fault('file', id, 'it has pages, but is not on record');
    return manifest;
  }

  async #pages({ id, size }: FileRef): Promise<void> {
    const read = async (wanted: (readonly [number, number])[]): Promise<void> => {
      try {
        for (const { page, bytes } of await this.#store.files.readPages(wanted)) {
          const expected = Math.min(PAGE_SIZE, size - page * PAGE_SIZE);
          if (bytes.length === expected) continue;
          this.fault('page', id, `page ${page} has ${bytes.length} bytes, not ${expected}`);
          this.#damaged.add(id);
        }
      } catch (error) {
        if (wanted.length > 1 && error instanceof CorruptIndexError) for (const one of wanted) await read([one]);
        else this.#caught('page', id, error, CorruptIndexError);
        this.#damaged.add(id);
      }
    };
    for (const wanted of chunks(
      Array.from({ length: Math.ceil(size / PAGE_SIZE) }, (_, page) => [id, page] as const),
    )) {
      await read(wanted);
      this.pages += wanted.length;
      if (this.#pace.due) await this.#pace.rest();
    }
  }

  async #segment(manifest: Manifest, ref: SegmentRef, earlier: SegmentView[]): Promise<void> {
    const trying = (kind: FaultKind, work: () => Promise<void>): Promise<void> => this.#trying(kind, ref.id, work);
    await trying('segment', async () => {
      const [view] = (await this.#open({ ...manifest, segments: [ref], maps: {} })).views;
      const check = new SegmentCheck(view, this.#sources, (kind, text) => this.fault(kind, ref.id, text));
      this.documents += view.liveCount;
      check.edits(manifest.revision);
      await trying('postings', async () => {
        await check.postings();
        await trying('termList', () => check.termLists());
      });
      await trying('column', () => check.columns({ revision: manifest.revision, sharded: this.#sources.length > 1 }));
      await trying('records', () => check.storedText());
      await trying('part', () => check.parts());
      await trying('key', async () => {
        await this.#placement(ref.id, await check.keys(), earlier);
        earlier.push(view);
      });
    });
  }

  /** Each live id belongs in this shard, and is live in no earlier segment. */
  async #placement(file: number, keys: readonly string[], earlier: readonly SegmentView[]): Promise<void> {
    const fault = (key: string, text: string): void =>
      this.fault('key', file, `the id ${JSON.stringify(idOf(key))} ${text}`);
    for (let from = 0; from < keys.length; from += KEYS_PER_READ) {
      const some = keys.slice(from, from + KEYS_PER_READ);
      const twice = await new Loader(this.#sources).run((loader) =>
        some.filter((key) => {
          const hashed = new HashedKey(key);
          return earlier.some((view) => view.find(hashed, loader) >= 0);
        }),
      );
      for (const key of twice) fault(key, 'is also live in an earlier segment');
      for (const key of some)
        if (shardOf(key, this.#sources.length) !== this.#store.shard) fault(key, 'belongs in another shard');
      if (this.#pace.due) await this.#pace.rest();
    }
  }

  #open(manifest: Manifest): Promise<ShardState> {
    return ShardState.open(JSON.stringify(manifest), this.#link.stores, this.#store.shard, this.#link.cache);
  }

  /** Bytes that make no sense can fail a decoder in any way. */
  async #trying(kind: FaultKind, file: number | undefined, work: () => Promise<void>): Promise<void> {
    await work().catch((error: unknown) => this.#caught(kind, file, error, Error));
  }

  /** Records an error of the `expected` class, unless it is the database that failed rather than the index. */
  #caught(kind: FaultKind, file: number | undefined, error: unknown, expected: new (message: string) => Error): void {
    if (!(error instanceof expected) || error instanceof StorageError || error instanceof RevisionExpiredError)
      throw error;
    if (error.message.startsWith(this.#store.handle.label)) this.#add(kind, file, error.message);
    else this.fault(kind, file, `it cannot be decoded (${error.message})`);
  }

  #add(kind: FaultKind, file: number | undefined, message: string): void {
    const count = this.#counts.get(`${kind} ${file}`) ?? 0;
    this.#counts.set(`${kind} ${file}`, count + 1);
    if (count < MOST_FAULTS)
      this.faults.push({ kind, shard: this.#store.shard, ...(file !== undefined && { file }), message });
  }
}
