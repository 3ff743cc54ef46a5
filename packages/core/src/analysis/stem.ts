import { text, withMethod } from '../argument.js';
import { InvalidArgumentError } from '../errors.js';
import { BoundedCache } from './bounded-cache.js';
import { foldWord, lowerWord } from './fold.js';
import { findLanguage, LANGUAGES, type Language } from './languages.js';
import { loadStemmer } from './stemmer-packages.js';

/** Reduces the forms of a word to one. Your own is given words in lower case, with their accents. */
export interface Stemmer {
  stem(word: string): string;
}

/** No language has words this long, and stemming them would only cost time. */
const MAX_STEMMED_LENGTH = 64;

/** A built-in or registered stemmer, with the stems that it has given. */
interface Algorithm {
  readonly name: string;
  readonly isNone: boolean;
  readonly stems: BoundedCache<string>;
}

const builtIn = new Map<Language, Algorithm>();
const registered = new Map<string, Algorithm>();

function algorithmOf(name: string, isNone: boolean, load: () => Stemmer): Algorithm {
  let stemmer: Stemmer | undefined;
  const stems = new BoundedCache(100_000, (written) => {
    if (written.length > MAX_STEMMED_LENGTH) return foldWord(written);
    stemmer ??= load();
    const lower = lowerWord(written);
    const stem = text('What a stemmer returns', stemmer.stem(lower));
    // Most words are their own stem, and can share one string.
    return stem === written && /^[a-z]*$/.test(stem) ? written : foldStem(stem, lower);
  });
  return { name, isNone, stems };
}

function findAlgorithm(name: string): Algorithm | undefined {
  const language = registered.has(name) ? undefined : findLanguage(name);
  if (!language) return registered.get(name);
  const algorithm =
    builtIn.get(language) ?? algorithmOf(language.name, language.stemmer === 'none', () => loadStemmer(language));
  builtIn.set(language, algorithm);
  return algorithm;
}

/**
 * Makes a stemmer of your own known by a name, for the `stemmer` option of a free-text field. An index stores only the
 * name, so every process must register it before it opens the index. If its results change, give it a new name.
 *
 * @example
 * registerStemmer('plurals', (word) => word.replace(/s$/, ''));
 */
export function registerStemmer(name: string, stemmer: Stemmer | ((word: string) => string)): void {
  if (text("A stemmer's name", name) === '' || findLanguage(name, { tags: false })) {
    throw new InvalidArgumentError(`A stemmer needs a name that is no language's, not ${JSON.stringify(name)}.`);
  }
  const own = typeof stemmer === 'function' ? { stem: stemmer } : withMethod('A stemmer', stemmer, 'stem');
  registered.set(
    name,
    algorithmOf(name, false, () => own),
  );
}

/** A term cannot be empty, so a word that is all ending stays whole. */
function foldStem(stem: string, word: string): string {
  return (/^[a-z]*$/.test(stem) ? stem : foldWord(stem)) || foldWord(word);
}

/**
 * The stemmer of a language, or one that was given to `registerStemmer`. Its code is loaded when the first word is stemmed.
 *
 * @example
 * new Stem('en').stem('Running'); // 'run'
 */
export class Stem implements Stemmer {
  /** The names that the constructor accepts. It also takes two-letter codes, and tags such as `pt-BR`. */
  static readonly languages: readonly string[] = LANGUAGES.map(({ name }) => name);

  /** The language's name, such as `english`. */
  readonly language: string;
  /** Whether it leaves every word as it is: true of `none`, and of languages that have no stemmer, such as Chinese. */
  readonly isNone: boolean;
  readonly #algorithm: Algorithm;

  constructor(language: string) {
    const found = findAlgorithm(language);
    if (!found) {
      throw new InvalidArgumentError(
        `There is no stemmer for the language ${JSON.stringify(language)}. Leave the language out to match words as ` +
          `they are written, or use the name or two-letter code of one of these: ${Stem.languages.join(', ')}.`,
      );
    }
    this.language = found.name;
    this.isNone = found.isNone;
    this.#algorithm = found;
  }

  /** The same object for any two stemmers that give the same stems, to key caches by. */
  get algorithm(): object {
    return this.#algorithm;
  }

  /** Whether the stem of a word in Latin letters is known to start with the word's first letter. */
  get keepsInitial(): boolean {
    return !registered.has(this.language) && this.language !== 'irish' && this.language !== 'indonesian';
  }

  /** The folded stem of a word. Give it the word as written, since accents tell some endings apart. */
  stem(word: string): string {
    return this.#algorithm.stems.get(text('A word', word));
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
