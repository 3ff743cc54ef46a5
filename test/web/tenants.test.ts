// The standard is that a tenant's answers are, byte for byte, those of an index that never held anything else.
import { afterAll, describe, expect, test } from 'vitest';
import { defineSchema, IndexerConnection, SearchConnection, type SchemaDefinition } from 'xapling';
import { createHandler, createSearchClient, type Handler } from 'xapling/web';
import { Random } from '../support/random.js';
import { temporaryFile } from '../support/temporary-folder.js';
import { indexOf, product, SHOP, WORDS } from './shop.js';
import { post } from './site.js';

const SHARED = defineSchema<SchemaDefinition>({
  name: 'shop',
  fields: {
    cost: { type: 'number', SORTABLE: true, FACET: true, COLLAPSE: true },
    ...SHOP.fields,
    tenant: { INDEX_EXACT: true, FACET: true },
    notes: { INDEX_FREETEXT: { weight: 9, spell: true } },
  },
});
const fields = Object.keys(SHOP.fields);

const random = new Random(11);
/** More near misses of "walnuss" than a mistyped word may stand for, to crowd out the tenant's "walnut". */
const CROWD = [...'abcdefghijklmnopqrstuvwxyz'].flatMap((letter) =>
  [0, 1, 2, 3, 4].map((at) => 'walnuss'.slice(0, at) + letter + 'walnuss'.slice(at + 1)),
);
const THEIR_WORDS = ['merger', 'layoffs', 'tablet', 'lampoon', 'chiar', 'table', 'copper'];

const ours = Array.from({ length: 60 }, (_, i) => product(random, `a${i}`));
const theirs = Array.from({ length: 150 }, (_, i) => ({
  ...product(random, `b${i}`, THEIR_WORDS),
  ...(i === 0 && { body: CROWD.join(' ') }),
  brand: 'Rival',
  tags: ['secret', 'red'],
  category: ['home > vault'],
  price: 1000 + i,
}));
const hidden = () => ({ cost: random.int(1, 3), notes: random.pick(['fragile table', 'recalled', 'lampshade chair']) });

// Two shards and several commits, with deletions and a document that changes hands.
const indexer = await IndexerConnection.open([':memory:', ':memory:'], SHARED);
await indexer.add({ ...ours[0], id: 'b999', title: 'merger', tenant: 'a' });
for (const [i, item] of theirs.entries()) {
  await indexer.add({ ...item, ...hidden(), tenant: 'b' });
  if (i < ours.length) await indexer.add({ ...ours[i], ...hidden(), tenant: 'a' });
  if (i % 25 === 0) await indexer.flush();
}
await indexer.relabel('b999', { set: { tenant: 'b' } } as never);
await indexer.delete('a7');
await indexer.flush();
const shared = (await indexer.searcher()) as SearchConnection;
const alone = await indexOf(
  SHOP,
  ours.filter(({ id }) => id !== 'a7'),
  { shards: 2 },
);
afterAll(() => Promise.all([shared.close(), alone.close()]).then(() => indexer.close()));

const limits = { time: Infinity };
const guarded = createHandler(shared, {
  fields,
  limits,
  filter: ({ headers }) => shared.queryField('tenant', headers.get('tenant')!),
});
const reference = createHandler(alone, { limits });

async function answer(handler: Handler, body: object, tenant = 'a') {
  const response = await post(handler, body, { tenant });
  return `${response.status} ${(await response.text()).replace(/"processingTimeMS":\d+/g, '')}`;
}

async function expectSame(method: string, request: object) {
  const body = { method, requests: [request] };
  await answer(guarded, body, 'b'); // the tenants take turns, so that nothing cached for one reaches the other
  expect((await answer(guarded, body)).split('}'), JSON.stringify(body)).toEqual(
    (await answer(reference, body)).split('}'),
  );
}

const EVERYTHING = {
  facets: ['*', 'stock', 'category.lvl1'],
  didYouMean: true,
  completions: 5,
  tagCloud: 20,
  attributesToSnippet: ['*:3'],
};
const QUERIES = [
  ...[
    '',
    ...WORDS,
    ...THEIR_WORDS,
    'merg',
    'mergr',
    'tabl',
    'lamp',
    'walnuss ',
    'l*',
    'me*',
    'tablet~2',
    'table OR copper OR lamp',
  ],
  ...[
    'tenant:b',
    'tenant:a',
    '-tenant:a',
    'x OR tenant:b',
    'id:b1',
    'id:b999',
    'NOT table',
    'brand:Rival',
    'brand:R*',
    'price:900..',
  ],
  ...[
    'fragile',
    'fragil',
    'recaled',
    'notes:fragile',
    'notes:*',
    'table -notes:fragile',
    'cost:1..2',
    'COST:1',
    'title:merger',
  ],
];

