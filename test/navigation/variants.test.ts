import { join } from 'node:path';
import { expect, test } from 'vitest';
import {
  defineSchema,
  Facet,
  IndexerConnection,
  IndexFreetext,
  Nested,
  Query,
  Searchable,
  type SearchConnection,
} from 'xapling';
import { Random } from '../support/random.js';
import { temporaryFolder } from '../support/temporary-folder.js';
import { idsOf, Mirror } from './indexes.js';

const product = defineSchema({
  name: 'product',
  scoped: ['variants', 'reviews'],
  fields: {
    tenant: { INDEX_EXACT: true },
    brand: { FACET: true },
    'variants.colour': { FACET: { fold: true } },
    'variants.sizes': { type: 'string[]', FACET: true },
    'variants.shelf': { FACET: { separator: '/' } },
    'variants.price': { type: 'number', FACET: true, SORTABLE: true },
    'variants.stock': { type: 'number', INDEX_EXACT: true },
    'variants.depot': { GEO: true },
    'reviews.text': { INDEX_FREETEXT: { language: 'en' } },
    'reviews.stars': { type: 'number', FACET: true },
  },
});
type Variant = {
  colour?: string | undefined;
  sizes: string[];
  shelf: string;
  price: number;
  stock: number;
  depot: { lat: number; lon: number };
};
type Review = { text: string; stars: number };
type Product = { id: number; tenant: string; brand: string; variants: Variant[]; reviews: Review[] };
type Condition<E> = [Query, (element: E, row: Product) => boolean];

const VALUES = {
  colour: ['red', 'blue', 'green'],
  sizes: ['S', 'M', 'L'],
  shelf: ['a', 'a/b', 'a/c', 'd/e'],
  price: [5, 9.5, 20, 40],
};
type Name = keyof typeof VALUES;
const WORDS = ['warm', 'soft', 'wool', 'itchy', 'thin'];

function variants(random: Random): Variant[] {
  return random.array(random.int(0, 4), () => ({
    colour: random.pick([...VALUES.colour, undefined]),
    sizes: random.sample(VALUES.sizes, random.int(0, 2)),
    shelf: random.pick(VALUES.shelf),
    price: random.pick(VALUES.price),
    stock: random.int(0, 2),
    depot: { lat: random.int(0, 3), lon: 0 },
  }));
}

function open(random: Random) {
  return Mirror.open<Product>(product, random, 150, (id) => ({
    id,
    tenant: random.pick(['a', 'b']),
    brand: random.pick(['x', 'y', 'z']),
    variants: variants(random),
    reviews: random.array(random.int(0, 3), () => ({
      text: random.sample(WORDS, random.int(1, 3)).join(' '),
      stars: random.int(1, 3),
    })),
  }));
}

function valuesOf(variant: Variant, name: Name): unknown[] {
  return name === 'shelf' ? [...new Set([variant.shelf[0], variant.shelf])] : [variant[name] ?? []].flat();
}

function variantLeaf(conn: SearchConnection, random: Random): Condition<Variant> {
  const name = random.pick(Object.keys(VALUES) as Name[]);
  const value = random.pick<string | number>(VALUES[name]);
  return random.pick<Condition<Variant>>([
    [conn.queryField(`variants.${name}`, value), (one) => valuesOf(one, name).includes(value)],
    [conn.queryParse('variants.colour:RED variants.stock:1'), (one) => one.colour === 'red' && one.stock === 1],
    [conn.queryRange('variants.price', 9, 30), ({ price }) => price >= 9 && price <= 30],
    [conn.queryMissing('variants.colour'), ({ colour }) => colour === undefined],
    [conn.queryWithin('variants.depot', { lat: 0, lon: 0, radius: 120_000 }), ({ depot }) => depot.lat <= 1],
    [conn.queryField('brand', 'x'), (_, { brand }) => brand === 'x'],
  ]);
}

