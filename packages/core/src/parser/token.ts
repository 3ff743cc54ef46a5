import type { Query } from '../query/query.js';
import type { ParserField } from './fields.js';

/** One word of a query string. */
export interface QueryWord {
  /** Folded. */
  readonly name: string;
  readonly written: string;
  readonly start: number;
  readonly position: number;
  readonly field: ParserField;
  /** Whether its stem may be searched for: it has no capital, and does not look like part of a path or a call. */
  readonly stemmable: boolean;
}

/** Words are `word` tokens. One is `grouped` if only white space parts it from the word before. */
export type QueryToken =
  | { readonly kind: 'word' | 'wildcard' | 'glob' | 'partial'; readonly word: QueryWord; readonly grouped: boolean }
  | { readonly kind: 'synonym'; readonly word: QueryWord }
  | { readonly kind: 'fuzzy'; readonly word: QueryWord; readonly grouped: boolean; readonly distance: number }
  | { readonly kind: 'phrase' | 'unspaced'; readonly words: readonly QueryWord[] }
  | { readonly kind: 'processed'; readonly query: Query }
  | { readonly kind: 'filter'; readonly query: Query; readonly grouping: string }
  | { readonly kind: 'NEAR' | 'ADJ'; readonly distance: number | undefined }
  | { readonly kind: '(' | ')' | '+' | '-' | 'AND' | 'OR' | 'XOR' | 'NOT' };
