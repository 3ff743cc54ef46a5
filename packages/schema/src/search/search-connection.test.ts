import { inspect } from 'node:util';
import { afterAll, beforeAll, describe, expect, it, vi } from 'vitest';
import { BoolWeight } from 'xapling/core';
import { Random } from '../../../../test/support/random.js';
import {
  defineSchema,
  IndexerConnection,
  SearchConnection,
  type EntityOf,
  type Query,
  type SearchOptions,
} from '../index.js';

const book = defineSchema({
  name: 'book',
  fields: {
    title: { INDEX_FREETEXT: { weight: 5, language: 'en', spell: true } },
    blurb: { INDEX_FREETEXT: { language: 'en' } },
    notes: { INDEX_FREETEXT: { searchByDefault: false }, store: false },
    author: { INDEX_EXACT: true, FACET: true, COLLAPSE: true, SORTABLE: { locale: 'en' } },
    price: { type: 'number', SORTABLE: true, FACET: true },
    published: { type: 'date', SORTABLE: true },
    popularity: { WEIGHT: true },
  },
});
type Book = EntityOf<typeof book>;

const books = [
  { id: 1, title: 'Dragon fire', blurb: 'A dragon guards gold & gems', author: 'Ann', price: 5, popularity: 1 },
  { id: 2, title: 'Cold gold', blurb: 'Miners dig gold and wake a dragon', author: 'Ann', price: 20, popularity: 50 },
  {
    id: 3,
    title: 'Gardens',
    blurb: 'Roses, and one stone dragon in a very long and quiet country lane',
    author: 'bo',
    price: 5,
  },
  { id: 4, title: 'Bread', blurb: 'Flour and water', notes: 'dragon', author: 'Cy', published: '2024-03-31T18:00Z' },
  { id: 5, title: 'Soup', blurb: 'Water and salt', author: 'Cy', price: 7 },
];

let indexer: IndexerConnection<Book>;
let conn: SearchConnection<Book>;
let dragon: Query;
const ids = async (query: Query, options?: SearchOptions<Book>) =>
  (await conn.search(query, options)).hits.map(({ id }) => id);

async function all<T>(items: AsyncIterable<T>) {
  const list = [];
  for await (const item of items) list.push(item);
  return list;
}

beforeAll(async () => {
  indexer = await IndexerConnection.open(':memory:', book);
  await indexer.addAll(books);
  await indexer.flush();
  conn = await indexer.searcher();
  dragon = conn.queryParse('dragon');
});
afterAll(() => Promise.all([conn.close(), indexer.close()]));

describe('query builders', () => {
  it('filter and adjust without changing what they should not', async () => {
    const weights = async (query: Query) => new Map((await conn.search(query)).hits.map((hit) => [hit.id, hit.weight]));
    const plain = await weights(dragon);
    const ann = conn.query_field('author', 'Ann');
    expect([...plain.keys()]).toEqual([1, 2, 3]);
    expect([...(await weights(conn.query_filter(dragon, ann)))]).toEqual([...plain].slice(0, 2));
    expect(await ids(conn.queryFilter(dragon, ann, { exclude: true }))).toEqual([3]);
    expect((await weights(conn.query_adjust(dragon, conn.queryField('popularity')))).get(2)).toBeCloseTo(
      plain.get(2)! + 50,
    );
    expect((await weights(dragon.adjust(conn.queryField('author', 'bo', { weight: 9 })))).get(3)).toBeCloseTo(
      plain.get(3)! + 9,
    );
    expect((await weights(conn.query_multweight(dragon, 3))).get(1)).toBeCloseTo(plain.get(1)! * 3);
    expect([...(await weights(conn.queryMultweight(dragon, -1))).values()]).toEqual([0, 0, 0]);
  });

  it('select by field, range, facet and id', async () => {
    expect(await ids(conn.queryField('notes', 'Dragon'))).toEqual([4]);
    expect((await ids(conn.queryField('title', 'soup bread', { defaultOp: 'or' }))).sort()).toEqual([4, 5]);
    expect(await ids(conn.queryField('author', ['bo', 'ann']))).toEqual([3]);
    expect(await ids(conn.queryField('id', [2, 4]))).toEqual([2, 4]);
    expect(await ids(conn.queryField('published', '2024-03'))).toEqual([4]);
    expect(await ids(conn.query_range('price', 5, 7))).toEqual([1, 3, 5]);
    expect(await ids(conn.queryRange('price', 5, null, { excludeBegin: true }))).toEqual([2, 5]);
    expect(await ids(conn.queryRange('price', null, null))).toEqual([1, 2, 3, 5]);
    expect(await ids(conn.queryRange('price', 7, 5))).toEqual([]);
    expect(await ids(conn.queryRange('author', 'B', 'C'))).toEqual([3]);
    expect(await ids(conn.query_facet('price', [6, 20]))).toEqual([2, 5]);
    const either = conn.query_composite(SearchConnection.OP_OR, [
      conn.query_id([5, 9]),
      conn.queryId(1),
      conn.query_none(),
    ]);
    expect(await ids(JSON.parse(JSON.stringify(either)))).toEqual([1, 5]);
    expect(await conn.count(conn.query_all(), { refine: { author: 'Cy' } })).toBe(2);
  });

  it('find similar documents from ids or from an entity that is not indexed', async () => {
    expect((await ids(conn.query_similar(1, { excludeSources: true })))[0]).toBe(2);
    expect(await ids(conn.querySimilar([99]))).toEqual([]);
    expect(await ids(conn.querySimilar({ blurb: 'salt', title: 'gardens' }, { deny: 'title' }))).toEqual([5]);
    const { hits } = await conn.search(conn.querySimilar({ id: 5, blurb: 'salt water' }, { excludeSources: true }));
    expect(hits.map((hit) => hit.highlight('blurb'))).toEqual(['Flour and <b>water</b>']);
    expect((await conn.significantTerms([2], { allow: 'blurb' })).map(({ term }) => term)).toContain('miners');
  });

  it('name the mistake', () => {
    const code = (value: string) => expect.objectContaining({ code: value });
    expect(() => conn.queryField('prise' as never)).toThrow(code('UNKNOWN_FIELD'));
    expect(() => conn.queryRange('title', 'a', 'b')).toThrow(code('FIELD_USAGE'));
    expect(() => conn.queryRange('price', 'cheap' as never, null)).toThrow(code('INVALID_ARGUMENT'));
    expect(() => conn.queryField('author')).toThrow(code('FIELD_USAGE'));
    expect(() => conn.queryComposite('xor' as never, [])).toThrow(code('INVALID_ARGUMENT'));
    expect(() => conn.querySimilar(1, { allow: 'title', deny: 'blurb' })).toThrow(/not both/);
  });
});

