import type { Doorkeeper } from './doorkeeper.js';

/** What an entry costs besides its value: the entry, the header of its key, and its slots in a map and a queue. */
const ENTRY_OVERHEAD = 200;
/** An entry outlasts this many looks for a victim after its last use, if it was used that often. */
const MOST_CHANCES = 3;
/** A costly entry outlasts this many after any use. */
const COSTLY_CHANCES = 24;
/** When the cache is full, raw entries that have not been used again keep only this share of it. */
const RAW_SHARE = 1 / 8;
/** Small entries cost the most to make again for each byte, so large ones cannot push them below this share. */
const SMALL_SHARE = 1 / 16;
const SMALL_BYTES = 2048;
const LEAST_COSTLY_BYTES = 32_768;

/**
 * Pages and blocks are raw: mostly read once, to decode something that is cached in their place. A costly entry, such as
 * a column, serves many different queries and takes a pass over its segment to make.
 */
export type EntryKind = 'raw' | 'decoded' | 'costly';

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

  /** Drops the oldest entry, unless it has a chance left: then it spends one, and goes to the back of `spared`. */
  retire(spared: Queue): void {
    if (this.#old.length === 0) [this.#old, this.#young] = [this.#young.reverse(), []];
    const entry = this.#old.pop() as Entry;
    this.bytes -= entry.bytes;
    if (entry.chances-- > 0) spared.push(entry);
    else if (entry.owner.get(entry.key) === entry) entry.owner.delete(entry.key);
  }
}

/** One byte budget for pages and for what is decoded from them. */
export class Cache {
  /** Whether it serves typed text, whose merged lists it holds beside the plain ones. A default budget is then larger. */
  servesTypedText = false;
  /** Called when that changes. */
  onNewUse: (() => void) | undefined = undefined;
  #budget: number;
  readonly #raw = new Queue();
  readonly #small = new Queue();
  readonly #large = new Queue();
  readonly #doorkeeper: Doorkeeper | undefined;

  /** Without a doorkeeper, it takes every entry that fits its budget. */
  constructor(budget: number, doorkeeper?: Doorkeeper) {
    this.#budget = budget;
    this.#doorkeeper = doorkeeper;
  }

  get budget(): number {
    return this.#budget;
  }

  set budget(bytes: number) {
    this.#budget = bytes;
    this.#makeRoom(0);
  }

  /** What its entries take. */
  get bytes(): number {
    return this.#raw.bytes + this.#small.bytes + this.#large.bytes;
  }

  noteTypedText(): void {
    if (this.servesTypedText) return;
    this.servesTypedText = true;
    this.onNewUse?.();
  }

  admit(entry: Entry, kind: EntryKind): void {
    if (entry.bytes > this.#budget) return;
    const isScreened = kind !== 'costly' && entry.bytes > SMALL_BYTES && this.bytes + entry.bytes > this.#budget;
    if (isScreened && !entry.owner.has(entry.key) && this.#doorkeeper?.letsIn(entry.owner, entry.key) === false) return;
    this.#makeRoom(entry.bytes);
    const replaced = entry.owner.get(entry.key);
    if (replaced) [entry.chances, replaced.chances] = [replaced.chances, 0];
    entry.owner.set(entry.key, entry);
    (kind === 'raw' ? this.#raw : entry.bytes <= SMALL_BYTES ? this.#small : this.#large).push(entry);
  }

  #makeRoom(bytes: number): void {
    const [raw, small, large] = [this.#raw, this.#small, this.#large];
    while (this.bytes + bytes > this.#budget) {
      if (raw.bytes > RAW_SHARE * this.#budget || raw.bytes === this.bytes) raw.retire(large);
      else if (large.bytes === 0 || small.bytes > Math.max(SMALL_SHARE * this.#budget, large.bytes / 4))
        small.retire(small);
      else large.retire(large);
    }
  }
}

/** A map whose entries count against a cache's budget, and may be gone at any time. */
export class Memo<K, V> {
  readonly cache: Cache;
  readonly #kind: EntryKind;
  readonly #entries = new Map<K, Entry<V>>();

  constructor(cache: Cache, kind: EntryKind = 'decoded') {
    this.cache = cache;
    this.#kind = kind;
  }

  get(key: K): V | undefined {
    const entry = this.#entries.get(key);
    if (entry === undefined) return undefined;
    if (this.#isCostly(entry.bytes)) entry.chances = COSTLY_CHANCES;
    else if (entry.chances < MOST_CHANCES) entry.chances++;
    return entry.value;
  }

  /** Unlike `get`, this does not count as a use. */
  has(key: K): boolean {
    return this.#entries.has(key);
  }

  /** In the load step, cache through `Loader.keep` unless the value is known to be whole. */
  set(key: K, value: V, bytes: number): V {
    const overhead = ENTRY_OVERHEAD + (typeof key === 'string' ? key.length : 0);
    const chances = this.#isCostly(bytes) ? COSTLY_CHANCES : 0;
    this.cache.admit({ value, bytes: bytes + overhead, owner: this.#entries, key, chances }, this.#kind);
    return value;
  }

  /** A small segment's entries are quickly made, and it is soon merged away, so they should not linger. */
  #isCostly(bytes: number): boolean {
    return this.#kind === 'costly' && bytes >= LEAST_COSTLY_BYTES;
  }
}
