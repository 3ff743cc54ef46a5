// The script of the page reads these types too, so this file imports nothing.

/** A field as the page shows it. */
export interface ShownField {
  readonly name: string;
  readonly label: string;
  readonly type: 'string' | 'number' | 'date' | 'boolean';
  readonly timeZone?: string | undefined;
}

/** A field that gets a filter. */
export interface ShownFacet extends ShownField {
  /** Set for a hierarchy. */
  readonly separator?: string | undefined;
  /** The edges of a number's menu of ranges. */
  readonly edges?: readonly number[] | undefined;
}

/** All that the script needs to build the page for one index. */
export interface Layout {
  readonly title: string;
  readonly api: string;
  readonly indexName: string;
  readonly heading: string;
  readonly subheading?: string | undefined;
  readonly summary?: string | undefined;
  readonly details: readonly ShownField[];
  /** Every field that comes back with a document. */
  readonly stored: readonly ShownField[];
  readonly facets: readonly ShownFacet[];
  readonly sorts: readonly ShownField[];
  readonly cloud: readonly string[];
  /** Whether there is any free text, without which nothing is similar. */
  readonly hasText: boolean;
  readonly limits: { readonly hitsPerPage: number; readonly facetValues: number; readonly queryLength: number };
}
