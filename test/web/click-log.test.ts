import Sqlite from 'better-sqlite3';
import { parse } from 'csv-parse/sync';
import { CamelCasePlugin, Kysely, PostgresDialect, SqliteDialect } from 'kysely';
import pg from 'pg';
import { afterAll, beforeAll, describe, expect, test, vi } from 'vitest';
import { Query } from 'xapling';
import { ClickLog, ClickModel, createHandler, createSearchClient } from 'xapling/web';
import { createBrowserClient } from 'xapling/web/browser';
import { PostgresServer } from '../support/postgres.js';
import { Random } from '../support/random.js';
import { useMariadb } from '../storage/databases.js';
import { kyselyOn } from '../storage/kysely-on.js';
import { describeWith } from '../support/requirements.js';
import { temporaryFile } from '../support/temporary-folder.js';
import { indexOf, product, SHOP } from './shop.js';

async function all<T>(items: AsyncIterable<T>) {
  const list: T[] = [];
  for await (const item of items) list.push(item);
  return list;
}

const sqlite = (file = ':memory:') =>
  new Kysely({ dialect: new SqliteDialect({ database: new Sqlite(file) }), plugins: [new CamelCasePlugin()] });

/** `connect` gives each server its own connection to one database. */
function testLog(connect: () => Kysely<unknown>) {
  let servers: Kysely<unknown>[];
  beforeAll(() => void (servers = [connect(), connect(), connect()]));
  afterAll(() => Promise.all(servers.map((db) => db.destroy())));
  const open = (name: string) => Promise.all(servers.map((db) => ClickLog.open(db, { name })));

  test('merges the pages and clicks that any server logged, each page once', async () => {
    const [a, b, c] = await open('merged');
    await c.logClick({ queryId: 'one', id: '0' });
    await b.logSearch({ queryId: 'one', text: 'oak', ids: ['\0', 0, 'e'], offset: 4 });
    await Promise.all(
      [a, b, c].map((log) => log.logSearch({ queryId: 'one', text: '  oak\0\n', ids: [0, '__proto__'] })),
    );
    await a.logSearch({ queryId: 'one', text: 'oak', ids: ['late', 'late too'] });
    for (const id of [0, '\0', 'never shown']) await a.logClick({ queryId: 'one', id });
    await a.logClick({ queryId: 'no such search', id: 0 });
    await a.logClick({ queryId: 'one', id: 'e', filter: Query.term('another tenant') });
    const results = [
      { id: 0, rank: 0, clicks: 2 },
      { id: '__proto__', rank: 1, clicks: 0 },
      { id: '\0', rank: 4, clicks: 1 },
      { id: 'e', rank: 6, clicks: 0 },
    ];
    expect(await all(b.sessions())).toEqual([
      { queryId: 'one', text: 'oak', scope: '', time: expect.any(Date), results },
    ]);
  });

  test('reads a long log whole, or by filter and time, and deletes old searches with their clicks', async () => {
    const [log] = await open('long');
    const filters = [undefined, Query.term('a')];
    await servers[0].transaction().execute(async (transaction) => {
      const batch = await ClickLog.open(transaction, { name: 'long' });
      for (let i = 0; i < 1100; i++) {
        const search = { queryId: `q${i}`, filter: filters[i % 2], time: new Date(1e12 + i) };
        await batch.logSearch({ ...search, text: 'x', ids: [i] });
        if (i % 10 === 0) await batch.logClick({ ...search, id: i, time: new Date() });
      }
    });
    const sessions = await all(log.sessions());
    expect([sessions.length, new Set(sessions.map(({ queryId }) => queryId)).size]).toEqual([1100, 1100]);
    expect(sessions.filter(({ results }) => results[0].clicks === 1)).toHaveLength(110);
    expect(await all(log.sessions({ filter: filters[1] }))).toHaveLength(550);
    expect(await all(log.sessions({ since: new Date(1e12 + 1000) }))).toHaveLength(100);
    await log.deleteBefore(new Date(1e12 + 1099));
    await log.logSearch({ queryId: 'q0', text: 'again', ids: [0] });
    expect((await all(log.sessions())).map(({ results }) => results[0].clicks)).toEqual([0, 0]);
  });
}

describe('in SQLite', () => {
  const file = temporaryFile();
  testLog(() => sqlite(file));
});

describeWith('postgres', 'in PostgreSQL', () => {
  let server: PostgresServer;
  let connectionString: string;
  beforeAll(async () => {
    server = await PostgresServer.create();
    connectionString = await server.createDatabase();
  });
  afterAll(() => server.destroy());
  testLog(
    () =>
      new Kysely({
        dialect: new PostgresDialect({ pool: new pg.Pool({ connectionString }).on('error', () => undefined) }),
      }),
  );
});

