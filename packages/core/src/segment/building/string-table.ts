import { randomInt } from 'node:crypto';
import { withRoom, type IntList } from '../../codec/int-list.js';
import type { Steps } from '../../store/pace.js';
import { sortedOrder } from '../sort-strings.js';

/** Differs between processes, so that no text can be prepared whose words all collide. */
const SEED = randomInt(2 ** 31);

/** Copies a text to `units` from `at`, with a 0 after it to fill the last pair, and continues a hash over it. */
function load(text: string, units: Uint16Array, at: number, hash: number): number {
  const { length } = text;
  for (let i = 0; i < length; i++) {
    const unit = text.charCodeAt(i);
    units[at + i] = unit;
    hash = Math.imul(hash ^ unit, 0x9e3779b1);
    hash ^= hash >>> 15;
  }
  units[at + length] = 0;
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
  /** Each entry is an id, a length, and the code units, two to a number. */
  #pool: Int32Array = new Int32Array(256);
  #used = 1;
  /** The string being looked up, as code units and as pairs of them. Reading it from here is quicker than `charCodeAt`. */
  #units = new Uint16Array(64);
  #pairs = new Int32Array(this.#units.buffer);

  /** Roughly what it holds, with room to sort the strings. */
  get bytes(): number {
    return 64 * this.strings.length + 8 * this.#used;
  }

  /** The id of a string, or -1. */
  find(text: string): number {
    const entry = this.#slots[this.#slotOf(load(text, this.#room(text.length), 0, SEED), text.length) + 1];
    return entry === 0 ? -1 : this.#pool[entry];
  }

  /** The id of `prefix + rest`, which is added if it is new. */
  add(prefix: string, rest: string): number {
    const length = prefix.length + rest.length;
    const units = this.#room(length);
    const hash = load(rest, units, prefix.length, load(prefix, units, 0, SEED));
    const slot = this.#slotOf(hash, length);
    const entry = this.#slots[slot + 1];
    return entry === 0 ? this.#add(slot, hash, prefix + rest) : this.#pool[entry];
  }

  /** Appends the id of each `prefix + rests[i]` to a list. New strings are added. */
  intern(prefix: string, rests: readonly string[], out: IntList): void {
    const ids = out.reserve(rests.length);
    const start = prefix.length;
    let units = this.#room(start);
    const prefixHash = load(prefix, units, 0, SEED);
    for (let i = 0; i < rests.length; i++) {
      const rest = rests[i];
      const length = start + rest.length;
      if (length >= units.length) units = this.#room(length);
      const hash = load(rest, units, start, prefixHash);
      const slot = this.#slotOf(hash, length);
      const entry = this.#slots[slot + 1];
      ids[out.length++] = entry === 0 ? this.#add(slot, hash, prefix + rest) : this.#pool[entry];
    }
  }

  /** The ids, in the order of their strings. */
  sorted(): Steps<Int32Array> {
    return sortedOrder(this.strings);
  }

  /** `#units`, with room for a string of this length. */
  #room(length: number): Uint16Array {
    if (length < this.#units.length) return this.#units;
    const grown = new Uint16Array(2 * length);
    grown.set(this.#units);
    this.#pairs = new Int32Array(grown.buffer);
    return (this.#units = grown);
  }

  /** The slot that holds the string in `#units`, or the empty one where it belongs. */
  #slotOf(hash: number, length: number): number {
    const slots = this.#slots;
    const pool = this.#pool;
    const pairs = this.#pairs;
    const mask = slots.length - 1;
    for (let slot = (hash << 1) & mask; ; slot = (slot + 2) & mask) {
      const entry = slots[slot + 1];
      if (entry === 0) return slot;
      if (slots[slot] !== hash || pool[entry + 1] !== length) continue;
      let difference = 0;
      for (let i = 0; 2 * i < length; i++) difference |= pool[entry + 2 + i] ^ pairs[i];
      if (difference === 0) return slot;
    }
  }

  #add(slot: number, hash: number, text: string): number {
    const id = this.strings.push(text) - 1;
    const entry = this.#used;
    const pairs = (text.length + 1) >>> 1;
    this.#used += 2 + pairs;
    const pool = (this.#pool = withRoom(this.#pool, this.#used));
    pool[entry] = id;
    pool[entry + 1] = text.length;
    for (let i = 0; i < pairs; i++) pool[entry + 2 + i] = this.#pairs[i];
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
