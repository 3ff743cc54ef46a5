import { afterAll, describe, expect, test, vi } from 'vitest';
import { createHandler, createPageHandler } from 'xapling/web';
import { createBrowserClient } from 'xapling/web/browser';
import { Random } from '../support/random.js';
import { indexOf, product, SHOP } from './shop.js';
import { post, serve } from './site.js';

const random = new Random(5);
const conn = await indexOf(
  SHOP,
  Array.from({ length: 1100 }, (_, id) => product(random, id)),
);
const handler = createHandler(conn);
afterAll(() => conn.close());

const one = (params: object, indexName = 'shop') => ({ requests: [{ indexName, params }] });
const streamed = (body: ReadableStream) => new Request('http://localhost/', { method: 'POST', body, duplex: 'half' });

describe('refusals', () => {
  test.each<[string, number, string, unknown]>([
    ['BAD_REQUEST', 400, 'The body is an object', 'text'],
    ['BAD_REQUEST', 400, 'requests is an array', {}],
    ['BAD_REQUEST', 400, 'no method "saveObjects"', { method: 'saveObjects', requests: [] }],
    ['BAD_REQUEST', 400, 'page is a whole number', one({ page: -1 })],
    ['BATCH_LIMIT', 400, 'the limit is 32', Array(33).fill({})],
    ['BODY_LIMIT', 413, '100000 bytes', one({ query: 'x'.repeat(100_000) })],
    ['PAGE_LIMIT', 400, 'only the first 1000', one({ page: 50 })],
    ['PAGE_LIMIT', 400, 'only the first 1000', one({ offset: 1000, length: 1 })],
    ['PAGE_LIMIT', 400, 'the limit is 200', one({ hitsPerPage: 201 })],
    ['QUERY_LIMIT', 400, 'the limit is 512', one({ query: 'x'.repeat(513) })],
    ['QUERY_LIMIT', 400, 'more than 8 words', one({ query: 'a* '.repeat(9) })],
    ['QUERY_LIMIT', 400, 'at most 2 errors', one({ query: 'table -title:(window~9)' })],
    ['QUERY_LIMIT', 400, 'more than 200 conditions', one({ facetFilters: Array(201).fill('tags:red') })],
    ['QUERY_LIMIT', 400, 'highlightPreTag', one({ highlightPreTag: 'x'.repeat(101) })],
    ['UNKNOWN_INDEX', 404, 'shop_price_desc', one({}, 'shop_prise_desc')],
    ['UNKNOWN_FIELD', 400, '"title" is not a field that can be counted', one({ facets: ['title'] })],
    ['UNSUPPORTED_PARAMETER', 400, '"aroundLatLng"', one({ aroundLatLng: '1,2' })],
    ['UNSUPPORTED_PARAMETER', 400, 'tagFilters', one({ tagFilters: 'a' })],
    ['FILTER_SYNTAX', 400, 'field:value', one({ facetFilters: ['red'] })],
    ['NOT_FOUND', 404, 'no click log', { method: 'sendClick', requests: [{ queryID: 'q', objectID: '1' }] }],
  ])('%s, %i: %s', async (code, status, message, body) => {
    const response = await post(handler, body);
    expect(response.status).toBe(status);
    expect(await response.json()).toEqual({ code, status, message: expect.stringContaining(message) });
  });

  test.each(['GET', 'PUT', 'DELETE'])('%s is not allowed', async (method) => {
    const { status, headers } = await handler(new Request('http://localhost/', { method }));
    expect([status, headers.get('allow')]).toEqual([405, 'POST']);
  });

  test.each([null, '{', new Uint8Array([0x22, 0xff, 0x22])])('the body %s is not JSON', async (body) => {
    expect((await handler(new Request('http://localhost/', { method: 'POST', body }))).status).toBe(400);
  });

  test('a body without an end is read only up to the limit', async () => {
    const cancel = vi.fn();
    const body = new ReadableStream({ pull: (controller) => controller.enqueue(new Uint8Array(10_000)), cancel });
    expect((await handler(streamed(body))).status).toBe(413);
    expect(cancel).toHaveBeenCalled();
  });

  test('a body that never comes, and a search that never ends, run out of time', async () => {
    const hasty = createHandler(conn, { limits: { time: 300 }, adjust: () => new Promise(() => undefined) });
    expect((await hasty(streamed(new ReadableStream()))).status).toBe(408);
    expect(await (await post(hasty, one({}))).json()).toMatchObject({ code: 'TIME_LIMIT', status: 422 });
  });

  test('a batch that never waits stops between its searches', async () => {
    const clock = vi.spyOn(performance, 'now').mockReturnValue(0);
    const adjust = vi.fn(() => void clock.mockReturnValue(6000));
    const response = await post(createHandler(conn, { adjust }), [{}, {}, {}]).finally(() => clock.mockRestore());
    expect([response.status, adjust.mock.calls.length]).toEqual([422, 1]);
  });

  test('the cause of a failure goes to onError, and not to the caller', async () => {
    const onError = vi.fn();
    const response = await post(createHandler(conn, { onError, adjust: () => conn.queryField('/private') }), one({}));
    expect(await response.json()).toEqual({
      code: 'SERVER_ERROR',
      status: 500,
      message: 'The search failed on the server.',
    });
    expect(onError.mock.calls[0][0].message).toContain('/private');
  });
});

