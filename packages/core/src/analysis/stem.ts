import { createRequire } from 'node:module';
import type * as WasmStemmers from 'multilingual-stemmer';
import { text, withMethod } from '../argument.js';
import { InvalidArgumentError } from '../errors.js';
import { BoundedCache } from './bounded-cache.js';
import { foldWord, lowerWord } from './fold.js';
import { findLanguage, LANGUAGES, type Language } from './languages.js';

/** Reduces the forms of a word to one. Your own is given words in lower case, with their accents. */
export interface Stemmer {
  stem(word: string): string;
}

/** No language has words this long, and stemming them would only cost time. */
const MAX_STEMMED_LENGTH = 64;

const require = createRequire(import.meta.url);
const caches = new Map<Language, BoundedCache<string>>();

function loadSnowball({ name, stemmer }: Language): Stemmer {
  if (stemmer === 'needless') return { stem: (word) => word };
  if (stemmer === 'script')
    return (require('snowball-stemmers') as { newStemmer(name: string): Stemmer }).newStemmer(name);
  // It reads a file from its own folder, so it cannot be bundled.
  const wasm = require(/* turbopackIgnore: true */ 'multilingual-stemmer') as typeof WasmStemmers;
  return new wasm.Stemmer(wasm.Languages[(name[0].toUpperCase() + name.slice(1)) as keyof typeof wasm.Languages]);
}

function cacheFor(language: Language): BoundedCache<string> {
  let snowball: Stemmer | undefined;
  const cache =
    caches.get(language) ??
    new BoundedCache(100_000, (written) => {
      if (written.length > MAX_STEMMED_LENGTH) return foldWord(written);
      snowball ??= loadSnowball(language);
      const lower = lowerWord(written);
      const stem = snowball.stem(lower);
      // Most words are their own stem, and can share one string.
      return stem === written && /^[a-z]*$/.test(stem) ? written : foldStem(stem, lower);
    });
  caches.set(language, cache);
  return cache;
}

/** A term cannot be empty, so a word that is all ending stays whole. */
function foldStem(stem: string, word: string): string {
  return (/^[a-z]*$/.test(stem) ? stem : foldWord(stem)) || foldWord(word);
}

/**
 * A Snowball stemmer. Its code is loaded when the first word is stemmed.
 *
 * @example
 * new Stem('en').stem('Running'); // 'run'
 */
export class Stem implements Stemmer {
  /** The names that the constructor accepts. It also takes two-letter codes, and tags such as `pt-BR`. */
  static readonly languages: readonly string[] = LANGUAGES.filter(({ stemmer }) => stemmer).map(({ name }) => name);

  /** The language's name, such as `english`. */
  readonly language: string;
  /** Whether it leaves every word as it is: true of `none`, and of languages such as Chinese that do not inflect. */
  readonly isNone: boolean;
  readonly #cache: BoundedCache<string>;

  constructor(language: string) {
    const found = findLanguage(language);
    if (!found?.stemmer) {
      throw new InvalidArgumentError(
        `There is no stemmer for the language ${JSON.stringify(language)}. Leave the language out to match words as ` +
          `they are written, or use the name or two-letter code of one of these: ${Stem.languages.join(', ')}.`,
      );
    }
    this.language = found.name;
    this.isNone = found.stemmer === 'needless';
    this.#cache = cacheFor(found);
  }

  /** The folded stem of a word. Give it the word as written, since accents tell some endings apart. */
  stem(word: string): string {
    return this.#cache.get(text('A word', word));
  }

  toString(): string {
    return `Stem(${this.language})`;
  }
}

/** The stemmer that an option gives or names, unless it would change nothing. */
export function stemmerFor(option: Stemmer | string | undefined): Stemmer | undefined {
  const stemmer = typeof option === 'string' ? new Stem(option) : option && withMethod('stemmer', option, 'stem');
  return stemmer instanceof Stem && stemmer.isNone ? undefined : stemmer;
}

/** The folded stem of a word as written, by any stemmer. */
export function stemWord(stemmer: Stemmer, written: string): string {
  if (stemmer instanceof Stem) return stemmer.stem(written);
  const lower = lowerWord(written);
  return foldStem(stemmer.stem(lower), lower);
}