describe('behind a handler', async () => {
  const random = new Random(2);
  const conn = await indexOf(
    SHOP,
    Array.from({ length: 60 }, (_, id) => product(random, id)),
  );
  afterAll(() => conn.close());

  test("one visitor's pages share an id across servers, and only real searches are logged", async () => {
    const clickLog = await ClickLog.open(sqlite());
    const servers = [createHandler(conn, { clickLog }), createHandler(conn, { clickLog })];
    const visitor = () =>
      createBrowserClient('http://localhost/', { fetch: (url, init) => servers.reverse()[0](new Request(url, init)) });
    const ask = async (client = visitor(), params = {}) =>
      (await client.search([{ params: { query: 'lamp', hitsPerPage: 2, ...params } }])).results[0];
    const client = visitor();
    const [first, second, again] = [
      await ask(client),
      await ask(client, { page: 1 }),
      await ask(client, { query: 'lamp ' }),
    ];
    await client.sendClick({ queryID: second.queryID!, objectID: second.hits[1].objectID });
    const others = [await ask(), await ask(client, { filters: 'sale:true' })];
    for (const params of [{ query: ' ' }, { hitsPerPage: 0 }, { analytics: false }]) {
      expect(await ask(client, params)).not.toHaveProperty('queryID');
    }

    expect([second.queryID, again.queryID]).toEqual([first.queryID, first.queryID]);
    const sessions = await all(clickLog.sessions());
    expect(sessions.map(({ queryId }) => queryId).sort()).toEqual(
      [first, ...others].map(({ queryID }) => queryID).sort(),
    );
    expect(sessions.find(({ queryId }) => queryId === first.queryID)!.results).toEqual(
      [...first.hits, ...second.hits].map(({ id }, rank) => ({ id, rank, clicks: rank === 3 ? 1 : 0 })),
    );
  });

  test("one tenant's clicks move only its own results", async () => {
    const clickLog = await ClickLog.open(sqlite());
    let model = await ClickModel.fit([]);
    const [a, b] = [0, 1].map((least) =>
      createSearchClient(conn, {
        clickLog,
        filter: conn.queryRange('price', least, null),
        adjust: ({ text, filter }) => model.boost(text, { filter }),
      }),
    );
    const ask = async (client = a, userToken = '') =>
      (await client.search([{ params: { query: 'lamp', userToken } }])).results[0];
    const [before, theirs] = [await ask(), await ask(b)];
    for (let user = 0; user < 5; user++) {
      const { queryID } = await ask(a, `user ${user}`);
      await a.sendClick({ queryID: queryID!, objectID: before.hits[6].objectID });
      await b.sendClick({ queryID: queryID!, objectID: before.hits[9].objectID });
    }
    model = await ClickModel.fit(clickLog.sessions());
    expect((await ask()).hits[0]).toEqual(before.hits[6]);
    expect((await ask(b)).hits).toEqual(theirs.hits);
  });

  test('a log that fails does not fail the search', async () => {
    const db = sqlite();
    const onError = vi.fn();
    const client = createSearchClient(conn, { clickLog: await ClickLog.open(db), onError });
    await db.schema.dropTable('xapling_searches').execute();
    expect((await client.search([{ params: { query: 'lamp' } }])).results[0].nbHits).toBeGreaterThan(0);
    expect(onError.mock.calls).toMatchObject([[{ code: 'STORAGE' }]]);
  });
});

describe('the CSV export', () => {
  async function exported(text: string, ids: (string | number)[] = [text]) {
    const log = await ClickLog.open(sqlite());
    await log.logSearch({ queryId: 'q', text, ids, time: new Date(0) });
    return (await all(log.toCSV())).join('');
  }

  test('has a row for each result, and one for a search without any', async () => {
    const header = '\uFEFFquery_id,time,scope,query,rank,id,clicks\r\n';
    const search = '"q",1970-01-01T00:00:00.000Z,"","oak"';
    expect(await exported('oak', ['a', -7])).toBe(`${header}${search},0,"a",0\r\n${search},1,-7,0\r\n`);
    expect(await exported('oak', [])).toBe(`${header}${search},,,\r\n`);
  });

  test.each([
    ...['=1+1', '+1', '-x', '@SUM(A1)', '＝1', '007', '1/2', '1e5', 'TRUE', 'Mar-1', "'quoted"].map((text) => [
      text,
      `'${text}`,
    ]),
    ...['oak, "table"\nlamp', 'gâteau 搜索', 'a=b', 'marble'].map((text) => [text, text]),
    ['a;=1+1', "a;'=1+1"],
    ['a\n"@b', 'a\n\'"@b'],
  ])('writes %j as %j', async (text, cell) => {
    expect(parse(await exported(text), { bom: true, columns: true })).toMatchObject([{ query: cell, id: cell }]);
  });
});

describeWith('mariadb', 'the click log in MariaDB', () => {
  const server = useMariadb();
  let target: string;
  beforeAll(async () => void (target = await server().createDatabase()));
  testLog(() => kyselyOn(target));
});
