import { detach } from './bounded-cache.js';
import { PICTOGRAPH, UNSPACED } from './character-classes.js';
import { after, classesOf, NEWEST_WORD_RULES, type ClassAt, type WordRules } from './characters.js';
import { foldWord } from './fold.js';
import { clusterEnd, WordEnds } from './word-end.js';

/** ASCII letters and digits only. */
const PLAIN_WORD = 0;
/** Has accents, other scripts or punctuation inside. */
const COMPLEX_WORD = 1;
/** One character of an unspaced script, or an emoji. */
const UNSPACED_WORD = 2;

const SPACE = 32;
const INITIAL_CAPACITY = 1024;
const MAX_IDLE_CAPACITY = 1 << 16;

const asciiTable = (pattern: RegExp): Uint8Array =>
  Uint8Array.from({ length: 128 }, (_, code) => Number(pattern.test(String.fromCharCode(code))));

const ALPHANUMERIC = asciiTable(/[a-z0-9]/i);
/** The ASCII punctuation that can be part of a word. */
const MAY_JOIN = asciiTable(/[_'&+#.,;]/);
/** The punctuation that can be the last character of a word. */
const MAY_END = asciiTable(/[_+#]/);
/** An underscore, or anything past ASCII: the characters beside letters and digits that can start a word. */
const NOT_SIMPLE = /[^\0-\x5e\x60-\x7f]/;

/**
 * Writes where each run of letters and digits starts and ends, in turn, and returns the number of runs. Words end
 * unpredictably, so this is much faster for having no branch on the characters.
 */
function findRuns(text: string, edges: Int32Array): number {
  let found = 0;
  let inside = 0;
  for (let at = 0; at < text.length; at++) {
    const now = ALPHANUMERIC[text.charCodeAt(at) & 127];
    edges[found] = at;
    found += now ^ inside;
    inside = now;
  }
  edges[found] = text.length;
  return (found + inside) >> 1;
}

/** Says how a text is cut into words. */
export interface TokenizeOptions {
  /** Whether scripts without spaces are cut into characters. If not, a whole run is one word. Default `true`. */
  readonly nGrams?: boolean;
  /** The version of the word rules. Default 2, the newest. */
  readonly wordRules?: WordRules;
}

/** Finds the words of a text without making strings of them. The results last until the next `scan`. */
export class WordScanner {
  count = 0;
  starts = new Int32Array(INITIAL_CAPACITY);
  ends = new Int32Array(INITIAL_CAPACITY);
  kinds = new Uint8Array(INITIAL_CAPACITY);
  #edges = new Int32Array(INITIAL_CAPACITY + 1);
  #text = '';
  #lower: string | undefined;
  #simple = true;
  #plain = true;
  readonly #nGrams: boolean;
  readonly #classAt: ClassAt;
  readonly #wordEnds: WordEnds;

  constructor({ nGrams = true, wordRules = NEWEST_WORD_RULES }: TokenizeOptions = {}) {
    this.#classAt = classesOf(wordRules);
    this.#nGrams = nGrams;
    this.#wordEnds = new WordEnds({ nGrams, classAt: this.#classAt });
  }

  /** Whether every word of the text is plain. */
  get allPlain(): boolean {
    return this.#plain;
  }

  scan(text: string): this {
    const length = text.length;
    // No text has more words than characters, so the loops need no check for room.
    const capacity = this.starts.length;
    if (length > capacity || (capacity > MAX_IDLE_CAPACITY && length < capacity >> 4)) this.#resize(length);
    this.#text = text;
    this.#plain = true;
    this.#lower = undefined;
    this.#simple = !NOT_SIMPLE.test(text);
    this.count = this.#simple ? this.#scanSimple(text) : this.#scanAny(text);
    return this;
  }

  /** A word as the text has it. */
  written(index: number): string {
    return this.#text.slice(this.starts[index], this.ends[index]);
  }

  /** A word in its folded form. */
  word(index: number): string {
    if (this.kinds[index] !== PLAIN_WORD) return foldWord(this.written(index));
    // Outside ASCII, lowering a whole text can change its offsets.
    if (!this.#simple) return detach(this.written(index).toLowerCase());
    return detach((this.#lower ??= this.#text.toLowerCase()).slice(this.starts[index], this.ends[index]));
  }

  /** Every word, folded. */
  words(): string[] {
    const words = new Array<string>(this.count);
    for (let i = 0; i < words.length; i++) words[i] = this.word(i);
    return words;
  }

  /** Whether a word is ASCII letters and digits only, so that it has no joiners and no accents to lose. */
  isPlain(index: number): boolean {
    return this.kinds[index] === PLAIN_WORD;
  }

  /** Whether a plain word has a capital after a small letter or before two, or has both letters and digits. */
  mayHavePieces(index: number): boolean {
    const text = this.#text;
    const start = this.starts[index];
    const end = this.ends[index];
    const first = text.charCodeAt(start);
    // Small letters have both of the bits 0x60, capitals only 0x40, and digits only 0x20.
    let all = first < 0x40 ? first : 0x60;
    let any = first < 0x40 ? first : 0;
    for (let at = start + 1; at < end; at++) {
      const code = text.charCodeAt(at);
      all &= code;
      any |= code;
    }
    if ((all & 0x60) === 0x60 || this.kinds[index] !== PLAIN_WORD) return false;
    if (first < 0x40) return (any & 0x40) !== 0;
    return (any & 0x20) !== 0 || first >= 0x60;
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

  /** Every word here starts where a run of letters and digits does, and nearly all end with it. */
  #scanSimple(text: string): number {
    const { starts, ends, kinds } = this;
    const edges = this.#edges;
    const runs = findRuns(text, edges);
    let count = 0;
    for (let run = 0, end = 0; run < runs; run++) {
      const start = edges[2 * run];
      if (start < end) continue;
      const runEnd = (end = edges[2 * run + 1]);
      const next = end < text.length ? text.charCodeAt(end) : SPACE;
      if (MAY_JOIN[next] !== 0 && (MAY_END[next] !== 0 || (run + 1 < runs && edges[2 * run + 2] === end + 1))) {
        end = this.#wordEnds.find(text, start);
        if (end !== runEnd) this.#plain = false;
      }
      starts[count] = start;
      ends[count] = end;
      kinds[count++] = end === runEnd ? PLAIN_WORD : COMPLEX_WORD;
    }
    return count;
  }

  #scanAny(text: string): number {
    const { starts, ends, kinds } = this;
    const length = text.length;
    let count = 0;
    for (let at = 0; at < length;) {
      const start = at;
      let code = text.charCodeAt(at);
      while (code < 128 && ALPHANUMERIC[code] !== 0) code = ++at < length ? text.charCodeAt(at) : SPACE;
      let kind = PLAIN_WORD;
      if (code >= 128 || MAY_JOIN[code] !== 0) {
        const first = this.#classAt(text, start);
        if (first > UNSPACED) {
          at = after(text, start);
          continue;
        }
        const alone = first === PICTOGRAPH || (first === UNSPACED && this.#nGrams);
        const end = alone ? clusterEnd(text, start, this.#classAt) : this.#wordEnds.find(text, start);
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
      kinds[count++] = kind;
      if (code === SPACE) at++;
    }
    return count;
  }

  #resize(length: number): void {
    const capacity = Math.max(INITIAL_CAPACITY, length + (length >> 1));
    this.starts = new Int32Array(capacity);
    this.ends = new Int32Array(capacity);
    this.kinds = new Uint8Array(capacity);
    this.#edges = new Int32Array(capacity + 1);
  }
}
