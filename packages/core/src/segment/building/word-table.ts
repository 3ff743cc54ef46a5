// It also runs in a worker thread, so after changing it, run scripts/build-workers.js.

/** A slot is the first twelve bytes of a word, and its number plus 1. */
const SLOT = 4;
const LONGEST_PACKED = 12;
/** Sets the bit that small letters and digits have, and capitals lack. */
const LOWER = 0x20202020;
/** Edges are found for this many bytes at a time, so that they stay in the processor's cache. */
const STRETCH = 4096;

/** Bytes that a text must have after its end, so that its last word can be read in whole 32-bit numbers. */
export const TEXT_PADDING = 16;

/** A text's words as numbers. */
export interface NumberedWords {
  readonly numbers: Int32Array<ArrayBuffer>;
  /** The words that the table had not met before, in the order of their numbers. */
  readonly newWords: readonly string[];
}

/** Numbers the words of simple texts from 0, by their bytes. A lookup reads one line of memory. */
export class WordTable {
  readonly #seed: number;
  readonly #inWord = Uint8Array.from({ length: 128 }, (_, code) => Number(/[a-z\d]/i.test(String.fromCharCode(code))));
  /** By a word's length, three masks that keep its bytes. */
  readonly #masks = Int32Array.from({ length: 3 * (LONGEST_PACKED + 1) }, (_, i) => {
    const kept = Math.floor(i / 3) - 4 * (i % 3);
    return kept >= 4 ? -1 : kept <= 0 ? 0 : (1 << (8 * kept)) - 1;
  });
  readonly #edges = new Int32Array(STRETCH + 2);
  readonly #long = new Map<string, number>();
  /** At most half are in use. */
  #slots = new Int32Array(SLOT * 1024);
  #size = 0;

  /** With a random seed, no text can be prepared whose words all collide. */
  constructor(seed: number) {
    this.#seed = seed;
  }

  /** `text` has `count` words, and ends with a byte that is in none and then `TEXT_PADDING` more. */
  number(text: Buffer, count: number): NumberedWords {
    const view = new DataView(text.buffer, text.byteOffset, text.length);
    const numbers = new Int32Array(count);
    const newWords: string[] = [];
    const edges = this.#edges;
    for (let from = 0, done = 0, open = 0, end = text.length - TEXT_PADDING; from < end; from += STRETCH) {
      const found = this.#findEdges(text, from, Math.min(end, from + STRETCH), open);
      const words = found >>> 1;
      this.#lookUp(view, words, numbers, done);
      for (let i = 0; i < words; i++, done++) {
        if (numbers[done] < 0) numbers[done] = this.#slowly(text, view, edges[2 * i], edges[2 * i + 1], newWords);
      }
      // A word that runs on into the next stretch keeps its start.
      open = found & 1;
      edges[0] = edges[2 * words];
    }
    return { numbers, newWords };
  }

  /** Lists where words start and end. They end unpredictably, so it is much faster for having no branch. */
  #findEdges(text: Uint8Array, from: number, to: number, inside: number): number {
    const [inWord, edges] = [this.#inWord, this.#edges];
    let count = inside;
    for (let at = from; at < to; at++) {
      const now = inWord[text[at]];
      edges[count] = at;
      count += now ^ inside;
      inside = now;
    }
    return count;
  }

  /**
   * Gives each word the number in the first slot that it would choose, or -1 if that is not its own. With no branch on
   * what it reads, the processor fetches the slots of many words at once.
   */
  #lookUp(view: DataView, words: number, numbers: Int32Array, at: number): void {
    const [slots, edges, masks, seed] = [this.#slots, this.#edges, this.#masks, this.#seed];
    const mask = slots.length - 1;
    for (let word = 0; word < words; word++) {
      const start = edges[2 * word];
      const whole = edges[2 * word + 1] - start;
      const length = Math.min(whole, LONGEST_PACKED);
      const first = (view.getInt32(start, true) | LOWER) & masks[3 * length];
      const second = (view.getInt32(start + 4, true) | LOWER) & masks[3 * length + 1];
      const third = (view.getInt32(start + 8, true) | LOWER) & masks[3 * length + 2];
      const slot = (hashOf(seed, first, second, third) << 2) & mask;
      const unlike = (slots[slot] ^ first) | (slots[slot + 1] ^ second) | (slots[slot + 2] ^ third) | (whole ^ length);
      numbers[at + word] = (slots[slot + 3] - 1) | ((unlike | (0 - unlike)) >> 31);
    }
  }

  /** The number of a word that is long, new, or not in the first slot that it would choose. */
  #slowly(text: Buffer, view: DataView, start: number, end: number, newWords: string[]): number {
    const length = end - start;
    if (length > LONGEST_PACKED) {
      const word = text.toString('latin1', start, end).toLowerCase();
      const known = this.#long.get(word);
      if (known !== undefined) return known;
      newWords.push(word);
      this.#long.set(word, this.#size);
      return this.#size++;
    }
    const first = (view.getInt32(start, true) | LOWER) & this.#masks[3 * length];
    const second = (view.getInt32(start + 4, true) | LOWER) & this.#masks[3 * length + 1];
    const third = (view.getInt32(start + 8, true) | LOWER) & this.#masks[3 * length + 2];
    const slots = this.#slots;
    const slot = this.#slotOf(first, second, third);
    if (slots[slot + 3] !== 0) return slots[slot + 3] - 1;
    newWords.push(text.toString('latin1', start, end).toLowerCase());
    slots[slot] = first;
    slots[slot + 1] = second;
    slots[slot + 2] = third;
    slots[slot + 3] = ++this.#size;
    if (2 * SLOT * this.#size > slots.length) this.#grow();
    return this.#size - 1;
  }

  /** The slot that holds a word, or the empty one where it belongs. */
  #slotOf(first: number, second: number, third: number): number {
    const slots = this.#slots;
    const mask = slots.length - 1;
    for (let slot = (hashOf(this.#seed, first, second, third) << 2) & mask; ; slot = (slot + SLOT) & mask) {
      if (slots[slot + 3] === 0) return slot;
      if (slots[slot] === first && slots[slot + 1] === second && slots[slot + 2] === third) return slot;
    }
  }

  #grow(): void {
    const old = this.#slots;
    const slots = (this.#slots = new Int32Array(2 * old.length));
    for (let from = 0; from < old.length; from += SLOT) {
      if (old[from + 3] === 0) continue;
      const slot = this.#slotOf(old[from], old[from + 1], old[from + 2]);
      for (let i = 0; i < SLOT; i++) slots[slot + i] = old[from + i];
    }
  }
}

function hashOf(seed: number, first: number, second: number, third: number): number {
  let hash = Math.imul(first ^ seed, 0x9e3779b1);
  hash = Math.imul(hash ^ (hash >>> 15) ^ second, 0x85ebca6b);
  hash = Math.imul(hash ^ (hash >>> 13) ^ third, 0xc2b2ae35);
  return hash ^ (hash >>> 16);
}
