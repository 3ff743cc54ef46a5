/** What an entry costs besides its value: the entry, the header of its key, and its slots in a map and a queue. */
const ENTRY_OVERHEAD = 200;
/** An entry outlasts this many looks for a victim after its last use, if it was used that often. */
const MOST_CHANCES = 3;
/** When the cache is full, raw entries keep only this share of it. */
const RAW_SHARE = 1 / 16;

/** Pages and blocks are raw: mostly read once, to decode something that is cached in their place. */
export type EntryKind = 'raw' | 'decoded';

interface Entry<V = unknown> {
  readonly value: V;
  readonly bytes: number;
  readonly owner: Map<unknown, Entry<V>>;
  readonly key: unknown;
  chances: number;
}

/** Entries in the order in which they came. A hit only counts, and reorders nothing. */
class Queue {
  bytes = 0;
  #old: Entry[] = [];
  #young: Entry[] = [];

  push(entry: Entry): void {
    this.#young.push(entry);
    this.bytes += entry.bytes;
  }

  /** Drops the oldest entry that has no chances left. Those before it spend one, and go to the back. */
  evict(): void {
    for (;;) {
      if (this.#old.length === 0) [this.#old, this.#young] = [this.#young.reverse(), []];
      const entry = this.#old.pop() as Entry;
      if (entry.chances-- > 0) {
        this.#young.push(entry);
        continue;
      }
      if (entry.owner.get(entry.key) === entry) entry.owner.delete(entry.key);
      this.bytes -= entry.bytes;
      return;
    }
  }
}

/** One byte budget for pages and for what is decoded from them. */
export class Cache {
  /** Lowering it takes effect as entries are admitted. */
  budget: number;
  readonly #queues: Readonly<Record<EntryKind, Queue>> = { raw: new Queue(), decoded: new Queue() };

  constructor(budget: number) {
    this.budget = budget;
  }

  admit(entry: Entry, kind: EntryKind): void {
    if (entry.bytes > this.budget) return;
    const { raw, decoded } = this.#queues;
    while (raw.bytes + decoded.bytes + entry.bytes > this.budget) {
      (decoded.bytes === 0 || raw.bytes > RAW_SHARE * this.budget ? raw : decoded).evict();
    }
    entry.owner.set(entry.key, entry);
    this.#queues[kind].push(entry);
  }
}

/** A map whose entries count against a cache's budget, and may be gone at any time. */
export class Memo<K, V> {
  readonly #cache: Cache;
  readonly #kind: EntryKind;
  readonly #entries = new Map<K, Entry<V>>();

  constructor(cache: Cache, kind: EntryKind = 'decoded') {
    this.#cache = cache;
    this.#kind = kind;
  }

  get(key: K): V | undefined {
    const entry = this.#entries.get(key);
    if (entry === undefined) return undefined;
    if (entry.chances < MOST_CHANCES) entry.chances++;
    return entry.value;
  }

  set(key: K, value: V, bytes: number): V {
    const overhead = ENTRY_OVERHEAD + (typeof key === 'string' ? key.length : 0);
    this.#cache.admit({ value, bytes: bytes + overhead, owner: this.#entries, key, chances: 0 }, this.#kind);
    return value;
  }
}
