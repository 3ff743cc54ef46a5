// What a search does when the cluster, or the way to it, fails.
import { randomBytes } from 'node:crypto';
import { inspect } from 'node:util';
import { Client } from '@opensearch-project/opensearch';
import { afterAll, afterEach, beforeAll, expect, test } from 'vitest';
import { defineSchema, IndexerConnection, listIndexes, SearchConnection } from 'xapling';
import { freePort, HOST } from '../support/loopback-server.js';
import { rawRequest, sharedNode, STARTUP_MS } from '../support/opensearch.js';
import { OpenSearchProxy, type Meddler } from '../support/opensearch-proxy.js';
import { describeWith } from '../support/requirements.js';

const fields = { title: { INDEX_FREETEXT: { language: 'en' } }, price: { type: 'number', SORTABLE: true } } as const;
const Book = defineSchema({ name: 'Book', fields });
const failureOf = (work: Promise<unknown>) =>
  work.then(
    () => expect.unreachable(),
    (error: Error) => error,
  );

test('no password appears in the error of a cluster that cannot be reached, or of a URL that cannot be read', async () => {
  for (const url of [
    `opensearch+http://ann:s3%40cret@${HOST}:${await freePort()}`,
    'opensearch://ann:s3@cret@',
    'opensearch+https://ann:s3@cret@:x',
  ]) {
    const error = await failureOf(SearchConnection.open(url, Book));
    expect(error).toMatchObject({ code: url.includes(HOST) ? 'STORAGE' : 'INVALID_ARGUMENT' });
    expect(inspect(error, { depth: null, showHidden: true })).not.toMatch(/cret/);
  }
});

