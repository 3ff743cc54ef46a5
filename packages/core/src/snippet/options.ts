import type { WordRules } from '../analysis/characters.js';
import type { Stemmer } from '../analysis/stem.js';

export const DEFAULT_LENGTH = 500;

/** Says how the text was indexed, so that a query's terms can be told in it. */
export interface MatchOptions {
  /** The prefix of the text's terms. Terms with other prefixes are not marked. Default `''`. */
  readonly prefix?: string;
  /** The stemmer that the query was built with. */
  readonly stemmer?: Stemmer;
  /** The prefix of the text's stems. Default `'Z' + prefix`; for the strategy `all`, give `prefix` itself. */
  readonly stemPrefix?: string;
  /** The version of the word rules that the text was indexed under. Default 2, the newest. */
  readonly wordRules?: WordRules;
}

export function stemPrefixOf({ prefix = '', stemPrefix = 'Z' + prefix }: MatchOptions): string {
  return stemPrefix;
}

/** Options of `highlight`. The marks are HTML, and are not escaped. */
export interface HighlightOptions extends MatchOptions {
  /** Default `<b>`. */
  readonly before?: string;
  /** Default `</b>`. */
  readonly after?: string;
}

/** Options of `snippet`. */
export interface SnippetOptions extends HighlightOptions {
  /** The most characters to return, with `omit` but without marks and escapes. Default 500. */
  readonly length?: number;
  /** Stands where text was cut away. It is not escaped. Default `...`. */
  readonly omit?: string;
  /** How much it matters to show a term of the query. By default all matter equally. */
  readonly termWeight?: (term: string) => number;
  /**
   * Chooses between passages that match equally well, by how telling their other words are. With the default, `true`,
   * `MSet.snippet` reads their frequencies in the index, and `snippet` takes longer words to be rarer. A function gives
   * each folded word's interest, from 0 to 1.
   */
  readonly backgroundModel?: boolean | ((word: string) => number);
  /** Whether to weigh every passage. If not, the first that holds the whole query is taken. Default `true`. */
  readonly exhaustive?: boolean;
  /** Whether a text without a match gives nothing, rather than a passage without marks. Default `false`. */
  readonly emptyWithoutMatch?: boolean;
}

/** Where a match lies: it is `text.slice(start, end)`. */
export interface MatchSpan {
  readonly start: number;
  readonly end: number;
}

/** A piece of plain, unescaped text, and whether it matched. */
export interface TextPart {
  readonly text: string;
  readonly match: boolean;
}
