import { foldWord, type Value } from 'xapling/core';

const PLAIN = /^[ -~]*$/;
const WORDS = /[\p{L}\p{N}\p{M}]+[+#]*/gu;
const CHARACTERS = /\P{M}\p{M}*|\p{M}+/gu;
const ENDS_IN_WORD = /[\p{L}\p{N}\p{M}]$/u;
const UNSPACED = String.raw`[\p{scx=Han}\p{scx=Hira}\p{scx=Kana}\p{scx=Hang}\p{sc=Thai}\p{sc=Lao}\p{sc=Khmr}\p{sc=Mymr}]`;
const ENDS_UNSPACED = new RegExp(`${UNSPACED}$`, 'u');
const STARTS_ANYWHERE = new RegExp(String.raw`^(?:${UNSPACED}|[^\p{L}\p{N}])`, 'u');

/** Every value is folded at each keystroke, so plain ones take a shorter way that gives the same letters. */
function fold(text: string): string {
  return PLAIN.test(text) ? text.toLowerCase() : foldWord(text);
}

/** Where `start` begins a word of `text`, or -1. In a script without spaces, a word may begin anywhere. */
function findWordStart(text: string, start: string, from = 0): number {
  for (let at = text.indexOf(start, from); at >= 0; at = text.indexOf(start, at + 1)) {
    const before = text.slice(Math.max(0, at - 2), at);
    if (!ENDS_IN_WORD.test(before) || ENDS_UNSPACED.test(before) || STARTS_ANYWHERE.test(start)) return at;
  }
  return -1;
}

/**
 * Finds a facet's values from what someone is typing. Each typed word must begin a word of the value, in any order,
 * whatever the case and accents. Blank text finds every value.
 *
 * @example
 * const search = new ValueSearch('zol em');
 * listValues(spy, { accept: (value) => search.matches(value) }); // [{ value: 'Émile Zola', ... }]
 */
export class ValueSearch {
  readonly #starts: readonly string[];

  constructor(text: string) {
    const folded = fold(text).trim();
    // Text without a word, such as "&", is looked for as it is.
    this.#starts = [...new Set(folded.match(WORDS) ?? (folded === '' ? [] : [folded]))];
  }

  /** Whether the value is one of those sought. */
  matches(value: Value): boolean {
    const folded = fold(String(value));
    return this.#starts.every((start) => findWordStart(folded, start) >= 0);
  }

  /** The value as written, cut into the parts that were typed and the rest. Nothing is escaped. */
  parts(value: Value): { text: string; match: boolean }[] {
    const characters = String(value).match(CHARACTERS) ?? [];
    const foldedCharacters = characters.map((character) => fold(character));
    const folded = foldedCharacters.join('');
    const typed = new Uint8Array(folded.length);
    for (const start of this.#starts) {
      for (let at = findWordStart(folded, start); at >= 0; at = findWordStart(folded, start, at + 1)) {
        typed.fill(1, at, at + start.length);
      }
    }

    const parts: { text: string; match: boolean }[] = [];
    let offset = 0;
    characters.forEach((text, i) => {
      const match = typed[offset] === 1;
      const last = parts.at(-1);
      if (last?.match === match) last.text += text;
      else parts.push({ text, match });
      offset += foldedCharacters[i].length;
    });
    return parts;
  }
}
