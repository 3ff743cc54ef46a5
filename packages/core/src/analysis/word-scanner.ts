import { detach } from './bounded-cache.js';
import { after, classAt, PICTOGRAPH, UNSPACED } from './characters.js';
import { foldWord } from './fold.js';
import { clusterEnd, WordEnds } from './word-end.js';

/** ASCII letters and digits only. */
export const PLAIN_WORD = 0;
/** Has accents, other scripts or punctuation inside. */
export const COMPLEX_WORD = 1;
/** One character of an unspaced script, or an emoji. */
export const UNSPACED_WORD = 2;

const SPACE = 32;
const INITIAL_CAPACITY = 1024;
const MAX_IDLE_CAPACITY = 1 << 16;
const INTERN_BITS = 16;
const MAX_INTERNED_LENGTH = 32;

/** For each ASCII letter and digit, its lower case; 0 for the rest. */
const LOWER = Uint8Array.from({ length: 128 }, (_, code) => {
  const character = String.fromCharCode(code);
  return /[a-z0-9]/i.test(character) ? character.toLowerCase().charCodeAt(0) : 0;
});

/** The ASCII punctuation that can be part of a word. */
const MAY_JOIN = Uint8Array.from({ length: 128 }, (_, code) => Number("_'&+#.,;".includes(String.fromCharCode(code))));

/**
 * Recent plain words by hash. A word that is met again is the same string object, which allocates nothing and already
 * knows its hash in every Map that it goes on to.
 */
const interned = new Array<string>(1 << INTERN_BITS).fill('');

/**
 * @internal
 * Finds the words of a text without making strings of them. The results last until the next `scan`.
 */
export class WordScanner {
  count = 0;
  starts = new Int32Array(INITIAL_CAPACITY);
  ends = new Int32Array(INITIAL_CAPACITY);
  kinds = new Uint8Array(INITIAL_CAPACITY);
  #hashes = new Int32Array(INITIAL_CAPACITY);
  #text = '';
  #plain = true;
  readonly #nGrams: boolean;
  readonly #wordEnds: WordEnds;

  constructor({ nGrams = true }: { readonly nGrams?: boolean } = {}) {
    this.#nGrams = nGrams;
    this.#wordEnds = new WordEnds({ nGrams });
  }

  /** Whether every word of the text is plain. */
  get allPlain(): boolean {
    return this.#plain;
  }

  scan(text: string): this {
    const length = text.length;
    // No text has more words than characters, so the loop needs no check for room.
    const capacity = this.starts.length;
    if (length > capacity || (capacity > MAX_IDLE_CAPACITY && length < capacity >> 4)) this.#resize(length);
    const { starts, ends, kinds } = this;
    const hashes = this.#hashes;
    this.#text = text;
    this.#plain = true;
    let count = 0;
    let at = 0;
    while (at < length) {
      const start = at;
      let code = text.charCodeAt(at);
      let hash = 0;
      while (code < 128 && LOWER[code] !== 0) {
        hash = (Math.imul(hash, 31) + LOWER[code]) | 0;
        code = ++at < length ? text.charCodeAt(at) : SPACE;
      }
      let kind = PLAIN_WORD;
      if (code >= 128 || MAY_JOIN[code] !== 0) {
        const first = classAt(text, start);
        if (first > UNSPACED) {
          at = after(text, start);
          continue;
        }
        const alone = first === PICTOGRAPH || (first === UNSPACED && this.#nGrams);
        const end = alone ? clusterEnd(text, start) : this.#wordEnds.find(text, start);
        if (end !== at) {
          kind = alone ? UNSPACED_WORD : COMPLEX_WORD;
          this.#plain = false;
          at = end;
        }
      } else if (at === start) {
        at++;
        continue;
      }
      starts[count] = start;
      ends[count] = at;
      kinds[count] = kind;
      hashes[count++] = hash;
      if (code === SPACE) at++;
    }
    this.count = count;
    return this;
  }

  /** A word as the text has it. */
  written(index: number): string {
    return this.#text.slice(this.starts[index], this.ends[index]);
  }

  /** A word in its folded form. */
  word(index: number): string {
    if (this.kinds[index] !== PLAIN_WORD) return foldWord(this.written(index));
    const text = this.#text;
    const start = this.starts[index];
    const length = this.ends[index] - start;
    const slot = Math.imul(this.#hashes[index], 0x9e3779b1) >>> (32 - INTERN_BITS);
    const known = interned[slot];
    if (known.length === length) {
      let same = 0;
      // Bit 5 lowers an ASCII letter, and every digit has it already.
      while (same < length && known.charCodeAt(same) === (text.charCodeAt(start + same) | 32)) same++;
      if (same === length) return known;
    }
    const word = detach(text.slice(start, start + length).toLowerCase());
    if (length <= MAX_INTERNED_LENGTH) interned[slot] = word;
    return word;
  }

  /** Every word, folded. */
  words(): string[] {
    const words = new Array<string>(this.count);
    for (let i = 0; i < words.length; i++) words[i] = this.word(i);
    return words;
  }

  /** Whether a word is ASCII letters and digits only, so that it has no parts and no accents to lose. */
  isPlain(index: number): boolean {
    return this.kinds[index] === PLAIN_WORD;
  }

  /** Whether a word is one character of an unspaced script. */
  isUnspaced(index: number): boolean {
    return this.kinds[index] === UNSPACED_WORD;
  }

  /** Whether this word and the next are neighbouring characters of an unspaced script, and so form a bigram. */
  startsBigram(index: number): boolean {
    return (
      index + 1 < this.count &&
      this.kinds[index] === UNSPACED_WORD &&
      this.kinds[index + 1] === UNSPACED_WORD &&
      this.ends[index] === this.starts[index + 1]
    );
  }

  #resize(length: number): void {
    const capacity = Math.max(INITIAL_CAPACITY, length + (length >> 1));
    this.starts = new Int32Array(capacity);
    this.ends = new Int32Array(capacity);
    this.kinds = new Uint8Array(capacity);
    this.#hashes = new Int32Array(capacity);
  }
}
