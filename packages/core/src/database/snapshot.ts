import type { DocumentId } from '../document/value.js';
import { keyOf, shardOf } from '../segment/key.js';
import { HashedKey } from '../segment/format/key-filter.js';
import type { SegmentView } from '../segment/reading/segment-view.js';
import { Loader, type PageSource } from '../store/loader.js';
import type { Store } from '../store/store.js';
import type { ShardState } from './shard-state.js';
import type { StoredMaps } from './stored-map.js';

/** Where a document is: an index into `Snapshot.views`, and its number there. */
export interface Address {
  readonly segment: number;
  readonly doc: number;
}

/** A whole index at one revision. It is plain memory, and holds no transaction or lock. */
export class Snapshot {
  readonly shards: readonly ShardState[];
  readonly stores: readonly Store[];
  /** The segments of all shards. In one shard, they are in document order. */
  readonly views: readonly SegmentView[];
  /** For each segment, how many document numbers those before it take up. */
  readonly firstDocs: readonly number[];
  readonly documentCount: number;
  readonly deletedCount: number;
  /** Every shard has reached it. */
  readonly revision: number;
  readonly maps: StoredMaps;
  /** Averages already worked out, by what they are of. */
  readonly averageLengths = new Map<string, number>();
  readonly #sources: readonly PageSource[];

  constructor(shards: readonly ShardState[], stores: readonly Store[]) {
    this.shards = shards;
    this.stores = stores;
    this.views = shards.flatMap(({ views }) => views);
    let end = 0;
    this.firstDocs = this.views.map(({ size }) => (end += size) - size);
    this.documentCount = shards.reduce((count, shard) => count + shard.documentCount, 0);
    this.deletedCount = end - this.documentCount;
    this.revision = Math.min(...shards.map(({ counters }) => counters.revision));
    this.maps = shards[0].maps;
    this.#sources = stores.map(({ files }) => files);
  }

  get sharded(): boolean {
    return this.shards.length > 1;
  }

  /** Runs a read in the load step; see `Loader`. */
  read<T>(compute: (loader: Loader) => T): T | Promise<T> {
    return new Loader(this.#sources).run(compute);
  }

  /** The result of a read that needs no waiting, or `undefined`. */
  readNow<T>(compute: (loader: Loader) => T): T | undefined {
    const loader = new Loader(this.#sources, { pauses: false });
    return loader.whole(() => compute(loader));
  }

  /** Throws `RevisionExpiredError` if a segment is no longer in the database, however much of it is cached. */
  async confirm(): Promise<this> {
    const saved = this.views.map(({ segment }) => segment.file).filter(({ unsaved }) => !unsaved);
    for (const [shard, source] of this.#sources.entries()) {
      const firstPages = saved.filter((file) => file.shard === shard).map(({ id }) => [id, 0] as const);
      if (firstPages.length > 0) await source.readPages(firstPages);
    }
    return this;
  }

  locate(id: DocumentId, loader: Loader): Address | undefined {
    const key = keyOf(id);
    const hashed = new HashedKey(key);
    const shard = shardOf(key, this.shards.length);
    for (let segment = this.views.length - 1; segment >= 0; segment--) {
      const view = this.views[segment];
      const doc = view.segment.file.shard === shard ? view.find(hashed, loader) : -1;
      if (doc >= 0) return { segment, doc };
    }
    return undefined;
  }
}
