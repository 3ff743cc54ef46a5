import { text as checkText } from '../argument.js';
import { WordScanner, type TokenizeOptions } from './word-scanner.js';

/** One word of a text. */
export interface Token {
  /** In lower case and without optional accents. */
  readonly word: string;
  /** `text.slice(start, end)` is the word as written. */
  readonly start: number;
  readonly end: number;
  /** Counts words, from 1. */
  readonly position: number;
  /** Whether it is a single character of a script without spaces, such as Chinese or Thai, or an emoji. */
  readonly unspaced: boolean;
}

/** One for each combination of options, made when it is first needed. */
const scanners: (WordScanner | undefined)[] = [];

/**
 * Cuts a text into the words that are indexed and searched.
 *
 * @example
 * tokenize('Gâteau, C++ & AR-7').map((token) => token.word); // ['gateau', 'c++', 'ar', '7']
 */
export function tokenize(text: string, options?: TokenizeOptions): Token[] {
  checkText('The text', text);
  const variant = (options?.nGrams === false ? 1 : 0) + (options?.wordRules === 1 ? 2 : 0);
  const scanner = (scanners[variant] ??= new WordScanner(options)).scan(text);
  const tokens: Token[] = [];
  for (let i = 0; i < scanner.count; i++) {
    const { starts, ends } = scanner;
    tokens.push({
      word: scanner.word(i),
      start: starts[i],
      end: ends[i],
      position: i + 1,
      unspaced: scanner.isUnspaced(i),
    });
  }
  return tokens;
}
