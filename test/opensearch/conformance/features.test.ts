import { expect, test } from 'vitest';
import { Query, SearchConnection, type Hit } from 'xapling';
import { AgeDecayPostingSource, ValueMapPostingSource, ValuePostingSource } from 'xapling/core';
import { createHandler, createPageHandler, createSearchClient } from 'xapling/web';
import { Random } from '../../support/random.js';
import { describeWith } from '../../support/requirements.js';
import { IDS, item, schema, TOWNS } from './catalogue.js';
import { inBothEngines } from './engines.js';

const ids = (hits: readonly Hit[]) => hits.map(({ id }) => id);

describeWith('opensearch', 'on both engines', () => {
  const engines = inBothEngines(schema, async (indexer) => {
    const random = new Random(2);
    await indexer.addAll(IDS.map((id) => item(random, id)));
    await indexer.add({ id: 'secret', title: 'zeppelin zeppelins', tenant: 'z', brand: 'Zeppelin' });
  });
  const both = <T>(run: (conn: SearchConnection) => Promise<T>) => Promise.all([engines.sql, engines.server].map(run));
  async function same(run: (conn: SearchConnection) => Promise<unknown[]>): Promise<void> {
    const [sql, server] = await both(run);
    expect(sql.length).toBeGreaterThan(0);
    expect(server).toEqual(sql);
  }

  test('significant terms, expansions and clouds have the same words and weights', () =>
    same(async (conn) => {
      const results = await conn.search(conn.queryId([1, 2, 3, 4, 5, 6]), { sortBy: 'added' });
      const lists = [
        await conn.significantTerms([1, 2, '1']),
        await results.expand({ fields: ['title', 'brand'] }),
        await results.tagCloud(),
        await conn.tagCloud(conn.queryField('tenant', 'a'), { refine: { fresh: true } }),
      ];
      return lists.flat().map(({ field, term, weight }) => [field, term, weight.toFixed(6)]);
    }));

  test.for([
    ['words', {}],
    ['words, with an unwanted document', { unlike: [9] }],
    ['labels, numbers and places', { allow: ['tags', 'path', 'price', 'place'] }],
    ['words and labels', { allow: ['title', 'brand'] }],
  ] as const)('querySimilar by %s matches the same documents, and much the same best ones', async ([, options]) => {
    const [sql, server] = await both(async (conn) => {
      const query = conn.querySimilar([3, { title: 'oak lamp', tags: ['eco'] }], { ...options, excludeSources: true });
      return ids((await conn.search(query, { limit: Infinity, select: [] })).hits);
    });
    expect(new Set(server)).toEqual(new Set(sql));
    expect(server.slice(0, 10).filter((id) => sql.slice(0, 20).includes(id)).length).toBeGreaterThanOrEqual(5);
  });

  test('the hits of querySimilar have the shared words marked', async () => {
    const { server } = engines;
    const { hits } = await server.search(server.querySimilar([{ title: 'zeppelin' }]));
    expect(hits.map((hit) => hit.highlight('title'))).toEqual(['<b>zeppelin</b> <b>zeppelins</b>']);
  });

  test('posting sources and fixed weights give the same weights, under a cut-off too', () =>
    same(async (conn) => {
      const weights = [];
      for (const query of [
        conn.queryField('stars'),
        conn.queryNear('sizes', 37, { scale: 2 }),
        conn.queryNear('place', TOWNS[1], { scale: 9000 }),
        conn.queryAdjust(conn.queryAll(0.25), conn.queryField('tags', 'eco', { weight: 2 })),
        Query.source(new AgeDecayPostingSource('added', { halfLife: 1e10, now: Date.UTC(2024, 0), weight: 3 })),
        Query.source(
          new ValueMapPostingSource(
            'tags',
            [
              ['😀', 3],
              ['eco', 2],
            ],
            { defaultWeight: 0.5 },
          ),
        ),
        Query.source(new ValueMapPostingSource('stars', [[2, 3]])),
      ]) {
        const results = await conn.search(query, {
          sortBy: 'added',
          weightCutoff: 0.301,
          facets: ['brand'],
          limit: 30,
        });
        const byId = results.hits.map((hit) => [JSON.stringify(hit.id), hit.weight.toFixed(3)]).sort();
        weights.push([byId, results.matchesEstimated, results.facets.brand.values]);
      }
      return weights;
    }));

  test('diversity keeps the same hits apart, page after page', () =>
    same(async (conn) => {
      const query = conn.queryNear('added', '2022-06-01T00:00:00Z', { scale: 1e10 });
      const options = { diversity: { amount: 0.9, allow: ['tags'] }, limit: 60, select: [] };
      const first = await conn.search(query, options);
      expect(ids(first.hits)).not.toEqual(ids((await conn.search(query, { limit: 60 })).hits));
      const second = await conn.search(query, { ...options, offset: 60 });
      return [ids(first.hits), ids(second.hits), second.moreMatches];
    }));

  test('the search client finds related items', async () => {
    const { server } = engines;
    const request = { indexName: server.name, objectID: '3', model: 'related-products', threshold: 0 };
    const [sql, own] = await both(async (conn) =>
      (await createSearchClient(conn).getRecommendations([request])).results[0].hits.map(({ objectID }) => objectID),
    );
    expect([own.length, own.includes('3')]).toEqual([10, false]);
    expect(own.filter((id) => sql.includes(id)).length).toBeGreaterThanOrEqual(5);
  });

  test('pages by relevance join up to the whole ranking, with percentages against its best hit', async () => {
    const { server } = engines;
    const query = server.queryParse('wool OR lamp');
    const { hits: all } = await server.search(query, { limit: Infinity });
    const paged: Hit[] = [];
    for (let after: string | undefined; paged.length === 0 || after;) {
      const page = await server.search(query, { limit: 70, after });
      paged.push(...page.hits);
      after = page.next;
    }
    const outline = (hits: readonly Hit[]) => hits.map(({ id, rank, weight, percent }) => [id, rank, weight, percent]);
    expect(outline(paged)).toEqual(outline(all));
    expect(all[0].percent).toBe(100);
    expect(all.map(({ weight }) => weight)).toEqual(all.map(({ weight }) => weight).sort((a, b) => b - a));
    const sorted = await server.search(query, { sortBy: 'price' });
    const weights = new Map(all.map(({ id, weight }) => [id, weight]));
    expect(sorted.hits.map(({ weight }) => weight)).toEqual(
      sorted.hits.map(({ id }) => expect.closeTo(weights.get(id)!, 4)),
    );
    expect(Math.max(...sorted.hits.map(({ percent }) => percent))).toBe(100);
    const cut = await server.search(query, { limit: Infinity, percentCutoff: 60 });
    expect(ids(cut.hits)).toEqual(ids(all.filter(({ percent }) => percent >= 60)));
  });

  test('a cursor of one engine is refused by the other', async () => {
    const [sql, server] = await both(async (conn) => (await conn.search(conn.queryAll())).next);
    await expect(engines.server.search(engines.server.queryAll(), { after: sql })).rejects.toMatchObject({
      code: 'INVALID_CURSOR',
    });
    await expect(engines.sql.search(engines.sql.queryAll(), { after: server })).rejects.toMatchObject({
      code: expect.stringMatching(/^INVALID_/),
    });
  });

  test('the search client gives the same totals and facets, forgiving or not', () =>
    same(async (conn) => {
      const answers = [];
      for (const forgiving of [false, true]) {
        const client = createSearchClient(conn, { forgiving, filter: conn.queryField('tenant', 'a') });
        const facets = ['brand', 'tags', 'price', 'variants.colour'];
        const { results } = await client.search(
          [
            { query: 'wool sc', facets },
            { query: 'batteris', facets, facetFilters: [['variants.colour:red', 'variants.colour:blue']] },
            { query: '', facets, numericFilters: ['price>=20'], aroundLatLng: '59.91,10.75', aroundRadius: 30_000 },
          ].map((params) => ({ indexName: conn.name, params: { ...params, hitsPerPage: 200 } })),
        );
        for (const { nbHits, facets: counts, facets_stats: stats, hits } of results)
          answers.push([nbHits, counts, stats, hits.map(({ objectID }) => objectID).sort()]);
        answers.push(
          (
            await client.searchForFacetValues([
              { indexName: conn.name, params: { facetName: 'brand', facetQuery: 'a' } },
            ])
          )[0].facetHits,
        );
      }
      return answers;
    }));

  test("a tenant meets none of another's documents, values or words", async () => {
    const { server } = engines;
    const ask = async (tenant: string) => {
      const handler = createHandler(server, { forgiving: true, filter: () => server.queryField('tenant', tenant) });
      const requests = ['zeppelin', 'zepelin', 'zep', ''].map((query) => ({
        indexName: server.name,
        params: { query, facets: ['brand'], hitsPerPage: 1 },
      }));
      const body = JSON.stringify({ method: 'search', requests });
      const response = await handler(
        new Request('http://127.0.0.1/', { method: 'POST', body, headers: { 'content-type': 'application/json' } }),
      );
      const { results } = await response.json();
      const filter = server.queryField('tenant', tenant);
      const words = [await server.complete('zep', { filter }), await server.spellCorrect('zepelin', { filter })];
      return (
        JSON.stringify([results.map(({ hits, facets }) => [hits, facets]), words]).match(/zeppelin/gi)?.length ?? 0
      );
    };
    expect(await ask('a')).toBe(0);
    expect(await ask('z')).toBeGreaterThan(10);
  });

  test('the ready-made page is served', async () => {
    const response = await createPageHandler(engines.server)(new Request('http://127.0.0.1/'));
    expect([response.status, await response.text()]).toEqual([200, expect.stringContaining('variants.colour')]);
  });

  class Halved extends ValuePostingSource {
    weigh = (value: unknown) => Number(value) / 2;
  }

  test.for<[string, (conn: SearchConnection) => unknown]>([
    ['database', (conn) => conn.database],
    ['mset', async (conn) => (await conn.search(conn.queryAll())).mset],
    ['explain', async (conn) => (await conn.search(conn.queryAll())).hits[0].explain()],
    ['bm25', (conn) => conn.search(conn.queryParse('wool'), { weighting: 'bm25' })],
    ['Halved', (conn) => conn.search(Query.source(new Halved('stars')))],
    ['vector', (conn) => conn.count(Query.vector({ slot: 'v', dimensions: 2, metric: 'cosine', vectors: [[1, 0]] }))],
    ['queryChangedSince', (conn) => conn.count(conn.queryChangedSince(0))],
    ['iterChangesSince', (conn) => conn.iterChangesSince(0).next()],
    ['getDocumentRevision', (conn) => conn.getDocumentRevision(1)],
    ['edit distance', (conn) => conn.count(conn.queryParse('refrigerator~3'))],
    ['check', (conn) => conn.check()],
    ['backup', (conn) => conn.backup(':memory:')],
    ['export', (conn) => conn.export()],
    ['pinned', () => SearchConnection.open(engines.url, schema, { schema: engines.namespace, pinned: true })],
  ])('what OpenSearch cannot do is an error that names it: %s', async ([feature, use]) => {
    await expect((async () => use(engines.server))()).rejects.toMatchObject({
      name: 'UnsupportedError',
      code: 'UNSUPPORTED',
      feature: expect.stringContaining(feature),
    });
  });
});
