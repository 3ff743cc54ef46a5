import { randomInt } from 'node:crypto';
import { IntList, withRoom } from '../../codec/int-list.js';

/** Differs between processes, so that no text can be prepared whose words all collide. */
const SEED = randomInt(2 ** 31);
/** `String.fromCharCode` takes its input as arguments, of which there is a limit. */
const MOST_ARGUMENTS = 4096;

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
 * touches two cache lines, and a string given as a prefix and the rest is never joined. It keeps no
 * strings, so it gives the garbage collector no work.
 */
export class StringTable {
  /** By id, its place in the pool. */
  readonly #entries = new IntList();
  /** Pairs of a hash and a place in the pool, where 0 is an empty slot. At most half are in use. */
  #slots = new Int32Array(2 * 64);
  /** Each entry is an id, a length, and the code units, two to a number. */
  #pool: Int32Array = new Int32Array(256);
  #poolUnits: Uint16Array = new Uint16Array(this.#pool.buffer);
  #used = 1;
  /** The string being looked up, as code units and as pairs of them. Reading it from here is quicker than `charCodeAt`. */
  #units = new Uint16Array(64);
  #pairs = new Int32Array(this.#units.buffer);

  /** Roughly what it holds. */
  get bytes(): number {
    return this.#slots.byteLength + this.#pool.byteLength + this.#entries.array.byteLength;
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
    return entry === 0 ? this.#add(slot, hash, length) : this.#pool[entry];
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
      ids[out.length++] = entry === 0 ? this.#add(slot, hash, length) : this.#pool[entry];
    }
  }

  get size(): number {
    return this.#entries.length;
  }

  /** Makes the string that has an id. */
  string(id: number): string {
    const pool = this.#pool;
    const entry = this.#entries.array[id];
    const length = pool[entry + 1];
    let text = '';
    for (let from = 0; from < length; from += MOST_ARGUMENTS) {
      const units = new Array<number>(Math.min(MOST_ARGUMENTS, length - from));
      for (let i = 0; i < units.length; i++) units[i] = this.#poolUnits[2 * entry + 4 + from + i];
      text += String.fromCharCode.apply(null, units);
    }
    return text;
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

  #add(slot: number, hash: number, length: number): number {
    const id = this.size;
    const entry = this.#used;
    this.#entries.push(entry);
    const pairs = (length + 1) >>> 1;
    this.#used += 2 + pairs;
    if (this.#used > this.#pool.length) {
      this.#pool = withRoom(this.#pool, this.#used);
      this.#poolUnits = new Uint16Array(this.#pool.buffer);
    }
    const pool = this.#pool;
    pool[entry] = id;
    pool[entry + 1] = length;
    for (let i = 0; i < pairs; i++) pool[entry + 2 + i] = this.#pairs[i];
    this.#slots[slot] = hash;
    this.#slots[slot + 1] = entry;
    if (4 * this.size > this.#slots.length) this.#grow();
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
