import { setTimeout } from 'node:timers/promises';
import { refuse } from '../argument.js';
import { RevisionExpiredError, StorageError } from '../errors.js';
import { Cache } from '../store/cache.js';
import { defaultCacheSize } from '../store/cache-size.js';
import type { Connections } from '../store/connections.js';
import { Doorkeeper } from '../store/doorkeeper.js';
import { Store } from '../store/store.js';
import { ShardState } from './shard-state.js';

/** Between reading a manifest and opening its files, a writer with a very short retention time may remove them. */
const OPEN_ATTEMPTS = 10;
/** Shards disagree for the moment that a swap takes to commit in each. */
const AGREE_PAUSES_MS = [5, 20, 100, 400];
const OWN_STATES = 4;

/** The first shard that is not of the same lineage as shard 0, or -1. */
export function strayShard(states: readonly ShardState[]): number {
  return states.findIndex(({ counters }) => counters.lineage !== states[0].counters.lineage);
}

/** A reader's or writer's way to one index: its shards, a cache, and the last state seen of each shard. */
export class IndexLink {
  readonly connections: Connections;
  readonly name: string;
  readonly stores: readonly Store[];
  readonly cache: Cache;
  /** Only a source of objects to reuse: it may be stale, or from a transaction that was rolled back. */
  readonly #seen: (ShardState | undefined)[] = [];
  /** The last states that this writer made, newest first. */
  #own: readonly ShardState[] = [];
  /** The most that the cache's budget may grow to, unless it is fixed. */
  readonly #mostCached: number | undefined;
  /** The size of the segments that a batch has written since this writer's last commit. */
  #uncommitted = 0;

  /** Without a `cacheSize`, the cache's budget follows the size of the index, up to `mostCached`. */
  constructor(connections: Connections, name: string, cacheSize: number | undefined, mostCached = Infinity) {
    this.connections = connections;
    this.name = name;
    this.stores = connections.handles.map((handle, shard) => new Store(handle, name, shard));
    this.cache = new Cache(cacheSize ?? defaultCacheSize(0), new Doorkeeper());
    this.#mostCached = cacheSize === undefined ? mostCached : undefined;
    this.cache.onNewUse = (): void => this.#fitCache();
  }

  /** The newest state of a shard. `stores` is `this.stores`, or the same shards inside transactions. */
  async newest(stores: readonly Store[], shard: number): Promise<ShardState> {
    for (let attempt = 1; ; attempt++) {
      try {
        return await this.open((await stores[shard].read()).manifest, stores, shard);
      } catch (error) {
        if (!(error instanceof RevisionExpiredError) || attempt === OPEN_ATTEMPTS) throw error;
      }
    }
  }

  async newestOfAll(stores: readonly Store[] = this.stores): Promise<ShardState[]> {
    for (let attempt = 0; ; attempt++) {
      const states = await Promise.all(stores.map((_, shard) => this.newest(stores, shard)));
      if (strayShard(states) < 0 || attempt === AGREE_PAUSES_MS.length) return this.agreed(states);
      await setTimeout(AGREE_PAUSES_MS[attempt]);
    }
  }

  /** Refuses shards that do not belong together, whose results would be wrong. */
  agreed(states: ShardState[]): ShardState[] {
    const stray = strayShard(states);
    if (stray < 0) return states;
    throw new StorageError(
      `${this.stores[stray].where} is not part of the same index as shard 0. Check the list of shards. If a swap was interrupted, open a writer, which undoes it.`,
    );
  }

  async open(manifest: string, stores: readonly Store[], shard: number): Promise<ShardState> {
    const own = this.#own.find((state) => state.shard[0] === shard && state.manifest === manifest);
    return own ?? this.remember(await ShardState.open(manifest, stores, shard, this.cache, this.#seen[shard]));
  }

  /** What this writer's last commit made of an index of one shard. It may be stale, or have been rolled back. */
  get lastOwn(): ShardState | undefined {
    return this.stores.length === 1 ? this.#own.at(0) : undefined;
  }

  /**
   * Remembers what a commit has made. Concurrent transactions read manifests that are a few commits apart, and none of
   * them should have to open again what this process has just written.
   */
  rememberOwn(state: ShardState): ShardState {
    this.#own = [state, ...this.#own.slice(0, OWN_STATES - 1)];
    this.#uncommitted = 0;
    return this.remember(state);
  }

  remember(state: ShardState): ShardState {
    this.#seen[state.shard[0]] = state;
    this.#fitCache();
    return state;
  }

  /** Makes room in the cache for segments that no manifest names yet, in which a batch looks up ids. */
  expect(bytes: number): void {
    this.#uncommitted = bytes;
    this.#fitCache();
  }

  #fitCache(): void {
    if (this.#mostCached === undefined) return;
    const bytes = this.#seen.reduce((sum, seen) => sum + (seen?.cachedBytes ?? 0), this.#uncommitted);
    this.cache.budget = Math.min(this.#mostCached, defaultCacheSize(bytes, undefined, this.cache.servesTypedText));
  }
}

export function indexName(name: unknown = 'default'): string {
  if (typeof name === 'string' && /^[^\0\p{Surrogate}]+$/u.test(name)) return name;
  return refuse("An index's name", 'text that is not empty', name);
}
