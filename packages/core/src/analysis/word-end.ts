import { after, classAt as pinnedClassAt, type ClassAt } from './characters.js';
import { CONNECTOR, DIGIT, DIGIT_INFIX, INFIX, LETTER, MARK, SUFFIX, UNSPACED } from './character-classes.js';

const DOT = 46;
const PLUS = 43;
const MAX_SUFFIX = 3;

function isHalfFlag(text: string, offset: number): boolean {
  const codePoint = text.codePointAt(offset) ?? 0;
  return codePoint >= 0x1f1e6 && codePoint <= 0x1f1ff;
}

/** The end of the character at `start` with the marks that belong to it. A flag is two characters. */
export function clusterEnd(text: string, start: number, classAt = pinnedClassAt): number {
  let end = after(text, start);
  if (isHalfFlag(text, start) && isHalfFlag(text, end)) end = after(text, end);
  while (classAt(text, end) === MARK) end = after(text, end);
  return end;
}

/** Finds where words end. The rules are Xapian's, but for the two that docs/text.md lists. */
export class WordEnds {
  readonly #unspacedJoins: boolean;
  readonly #classAt: ClassAt;

  /** Without n-grams, the letters of unspaced scripts are letters like any other. */
  constructor({ nGrams, classAt = pinnedClassAt }: { readonly nGrams: boolean; readonly classAt?: ClassAt }) {
    this.#classAt = classAt;
    this.#unspacedJoins = !nGrams;
  }

  /** The end of the word that starts at `start`. */
  find(text: string, start: number): number {
    return this.#acronymEnd(text, start) ?? this.#suffixEnd(text, this.#bodyEnd(text, start));
  }

  #joins(kind: number): boolean {
    return kind <= CONNECTOR || (kind === UNSPACED && this.#unspacedJoins);
  }

  /** Two or more single letters with dots between them. */
  #acronymEnd(text: string, start: number): number | undefined {
    if (this.#classAt(text, start) !== LETTER) return undefined;
    const first = clusterEnd(text, start, this.#classAt);
    let end = first;
    for (let letters = 1; text.charCodeAt(end) === DOT && this.#classAt(text, end + 1) === LETTER; letters++) {
      // The limit keeps a long dotted run from being walked again for each of its letters.
      if (letters > 32) return undefined;
      end = clusterEnd(text, end + 1, this.#classAt);
    }
    return end > first && !this.#joins(this.#classAt(text, end)) ? end : undefined;
  }

  #bodyEnd(text: string, start: number): number {
    let previous = this.#classAt(text, start);
    let end = after(text, start);
    for (;;) {
      const kind = this.#classAt(text, end);
      if (this.#joins(kind)) previous = kind;
      else if (kind === INFIX) {
        const next = this.#classAt(text, end + 1);
        if (!this.#joins(next) || (previous === DIGIT && next === DIGIT)) return end;
      } else if (kind === DIGIT_INFIX) {
        if (previous !== DIGIT || this.#classAt(text, end + 1) !== DIGIT) return end;
      } else if (kind !== MARK) return end;
      end = after(text, end);
    }
  }

  #suffixEnd(text: string, body: number): number {
    let end = body;
    while (this.#classAt(text, end) === SUFFIX) if (++end - body > MAX_SUFFIX) return body;
    if (end === body) return body;
    const next = this.#classAt(text, end);
    // `fish+chips` is two words, but `C++17` is a version of C++.
    const versioned = next === DIGIT && end - body === 2 && text.charCodeAt(body) === PLUS && text[body + 1] === '+';
    return versioned || !this.#joins(next) ? end : body;
  }
}