describeWith('opensearch', 'searching', () => {
  const schema = `test-${randomBytes(4).toString('hex')}`;
  let url: string, proxy: OpenSearchProxy, conn: SearchConnection, indexer: IndexerConnection;

  beforeAll(async () => {
    url = await sharedNode();
    indexer = await IndexerConnection.open(url, Book, { schema, shards: 2, replicas: 0 });
    await indexer.addAll(Array.from({ length: 600 }, (_, id) => ({ id, title: 'red wool', price: id })));
    await indexer.flush();
    proxy = await OpenSearchProxy.before(url);
    conn = await SearchConnection.open(proxy.url, Book, { schema });
  }, STARTUP_MS);
  afterEach(() => void (proxy.meddler = undefined));
  afterAll(async () => {
    await Promise.all([conn.close(), indexer.close(), proxy[Symbol.asyncDispose]()]);
    await rawRequest(url, 'DELETE', `/${schema}.*`);
  });

  const altering =
    (change: object, path = 'search', times = Infinity): Meddler =>
    async (request) => {
      const reply = await request.forward();
      if (!request.path.includes(path) || times-- <= 0) return reply;
      return { ...reply, body: JSON.stringify({ ...JSON.parse(reply.body), ...change }) };
    };
  const failures = [{ reason: { type: 'node_disconnected_exception', reason: 'gone' } }];

  test.for([
    ['failed', { _shards: { total: 2, successful: 1, failed: 1, failures } }, /Only 1 of 2 shards.*gone/],
    ['missing', { _shards: { total: 2, successful: 1, failed: 0 } }, /Only 1 of 2 shards/],
    ['timed-out', { timed_out: true }, /ran out of time/],
  ] as const)('a %s shard is an error, and never a short result', async ([, change, message]) => {
    proxy.meddler = altering(change);
    const query = conn.queryParse('wool');
    for (const error of await Promise.all(
      [conn.search(query), conn.count(query), conn.getDocument(1), conn.complete('wo')].map(failureOf),
    ))
      expect(error).toMatchObject({ code: 'STORAGE', message: expect.stringMatching(message) });
  });

  test('a listing that loses a shard halfway is an error', async () => {
    proxy.meddler = altering({ _shards: { total: 2, successful: 1, failed: 1, failures } }, '/_search/scroll');
    const list = async () => {
      for await (const id of conn.iterIds()) expect(id).toBeLessThan(500);
    };
    await expect(list()).rejects.toMatchObject({ code: 'STORAGE' });
  });

  test('a failure that passes is not noticed', async () => {
    proxy.meddler = altering({ timed_out: true }, 'search', 1);
    expect(await conn.count(conn.queryParse('wool'))).toBe(600);
    const replies = ['cut', { status: 429, body: '{}' }] as const;
    let seen = 0;
    proxy.meddler = (request) => replies.at(seen++) ?? request.forward();
    expect(await conn.count(conn.queryParse('wool'))).toBe(600);
  });

  test('a signal stops a search that is waiting for the server', async () => {
    const [held, stop] = [proxy.hold(() => true), new AbortController()];
    const failure = failureOf(conn.search(conn.queryAll(), { signal: stop.signal }));
    const release = await held;
    stop.abort();
    expect(await failure).toMatchObject({ code: 'ABORTED' });
    release();
  });

  test('a refused password is named, and not shown', async () => {
    proxy.meddler = () => ({ status: 401, body: '{}' });
    const error = await failureOf(SearchConnection.open(proxy.url.replace('//', '//ann:s3cret@'), Book, { schema }));
    expect(error.message).toMatch(/401: check the user and password/);
    expect(inspect(error, { depth: null, showHidden: true })).not.toMatch(new RegExp(`s3cret|${btoa('ann:s3cret')}`));
  });

  test("users' text reaches the server as values, never in a query string or a script", async () => {
    const bodies: string[] = [];
    proxy.meddler = (request) => (bodies.push(request.body), request.forward());
    const text = 'zqx"); } wool~ zqx* [zqx TO *] /zqx.*/ \\';
    const near = conn.queryNear('price', 3, { scale: 1 });
    for (const query of [conn.queryParse(text, { defaultOp: 'or' }), conn.queryText(text, { partial: true })])
      expect((await conn.search(conn.queryAdjust(query, near), { pin: [text] })).matchesEstimated).toBe(600);
    const sources = bodies.flatMap((body) => body.match(/"source":"(?:[^"\\]|\\.)*"/g) ?? []);
    expect(sources.length).toBeGreaterThan(1);
    expect(sources.join()).not.toContain('zqx');
    expect(bodies.join()).not.toContain('query_string');
  });

  test("the application's client is used, and left open", async () => {
    const client = new Client({ node: url.replace('opensearch+', '') });
    await using own = await SearchConnection.open(client, { schema });
    expect([own.name, await own.getDoccount(), await listIndexes(client, { schema })]).toEqual(['Book', 600, ['Book']]);
    await own.close();
    await expect(own.getDoccount()).rejects.toMatchObject({ code: 'CLOSED' });
    expect((await client.ping()).body).toBe(true);
    await client.close();
  });

  test('an index that is not there, or does not fit the model, is refused', async () => {
    await expect(SearchConnection.open(url, Book, { schema, name: 'book' })).rejects.toMatchObject({
      code: 'INDEX_NOT_FOUND',
    });
    const other = defineSchema({ name: 'Book', fields: { ...fields, price: { SORTABLE: true } } });
    await expect(SearchConnection.open(url, other, { schema })).rejects.toMatchObject({ code: 'SCHEMA_MISMATCH' });
  });

  test('a model may have fields that the index has not met', async () => {
    const more = {
      note: { INDEX_FREETEXT: true },
      year: { type: 'number', FACET: true, SORTABLE: true },
      place: { GEO: true },
      'a.b': { FACET: true },
      'a.c': { FACET: true },
    } as const;
    await using wide = await SearchConnection.open(
      url,
      defineSchema({ name: 'Book', scoped: ['a'], fields: { ...fields, ...more } }),
      { schema },
    );
    const sortBy = ['year', { field: 'place', near: { lat: 0, lon: 0 } }, '-price'] as const;
    const results = await wide.search(wide.queryText('woll red', { partial: true }), {
      sortBy,
      facets: { year: { missing: true } },
    });
    expect([results.hits[0].id, results.facets.year.missing]).toEqual([599, 600]);
    expect(
      (await wide.search(wide.queryAll(), { refine: { 'a.b': 'x' }, facets: ['a.c'] })).facets['a.c'].values,
    ).toEqual([]);
    expect(await wide.count(wide.queryWithin('place', { lat: 0, lon: 0, radius: 5 }))).toBe(0);
    expect(await wide.count(wide.querySimilar([{ title: 'wool', note: 'wool' }]))).toBe(600);
    expect([await wide.spellCorrect('woll'), (await wide.complete('wo'))[0].word]).toEqual(['wool', 'wool']);
  });

  test('documents are seen once they are flushed, and synonyms after reopen or refresh', async () => {
    await using following = await SearchConnection.open(url, Book, { schema, refresh: 10 });
    await indexer.add({ id: 'new', title: 'scarf' });
    await indexer.addSynonym('muffler', 'scarf');
    const revision = await indexer.flush();
    expect([await conn.count(conn.queryParse('scarf')), await conn.count(conn.queryParse('muffler'))]).toEqual([1, 0]);
    expect([await conn.reopen(), await conn.reopen(), conn.revision]).toEqual([true, false, revision]);
    expect(await conn.count(conn.queryParse('muffler'))).toBe(1);
    await expect.poll(() => following.count(following.queryParse('muffler')), { timeout: 20_000 }).toBe(1);
  });
});
