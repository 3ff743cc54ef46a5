import { afterAll, beforeAll, expect, test } from 'vitest';
import { defineSchema, IndexerConnection, type EntityOf, type SearchConnection } from 'xapling';

const story = defineSchema({
  name: 'story',
  id: 'id',
  fields: {
    title: { INDEX_FREETEXT: { language: 'en' } },
    body: { INDEX_FREETEXT: { language: 'en' }, store: false },
    note: { INDEX_FREETEXT: true },
    recette: { INDEX_FREETEXT: { language: 'fr' } },
    tags: { type: 'string[]', FACET: true },
    year: { type: 'number', SORTABLE: true },
  },
});

const stories = [
  { id: 'a', title: 'Dragons', body: 'The dragon was flying over castles in 1066', tags: ['High Fantasy', 'myth'] },
  { id: 'b', title: 'Flying castles', body: 'A dragon and the fairies were flying', tags: ['High Fantasy'] },
  { id: 'c', title: 'Dragon boats', body: 'Paddles of the regatta', note: 'the dragons of a harbour', tags: ['sport'] },
  { id: 'd', recette: "Les Gâteaux et le gâteau de l'été, un gâteau" },
  { id: 'e', title: "Its walls don't stand within reach", note: "against O'Neil, however" },
  ...Array.from({ length: 120 }, (_, i) => ({
    id: `f${i}`,
    body: `${i < 60 ? 'ledger' : 'invoice'} ref${i}`,
    tags: ['office'],
  })),
];

let indexer: IndexerConnection<EntityOf<typeof story>>;
let conn: SearchConnection<EntityOf<typeof story>>;

beforeAll(async () => {
  indexer = await IndexerConnection.open(':memory:', story);
  await indexer.addAll(stories);
  await indexer.flush();
  conn = await indexer.searcher();
});
afterAll(() => Promise.all([conn.close(), indexer.close()]));

const words = (terms: readonly { term: string }[]) => terms.map(({ term }) => term);

test("expand gives real words, once for each stem, without stop words or the query's own", async () => {
  const terms = await (await conn.search(conn.queryParse('dragon'))).expand({ maxTerms: 100 });
  expect(words(terms).slice(0, 2)).toEqual(['flying', 'castles']);
  expect(words(terms).slice(2).sort()).toEqual(['1066', 'boats', 'fairies', 'harbour', 'paddles', 'regatta']);
  expect(terms[0]).toEqual({ field: 'body', term: 'flying', weight: expect.any(Number) });
  expect(terms.map(({ weight }) => weight)).toEqual(terms.map(({ weight }) => weight).sort((a, b) => b - a));
  for (const { field, term } of terms) expect(await conn.count(conn.queryField(field as 'body', term))).not.toBe(0);
});

test('words that the query reached by prefix count as its own, unless they are asked for', async () => {
  const results = await conn.search(conn.queryParse('drag', { partial: true }));
  expect(words(await results.expand()).filter((word) => word.startsWith('drag'))).toEqual([]);
  expect(words(await results.expand({ includeQueryTerms: true, maxTerms: 1 }))[0]).toMatch(/^dragons?$/);
});

test('expand learns from the top hits on any page, or from the documents given', async () => {
  const dragon = conn.queryParse('dragon');
  const first = await conn.search(dragon);
  expect(await (await conn.search(dragon, { limit: 0 })).expand()).toEqual(await first.expand());
  expect(await (await conn.search(dragon, { offset: 2 })).expand()).toEqual(await first.expand());
  expect(words(await first.expand({ ids: ['c'], fields: 'title' }))).toEqual(['boats']);
  expect(await (await conn.search(conn.queryNone())).expand()).toEqual([]);
});

test('significant terms keep their accents, and missing ids and other fields are ignored', async () => {
  expect(words(await conn.significantTerms(['d', 'missing']))[0]).toBe('gâteau');
  expect(words(await conn.significantTerms('d')).filter((word) => /^g|^le/.test(word))).toEqual(['gâteau']);
  expect(words(await conn.significantTerms('c', { allow: ['note', 'tags'] }))).toEqual(['dragons', 'harbour']);
  expect(words(await conn.significantTerms('c', { deny: ['note', 'body'], maxTerms: 1 }))).toEqual(['boats']);
  expect(await conn.significantTerms(['missing'])).toEqual([]);
});

test('English function words, and the second spellings that the index keeps, are not shown', async () => {
  expect(words(await conn.significantTerms('e')).sort()).toEqual(['neil', "o'neil", 'reach', 'stand', 'walls']);
});

test('a cloud scales the logarithms of the weights from 0 to 1', async () => {
  const results = await conn.search(conn.queryParse('dragon'));
  const cloud = await results.tagCloud();
  const logs = (await results.expand({ maxTerms: 100 }))
    .filter(({ term }) => term !== '1066')
    .map(({ weight }) => Math.log(weight));
  const low = Math.min(...logs);
  expect(cloud.map(({ weight }) => weight)).toEqual(logs.map((log) => expect.closeTo((log - low) / (logs[0] - low))));
  expect(await conn.tagCloud(conn.queryParse('dragon'))).toEqual(cloud);
});

test('a cloud follows the refinements and keeps to the chosen fields', async () => {
  const results = await conn.search(conn.queryParse('dragon'), { refine: { tags: 'High Fantasy' }, limit: 1 });
  expect(words(await results.tagCloud({ fields: ['title'] })).sort()).toEqual(['castles', 'flying']);
  expect(await results.tagCloud({ fields: 'tags' })).toEqual([{ field: 'tags', term: 'myth', weight: 1 }]);
  await expect(results.tagCloud({ fields: 'year' })).rejects.toMatchObject({ code: 'FIELD_USAGE' });
});

test('the cloud of an unranked query speaks for all its matches, and not for any one of them', async () => {
  const cloud = await conn.tagCloud(conn.queryFacet('tags', 'office'));
  expect(words(cloud).sort()).toEqual(['invoice', 'ledger']);
});
