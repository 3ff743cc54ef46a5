import { randomInt } from 'node:crypto';
import type { IntList } from '../../codec/int-list.js';
import { bytesOf, type SimpleTerms } from '../../document/simple-text.js';
import type { StringTable } from './string-table.js';

/** A slot is the first twelve bytes of a word, and its term's id plus 1. */
const SLOT = 4;
const LONGEST_PACKED = 12;
/** Sets the bit that small letters and digits have, and capitals lack. */
const LOWER = 0x20202020;
/** By a word's length, three masks that keep its bytes. */
const MASKS = Int32Array.from({ length: 3 * (LONGEST_PACKED + 1) }, (_, i) => {
  const kept = Math.floor(i / 3) - 4 * (i % 3);
  return kept >= 4 ? -1 : kept <= 0 ? 0 : (1 << (8 * kept)) - 1;
});
const IN_WORD = Uint8Array.from({ length: 128 }, (_, code) => Number(/[a-z\d]/i.test(String.fromCharCode(code))));
/** Differs between processes, so that no text can be prepared whose words all collide. */
const SEED = randomInt(2 ** 30);

let edges = new Int32Array(0);
let view: DataView = new DataView(new ArrayBuffer(0));

/** Writes where each word starts and ends. Words end unpredictably, so it is much faster for having no branch. */
function findEdges(bytes: Uint8Array, length: number, found: Int32Array): number {
  const inWord = IN_WORD;
  let count = 0;
  let inside = 0;
  for (let at = 0; at < length; at++) {
    const now = inWord[bytes[at]];
    found[count] = at;
    count += now ^ inside;
    inside = now;
  }
  found[count] = length;
  return count + inside;
}

function hashOf(first: number, second: number, third: number): number {
  let hash = Math.imul(first ^ SEED, 0x9e3779b1);
  hash = Math.imul(hash ^ (hash >>> 15) ^ second, 0x85ebca6b);
  hash = Math.imul(hash ^ (hash >>> 13) ^ third, 0xc2b2ae35);
  return hash ^ (hash >>> 16);
}

/** Finds the term of each word of simple texts by the word's bytes. A lookup reads one line of memory. */
export class SimpleWords {
  readonly #how: SimpleTerms;
  readonly #terms: StringTable;
  /** At most half are in use. */
  #slots = new Int32Array(SLOT * 64);
  #size = 0;

  constructor(how: SimpleTerms, terms: StringTable) {
    this.#how = how;
    this.#terms = terms;
  }

  get bytes(): number {
    return this.#slots.byteLength;
  }

  /** Appends the id of each word's term to a list. New terms are added. */
  intern(text: string, out: IntList): void {
    const bytes = bytesOf(text);
    if (edges.length !== bytes.length) {
      view = new DataView(bytes.buffer);
      edges = new Int32Array(bytes.length);
    }
    const found = edges;
    const count = findEdges(bytes, text.length, found) >>> 1;
    const ids = out.reserve(count);
    const at = out.length;
    lookUp(this.#slots, view, found, count, ids, at);
    for (let word = 0; word < count; word++) {
      if (ids[at + word] < 0) ids[at + word] = this.#slowly(bytes, found[2 * word], found[2 * word + 1]);
    }
    out.length += count;
  }

  /** The term of a word that is long, new, or not in the first slot that it would choose. */
  #slowly(bytes: Buffer, start: number, end: number): number {
    const length = end - start;
    if (length > LONGEST_PACKED) return this.#termOf(bytes, start, end);
    const slots = this.#slots;
    const first = packed(view, start, length, 0);
    const second = packed(view, start, length, 1);
    const third = packed(view, start, length, 2);
    const slot = slotOf(slots, first, second, third);
    if (slots[slot + 3] !== 0) return slots[slot + 3] - 1;
    const id = this.#termOf(bytes, start, end);
    slots[slot] = first;
    slots[slot + 1] = second;
    slots[slot + 2] = third;
    slots[slot + 3] = id + 1;
    if (2 * SLOT * ++this.#size > slots.length) this.#slots = grown(slots);
    return id;
  }

  #termOf(bytes: Buffer, start: number, end: number): number {
    const { prefix, form } = this.#how;
    const word = bytes.toString('latin1', start, end).toLowerCase();
    return this.#terms.add(prefix, form ? form(word) : word);
  }
}

/** Four of a word's first twelve bytes, in lower case, with 0 for those past its end. */
function packed(text: DataView, start: number, length: number, part: number): number {
  return (text.getInt32(start + 4 * part, true) | LOWER) & MASKS[3 * length + part];
}

/**
 * Gives each word the id in the first slot that it would choose, or -1 if that is not its own. With no branch on what
 * it reads, the processor fetches the slots of many words at once.
 */
function lookUp(
  slots: Int32Array,
  text: DataView,
  found: Int32Array,
  count: number,
  ids: Int32Array,
  at: number,
): void {
  const mask = slots.length - 1;
  for (let word = 0; word < count; word++) {
    const start = found[2 * word];
    const whole = found[2 * word + 1] - start;
    const length = Math.min(whole, LONGEST_PACKED);
    const first = packed(text, start, length, 0);
    const second = packed(text, start, length, 1);
    const third = packed(text, start, length, 2);
    const slot = (hashOf(first, second, third) << 2) & mask;
    const difference =
      (slots[slot] ^ first) | (slots[slot + 1] ^ second) | (slots[slot + 2] ^ third) | (whole ^ length);
    ids[at + word] = (slots[slot + 3] - 1) | ((difference | (0 - difference)) >> 31);
  }
}

/** The slot that holds a word, or the empty one where it belongs. */
function slotOf(slots: Int32Array, first: number, second: number, third: number): number {
  const mask = slots.length - 1;
  let slot = (hashOf(first, second, third) << 2) & mask;
  while (
    ((slots[slot] ^ first) | (slots[slot + 1] ^ second) | (slots[slot + 2] ^ third)) !== 0 &&
    slots[slot + 3] !== 0
  ) {
    slot = (slot + SLOT) & mask;
  }
  return slot;
}

function grown(old: Int32Array): Int32Array<ArrayBuffer> {
  const slots = new Int32Array(2 * old.length);
  for (let from = 0; from < old.length; from += SLOT) {
    if (old[from + 3] === 0) continue;
    const slot = slotOf(slots, old[from], old[from + 1], old[from + 2]);
    for (let i = 0; i < SLOT; i++) slots[slot + i] = old[from + i];
  }
  return slots;
}
