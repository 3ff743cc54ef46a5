import { after, classAt, CONNECTOR, DIGIT, DIGIT_INFIX, INFIX, LETTER, MARK, SUFFIX, UNSPACED } from './characters.js';

const DOT = 46;
const PLUS = 43;
const MAX_SUFFIX = 3;

function isHalfFlag(text: string, offset: number): boolean {
  const codePoint = text.codePointAt(offset) ?? 0;
  return codePoint >= 0x1f1e6 && codePoint <= 0x1f1ff;
}

/** The end of the character at `start` with the marks that belong to it. A flag is two characters. */
export function clusterEnd(text: string, start: number): number {
  let end = after(text, start);
  if (isHalfFlag(text, start) && isHalfFlag(text, end)) end = after(text, end);
  while (classAt(text, end) === MARK) end = after(text, end);
  return end;
}

/** Finds where words end. The rules are Xapian's, but for the two that docs/text.md lists. */
export class WordEnds {
  readonly #unspacedJoins: boolean;

  /** Without n-grams, the letters of unspaced scripts are letters like any other. */
  constructor({ nGrams }: { readonly nGrams: boolean }) {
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
    if (classAt(text, start) !== LETTER) return undefined;
    const first = clusterEnd(text, start);
    let end = first;
    for (let letters = 1; text.charCodeAt(end) === DOT && classAt(text, end + 1) === LETTER; letters++) {
      // The limit keeps a long dotted run from being walked again for each of its letters.
      if (letters > 32) return undefined;
      end = clusterEnd(text, end + 1);
    }
    return end > first && !this.#joins(classAt(text, end)) ? end : undefined;
  }

  #bodyEnd(text: string, start: number): number {
    let previous = classAt(text, start);
    let end = after(text, start);
    for (;;) {
      const kind = classAt(text, end);
      if (this.#joins(kind)) previous = kind;
      else if (kind === INFIX) {
        const next = classAt(text, end + 1);
        if (!this.#joins(next) || (previous === DIGIT && next === DIGIT)) return end;
      } else if (kind === DIGIT_INFIX) {
        if (previous !== DIGIT || classAt(text, end + 1) !== DIGIT) return end;
      } else if (kind !== MARK) return end;
      end = after(text, end);
    }
  }

  #suffixEnd(text: string, body: number): number {
    let end = body;
    while (classAt(text, end) === SUFFIX) if (++end - body > MAX_SUFFIX) return body;
    if (end === body) return body;
    const next = classAt(text, end);
    // `fish+chips` is two words, but `C++17` is a version of C++.
    const versioned = next === DIGIT && end - body === 2 && text.charCodeAt(body) === PLUS && text[body + 1] === '+';
    return versioned || !this.#joins(next) ? end : body;
  }
}
