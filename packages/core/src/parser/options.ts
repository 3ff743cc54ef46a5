import type { Stemmer, StemStrategy, Stopper } from '../analysis/index.js';
import type { Expansion } from '../query/node.js';

/** Which parts of the syntax are understood. `boolean`, `phrase`, `loveHate`, `nGrams` and `positions` start on. */
export interface QueryParserFlags {
  /** `AND`, `OR`, `NOT`, `XOR`, `NEAR`, `ADJ` and brackets. */
  readonly boolean?: boolean;
  /** Those operators in lower or mixed case too. */
  readonly booleanAnyCase?: boolean;
  /** `"quoted phrases"`. */
  readonly phrase?: boolean;
  /** `+required` and `-excluded`. */
  readonly loveHate?: boolean;
  /** `NOT word` with nothing before it. */
  readonly pureNot?: boolean;
  /** `word*`. */
  readonly wildcard?: boolean;
  /** `*` for any characters and `?` for one, anywhere in a word: `*ing`, `gr?y`. */
  readonly glob?: boolean;
  /** `word~` and `word~1`, by edit distance. */
  readonly fuzzy?: boolean;
  /** The last word may be unfinished. */
  readonly partial?: boolean;
  /** `~word` adds the word's stored synonyms. */
  readonly synonym?: boolean;
  /** Every word outside a phrase gets its synonyms. */
  readonly autoSynonyms?: boolean;
  /** The same, and so do runs of words. */
  readonly autoMultiwordSynonyms?: boolean;
  /** Scripts without spaces are searched by characters and pairs. It must agree with the `TermGenerator`. */
  readonly nGrams?: boolean;
  /** If `false`, phrases, `NEAR` and `ADJ` become `AND`, for an index without positions. */
  readonly positions?: boolean;
}

export const DEFAULT_FLAGS: Required<QueryParserFlags> = {
  boolean: true,
  booleanAnyCase: false,
  phrase: true,
  loveHate: true,
  pureNot: false,
  wildcard: false,
  glob: false,
  fuzzy: false,
  partial: false,
  synonym: false,
  autoSynonyms: false,
  autoMultiwordSynonyms: false,
  nGrams: true,
  positions: true,
};

/** What may join words that have no operator between them. */
export type DefaultOperator = 'or' | 'and' | 'near' | 'phrase' | 'eliteSet' | 'synonym' | 'max';

/** How many words a pattern may stand for, and what happens past that. */
export type ExpansionLimit = Partial<Pick<Expansion, 'limit' | 'onLimit'>>;

/** Options of a `QueryParser`. */
export interface QueryParserOptions {
  /** A stemmer, or the name or code of a language. */
  readonly stemmer?: Stemmer | string;
  /** As the `TermGenerator` had it. The default is `some`. */
  readonly stemStrategy?: StemStrategy;
  readonly stopper?: Stopper;
  /** The default is `or`. */
  readonly defaultOp?: DefaultOperator;
  /** Where synonyms and spellings are looked up. */
  readonly database?: {
    synonyms(key: string): readonly string[];
    synonymKeys(prefix?: string): string[];
    getSpellingSuggestion(word: string, options?: { readonly distance?: number }): Promise<string | undefined>;
  };
  readonly flags?: QueryParserFlags;
  /** For `word*` and `word~`. The default is no limit but the engine's. */
  readonly wildcardExpansion?: ExpansionLimit;
  /** For an unfinished last word. The default is the 100 most frequent. */
  readonly partialExpansion?: ExpansionLimit;
}

/** Options of one call of `parseQuery`. */
export interface ParseQueryOptions {
  /** Changes to the parser's flags. */
  readonly flags?: QueryParserFlags;
  /** The prefix of words that name no field. */
  readonly defaultPrefix?: string;
}
