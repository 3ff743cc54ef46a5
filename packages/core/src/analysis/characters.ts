import { LETTER, SEPARATOR } from './character-classes.js';
import { runtimeClass } from './runtime-classes.js';
import { CLASS_RUNS } from './unicode-tables.js';

/**
 * A version of the rules that turn text into terms. An index keeps the version that it was made with.
 *
 * - 1 asks the runtime which characters are letters, marks and emoji.
 * - 2 has tables of its own, and also indexes the parts of words such as `getUserName` and `256GB`.
 */
export type WordRules = 1 | 2;

/** The word rules of new indexes. */
export const NEWEST_WORD_RULES: WordRules = 2;

/** Gives the class of the character at an offset. The end of the text is a separator. */
export type ClassAt = (text: string, offset: number) => number;

/** Each run of characters of one class, as its first code point times 16 plus the class. */
let runs: number[] | undefined;

function readRuns(): number[] {
  let start = 0;
  return Array.from(CLASS_RUNS.matchAll(/([A-Z])([0-9a-z]+)/g), ([, letter, length]) => {
    const run = start * 16 + letter.charCodeAt(0) - 64;
    start += parseInt(length, 36);
    return run;
  });
}

function pinnedClass(codePoint: number): number {
  runs ??= readRuns();
  let low = 0;
  for (let high = runs.length - 1; low < high;) {
    const middle = (low + high + 1) >> 1;
    if (runs[middle] >> 4 <= codePoint) low = middle;
    else high = middle - 1;
  }
  return runs[low] & 15;
}

function remembering(classOf: (codePoint: number) => number): ClassAt {
  // Filled as characters are met; 0 is "not yet known".
  const classes = new Uint8Array(0x110000);
  return (text, offset) => {
    if (offset >= text.length) return SEPARATOR;
    const codePoint = text.codePointAt(offset) as number;
    return classes[codePoint] || (classes[codePoint] = classOf(codePoint));
  };
}

/** The class of the character at an offset, which is the same on every runtime. */
export const classAt: ClassAt = remembering(pinnedClass);

let runtimeClassAt: ClassAt | undefined;

/** How a version of the word rules classes characters. */
export function classesOf(rules: WordRules): ClassAt {
  return rules === 1 ? (runtimeClassAt ??= remembering(runtimeClass)) : classAt;
}

/** The offset of the character after the one at `offset`. */
export function after(text: string, offset: number): number {
  return offset + ((text.codePointAt(offset) as number) > 0xffff ? 2 : 1);
}

/** Whether a word can have a stem: it starts with a letter of a script that is written with spaces. */
export function isStemmable(word: string): boolean {
  return classAt(word, 0) === LETTER;
}