describe('search', () => {
  it('sorts on several fields, and then by relevance', async () => {
    expect(await ids(conn.queryAll(), { sortBy: ['-author', '+price'] })).toEqual([5, 4, 3, 1, 2]);
    expect(await ids(conn.queryParse('dragon OR roses OR lane OR gardens'), { sortBy: 'price' })).toEqual([3, 1, 2]);
    expect(await ids(dragon, { sortBy: ['relevance', '-price'], weighting: new BoolWeight() })).toEqual([2, 1, 3]);
    expect([conn.canSortOn('price'), conn.canSortOn('title'), conn.canSortOn('nope')]).toEqual([true, false, false]);
  });

  it('collapses', async () => {
    const { hits, matchesEstimated } = await conn.search(dragon, { collapse: 'author' });
    expect(hits.map((hit) => [hit.id, hit.collapseKey, hit.collapseCount])).toEqual([
      [1, 'Ann', 1],
      [3, 'bo', 0],
    ]);
    expect(matchesEstimated).toBe(2);
    expect(await ids(dragon, { collapse: { field: 'author', max: 2 } })).toEqual([1, 2, 3]);
    expect([conn.canCollapseOn('author'), conn.canCollapseOn('price')]).toEqual([true, false]);
  });

  it('cuts off by weight and by percent', async () => {
    const { hits } = await conn.search(dragon);
    expect(await ids(dragon, { weightCutoff: (hits[1].weight + hits[2].weight) / 2 })).toEqual([1, 2]);
    expect(await ids(dragon, { percentCutoff: hits[1].percent + 1 })).toEqual([1]);
  });

  it('gives hits that explain, mark, serialise and print themselves', async () => {
    const results = await conn.search(conn.queryParse('dragons gold').adjust(conn.queryField('popularity')), {
      facets: ['author'],
    });
    const hit = results.hits.find(({ id }) => id === 1)!;
    expect(hit.explain().parts.reduce((sum, part) => sum + part.weight, 0)).toBeCloseTo(hit.weight, 9);
    expect(hit.highlight('blurb')).toBe('A <b>dragon</b> guards <b>gold</b> &amp; gems');
    expect([hit.highlight('price'), hit.summarise('published')]).toEqual(['5', '']);
    expect(() => hit.highlight('notes')).toThrow(/not stored/);
    const json = JSON.parse(JSON.stringify(results));
    expect(json).toMatchObject({
      matchesEstimated: 2,
      estimateIsExact: true,
      moreMatches: false,
      revision: conn.revision,
    });
    expect(json.hits[1]).toEqual({ id: 1, rank: 1, weight: hit.weight, percent: hit.percent, entity: books[0] });
    expect(json.facets.author.values).toEqual([{ value: 'Ann', count: 2, selected: false }]);
    expect(inspect(hit)).toContain('Dragon fire');
  });

  it('loads only what is selected', async () => {
    const first = async (select: SearchOptions<Book>['select']) => (await conn.search(dragon, { select })).hits[0];
    expect((await first(['price', 'id'])).entity).toEqual({ id: 1, price: 5 });
    const bare = await first([]);
    expect(bare.entity).toEqual({ id: 1 });
    expect(bare.highlight('title', { text: 'my dragon' })).toBe('my <b>dragon</b>');
  });

  it('corrects and completes words', async () => {
    expect(await conn.spellCorrect('dargon author:Ann')).toBe('dragon author:Ann');
    expect(await conn.complete('cold go')).toMatchObject([{ text: 'cold gold' }]);
  });

  it.each([
    [{ sortBy: 'prise' }, 'UNKNOWN_FIELD'],
    [{ sortBy: 'title' }, 'FIELD_USAGE'],
    [{ collapse: 'price' }, 'FIELD_USAGE'],
    [{ select: ['notes'] }, 'FIELD_USAGE'],
    [{ select: ['nope'] }, 'UNKNOWN_FIELD'],
    [{ sortby: 'price' }, 'INVALID_ARGUMENT'],
    [{ limit: -1 }, 'INVALID_ARGUMENT'],
    [{ offset: 0.5 }, 'INVALID_ARGUMENT'],
    [{ percentCutoff: 101 }, 'INVALID_ARGUMENT'],
    [{ weighting: 'bm52' }, 'INVALID_ARGUMENT'],
    [{ signal: AbortSignal.abort() }, 'ABORTED'],
    [10, 'INVALID_ARGUMENT'],
  ])('rejects the options %o', async (options, code) => {
    await expect(conn.search(dragon, options as never)).rejects.toMatchObject({ code });
  });
});