describe("a tenant's answers do not depend on other tenants or on hidden fields", () => {
  test('in hits, their order, counts, stats, highlights, spelling, completions and clouds', async () => {
    for (const query of QUERIES) {
      await expectSame('search', { params: { query, ...EVERYTHING } });
      await expectSame('search', {
        indexName: 'shop_price_desc',
        params: { query, typoTolerance: 'min', distinct: true },
      });
    }
  });

  test('in filters, sorting, and the errors that they cause', async () => {
    const requests = [
      ...[
        'tenant:b',
        'NOT tenant:a',
        'cost>1',
        'cost:x',
        'brand:Rival OR price>0',
        'NOT brand:Acme',
        'objectID:b1',
        'notes:x',
      ].map((filters) => ({ filters })),
      ...['tenant:b', 'tenant:-a', 'tags:secret', 'brand:-Acme', 'objectID:b1', 'cost.lvl0:1'].map((filter) => ({
        facetFilters: [filter],
        facets: '*',
      })),
      ...['cost', 'notes', 'tenant'].flatMap((name) => [
        ...[
          'facets',
          'attributesToRetrieve',
          'attributesToHighlight',
          'attributesToSnippet',
          'restrictSearchableAttributes',
        ].map((key) => ({ [key]: [name] })),
        { numericFilters: [`${name}>1`] },
        { optionalFilters: [`${name}:1`] },
        { tagCloud: 5, tagCloudAttributes: [name] },
        { indexName: `shop_${name}_asc` },
      ]),
      { tagCloud: 9, tagCloudAttributes: ['tags', 'brand'] },
    ];
    for (const params of requests) await expectSame('search', { params });
  });

  test('in value search', async () => {
    for (const facetName of ['brand', 'tags', 'category', 'category.lvl1', 'price', 'tenant', 'cost']) {
      for (const facetQuery of ['', 'r', 'sec', 'vault', '10'])
        await expectSame('searchForFacetValues', { params: { facetName, facetQuery } });
    }
  });

  test("in similar items, with its own or another tenant's id as the source", async () => {
    for (const objectID of ['a0', 'a1', 'a2', 'a7', 'b0', 'b1', 'b999', 'absent']) {
      await expectSame('getRecommendations', { objectID });
      await expectSame('getRecommendations', { objectID, threshold: 80, fallbackParameters: { query: 'table' } });
    }
  });

  test('although the same requests do tell when nothing guards the index', async () => {
    const body = { requests: [{ params: { query: 'mergr', ...EVERYTHING } }] };
    expect(await answer(guarded, body, 'b')).toContain('"didYouMean":"merger"');
    // A filter among the parameters is not enough: the order of the hits still follows the other tenant's words.
    const order = async (conn: SearchConnection, filters: string) => {
      const { results } = await createSearchClient(conn).search([
        { params: { query: 'table OR copper OR lamp', filters } },
      ]);
      return results[0].hits.map(({ objectID }) => objectID);
    };
    expect(await order(shared, 'tenant:a')).not.toEqual(await order(alone, ''));
  });
});

describe('the filter', () => {
  const count = async (handler: Handler) => (await (await post(handler, [{}])).json()).results[0].nbHits;

  test.each([
    [403, () => undefined],
    [403, () => false],
    [401, () => new Response('Sign in', { status: 401 })],
    [500, () => 'tenant:a'],
    [500, () => ({ tenant: 'a' })],
    [500, () => shared.queryField('tenant', undefined)],
    [500, () => Promise.reject(new Error('no session'))],
  ])('fails closed with %i for %s', async (status, filter) => {
    expect(
      (await post(createHandler(shared, { filter: filter as never, onError: () => undefined }), [{}])).status,
    ).toBe(status);
  });

  test('may match everything or nothing', async () => {
    expect(await count(createHandler(shared, { filter: () => shared.queryAll() }))).toBe(210);
    expect(await count(createHandler(shared, { filter: () => shared.queryField('tenant', []) }))).toBe(0);
  });

  test('follows the connection to a new revision, and out of an expired one', async () => {
    const file = temporaryFile();
    await using writer = await IndexerConnection.open(file, SHARED, { retention: 0 });
    await writer.transaction((batch) => batch.addAll(ours.map((item) => ({ ...item, tenant: 'a' }))));
    await using conn = (await SearchConnection.open(file, SHARED, { cacheSize: 0 })) as SearchConnection;
    const handler = createHandler(conn, { filter: () => conn.queryField('tenant', 'a') });
    expect(await count(handler)).toBe(60);
    await writer.transaction((batch) => batch.update('a1', { tenant: 'b' }));
    await conn.reopen();
    expect(await count(handler)).toBe(59);
    await writer.delete('a2');
    await writer.compact();
    await writer.transaction((batch) => batch.delete('a3'));
    expect(await count(handler)).toBe(57);
  });
});
