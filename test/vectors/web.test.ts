import { afterAll, describe, expect, test, vi } from 'vitest';
import { defineSchema, IndexerConnection, type Embed } from 'xapling';
import { createSearchClient, type SearchClientOptions } from 'xapling/web';

const schema = defineSchema({
  name: 'product',
  fields: {
    title: { INDEX_FREETEXT: { language: 'en' } },
    notes: { INDEX_FREETEXT: true },
    shop: { FACET: true },
    photo: { VECTOR: { dimensions: 2, metric: 'l2' } },
    meaning: { VECTOR: { dimensions: 3, metric: 'l2', from: ['title'] } },
  },
});
const SUBJECTS = [/cat|kitten/i, /dog|pupp/i, /lamp/i];
const embed: Embed = async (texts) => {
  if (texts.includes('outage cat')) throw new Error('down');
  return texts.map((text) => SUBJECTS.map((subject) => Number(subject.test(text))));
};

const indexer = await IndexerConnection.open(':memory:', schema, { embed });
await indexer.addAll([
  { id: 1, title: 'Cat basket', shop: 'north', photo: [0, 0] },
  { id: 2, title: 'Kitten milk', shop: 'south', photo: [9, 9] },
  { id: 3, title: 'Dog lead', shop: 'south', photo: [0, 1] },
  { id: 4, title: 'Kitten collar', shop: 'closed' },
  { id: 5, title: 'Umbrella', shop: 'north' },
  { id: 10, title: 'Oak desk lamp' },
  ...[11, 12, 13].map((id) => ({ id, title: 'Classic oak desk lamp with shade', notes: `n${id} m${id} `.repeat(9) })),
  { id: 14, title: 'Small brass desk lamp' },
]);
await indexer.flush();
const conn = await indexer.searcher({ defaultExclusions: { shop: ['closed'] } });
afterAll(() => conn.close().then(() => indexer.close()));

type Options = SearchClientOptions<never> | object;
const ask = async (params: object, options: Options = {}) =>
  (await createSearchClient(conn, { hybrid: { field: 'meaning', k: 2 }, ...options }).search([{ params }])).results[0];
const idsOf = ({ hits }: { hits: { objectID: string }[] }) => hits.map(({ objectID }) => Number(objectID));

describe('a hybrid search box', () => {
  test('finds by meaning too, with facets and highlights, and sends no vectors', async () => {
    const answer = await ask({ query: 'cat', facets: ['shop'] });
    expect(idsOf(answer)).toEqual([1, 2]);
    expect(answer).toMatchObject({ nbHits: 2, facets: { shop: { north: 1, south: 1 } } });
    expect(answer.hits[0]._highlightResult).toMatchObject({ title: { matchLevel: 'full' } });
    expect(JSON.stringify(answer)).not.toMatch(/photo|meaning/);
  });

  test("applies a request's filters and the caller's before the nearest are chosen", async () => {
    expect(idsOf(await ask({ query: 'cat', facetFilters: ['shop:south'] }))).toEqual([2, 3]);
    expect(idsOf(await ask({ query: 'cat' }, { filter: conn.queryField('shop', 'north') }))).toEqual([1, 5]);
  });

  test.each([
    { query: '"cat"' },
    { query: 'cat', advancedSyntax: true },
    { query: 'cat', restrictSearchableAttributes: ['title'] },
  ])('searches %j by its words alone', async (params) => expect(idsOf(await ask(params))).toEqual([1]));

  test('searches by words while embed fails, and reports the failure', async () => {
    const onError = vi.fn();
    expect(idsOf(await ask({ query: 'outage cat' }, { onError }))).toEqual([1]);
    expect(onError.mock.calls).toMatchObject([[{ code: 'EMBEDDING_FAILED' }]]);
  });

  test.each([
    [{ hybrid: { field: 'title' } }, 'holds no vectors'],
    [{ hybrid: { field: 'meaning', ratio: 2 } }, 'from 0 to 1'],
    [{ hybrid: { field: 'meaning', share: 1 } }, 'share'],
    [{ hybrid: { field: 'meaning' }, forgiving: false }, 'forgiving'],
  ])('refuses %j at once', (options, message) => {
    expect(() => createSearchClient(conn, options as never)).toThrow(message);
  });
});

describe('related products', () => {
  const related = async (objectID: string, fields: string[]) =>
    idsOf((await createSearchClient(conn, { fields } as never).getRecommendations([{ objectID }])).results[0]);

  test('are found by the exposed words, facets and vectors', async () => {
    expect(await related('1', ['title'])).toEqual([]);
    expect(await related('1', ['title', 'shop'])).toEqual([5]);
    expect(await related('1', ['photo'])).toEqual([3, 2]);
  });

  test('keep near-duplicates apart, whatever their hidden fields hold', async () => {
    expect(await related('10', ['title'])).toEqual([11, 14, 12, 13]);
  });
});
