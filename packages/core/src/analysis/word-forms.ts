import { BoundedCache } from './bounded-cache.js';
import { isStemmable } from './characters.js';
import { foldWord, lowerWord } from './fold.js';
import { stemWord, type Stemmer } from './stem.js';

/** What follows an apostrophe in English without being a word. */
const CLITIC = /^(?:s|t|d|m|ll|re|ve)$/;
const JOINER = /[\p{Pc}&\u00b7\u2027]+/u;
const THOUSANDS = /^\d{1,3}(?:,\d{3})+(?:\.\d+)?$/;

function apostropheParts(word: string): string[] {
  // Nobody looks for "don't" as "don", but many type "dont".
  if (word.endsWith("n't")) return [word.replaceAll("'", '')];
  const [first, ...rest] = word.split("'");
  const pieces = rest.filter((piece) => !CLITIC.test(piece));
  // One letter before a word is an article, as in l'écran.
  if (first.length > 1 || pieces.length === 0) pieces.unshift(first);
  return word.startsWith("o'") ? [...pieces, word.replaceAll("'", '')] : pieces;
}

/** The next smaller pieces of a word, by the loosest join that it has. */
function split(word: string): string[] {
  if (JOINER.test(word)) return word.split(JOINER);
  if (word.includes("'")) return apostropheParts(word);
  // A lone letter is another name than it is with its suffix: C is not C++.
  if (/[+#]$/.test(word)) return /^\p{L}[+#]+$/u.test(word) ? [] : [word.replace(/[+#]+$/, '')];
  if (THOUSANDS.test(word)) return [word.replaceAll(',', '')];
  if (/[,;]/.test(word)) return word.split(/[,;]/);
  // python3.11 is a python3, but 3.11 is not a 3.
  return word.includes('.') && isStemmable(word) ? [word.slice(0, word.indexOf('.'))] : [];
}

/** The words inside a word, in lower case with their accents: `écran` in `l'écran`, `max` and `size` in `max_size`. */
export function wordParts(written: string): string[] {
  const parts = new Set<string>();
  const visit = (word: string): void => {
    for (const part of split(word)) {
      if (part === '' || parts.has(part)) continue;
      parts.add(part);
      visit(part);
    }
  };
  visit(lowerWord(written));
  return [...parts];
}

/** @internal Everything that one written word is found by. All are folded, and neither list has repeats. */
export interface Forms {
  /** The word itself, then its parts. */
  readonly words: readonly string[];
  /** Empty without a stemmer. A word that cannot be stemmed stands for itself. */
  readonly stems: readonly string[];
}

/**
 * @internal
 * Gives the forms of words. A word with accents has the stems of both its spellings: Snowball needs the accents to see
 * that `información` and `informaciones` are one word, and someone who types `informacion` must find the first too.
 */
export class WordForms {
  readonly #cache: BoundedCache<Forms>;

  constructor(stemmer: Stemmer | undefined) {
    this.#cache = new BoundedCache(16_384, (written) => {
      const words = new Set<string>();
      const stems = new Set<string>();
      for (const form of [written, ...wordParts(written)]) {
        const word = foldWord(form);
        if (word === '') continue;
        words.add(word);
        if (stemmer && isStemmable(word)) stems.add(stemWord(stemmer, form)).add(stemWord(stemmer, word));
        else if (stemmer) stems.add(word);
      }
      return { words: [...words], stems: [...stems] };
    });
  }

  of(written: string): Forms {
    return this.#cache.get(written);
  }
}