describe('a larger index', () => {
  it('has exact pages, totals on request, and an iterator that agrees with them', async () => {
    const random = new Random(7);
    const words = ['a', 'b', 'c', 'd', 'e', 'f', 'g'].map((letter) => letter.repeat(3));
    const rows = random.array(3000, (id) => ({
      id,
      blurb: random.array(random.int(1, 9), () => random.zipf(words)).join(' '),
    }));
    await using writer = await IndexerConnection.open(':memory:', book);
    await writer.addAll(rows);
    await writer.flush();
    await using reader = await writer.searcher();
    const query = reader.queryParse('fff OR ggg');
    const expected = rows.filter(({ blurb }) => /fff|ggg/.test(blurb));
    const matches = await all(reader.iterMatches(query));
    expect(matches.map(({ entity }) => entity)).toEqual(expected);
    const { length } = expected;
    for (const checkAtLeast of [-1, Infinity, length + 1]) {
      expect(await reader.search(query, { checkAtLeast })).toMatchObject({
        matchesEstimated: length,
        estimateIsExact: true,
      });
    }
    const ranked = matches.toSorted((a, b) => b.weight - a.weight).map(({ id }) => id);
    for (const offset of [0, 500, length - 11, length - 10, length - 3, length + 5]) {
      const page = await reader.search(query, { offset });
      expect(page.hits.map(({ id }) => id)).toEqual(ranked.slice(offset, offset + 10));
      expect(page.moreMatches).toBe(offset + 10 < length);
    }
    expect((await reader.search(query, { limit: Infinity })).hits).toHaveLength(length);
  });
});

describe('revisions', () => {
  it('stay until reopen, follow with refresh, and list what changed since one', async () => {
    await using writer = await IndexerConnection.open(':memory:', book);
    await writer.addAll(books);
    const before = await writer.flush();
    await using still = await writer.searcher();
    await using following = await writer.searcher({ refresh: 1 });
    await writer.delete(1);
    await writer.relabel(4, { set: { author: 'Di' } });
    await writer.replace({ id: 6, title: 'New' });
    await writer.delete(2);
    const revision = await writer.flush();

    await vi.waitFor(async () => expect(await following.count(following.queryAll())).toBe(4));
    expect([still.revision, await still.getDoccount()]).toEqual([before, 5]);
    expect(await still.reopen()).toBe(true);
    expect(await all(still.iterChangesSince(before, { select: ['author'] }))).toEqual([
      { type: 'deleted', id: 1, revision },
      { type: 'deleted', id: 2, revision },
      { type: 'changed', id: 4, revision, entity: { id: 4, author: 'Di' } },
      { type: 'changed', id: 6, revision, entity: { id: 6 } },
    ]);
    expect(await still.count(still.queryChangedSince(revision))).toBe(0);
    expect(await still.getDocumentRevision(3)).toBe(before);
    await expect(still.getDocument(1)).rejects.toMatchObject({ code: 'DOCUMENT_NOT_FOUND' });
  });
});

describe('close', () => {
  it('calls its handlers once, in order, past one that throws, and then refuses every call', async () => {
    const warning = vi.spyOn(process, 'emitWarning').mockImplementation(() => undefined);
    const reader = await indexer.searcher();
    const calls: unknown[] = [];
    reader.appendCloseHandler((target, data) => calls.push([target, data]), 'first');
    reader.appendCloseHandler(() => Promise.reject(new Error('broken')));
    reader.appendCloseHandler(() => calls.push('last'));
    await Promise.all([reader.close(), reader.close()]);
    expect(calls).toEqual([[':memory:', 'first'], 'last']);
    expect(warning).toHaveBeenCalledOnce();
    warning.mockRestore();
    expect(() => reader.queryParse('a')).toThrow(expect.objectContaining({ code: 'CLOSED' }));
    const refused = [reader.search(dragon), reader.getDoccount(), reader.reopen(), all(reader.iterIds())];
    await Promise.all(refused.map((call) => expect(call).rejects.toMatchObject({ code: 'CLOSED' })));
  });
});
