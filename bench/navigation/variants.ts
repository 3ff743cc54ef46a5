import { defineSchema, type SearchConnection } from 'xapling';
import { Random } from '../../test/support/random.js';
import { median } from '../harness/statistics.js';
import { openIndex } from './indexes.js';
import { timeQueries } from './timing.js';

const [PRODUCTS, VARIANTS] = [100_000, 5];
const QUERIES = 200;

const named = (stem: string, count: number): string[] => Array.from({ length: count }, (_, i) => stem + i);
const [WORDS, BRANDS, COLOURS, SIZES] = [
  named('word', 200),
  named('brand', 300),
  named('colour', 12),
  named('size', 8),
];

const fields = {
  title: { INDEX_FREETEXT: true },
  brand: { FACET: true },
  'variants.colour': { FACET: true },
  'variants.size': { FACET: true },
  'variants.price': { type: 'number', FACET: true },
} as const;

function* products(): Iterable<object> {
  const random = new Random(1);
  for (let id = 0; id < PRODUCTS; id++) {
    const title = random.array(4, () => random.zipf(WORDS)).join(' ');
    const variants = random.array(VARIANTS, () => ({
      colour: random.zipf(COLOURS),
      size: random.pick(SIZES),
      price: random.int(5, 200),
    }));
    yield { id, title, brand: random.zipf(BRANDS), variants };
  }
}

interface Request {
  readonly word?: string;
  /** All four by default. */
  readonly facets?: readonly string[];
  readonly refine?: Readonly<Record<string, unknown>>;
}

function both(random: Random): Record<string, unknown> {
  return { 'variants.colour': random.sample(COLOURS, random.int(1, 2)), 'variants.size': random.pick(SIZES) };
}

const KINDS: Readonly<Record<string, (random: Random) => Request>> = {
  'No refinement': () => ({}),
  'A colour': (random) => ({ refine: { 'variants.colour': random.zipf(COLOURS) } }),
  'Colours and a size': (random) => ({ refine: both(random) }),
  'Colours, a size and a price range': (random) => ({
    refine: { ...both(random), 'variants.price': { min: random.int(5, 60), max: random.int(80, 200) } },
  }),
  'Colours and a size, counting only those': (random) => ({
    refine: both(random),
    facets: ['variants.colour', 'variants.size'],
  }),
  'A word, colours and a size': (random) => ({ word: random.pick(WORDS), refine: both(random) }),
};

async function answer(conn: SearchConnection, { word, refine, facets: names }: Request): Promise<number> {
  const query = word === undefined ? conn.queryAll() : conn.queryParse(word);
  const { facets } = await conn.search(query, { facets: names ?? true, refine: refine as never });
  return Object.values(facets).reduce((sum, { values }) => sum + values.length, 0);
}

/** Times a page of ten hits with four facets, on the same products with scoped variants and with flat ones. */
export async function compareVariants(): Promise<void> {
  await using flat = await openIndex('flat', defineSchema({ name: 'product', fields }), products);
  await using scoped = await openIndex(
    'scoped',
    defineSchema({ name: 'product', fields, scoped: ['variants'] }),
    products,
  );
  console.log('\n| ms for a search | Scoped | Flat | Ratio |\n| --- | --- | --- | --- |');
  for (const [label, make] of Object.entries(KINDS)) {
    const random = new Random(2);
    const requests = random.array(QUERIES, () => make(random));
    const times: number[] = [];
    for (const conn of [scoped, flat]) {
      const { batches } = await timeQueries(requests, (request) => answer(conn, request), { warmUp: 700, batch: 5 });
      times.push(median(batches) / 1000);
    }
    console.log(`| ${label} | ${times[0].toFixed(2)} | ${times[1].toFixed(2)} | ${(times[0] / times[1]).toFixed(2)} |`);
  }
}
