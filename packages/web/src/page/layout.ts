// The script of the page reads these types too, so this file imports only others like it.
import type { PageWords } from './page-words.js';

/** A field as the page shows it. */
export interface ShownField {
  readonly name: string;
  readonly label: string;
  readonly type: 'string' | 'number' | 'date' | 'boolean';
  readonly timeZone?: string | undefined;
  /** What its values stand for, where that changes how they are written. A `code` is a number that counts nothing. */
  readonly means?: 'year' | 'code' | 'money' | 'language' | 'region' | 'html' | undefined;
}

/** A field that gets a filter. */
export interface ShownFacet extends ShownField {
  /** Set for a hierarchy. */
  readonly separator?: string | undefined;
  /** The edges of a number's menu of ranges. */
  readonly edges?: readonly number[] | undefined;
}

/** A field in the sort menu. */
export interface ShownSort extends ShownField {
  /** Whether only its highest values are ever wanted first, as with a rating. */
  readonly descendingOnly?: boolean | undefined;
}

/** A field of ratings. */
export interface ShownRating extends ShownField {
  /** The highest rating that there can be. */
  readonly best: number;
  /** The field that says how many people gave it. */
  readonly votes?: string | undefined;
}

/** All that the script needs to build the page for one index. */
export interface Layout {
  readonly title: string;
  readonly api: string;
  readonly indexName: string;
  readonly locale: string;
  /** Those that replace the English ones. */
  readonly words: Partial<PageWords>;
  readonly view: 'list' | 'grid';
  readonly heading: string;
  readonly subheading?: string | undefined;
  readonly summary?: string | undefined;
  readonly picture?: string | undefined;
  readonly link?: string | undefined;
  readonly price?: string | undefined;
  /** An ISO 4217 code, or else the field in which each document has its own. */
  readonly currency?: { readonly code: string } | { readonly field: string } | undefined;
  readonly rating?: ShownRating | undefined;
  /** The foot of a hit, with the price in its place among the others. */
  readonly details: readonly ShownField[];
  /** Every field that comes back with a document. One that is `technical` is shown only on request. */
  readonly stored: readonly (ShownField & { readonly technical?: boolean })[];
  readonly facets: readonly ShownFacet[];
  readonly sorts: readonly ShownSort[];
  readonly cloud: readonly string[];
  /** Whether documents have words, labels, vectors or places to be compared by. Numbers alone make nothing similar. */
  readonly hasText: boolean;
  readonly limits: { readonly hitsPerPage: number; readonly facetValues: number; readonly queryLength: number };
}
