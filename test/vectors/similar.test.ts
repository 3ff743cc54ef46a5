import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { defineSchema, IndexerConnection, Query, type EntityOf, type SearchConnection } from 'xapling';
import { idsOf } from './sample.js';

const schema = defineSchema({
  name: 'product',
  fields: {
    title: { INDEX_FREETEXT: { language: 'en' } },
    tags: { FACET: true },
    path: { FACET: { separator: '/' } },
    maker: { INDEX_EXACT: true },
    price: { type: 'number', SORTABLE: true },
    place: { GEO: true },
    v: { VECTOR: { dimensions: 2, metric: 'l2' } },
  },
});
const [oslo, bergen, rome] = [
  { lat: 59.9, lon: 10.7 },
  { lat: 60.4, lon: 5.3 },
  { lat: 41.9, lon: 12.5 },
];
const products = [
  {
    id: 1,
    title: 'Red wool scarfs',
    tags: ['winter', 'knit'],
    path: 'wear/neck',
    maker: 'Ann',
    price: 20,
    place: oslo,
    v: [0, 0],
  },
  { id: 2, title: 'Blue wool scarf', tags: ['winter'], path: 'wear/head', price: 500, place: rome, v: [5, 0] },
  { id: 3, title: 'Green wool scarf', tags: ['summer'], path: 'home', price: 22, place: bergen, v: [2, 0] },
  { id: 4, title: 'Mittens', tags: ['winter', 'knit'], path: 'wear/neck', price: 90, v: [1, 0] },
  { id: 5, title: 'Blue kettle', tags: ['kitchen'], maker: 'Ann', price: 21, v: [9, 0] },
];

let indexer: IndexerConnection<EntityOf<typeof schema>>;
let conn: SearchConnection<EntityOf<typeof schema>>;
beforeAll(async () => {
  indexer = await IndexerConnection.open(':memory:', schema);
  await indexer.addAll(products);
  await indexer.flush();
  conn = await indexer.searcher();
});
afterAll(() => conn.close().then(() => indexer.close()));

const like = async (source: object | number, options: Parameters<typeof conn.querySimilar>[1]) => {
  const query = conn.querySimilar([source], { excludeSources: true, ...options });
  return idsOf(await conn.search(Query.unserialise(query.serialise())));
};

describe.each([
  ['an id', 1],
  ['an entity', products[0]],
])('documents like %s', (_, source) => {
  test.each([
    [['tags'], [4, 2]],
    [['path'], [4, 2]],
    [['maker'], [5]],
    [['price'], [5, 3, 4, 2]],
    [['place'], [3, 2]],
    [['v'], [4, 3, 2, 5]],
    [['title'], [2, 3]],
    [
      ['title', 'price'],
      [3, 2],
    ],
    [
      ['title', 'place'],
      [3, 2],
    ],
    [
      ['title', 'tags'],
      [2, 3, 4],
    ],
    [undefined, [3, 2, 4, 5]],
  ] as const)('by %j', async (allow, wanted) => {
    expect(await like(source, { allow })).toEqual(wanted);
  });
});

test('what resembles the unwanted ranks lower, and they are left out', async () => {
  expect(await like(1, { allow: ['title'], unlike: [5] })).toEqual([3, 2]);
  expect(await like(1, { allow: ['title'], unlike: { title: 'green' } })).toEqual([2, 3]);
  expect(await like(1, { allow: ['title'], unlike: [2] })).toEqual([3]);
});

test('a hit says why it is similar', async () => {
  const { hits } = await conn.search(conn.querySimilar([1], { allow: ['title', 'tags', 'price', 'v'] }));
  const hit = hits.find(({ id }) => id === 2)!;
  expect(hit.reasons()).toMatchObject([
    { by: 'words', fields: ['title'], shared: ['scarf', 'wool'] },
    { by: 'values', fields: ['tags'], shared: ['winter'] },
    { by: 'vector', fields: ['v'] },
    { by: 'nearness', fields: ['price'] },
  ]);
  expect(hit.reasons().reduce((sum, { weight }) => sum + weight, 0)).toBeCloseTo(hit.weight, 12);
});

