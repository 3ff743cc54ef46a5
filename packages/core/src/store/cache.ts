/** What an entry costs besides its value: the entry, its key, its map slot and the headers of a few typed arrays. */
const ENTRY_OVERHEAD = 400;

interface Entry<V = unknown> {
  readonly value: V;
  readonly bytes: number;
  readonly owner: Map<unknown, Entry<V>>;
  readonly key: unknown;
  used: boolean;
}

/**
 * One byte budget for pages and for what is decoded from them. It evicts oldest first, with a second chance for an
 * entry used since it was last looked at, so a hit costs one store and no reordering.
 */
export class Cache {
  readonly #budget: number;
  #bytes = 0;
  #old: Entry[] = [];
  #young: Entry[] = [];

  constructor(budget: number) {
    this.#budget = budget;
  }

  admit(entry: Entry): void {
    if (entry.bytes > this.#budget) return;
    while (this.#bytes + entry.bytes > this.#budget) this.#evictOrSpare();
    entry.owner.set(entry.key, entry);
    this.#young.push(entry);
    this.#bytes += entry.bytes;
  }

  #evictOrSpare(): void {
    if (this.#old.length === 0) [this.#old, this.#young] = [this.#young.reverse(), []];
    const entry = this.#old.pop() as Entry;
    if (entry.used) {
      entry.used = false;
      this.#young.push(entry);
      return;
    }
    if (entry.owner.get(entry.key) === entry) entry.owner.delete(entry.key);
    this.#bytes -= entry.bytes;
  }
}

/** A map whose entries count against a cache's budget, and may be gone at any time. */
export class Memo<K, V> {
  readonly #cache: Cache;
  readonly #entries = new Map<K, Entry<V>>();

  constructor(cache: Cache) {
    this.#cache = cache;
  }

  get(key: K): V | undefined {
    const entry = this.#entries.get(key);
    if (entry === undefined) return undefined;
    entry.used = true;
    return entry.value;
  }

  set(key: K, value: V, bytes: number): V {
    const keyBytes = typeof key === 'string' ? 2 * key.length : 0;
    this.#cache.admit({ value, bytes: bytes + keyBytes + ENTRY_OVERHEAD, owner: this.#entries, key, used: false });
    return value;
  }
}
