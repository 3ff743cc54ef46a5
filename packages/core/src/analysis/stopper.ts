import { createRequire } from 'node:module';
import { iterable, text } from '../argument.js';
import { InvalidArgumentError } from '../errors.js';
import { foldWord } from './fold.js';
import { findLanguage, LANGUAGES } from './languages.js';

/** Picks out the words that are too common to be worth searching for. It is given folded words. */
export interface Stopper {
  isStopWord(word: string): boolean;
}

const require = createRequire(import.meta.url);

/**
 * A stopper with a list of words.
 *
 * @example
 * SimpleStopper.forLanguage('en').add('etc').isStopWord('the'); // true
 */
export class SimpleStopper implements Stopper, Iterable<string> {
  /** The languages that `forLanguage` has a list for. */
  static readonly languages: readonly string[] = LANGUAGES.filter(({ stopList }) => stopList).map(({ name }) => name);

  readonly #words = new Set<string>();

  constructor(words: Iterable<string> = []) {
    if (typeof words === 'string') {
      throw new InvalidArgumentError(`Stop words are a list. For a language's own, use SimpleStopper.forLanguage().`);
    }
    for (const word of iterable('Stop words', words)) this.add(word);
  }

  /** A new stopper with the usual stop words of a language, given by name or code. */
  static forLanguage(language: string): SimpleStopper {
    const list = findLanguage(language)?.stopList;
    if (list === undefined) {
      throw new InvalidArgumentError(
        `There is no stop list for the language ${JSON.stringify(language)}. Give the words themselves, or use the ` +
          `name or two-letter code of one of these: ${SimpleStopper.languages.join(', ')}.`,
      );
    }
    return new SimpleStopper((require('stopword') as Record<string, string[]>)[list]);
  }

  /** Adds a word, in any case and with or without its accents. */
  add(word: string): this {
    this.#words.add(foldWord(text('A stop word', word)));
    return this;
  }

  /** Whether a folded word is on the list. */
  isStopWord(word: string): boolean {
    return this.#words.has(word);
  }

  /** The words, folded. */
  [Symbol.iterator](): Iterator<string> {
    return this.#words.values();
  }
}