test('paging offers only the pages that can be reached', async () => {
  const { results } = await (await post(handler, one({ hitsPerPage: 30, page: 33 }))).json();
  expect([results[0].nbHits, results[0].nbPages, results[0].hits.length]).toEqual([1100, 34, 10]);
});

describe('over node:http', async () => {
  const filter = (request: Request) =>
    request.headers.get('authorization') === 'right' ? conn.queryId([1, 2]) : undefined;
  const site = await serve(createHandler(conn, { filter }));
  afterAll(() => site.close());
  const client = createBrowserClient(site.origin, { headers: async () => ({ authorization: 'right' }) });

  test('the browser client has every method', async () => {
    expect((await client.search([{ params: {} }])).results[0].nbHits).toBe(2);
    const [{ facetHits }] = await client.searchForFacetValues([{ params: { facetName: 'sale', facetQuery: '' } }]);
    expect(facetHits.reduce((sum, { count }) => sum + count, 0)).toBe(2);
    expect((await client.getRecommendations([{ objectID: '1' }])).results[0].hits).toMatchObject([{ id: 2 }]);
  });

  test('it rejects with the status, the code and the message', async () => {
    await expect(createBrowserClient(site.origin).search([])).rejects.toMatchObject({ status: 403, code: 'FORBIDDEN' });
    const proxied = createBrowserClient('/api', { fetch: async () => new Response('<h1>Down</h1>', { status: 502 }) });
    await expect(proxied.search([])).rejects.toMatchObject({ status: 502, code: 'BAD_RESPONSE' });
  });

  test('a body that is too large gets its answer, and the server goes on', async () => {
    for (const size of [150_000, 3_000_000]) {
      await expect(client.search([{ params: { query: 'x'.repeat(size) } }])).rejects.toMatchObject({ status: 413 });
    }
    expect((await client.search([{}])).results[0].nbHits).toBe(2);
  });
});

describe('over node:http, without a filter', async () => {
  const adjust = vi.fn(async () => undefined);
  const site = await serve(createHandler(conn, { adjust }));
  afterAll(() => site.close());
  const send = (body: string, signal?: AbortSignal) => fetch(site.origin, { method: 'POST', body, signal });

  test.each([JSON.stringify(one({ query: 'a', hitsPerPage: 2 })), '{', '7', `"${'x'.repeat(150_000)}"`])(
    'body %# is answered as it is through a Request',
    async (body) => {
      const read = async (response: Response) => [
        response.status,
        ...['content-type', 'cache-control', 'x-content-type-options'].map((name) => response.headers.get(name)),
        (await response.text()).replace(/"processingTimeMS":\d+/, ''),
      ];
      const direct = await handler(new Request(site.origin, { method: 'POST', body }));
      expect(await read(await send(body))).toEqual(await read(direct));
    },
  );

  test('a batch stops when its caller hangs up', async () => {
    const caller = new AbortController();
    const pause = () => new Promise<undefined>((resolve) => setTimeout(resolve, 300, undefined));
    adjust.mockClear().mockImplementation(() => (caller.abort(), pause()));
    await expect(send(JSON.stringify(Array(32).fill({})), caller.signal)).rejects.toMatchObject({ name: 'AbortError' });
    for (let calls = -1; calls < adjust.mock.calls.length; await pause().then(pause)) calls = adjust.mock.calls.length;
    expect(adjust.mock.calls.length).toBeLessThan(8);
  });
});

describe('the page handler', () => {
  const layoutOf = async (options = {}, index = conn) => {
    const html = await (await createPageHandler(index, options)(new Request('http://localhost/'))).text();
    return JSON.parse(
      /data-layout="(.*?)"/.exec(html)![1].replace(/&#(\d+);/g, (_, code) => String.fromCharCode(code)),
    );
  };
  const names = (fields: { name: string }[]) => fields.map(({ name }) => name);

  test('lays the page out from the exposed part of the schema', async () => {
    const layout = await layoutOf({ fields: ['title', 'body', 'tags', 'stock'] });
    expect(layout).toMatchObject({ title: 'Shop', heading: 'title', summary: 'body', cloud: ['title', 'body'] });
    expect([names(layout.facets), names(layout.sorts)]).toEqual([['tags', 'stock'], ['stock']]);
    expect(JSON.stringify(layout)).not.toMatch(/brand|price/);
    expect(await layoutOf({ fields: ['price'] })).toMatchObject({ heading: 'id', hasText: false });
  });

  test.each([
    [{ heading: 'titel' }, "cannot be the page's heading"],
    [{ fields: ['title'], facets: ['brand'] }, "cannot be the page's facets"],
    [{ ranges: { price: [5, 1] } }, 'ascend'],
    [{ path: 'search' }, 'path is like'],
  ])('refuses %j at once', (options, message) =>
    expect(() => createPageHandler(conn, options as never)).toThrow(message),
  );

  test.each([
    ['http://localhost/find', 200],
    ['http://localhost:8080/find/?q=a', 200],
    ['http://localhost/', 404],
    ['http://localhost/find/assets/absent.js', 404],
    ['http://localhost/find/assets/..%2fsrc%2findex.js', 404],
    ['http://localhost/find/api', 405],
    ['http://other.test/find', 421],
  ])('answers %s with %i', async (url, status) => {
    expect((await createPageHandler(conn, { path: '/find', hosts: ['localhost'] })(new Request(url))).status).toBe(
      status,
    );
  });
});
