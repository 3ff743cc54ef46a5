// More hits, values, groups and words than the server gives in one answer, or takes in one query.
import { expect, test } from 'vitest';
import { defineSchema, Query, type SearchConnection } from 'xapling';
import { describeWith } from '../../support/requirements.js';
import { inBothEngines } from './engines.js';

const COUNT = 12_000;
const schema = defineSchema({
  name: 'large',
  scoped: ['parts'],
  fields: {
    text: { INDEX_FREETEXT: true },
    code: { FACET: true, COLLAPSE: true },
    size: { type: 'number[]', FACET: true, SORTABLE: true },
    'parts.kind': { FACET: true },
    'parts.serial': { type: 'string[]', FACET: true },
  },
});
const lettered = (n: number) =>
  [...n.toString(26)].map((digit) => String.fromCharCode(97 + parseInt(digit, 26))).join('');

describeWith('opensearch', 'past the limits of one request', () => {
  const engines = inBothEngines(schema, (indexer) =>
    indexer.addAll(
      Array.from({ length: COUNT }, (_, id) => ({
        id,
        text: `common w${lettered(id % 3000)} w${lettered(id % 7)}`,
        code: `c${id % 11_000}`,
        size: [(id * 7919) % COUNT, id % 5],
        parts: [
          { kind: 'bolt', serial: [...'abcde'].map((letter) => letter + id) },
          { kind: 'nut', serial: ['n'] },
        ],
      })),
    ),
  );

  test.for<[string, (conn: SearchConnection) => Promise<unknown>]>([
    [
      'all hits',
      async (conn) =>
        (await conn.search(conn.queryAll(), { sortBy: '-size', limit: Infinity, select: [] })).hits.map(({ id }) => id),
    ],
    ...[9995, 10_000, 11_995, 25_000].map((offset): [string, (conn: SearchConnection) => Promise<unknown>] => [
      `the page at ${offset}`,
      async (conn) => {
        const { hits, moreMatches, matchesEstimated } = await conn.search(conn.queryAll(), { sortBy: '-size', offset });
        return [hits.map(({ rank, entity }) => [rank, entity]), moreMatches, matchesEstimated];
      },
    ]),
    [
      'facets',
      async (conn) => {
        const facets = { code: true, size: { ranges: [3, 6000] }, 'parts.serial': true };
        const results = await conn.search(conn.queryAll(), { facets, refine: { 'parts.kind': 'bolt' } });
        return Object.values(results.facets).map((facet) => [facet.values, facet.ranges, facet.distinct]);
      },
    ],
    ['groups', async (conn) => (await conn.searchGroups(conn.queryAll(), { by: 'code', limit: 1 })).groupCount],
    [
      'collapse counts',
      async (conn) =>
        (await conn.search(conn.queryAll(), { collapse: 'code' })).hits.map((hit) => [hit.id, hit.collapseCount]),
    ],
    ['a prefix', (conn) => conn.count(conn.queryParse('w*'))],
    ['a phrase that ends in a prefix', (conn) => conn.count(conn.queryParse('"common w"*'))],
    ['a phrase that starts with a prefix', (conn) => conn.count(Query.phrase([Query.wildcard('text:w'), 'text:wb']))],
    ['a misspelt word with many neighbours', (conn) => conn.count(conn.queryParse('wbaa~2'))],
    [
      'a misspelt start in a phrase',
      (conn) => conn.count(conn.queryParse('common-wbca', { partial: true, fuzzy: true })),
    ],
    [
      'a list of values',
      (conn) =>
        conn.count(
          conn.queryField(
            'code',
            Array.from({ length: 5000 }, (_, i) => `c${2 * i}`),
          ),
        ),
    ],
    ['completions', (conn) => conn.complete('common w', { limit: 7 })],
  ])('%s', { timeout: 120_000 }, async ([, run]) => {
    expect(await run(engines.server)).toEqual(await run(engines.sql));
  });

  test('the number of very many groups is an estimate between true bounds, until it is asked for', async () => {
    const { server } = engines;
    const results = await server.search(server.queryAll(), { collapse: 'code' });
    expect([results.estimateIsExact, results.matchesUpperBound, results.moreMatches]).toEqual([false, COUNT, true]);
    expect(Math.abs(results.matchesEstimated / 11_000 - 1)).toBeLessThan(0.05);
    const exact = await server.search(server.queryAll(), { collapse: 'code', checkAtLeast: Infinity });
    expect([exact.estimateIsExact, exact.matchesEstimated]).toEqual([true, 11_000]);
  });

  test('checkAtLeast lets the server stop counting', async () => {
    const { server } = engines;
    const results = await server.search(server.queryParse('common OR wb'), { checkAtLeast: 100 });
    expect([results.matchesLowerBound, results.matchesUpperBound, results.moreMatches]).toEqual([100, COUNT, true]);
  });

  test('a query of too many clauses is a QueryLimitError', async () => {
    const text = Array.from({ length: 1500 }, (_, i) => `w${lettered(i)}`).join(' OR ');
    await expect(engines.server.search(engines.server.queryParse(text))).rejects.toMatchObject({ code: 'QUERY_LIMIT' });
  });
});
