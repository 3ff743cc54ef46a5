import { randomInt } from 'node:crypto';

/** Each entry of the pool starts with its id and its length, in two 16-bit halves each. */
const HEADER = 4;
/** Differs between processes, so that no text can be prepared whose words all collide. */
const SEED = randomInt(2 ** 31);

function hashOn(hash: number, text: string): number {
  for (let i = 0; i < text.length; i++) {
    hash = Math.imul(hash ^ text.charCodeAt(i), 0x9e3779b1);
    hash ^= hash >>> 15;
  }
  return hash;
}

/**
 * Numbers strings from 0 in the order in which they first come. It does a `Map`'s job in two typed arrays: a lookup
 * touches two cache lines, and a string given as a prefix and the rest is never joined unless it is new.
 */
export class StringTable {
  /** By id. */
  readonly strings: string[] = [];
  /** Pairs of a hash and a place in the pool, where 0 is an empty slot. At most half are in use. */
  #slots = new Int32Array(2 * 64);
  #pool = new Uint16Array(512);
  #used = 1;
  #prefix = '';
  #prefixHash = SEED;

  /** Roughly what it holds, with room to sort the strings. */
  get bytes(): number {
    return 100 * this.strings.length + 6 * this.#used;
  }

  /** The id of `prefix + rest`, or -1. */
  find(prefix: string, rest: string): number {
    const entry = this.#slots[this.#slotOf(this.#hash(prefix, rest), prefix, rest) + 1];
    return entry === 0 ? -1 : this.#numberAt(entry);
  }

  /** The id of `prefix + rest`, which is added if it is new. */
  intern(prefix: string, rest: string): number {
    const hash = this.#hash(prefix, rest);
    const slot = this.#slotOf(hash, prefix, rest);
    const entry = this.#slots[slot + 1];
    return entry === 0 ? this.#add(slot, hash, prefix + rest) : this.#numberAt(entry);
  }

  #hash(prefix: string, rest: string): number {
    if (prefix !== this.#prefix) this.#prefixHash = hashOn(SEED, (this.#prefix = prefix));
    return hashOn(this.#prefixHash, rest);
  }

  #numberAt(at: number): number {
    return this.#pool[at] | (this.#pool[at + 1] << 16);
  }

  /** The slot that holds the string, or the empty one where it belongs. */
  #slotOf(hash: number, prefix: string, rest: string): number {
    const slots = this.#slots;
    const pool = this.#pool;
    const mask = slots.length - 1;
    probing: for (let slot = (hash << 1) & mask; ; slot = (slot + 2) & mask) {
      const entry = slots[slot + 1];
      if (entry === 0) return slot;
      if (slots[slot] !== hash || this.#numberAt(entry + 2) !== prefix.length + rest.length) continue;
      let at = entry + HEADER;
      for (let i = 0; i < prefix.length; i++) if (pool[at++] !== prefix.charCodeAt(i)) continue probing;
      for (let i = 0; i < rest.length; i++) if (pool[at++] !== rest.charCodeAt(i)) continue probing;
      return slot;
    }
  }

  #add(slot: number, hash: number, text: string): number {
    const id = this.strings.push(text) - 1;
    const entry = this.#used;
    this.#used += HEADER + text.length;
    if (this.#used > this.#pool.length) {
      const grown = new Uint16Array(2 * this.#used);
      grown.set(this.#pool);
      this.#pool = grown;
    }
    const pool = this.#pool;
    pool[entry] = id;
    pool[entry + 1] = id >>> 16;
    pool[entry + 2] = text.length;
    pool[entry + 3] = text.length >>> 16;
    for (let i = 0; i < text.length; i++) pool[entry + HEADER + i] = text.charCodeAt(i);
    this.#slots[slot] = hash;
    this.#slots[slot + 1] = entry;
    if (4 * this.strings.length > this.#slots.length) this.#grow();
    return id;
  }

  #grow(): void {
    const old = this.#slots;
    const slots = (this.#slots = new Int32Array(2 * old.length));
    for (let from = 0, mask = slots.length - 1; from < old.length; from += 2) {
      if (old[from + 1] === 0) continue;
      let slot = (old[from] << 1) & mask;
      while (slots[slot + 1] !== 0) slot = (slot + 2) & mask;
      slots[slot] = old[from];
      slots[slot + 1] = old[from + 1];
    }
  }
}