function reviewLeaf(conn: SearchConnection, random: Random): Condition<Review> {
  const [a, b] = random.sample(WORDS, 2);
  return random.pick<Condition<Review>>([
    [conn.queryField('reviews.text', a), ({ text }) => text.includes(a)],
    [conn.queryParse(`"${a} ${b}"`), ({ text }) => text.includes(`${a} ${b}`)],
    [conn.queryParse(`${a} NEAR/1 ${b}`), ({ text }) => text.includes(`${a} ${b}`) || text.includes(`${b} ${a}`)],
    [conn.queryParse(`${a.slice(0, 3)}*`), ({ text }) => text.includes(a)],
    [conn.queryText(`${a} ${b}`, { relax: false, typos: false }), ({ text }) => text.includes(a) && text.includes(b)],
    [conn.queryField('reviews.stars', 2), ({ stars }) => stars === 2],
  ]);
}

function tree<E>(random: Random, leaf: () => Condition<E>, depth = 2): Condition<E> {
  if (depth === 0 || random.chance(0.2)) return leaf();
  const [[p, f], [q, g]] = [tree(random, leaf, depth - 1), tree(random, leaf, depth - 1)];
  return random.pick<Condition<E>>([
    [p.and(q), (...of) => f(...of) && g(...of)],
    [p.or(q), (...of) => f(...of) || g(...of)],
    [p.andNot(q), (...of) => f(...of) && !g(...of)],
    [Query.xor([p, q]), (...of) => f(...of) !== g(...of)],
  ]);
}

const indexesOf = <E>(elements: E[], holds: (element: E) => boolean) =>
  elements.flatMap((one, i) => (holds(one) ? [i] : []));

test.each([1, 2])('queryNested holds within one element (seed %i)', async (seed) => {
  const random = new Random(seed);
  await using mirror = await open(random);
  await mirror.relabel(() => ({ variants: variants(random) }));
  await mirror.inEveryState(async (conn, rows) => {
    async function check<Path extends 'variants' | 'reviews'>(path: Path, [query, holds]: Condition<Product[Path][0]>) {
      const { hits } = await conn.search(conn.queryNested(path, query).toJSON(), { limit: 1000, select: [] });
      const expected = rows.map(
        (row) => [row.id, indexesOf<Product[Path][0]>(row[path], (one) => holds(one, row))] as const,
      );
      expect(new Map(hits.map((hit) => [hit.id, hit.matchedElements(path)])), String(query)).toEqual(
        new Map(expected.filter(([, found]) => found.length > 0)),
      );
    }
    for (let round = 0; round < 15; round++) {
      await check(
        'variants',
        tree(random, () => variantLeaf(conn, random)),
      );
      await check(
        'reviews',
        tree(random, () => reviewLeaf(conn, random)),
      );
    }
  });
});

test.each([3, 4])('refinements hold in the same element, and counts are what a click gives (seed %i)', async (seed) => {
  const random = new Random(seed);
  await using mirror = await open(random);
  await mirror.relabel(() => ({ variants: variants(random) }));
  const names = Object.keys(VALUES) as Name[];
  await mirror.inEveryState(async (conn, rows) => {
    for (let round = 0; round < 25; round++) {
      const chosen = random
        .sample(names, random.int(1, 3))
        .map((name) => [name, random.sample<unknown>(VALUES[name], random.int(1, 2))] as const);
      const brand = random.pick(['x', undefined]);
      const stars = random.pick([1, undefined]);
      const fits = (one: Variant, choices = chosen) =>
        choices.every(([name, values]) => values.some((value) => valuesOf(one, name).includes(value)));
      const passing = (choices: typeof chosen, own = brand) =>
        rows.filter(
          (row) =>
            (!own || row.brand === own) &&
            (!stars || row.reviews.some((one) => one.stars === stars)) &&
            row.variants.some((one) => fits(one, choices)),
        );
      const refine = {
        brand,
        'reviews.stars': stars,
        ...Object.fromEntries(chosen.map(([name, values]) => [`variants.${name}`, values])),
      };
      const { hits, facets } = await conn.search(conn.queryAll(), {
        refine: refine as never,
        facets: true,
        limit: 1000,
        select: [],
      });
      expect(hits.map((hit) => [hit.id, hit.matchedElements('variants')])).toEqual(
        passing(chosen).map((row) => [row.id, indexesOf(row.variants, (one) => fits(one))]),
      );
      for (const name of names) {
        const counts = [...VALUES[name], ...(name === 'shelf' ? ['d'] : [])].map(
          (value) => [value, passing([...chosen.filter(([other]) => other !== name), [name, [value]]]).length] as const,
        );
        const listed = facets[`variants.${name}`].values.filter(({ count }) => count > 0);
        expect(new Map(listed.map(({ value, count }) => [value, count]))).toEqual(
          new Map(counts.filter(([, count]) => count > 0)),
        );
      }
      for (const { value, count } of facets.brand.values) expect(count).toBe(passing(chosen, value as string).length);
    }
  });
});