test('a hybrid weight is the weighted sum of each side against its best, with facets and highlights', async () => {
  const [words, near] = [conn.queryText('blue'), conn.queryVector('v', [0, 0], { k: 4 })];
  const weights = async (query: Query) =>
    new Map((await conn.search(query)).hits.map(({ id, weight }) => [id, weight]));
  const [byWords, byVector] = [await weights(words), await weights(near)];
  const results = await conn.search(conn.queryHybrid(words, near, { ratio: 0.4 }), { facets: ['tags'] });
  expect(results.hits).toHaveLength(5);
  for (const { id, weight } of results.hits) {
    const spread = ((byVector.get(id) ?? 1 / 6) - 1 / 6) / (1 - 1 / 6);
    expect(weight).toBeCloseTo((0.6 * (byWords.get(id) ?? 0)) / Math.max(...byWords.values()) + 0.4 * spread, 9);
  }
  expect(results.hits[0].highlight('title')).toBe('<b>Blue</b> kettle');
  expect(results.facets.tags.values[0]).toMatchObject({ value: 'winter', count: 3 });
  expect(idsOf(await conn.search(conn.queryHybrid(words, near, { ratio: 0 })))).toEqual([...byWords.keys()]);
  expect(idsOf(await conn.search(conn.queryHybrid(words, near, { ratio: 1 })))).toEqual([...byVector.keys()]);
  expect(idsOf(await conn.search(conn.queryHybrid(conn.queryText('xyzzy'), near)))).toEqual([...byVector.keys()]);
  const one = conn.queryHybrid(words, conn.queryVector('v', [0, 0], { k: 1 }));
  expect(idsOf(await conn.search(one, { refine: { tags: 'summer' } }))).toEqual([3]);
  expect(() => conn.queryHybrid(words, near, { ratio: 2 })).toThrow('from 0 to 1');
});

async function searcherOf(titles: string[]) {
  await using own = await IndexerConnection.open(':memory:', schema);
  await own.addAll(titles.map((title, id) => ({ id, title })));
  await own.flush();
  return await own.searcher();
}

test('diversity keeps near-duplicates from filling the page, and its pages agree', async () => {
  const copies = Array.from({ length: 30 }, (_, i) => `acme classic oak desk lamp with linen shade ${i}`);
  const others = [
    'brass desk lamp for the study of any careful reader',
    'a small oak floor lamp that stands tall in a hall',
  ];
  await using own = await searcherOf([...copies, ...others, ...Array.from({ length: 90 }, (_, i) => `chair ${i}`)]);
  const query = own.queryParse('oak desk lamp', { defaultOp: 'or' });
  const page = async (options: object) => idsOf(await own.search(query, options));
  expect(await page({ diversity: 0, limit: 4 })).toEqual([0, 1, 2, 3]);
  expect(await page({ diversity: 0.3, limit: 4 })).toEqual(expect.arrayContaining([0, 30, 31]));
  const all = await page({ diversity: 0.3, limit: 50 });
  expect(new Set(all).size).toBe(32);
  expect(await page({ diversity: 0.3, offset: 2, limit: 5 })).toEqual(all.slice(2, 7));
  await expect(page({ diversity: 0.3, sortBy: 'price' })).rejects.toThrow('cannot go with a sort');
  await expect(page({ diversity: 3 })).rejects.toThrow('diversity');
});

test("queryExpand keeps the matches, and lifts those that share the best hits' words", async () => {
  const best = Array.from({ length: 3 }, () => 'jaguar jaguar rainforest predator');
  const filler = Array.from({ length: 40 }, (_, i) => `thing ${i}`);
  await using own = await searcherOf([...best, 'jaguar car dealer', 'jaguar rainforest cat', 'rainforest', ...filler]);
  const query = own.queryText('jaguar');
  expect(idsOf(await own.search(query))).toEqual([0, 1, 2, 3, 4]);
  const expanded = Query.unserialise(own.queryExpand(query, { documents: 3 }).serialise());
  expect(idsOf(await own.search(expanded))).toEqual([0, 1, 2, 4, 3]);
  expect(await own.count(expanded)).toBe(5);
});

test('in a larger index, the best hits lift those that share their words, and add no matches or shared words', async () => {
  const titles = [
    'jaguar habitat',
    ...['dense', 'humid', 'remote'].map((word) => `jaguar habitat rainforest ${word}`),
    'jaguar dealer',
    'jaguar rainforest',
    'rainforest',
    ...Array.from({ length: 120 }, (_, i) => `thing ${i}`),
  ];
  await using own = await searcherOf(titles);
  const query = own.querySimilar([0], { excludeSources: true });
  const weighed = async (options = {}) => (await own.search(query, options)).hits.map(({ id, weight }) => [id, weight]);
  const first = await weighed();
  expect(first.map(([id]) => id)).toEqual([1, 2, 3, 5, 4]);
  expect(await own.count(query)).toBe(5);
  expect(await weighed({ weighting: 'bm25' })).not.toEqual(first);
  expect(await weighed()).toEqual(first);
  const hit = (await own.search(query)).hits[3];
  expect(hit.highlight('title')).toBe('<b>jaguar</b> rainforest');
  expect(hit.reasons()).toMatchObject([{ by: 'words', shared: ['jaguar'], weight: expect.closeTo(hit.weight, 9) }]);
  expect(idsOf(await own.search(own.querySimilar([0], { excludeSources: true, maxTerms: 10 })))).toEqual([
    1, 2, 3, 4, 5,
  ]);
});
