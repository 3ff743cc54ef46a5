import { expect, test } from 'vitest';
import { createHandler, createPageHandler, createSearchClient, type SearchResponse } from 'xapling/web';
import { english, indexOf } from './index-of.js';

const DOCUMENTS = [
  { title: 'red wool scarf', kind: 'clothes' },
  { title: 'rain coat', kind: 'clothes' },
  { title: 'toy boat', kind: 'toys' },
  { title: 'DO NOT DISTURB', kind: 'signs' },
  { title: 'grep -r usage', kind: 'books' },
];

async function shop(options: object) {
  const { conn } = await indexOf(DOCUMENTS, { title: english(), kind: { FACET: true } });
  const client = createSearchClient(conn, options);
  const ask = async (query: string, params = {}) =>
    (await client.search([{ params: { query, ...params } }])).results[0];
  const titles = async (query: string, params = {}) => (await ask(query, params)).hits.map(({ title }) => title);
  return { conn, ask, titles };
}

test('reads the box as typed text, and says which words were dropped', async () => {
  const { ask, titles } = await shop({ forgiving: true });
  expect(await titles('coat')).toEqual(['rain coat']);
  expect(await titles('DO NOT DISTURB')).toEqual(['DO NOT DISTURB']);
  expect(await ask('warm red wool scraf')).toMatchObject({
    relaxed: true,
    nbHits: 1,
    hits: [{ _missingWords: ['warm'] }],
  });
  expect(await ask('red wool sc')).not.toHaveProperty('relaxed');
  expect(await titles('')).toHaveLength(DOCUMENTS.length);
});

test("lets a request's own parameters win", async () => {
  const { ask, titles } = await shop({ forgiving: true });
  expect(await titles('scraf', { typoTolerance: false })).toEqual([]);
  expect(await titles('coat', { typoTolerance: true })).toEqual(['rain coat', 'toy boat']);
  expect(await titles('warm scarf', { removeWordsIfNoResults: 'none' })).toEqual([]);
  expect(await titles('sca', { queryType: 'prefixNone' })).toEqual([]);
  expect(await titles('kind:clothes -rain', { advancedSyntax: true })).toEqual(['red wool scarf']);
  expect(await ask('warm scarf', { advancedSyntax: true })).toMatchObject({ relaxed: true, nbHits: 1 });
  expect(await titles('"wool red"')).toEqual([]);
  expect(await titles('"wool red"', { advancedSyntax: false })).toEqual(['red wool scarf']);
});

test('without forgiving, reads the query language unless advancedSyntax is false', async () => {
  const { titles } = await shop({});
  expect(await titles('coat')).toEqual(['rain coat', 'toy boat']);
  expect(await titles('warm scarf')).toEqual([]);
  expect(await titles('grep -r')).toEqual([]);
  expect(await titles('grep -r', { advancedSyntax: false })).toEqual(['grep -r usage']);
  expect(await titles('warm scarf', { advancedSyntax: false })).toEqual([]);
});

test('lets `filters` take part in the reading, and not what the widgets refine', async () => {
  const { titles } = await shop({ forgiving: true });
  expect(await titles('coat', { filters: 'kind:toys' })).toEqual(['toy boat']);
  expect(await titles('coat', { facetFilters: [['kind:toys']] })).toEqual([]);
});

test('refuses too many words that look like patterns, but not pasted code', async () => {
  const { ask } = await shop({ forgiving: true });
  await expect(ask('a* '.repeat(9))).rejects.toMatchObject({ code: 'QUERY_LIMIT' });
  expect((await ask(`coat ${'**x** a*b '.repeat(9)}`)).hits[0].title).toBe('rain coat');
});

test('is the default of the page only', async () => {
  const { conn } = await shop({});
  const body = JSON.stringify({ requests: [{ params: { query: 'warm scarf' } }] });
  const totals = [createPageHandler(conn), createPageHandler(conn, { forgiving: false }), createHandler(conn)].map(
    async (handler) => {
      const response = await handler(new Request('http://localhost/api', { method: 'POST', body }));
      return ((await response.json()) as { results: SearchResponse[] }).results[0].nbHits;
    },
  );
  expect(await Promise.all(totals)).toEqual([1, 0, 0]);
  expect(() => createHandler(conn, { forgiving: 'yes' as never })).toThrow(/forgiving is true or false/);
});
