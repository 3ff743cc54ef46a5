import { deflateRawSync, inflateRawSync } from 'node:zlib';
import type { Cache } from '../store/cache.js';
import { unsavedFile } from '../store/file-writer.js';
import type { Loader } from '../store/loader.js';
import type { PagedFile } from '../store/paged-file.js';

/** A small map that belongs to the whole index. It is one file, written anew by each commit that changes it. */
export class StoredMap<V> {
  /** An empty map has none. */
  readonly file: PagedFile | undefined;
  #entries: ReadonlyMap<string, V> | undefined;

  constructor(file?: PagedFile, entries?: ReadonlyMap<string, V>) {
    this.file = file;
    this.#entries = entries;
  }

  /** Empty until `load` has found its pages. */
  get entries(): ReadonlyMap<string, V> {
    return this.#entries ?? new Map<string, V>();
  }

  load(loader: Loader): ReadonlyMap<string, V> {
    const bytes = !this.#entries && this.file && loader.read(this.file, 0, this.file.size);
    if (bytes) this.#entries = new Map(JSON.parse(inflateRawSync(bytes).toString()) as [string, V][]);
    return this.entries;
  }

  /** The loaded map after some changes. */
  changed(changes: readonly ((entries: Map<string, V>) => void)[], cache: Cache): StoredMap<V> {
    if (changes.length === 0) return this;
    const entries = new Map(this.entries);
    for (const change of changes) change(entries);
    if (entries.size === 0) return new StoredMap();
    return new StoredMap(unsavedFile(deflateRawSync(JSON.stringify([...entries]), { level: 1 }), 0, cache), entries);
  }
}

/** An index's maps. They live in its first shard. */
export interface StoredMaps {
  readonly metadata: StoredMap<string>;
  readonly synonyms: StoredMap<readonly string[]>;
  readonly spellings: StoredMap<number>;
}

export const NO_MAPS: StoredMaps = { metadata: new StoredMap(), synonyms: new StoredMap(), spellings: new StoredMap() };
