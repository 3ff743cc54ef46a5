import { BoundedCache } from './bounded-cache.js';
import { isStemmable } from './characters.js';
import { foldWord, isOneLetter, lowerWord } from './fold.js';
import { innerWords, spelledOut } from './inner-words.js';
import { Stem, stemWord, type Stemmer } from './stem.js';

/** What follows an apostrophe in English without being a word. */
const CLITIC = /^(?:s|t|d|m|ll|re|ve)$/;
const JOINER = /[_\u203f\u2040\u2054\ufe33\ufe34\ufe4d-\ufe4f\uff3f&\u00b7\u2027]+/;
const THOUSANDS = /^\d{1,3}(?:,\d{3})+(?:\.\d+)?$/;

/** Languages in which `ä`, `ö` and `ü` are everywhere, and nobody writes `ae`, `oe` or `ue` for them. */
const NEVER_SPELLED_OUT = ['finnish', 'hungarian', 'turkish'];

const NO_STEMMER = {};
const shared = new WeakMap<object, WordForms>();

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
  if (/[+#]$/.test(word)) return [word.replace(/[+#]+$/, '')].filter((name) => !isOneLetter(name));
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

/** Everything that one written word is found by. All are folded, and no list has repeats. */
export interface Forms {
  /** The word itself, then its parts. */
  readonly words: readonly string[];
  /** Empty without a stemmer. A word that cannot be stemmed stands for itself. */
  readonly stems: readonly string[];
  /** What only typed text finds it by, and the stems of those: `user` for `getUserName`, `mueller` for `Müller`. */
  readonly extras: readonly string[];
}

/**
 * Gives the forms of words. A word with accents has the stems of both its spellings: Snowball needs the accents to see
 * that `información` and `informaciones` are one word, and someone who types `informacion` must find the first too.
 */
export class WordForms {
  readonly #cache: BoundedCache<Forms>;

  /** The forms under a stemmer, which all who use that stemmer share. */
  static under(stemmer: Stemmer | undefined): WordForms {
    const key = stemmer instanceof Stem ? stemmer.algorithm : (stemmer ?? NO_STEMMER);
    const forms = shared.get(key) ?? new WordForms(stemmer);
    shared.set(key, forms);
    return forms;
  }

  private constructor(stemmer: Stemmer | undefined) {
    const spellsOut = !(stemmer instanceof Stem && NEVER_SPELLED_OUT.includes(stemmer.language));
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
      const extras = new Set<string>();
      for (const form of [...innerWords(written), ...(spellsOut ? spelledOut(written) : [])]) {
        const word = foldWord(form);
        if (word === '' || words.has(word)) continue;
        extras.add(word);
        const stem = stemmer && isStemmable(word) ? stemWord(stemmer, form) : word;
        if (!stems.has(stem)) extras.add(stem);
      }
      return { words: [...words], stems: [...stems], extras: [...extras] };
    });
  }

  of(written: string): Forms {
    return this.#cache.get(written);
  }
}
