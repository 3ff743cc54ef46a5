import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { defineSchema, IndexerConnection, type Query } from 'xapling';
import { Enquire, Query as EngineQuery, QueryParser, snippet, snippetParts, TermGenerator } from 'xapling/core';
import { marked, titles } from './collection.js';

describe('queryField', () => {
  it.each(['-Wall', 'DO NOT DISTURB', 'this OR that', '+a (b -c', 'NEAR', 'size:5* big~', 'say "hi there" 12"'])(
    'searches %j as words',
    async (text) => {
      const conn = await titles([text, 'do this', 'sizes']);
      expect((await conn.search(conn.queryField('title', text))).hits.map(({ id }) => id)).toEqual([0]);
    },
  );

  it('keeps a phrase together', async () => {
    const conn = await titles(['wine red', 'red wine']);
    expect(await marked(conn, conn.queryField('title', '"red wine"'))).toEqual(['[red wine]']);
  });
});

it('gives ids, and all documents, the weight that is asked for', async () => {
  const conn = await titles(['a', 'b']);
  const weights = async (query: Query) => (await conn.search(query)).hits.map(({ weight }) => weight);
  expect(await weights(conn.queryId([1], { weight: 2 }))).toEqual([2]);
  expect(await weights(conn.queryField('id', 1, { weight: 3 }))).toEqual([3]);
  expect(await weights(conn.query_all(1.1))).toEqual([1.1, 1.1]);
  expect(await weights(conn.queryAll())).toEqual([0, 0]);
});

it('finds similar documents by a facet alone', async () => {
  const fields = { title: { INDEX_FREETEXT: {} }, tags: { FACET: true } } as const;
  await using indexer = await IndexerConnection.open(':memory:', defineSchema({ name: 'item', fields }));
  await indexer.addAll([
    { id: 1, title: 'oak', tags: ['tree', 'old'] },
    { id: 2, title: 'elm', tags: ['tree'] },
    { id: 3, title: 'oak', tags: ['table'] },
  ]);
  await indexer.flush();
  await using conn = await indexer.searcher();
  const { hits } = await conn.search(conn.querySimilar([1], { allow: ['tags'] }));
  expect(hits.map(({ id }) => id)).toEqual([1, 2]);
});

describe('a minus', () => {
  it.each(['exit code (-1)', 'history.go(-1)', 'slice(0, -1)', 'f(g(-x))', 'recursive (-r)', 'range (-0.5 to 2)'])(
    'is no operator in %j',
    async (text) => {
      const conn = await titles([text, 'other']);
      expect((await conn.search(conn.queryParse(text))).hits.map(({ id }) => id)).toEqual([0]);
    },
  );

  it.each(['red -wine', 'red (-wine)', 'red(hat) -wine', 'title:(red -wine)', 'red -1'])(
    'excludes in %j',
    async (text) => {
      const conn = await titles(['red hat', 'red hat wine 1']);
      expect(await conn.count(conn.queryParse(text))).toBe(1);
    },
  );
});

it('reaches a field whose name has spaces or brackets', async () => {
  const fields = { 'Major Genre': { FACET: true }, 'Price (EUR)': { type: 'number', SORTABLE: true } } as const;
  await using indexer = await IndexerConnection.open(':memory:', defineSchema({ name: 'film', fields }));
  await indexer.addAll([
    { id: 1, 'Major Genre': 'Horror', 'Price (EUR)': 7 },
    { id: 2, 'Major Genre': 'Drama', 'Price (EUR)': 12 },
  ]);
  await indexer.flush();
  await using conn = await indexer.searcher();
  for (const text of [
    'major_genre:Horror',
    'Major_Genre:Horror',
    '"Major Genre":Horror',
    '-"major genre":Drama',
    'price_eur:5..9',
  ]) {
    expect(
      (await conn.search(conn.queryParse(text, { strict: true }))).hits.map(({ id }) => id),
      text,
    ).toEqual([1]);
  }
});

it('warns once of each misspelt option of an engine class', async () => {
  const conn = await titles(['a']);
  const warn = vi.spyOn(process, 'emitWarning').mockImplementation(() => undefined);
  onTestFinished(() => warn.mockRestore());
  for (let time = 0; time < 2; time++) {
    new QueryParser({ stemer: 'en' } as object);
    new TermGenerator({ stoper: 1 } as object);
    new Enquire(conn.database, conn.queryAll(), { sortBy: 'a' } as object);
    new QueryParser({ stemmer: 'en' });
  }
  expect(warn.mock.calls.map(([message]) => String(message).split(',')[0])).toEqual([
    'QueryParser has no option "stemer"',
    'TermGenerator has no option "stoper"',
    'Enquire has no option "sortBy"',
  ]);
});

it.each([
  ['tag:"say “hi” now"', 'Ksay “hi” now'],
  ['title:"red""wine"', 'Sred@1 PHRASE 2 Swine@2'],
  ['"red""wine"', 'red@1 PHRASE 2 wine@2'],
])("the engine's parser reads past the inner quotes of %s", (text, part) => {
  const parser = new QueryParser().addPrefix('title', 'S').addBooleanPrefix('tag', 'K');
  expect(String(parser.parseQuery(text))).toContain(part);
});

it.each([
  [5, '<b>do</b>...'],
  [12, '<b>documenta</b>...'],
  [3, '<b>do</b>…'],
  [13, '<b>documentation</b>'],
])('marks the cut of a summary of %i characters', (length, expected) => {
  const [text, query] = ['documentation of it', EngineQuery.term('documentation')];
  expect(snippet(text, query, { length })).toBe(expected);
  expect(snippetParts(text, query, { length }).reduce((sum, part) => sum + part.text.length, 0)).toBeLessThanOrEqual(
    length,
  );
});