class Size {
  @Facet() colour!: string;
  @Facet() size!: string;
}
@Searchable('shirt')
class Shirt {
  id!: number;
  @IndexFreetext() title!: string;
  @Nested(() => Size, { scoped: true }) variants!: Size[];
}

test('a shirt in red S and blue L is not red and L', async () => {
  await using indexer = await IndexerConnection.open(':memory:', Shirt);
  await indexer.add({
    id: 1,
    title: 'shirt',
    variants: [
      { colour: 'red', size: 'S' },
      { colour: 'blue', size: 'L' },
    ],
  });
  await indexer.add({ id: 2, title: 'shirt', variants: [{ colour: 'red', size: 'L' }] });
  const many = new Array(10_001).fill({ colour: 'red', size: 'L' });
  await expect(indexer.add({ id: 3, variants: many })).rejects.toThrow(
    /Shirt 3: variants has more than 10000 elements/,
  );
  await indexer.flush();
  await using conn = await indexer.searcher();
  const search = async (refine: Parameters<typeof conn.count>[1]) =>
    idsOf(await conn.search(conn.queryParse('shirt'), refine));
  expect(await search({ refine: { 'variants.colour': 'red', 'variants.size': 'L' } })).toEqual([2]);
  expect(
    await search({ refine: { 'variants.colour': 'red', variants: conn.queryField('variants.size', 'S') } }),
  ).toEqual([1]);
  expect(await conn.count(conn.queryParse('variants.colour:red variants.size:L'))).toBe(2);
  expect(() => conn.queryNested('title', conn.queryAll())).toThrow(/"title" is not scoped/);
  expect((await conn.check()).faults).toEqual([]);
});

test('documents that were written without a scope cannot be searched with one', async () => {
  const fields = { 'variants.size': { FACET: true } } as const;
  const [flat, scoped] = [
    defineSchema({ name: 'a', fields }),
    defineSchema({ name: 'a', fields, scoped: ['variants'] }),
  ];
  const db = join(temporaryFolder(), 'a.db');
  await using indexer = await IndexerConnection.open(db, flat);
  await indexer.add({ id: 1, variants: { size: 'S' } });
  await indexer.flush();
  await expect(IndexerConnection.open(db, scoped)).rejects.toThrow(/"variants.size" was not scoped/);
  expect(() => defineSchema({ name: 'a', fields, scoped: ['variant'] })).toThrow(/no field lies within it/);
});

test('choosing a value or none gives the documents of both choices', async () => {
  await using mirror = await open(new Random(2));
  await using conn = await mirror.indexer.searcher();
  const bare = mirror.rows.filter(({ variants }) => variants.length === 0);
  expect(idsOf(await conn.search(conn.queryMissing('variants'), { limit: 1000 }))).toEqual(idsOf(bare));
  for (const sizes of [undefined, 'L']) {
    const refine = { 'variants.colour': ['red', { missing: true }], 'variants.sizes': sizes } as const;
    const fits = (one: Variant) => !sizes || one.sizes.includes(sizes);
    const expected = mirror.rows.filter(({ variants }) =>
      variants.some(({ colour }) => colour)
        ? variants.some((one) => one.colour === 'red' && fits(one))
        : !sizes || variants.some(fits),
    );
    expect(idsOf(await conn.search(conn.queryAll(), { refine, limit: 1000, select: [] }))).toEqual(idsOf(expected));
  }
});
