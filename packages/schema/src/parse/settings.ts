import type { Query } from 'xapling/core';

/**
 * What a macro stands for: a query string or a query. Under a key that ends in a colon it is a function of the value
 * that follows, which gives `undefined` for a value that it does not know.
 */
export type Macro = string | Query | ((value: string) => string | Query | undefined);

/** What an application adds to the query syntax of a connection. */
export interface ParserSettings<Name extends string = string> {
  /** More names for fields. One with several fields finds a match in any: `{ to: ['to', 'cc'] }`. */
  readonly aliases?: Readonly<Record<string, Name | readonly Name[]>> | undefined;
  /** Words that stand for queries: `{ 'is:unread': 'label:unread', 'larger:': (size) => … }`. */
  readonly macros?: Readonly<Record<string, Macro>> | undefined;
  /** Values that keep a document out of every parsed query that does not name them: `{ label: ['spam'] }`. */
  readonly defaultExclusions?: { readonly [Field in Name]?: readonly (string | number | boolean)[] } | undefined;
  /** The field of `before:`, `after:`, `on:` and `during:`. A schema with one date field needs no telling. */
  readonly dateField?: Name | undefined;
  /** The present moment, for dates in words. The default is `Date.now`. */
  readonly clock?: (() => Date | number) | undefined;
}

type Names<Name> = Name | readonly Name[] | undefined;

/** Options of `queryParse` and `spellCorrect`. */
export interface ParseOptions<Name extends string = string> {
  /** What joins words that have no operator between them. The default is `'and'`. */
  readonly defaultOp?: 'and' | 'or' | undefined;
  /** The only fields that the query may name. */
  readonly allow?: Names<Name>;
  /** Fields that the query may not name. */
  readonly deny?: Names<Name>;
  /** The only free-text fields in which words without a field are searched. */
  readonly defaultAllow?: Names<Name>;
  /** Fields in which words without a field are not searched. */
  readonly defaultDeny?: Names<Name>;
  /** The last word may be unfinished, as in search as you type. */
  readonly partial?: boolean | undefined;
  /** Words may be mistyped: `true` forgives errors by the word's length, and a number forgives that many. */
  readonly fuzzy?: boolean | number | undefined;
  /** Throw a `QuerySyntaxError` for bad syntax, instead of searching its words. */
  readonly strict?: boolean | undefined;
  /** `false` leaves out the stored synonyms. */
  readonly synonyms?: boolean | undefined;
  /** `false` leaves out the connection's default exclusions. */
  readonly defaultExclusions?: boolean | undefined;
  /** Macros for this query alone, such as one user's saved searches. They are held to `allow` and `deny`. */
  readonly macros?: Readonly<Record<string, Macro>> | undefined;
}
