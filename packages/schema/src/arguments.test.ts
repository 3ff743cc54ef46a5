import { afterAll, expect, test } from 'vitest';
import { defineSchema, IndexerConnection, listIndexes, rebuildIndex, SearchConnection } from 'xapling';

const note = defineSchema({
  name: 'note',
  fields: {
    title: { INDEX_FREETEXT: true },
    size: { type: 'number', SORTABLE: true },
    tag: { FACET: true },
    extra: { STORE_CONTENT: true },
  },
});
const indexer = await IndexerConnection.open(':memory:', note);
await indexer.addAll([
  { id: 1, title: 'red wine', size: 1, tag: 'a' },
  { id: 2, title: 'white wine', size: 2, tag: 'b' },
]);
await indexer.flush();
const conn = await indexer.searcher();
afterAll(() => conn.close().then(() => indexer.close()));

const wine = conn.queryParse('wine');
const results = await conn.search(wine, { facets: true });
const [hit] = results.hits;

/** Each takes what a program without types might pass. */
const WITH_OPTIONS: Record<string, (options: never) => unknown> = {
  search: (options) => conn.search(wine, options),
  count: (options) => conn.count(wine, options),
  iterMatches: (options) => conn.iterMatches(wine, options).next(),
  iterChangesSince: (options) => conn.iterChangesSince(0, options).next(),
  queryParse: (options) => conn.queryParse('wine', options),
  queryField: (options) => conn.queryField('title', 'wine', options),
  queryFilter: (options) => conn.queryFilter(wine, wine, options),
  queryRange: (options) => conn.queryRange('size', 0, 1, options),
  querySimilar: (options) => conn.querySimilar(1, options),
  significantTerms: (options) => conn.significantTerms(1, options),
  searchFacet: (options) => conn.searchFacet(wine, 'tag', 'a', options),
  spellCorrect: (options) => conn.spellCorrect('wnie', options),
  complete: (options) => conn.complete('wi', options),
  'conn.tagCloud': (options) => conn.tagCloud(wine, options),
  'results.tagCloud': (options) => results.tagCloud(options),
  expand: (options) => results.expand(options),
  suggestedFacets: (options) => results.suggestedFacets(options),
  highlight: (options) => hit.highlight('title', options),
  summarise: (options) => hit.summarise('title', options),
  highlightParts: (options) => hit.highlightParts('title', options),
  summaryParts: (options) => hit.summaryParts('title', options),
  addAll: (options) => indexer.addAll([], options),
  clearSynonyms: (options) => indexer.clearSynonyms('wine', options),
  transaction: (options) => indexer.transaction(() => 0, options),
  searcher: async (options) => (await indexer.searcher(options)).close(),
  open: async (options) => (await IndexerConnection.open(':memory:', note, options)).close(),
};

const outcome = (call: () => unknown) =>
  new Promise((resolve) => resolve(call())).then(
    () => 'accepted',
    (error: { code: string; message: string }) => `${error.code} ${error.message}`,
  );

test.each(Object.entries(WITH_OPTIONS))('%s refuses what is no option, and takes null for none', async (_, call) => {
  expect(await outcome(() => call({ max_terms: 3 } as never))).toMatch(/^INVALID_ARGUMENT .*no option "max_terms"/);
  expect(await outcome(() => call(3 as never))).toMatch(/^INVALID_ARGUMENT .*not the number 3/);
  expect(await outcome(() => call(null as never))).toBe('accepted');
});

test.each<[() => unknown, RegExp]>([
  [() => SearchConnection.open(':memory:', note, { refesh: 1 } as never), /^INVALID_ARGUMENT .*"refesh".*refresh/],
  [() => rebuildIndex(':memory:', note, { form: [] } as never), /^INVALID_ARGUMENT .*"form".*from/],
  [() => conn.queryParse('wine', { defaultDeny: new Set(['title']) as never }), /^INVALID_ARGUMENT .*array of names/],
  [() => conn.querySimilar(1, { allow: 7 as never }), /^INVALID_ARGUMENT .*array of names/],
  [() => conn.queryField('size'), /^FIELD_USAGE "size" is not a weight/],
  [() => conn.queryField('extra', 0), /^FIELD_USAGE "extra" cannot be searched/],
  [() => conn.searchGroups(wine, {} as never), /^INVALID_ARGUMENT .*group by/],
  [() => conn.appendCloseHandler(5 as never), /^INVALID_ARGUMENT .*is a function/],
  [() => hit.highlight('title', { text: 5 as never }), /^INVALID_ARGUMENT text is a string/],
  [() => indexer.addAll([], { onProgress: 5 as never }), /^INVALID_ARGUMENT onProgress is a function/],
  [() => indexer.transaction(5 as never), /^INVALID_ARGUMENT .*is a function/],
  [() => indexer.delete([1, 2] as never), /^INVALID_ARGUMENT .*not by an array.*queryId/],
  [() => indexer.update({ id: 1 } as never, {}), /^INVALID_ARGUMENT .*not by an object/],
  [() => listIndexes(5 as never), /^INVALID_ARGUMENT A target is/],
])('mistake %# is named', async (call, expected) => {
  expect(await outcome(call)).toMatch(expected);
});
