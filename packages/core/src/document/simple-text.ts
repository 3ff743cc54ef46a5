// Most text is simple: ASCII, with words that are no more than runs of letters or of digits. Such a text is indexed
// from its bytes, so no string is made for a word that the batch has met before.
import type { WordRun } from './document.js';

/** A longer text takes the usual way, so that the bytes of one need little room. */
const LONGEST = 1 << 18;

const BETWEEN = 0;
/** After punctuation that would join the words on either side of it. */
const AFTER_JOINER = 1;
const REFUSED = 2;
/** In the states from here on, a word is being read. */
const SMALL = 4;
const FIRST_CAPITAL = 5;
const CAPITALS = 6;
const DIGITS = 7;

function nextState(state: number, character: string): number {
  if (state === REFUSED) return REFUSED;
  if (/[a-z]/.test(character)) return state === BETWEEN || state === SMALL || state === FIRST_CAPITAL ? SMALL : REFUSED;
  if (/\d/.test(character)) return state === BETWEEN || state === DIGITS ? DIGITS : REFUSED;
  if (/[A-Z]/.test(character)) {
    if (state === BETWEEN) return FIRST_CAPITAL;
    return state === FIRST_CAPITAL || state === CAPITALS ? CAPITALS : REFUSED;
  }
  if (/['.,;]/.test(character)) return state >= SMALL ? AFTER_JOINER : BETWEEN;
  return /[-\t\n\r !"()*/:<=>?[\]{|}]/.test(character) ? BETWEEN : REFUSED;
}

/** By state and byte. */
let transitions: Uint8Array | undefined;
let scratch = Buffer.alloc(0);

/**
 * The number of words in a simple text, or -1 for any other. Under every version of the word rules, its words are its
 * runs of letters and digits in lower case, and none has parts or pieces.
 */
export function countSimpleWords(text: string): number {
  if (text.length > LONGEST || Buffer.byteLength(text) !== text.length) return -1;
  const table = (transitions ??= Uint8Array.from({ length: 8 * 128 }, (_, i) =>
    nextState(i >>> 7, String.fromCharCode(i & 127)),
  ));
  if (scratch.length < text.length) scratch = Buffer.alloc(2 * text.length);
  const bytes = scratch;
  bytes.write(text, 'latin1');
  let state = BETWEEN;
  let words = 0;
  for (let at = 0, { length } = text; at < length; at++) {
    const next = table[(state << 7) | bytes[at]];
    words += (next & ~state) >>> 2;
    state = next;
  }
  return state === REFUSED ? -1 : words;
}

/** How the words of simple texts become terms. Make one for a field and keep it, since a batch remembers by it. */
export interface SimpleTerms {
  readonly prefix: string;
  /** Whether the words have the positions 1, 2, 3 and so on. */
  readonly hasPositions: boolean;
  /** Gives what is indexed for a word, such as its stem. It must not throw, or give an empty string. */
  readonly form?: ((word: string) => string) | undefined;
}

/** The words of a simple text. They are cut only for a caller that asks for them. */
export class SimpleTextRun implements WordRun {
  readonly terms: SimpleTerms;
  readonly text: string;
  /** What `countSimpleWords` gave. */
  readonly count: number;
  readonly wdf = 1;

  constructor(terms: SimpleTerms, text: string, count: number) {
    this.terms = terms;
    this.text = text;
    this.count = count;
  }

  get prefix(): string {
    return this.terms.prefix;
  }

  get words(): string[] {
    const words = this.text.toLowerCase().match(/[a-z\d]+/g) ?? [];
    const { form } = this.terms;
    return form ? words.map((word) => form(word)) : words;
  }

  get positions(): number[] | undefined {
    return this.terms.hasPositions ? Array.from({ length: this.count }, (_, i) => i + 1) : undefined;
  }
}

/** How many words a run has. */
export function wordCount(run: WordRun): number {
  return run instanceof SimpleTextRun ? run.count : run.words.length;
}
