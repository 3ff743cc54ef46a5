import { deflateRawSync, inflateRawSync } from 'node:zlib';
import type { Cache } from '../store/cache.js';
import { unsavedFile } from '../store/file-writer.js';
import type { Loader } from '../store/loader.js';
import type { PagedFile } from '../store/paged-file.js';

/** Layers up to this many bytes are always folded together, so that most maps have one. */
const SMALL_LAYER_BYTES = 2048;

/** The keys that one or more commits set. `null` removes a key of an earlier layer. */
export class MapLayer<V> {
  readonly file: PagedFile;
  /** `undefined` until it is loaded. */
  entries: ReadonlyMap<string, V | null> | undefined;

  constructor(file: PagedFile, entries?: ReadonlyMap<string, V | null>) {
    this.file = file;
    this.entries = entries;
  }

  static of<V>(entries: ReadonlyMap<string, V | null>, cache: Cache): MapLayer<V> {
    return new MapLayer(unsavedFile(deflateRawSync(JSON.stringify([...entries]), { level: 1 }), 0, cache), entries);
  }

  load(loader: Loader): void {
    const bytes = !this.entries && loader.read(this.file, 0, this.file.size);
    if (bytes) this.entries = new Map(JSON.parse(inflateRawSync(bytes).toString()) as [string, V | null][]);
  }
}

/** Gives a key's new value from its old one. `undefined` is no value. */
export type MapChange<V> = readonly [key: string, change: (old: V | undefined) => V | undefined];

function overlay<V>(target: Map<string, V | null>, layer: ReadonlyMap<string, V | null>, isBase: boolean): void {
  for (const [key, value] of layer) {
    if (isBase && value === null) target.delete(key);
    else target.set(key, value);
  }
}

/**
 * A map that belongs to the whole index. Immutable. It is kept in layers of falling size, so a commit writes, and a
 * reader that reopens reads, about as much as has changed.
 */
export class StoredMap<V> {
  /** Oldest first. An empty map has none. */
  readonly layers: readonly MapLayer<V>[];
  #entries: ReadonlyMap<string, V> | undefined;

  constructor(layers: readonly MapLayer<V>[] = []) {
    this.layers = layers;
  }

  /** All of the loaded map. With several layers, the first call takes time in proportion to it. */
  get entries(): ReadonlyMap<string, V> {
    if (this.#entries) return this.#entries;
    const { layers } = this;
    if (layers.some(({ entries }) => !entries)) return new Map<string, V>();
    const all = layers.length === 1 ? layers[0].entries : StoredMap.#folded(layers, true);
    return (this.#entries = all as ReadonlyMap<string, V>);
  }

  /** One value of the loaded map. */
  get(key: string): V | undefined {
    for (let i = this.layers.length - 1; i >= 0; i--) {
      const value = this.layers[i].entries?.get(key);
      if (value !== undefined) return value ?? undefined;
    }
    return undefined;
  }

  load(loader: Loader): this {
    for (const layer of this.layers) layer.load(loader);
    return this;
  }

  /** The loaded map after some changes. */
  changed(changes: readonly MapChange<V>[], cache: Cache): StoredMap<V> {
    const own = new Map<string, V | null>();
    for (const [key, change] of changes) {
      const value = change(own.has(key) ? (own.get(key) ?? undefined) : this.get(key));
      if (value === this.get(key)) own.delete(key);
      else own.set(key, value ?? null);
    }
    if (own.size === 0) return this;
    const layers = [...this.layers, MapLayer.of(own, cache)];
    // The newest layer takes in those before it that are not much larger. Removals are small, so keys count as well.
    let from = layers.length - 1;
    for (let [bytes, keys] = [layers[from].file.size, own.size]; from > 0; from--) {
      const { file, entries } = layers[from - 1];
      const size = entries?.size ?? 0;
      if (file.size > Math.max(SMALL_LAYER_BYTES, 2 * bytes) && (from > 1 || size > 2 * keys || size < 64)) break;
      bytes += file.size;
      keys += size;
    }
    if (from === layers.length - 1) return new StoredMap(layers);
    const folded = StoredMap.#folded(layers.slice(from), from === 0);
    return new StoredMap([...layers.slice(0, from), ...(folded.size > 0 ? [MapLayer.of(folded, cache)] : [])]);
  }

  static #folded<V>(layers: readonly MapLayer<V>[], isBase: boolean): Map<string, V | null> {
    const all = new Map<string, V | null>();
    for (const { entries } of layers) if (entries) overlay(all, entries, isBase);
    return all;
  }
}

/** An index's maps. They live in its first shard. */
export interface StoredMaps {
  readonly metadata: StoredMap<string>;
  readonly synonyms: StoredMap<readonly string[]>;
  readonly spellings: StoredMap<number>;
}

export const NO_MAPS: StoredMaps = { metadata: new StoredMap(), synonyms: new StoredMap(), spellings: new StoredMap() };
