import { defineSchema, type Schema } from 'xapling';

/** Documents for both engines. Each has an `id`, and the named fields. */
export interface Collection {
  readonly name: string;
  /** The text fields with their weights, the most important first. */
  readonly text: Readonly<Record<string, number>>;
  readonly facets: readonly string[];
  documents(): Iterable<Readonly<Record<string, unknown>>>;
}

/** What a search box asks of an engine beyond its defaults. */
export interface Page {
  readonly hits: number;
  readonly facet?: string;
  /** The field to highlight whole, and the one to take a snippet of. */
  readonly marked?: readonly [title: string, body: string];
}

/** An engine that serves one collection over HTTP on loopback. */
export interface Served extends AsyncDisposable {
  /** The ids of the hits. */
  search(text: string, page: Page): Promise<string[]>;
}

/** The schema that an application would give a collection. */
export function schemaOf({ name, text, facets }: Collection): Schema {
  const fields = Object.fromEntries([
    ...Object.entries(text).map(([field, weight]) => [field, { INDEX_FREETEXT: { language: 'en', weight } }]),
    ...facets.map((field) => [field, { FACET: true }]),
  ]);
  return defineSchema({ name, id: 'id', fields });
}
