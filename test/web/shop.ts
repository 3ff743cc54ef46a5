import { defineSchema, IndexerConnection, type SchemaDefinition, type SearchConnection } from 'xapling';
import type { Random } from '../support/random.js';

export const SHOP = {
  name: 'shop',
  fields: {
    title: { INDEX_FREETEXT: { weight: 3, language: 'en', spell: true } },
    body: { INDEX_FREETEXT: { language: 'en', spell: true } },
    brand: { FACET: true, COLLAPSE: true, SORTABLE: true },
    tags: { type: 'string[]', FACET: true },
    category: { type: 'string[]', FACET: { separator: ' > ' } },
    price: { type: 'number', FACET: true, SORTABLE: true },
    stock: { type: 'number', SORTABLE: true },
    added: { type: 'date', FACET: true, SORTABLE: true },
    sale: { type: 'boolean', FACET: true },
  },
} as const satisfies SchemaDefinition;

export const WORDS = 'table chair lamp shelf walnut copper linen garden folding narrow window basket'.split(' ');
export const BRANDS = ['Acme', 'ACME', '-minus', 'a:b', 'O"Neil & Co', 'Émile', 'constructor'];
export const TAGS = ['new', 'red', 'blue', 'x::y', '-1', 'two words', '<b>'];
export const CATEGORIES = ['home', 'home > light', 'home > light > desk', 'home > seat', 'yard > tool', 'yard > seat'];

export type Product = ReturnType<typeof product>;

export function product(random: Random, id: string | number, words: readonly string[] = WORDS) {
  const text = (count: number) => Array.from({ length: count }, () => random.pick(words)).join(' ');
  return {
    id,
    title: text(2),
    body: text(random.int(1, 8)),
    brand: random.pick(BRANDS),
    tags: TAGS.filter(() => random.chance(0.3)),
    category: [random.pick(CATEGORIES)],
    price: random.int(-4, 60) / 2,
    stock: random.int(0, 9),
    added: new Date(Date.UTC(2024, 0, random.int(1, 40))),
    sale: random.chance(0.4),
  };
}

/** An index in memory. Closing the connection closes its writer too. */
export async function indexOf(
  schema: SchemaDefinition,
  documents: Iterable<object>,
  { shards = 1, ...options }: { shards?: number; defaultExclusions?: Record<string, string[]> } = {},
): Promise<SearchConnection> {
  const indexer = await IndexerConnection.open(Array(shards).fill(':memory:'), defineSchema(schema));
  await indexer.addAll(documents as never);
  await indexer.flush();
  const conn = await indexer.searcher(options);
  conn.appendCloseHandler(() => indexer.close());
  return conn as SearchConnection;
}
