import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { defineSchema, IndexerConnection, SearchConnection } from 'xapling';
import { backupIndex, checkIndex, Database, WritableDatabase } from 'xapling/core';
import { PostgresServer } from '../support/postgres.js';
import { Random } from '../support/random.js';
import { describeWith } from '../support/requirements.js';
import { temporaryFile } from '../support/temporary-folder.js';
import { onEveryDatabase, QUICK, usePostgres } from './databases.js';
import { contents, idsMatching, increment, note, put } from './notes.js';
import { DroppingProxy } from './proxy.js';

const IDS = ['a', 'b', 'c', 'd', 'e', 'f', 'g', 'h'];
const each = (text: string) => Object.fromEntries(IDS.map((id) => [id, text]));

describeWith('postgres', 'a streaming replica', () => {
  const primary = usePostgres();

  test('serves searchers, lags without harm, and takes the writes once it is promoted', async () => {
    const target = await primary().createDatabase();
    const replica = await primary().createReplica();
    onTestFinished(() => replica.destroy());
    const onReplica = target.replace(String(primary().port), String(replica.port));
    // The writer has one address, which a failover moves to the other server.
    await using proxy = await DroppingProxy.before(target);
    await using writer = await WritableDatabase.open(proxy.url, { retention: 0 });
    await put(writer, { ...each('old'), count: '0' });
    await writer.commit();
    await replica.catchUp(primary());
    await using reader = await Database.open(onReplica, { cacheSize: 0 });
    await using refused = await WritableDatabase.open(onReplica);
    await expect(refused.transaction((batch) => put(batch, { z: 'no' }))).rejects.toThrow(
      'Write to the primary server',
    );

    await replica.query('select pg_wal_replay_pause()');
    while ((await replica.query("select 1 where pg_get_wal_replay_pause_state() = 'paused'")).length === 0);
    await increment(writer, 'count');
    await writer.compact();
    expect([await reader.reopen(), (await contents(reader)).count, (await checkIndex(reader)).ok]).toEqual([
      false,
      '0',
      true,
    ]);
    await replica.query('select pg_wal_replay_resume()');
    await replica.catchUp(primary());
    expect([(await contents(reader)).count, reader.revision]).toEqual(['1', 2]);

    // This commit never reaches the replica, so the failover brings `a` back under an open batch that did not see it.
    await replica.promote();
    await writer.transaction((batch) => batch.deleteDocument('a'));
    await put(writer, { a: 'again' });
    await increment(writer, 'count');
    await primary().stop('immediate');
    await expect(writer.commit()).rejects.toMatchObject({ code: 'STORAGE' });
    proxy.port = replica.port;
    await writer.commit();
    await reader.reopen();
    expect(await contents(reader)).toEqual({ ...each('old'), a: 'again', count: '2' });
    expect((await checkIndex(onReplica)).faults).toEqual([]);
  });
});

describeWith('postgres', 'shards on two servers', () => {
  let servers: PostgresServer[];
  beforeAll(async () => void (servers = await Promise.all([0, 1].map(() => PostgresServer.create(QUICK)))));
  afterAll(() => Promise.all(servers.map((server) => server.destroy())));
  const newShards = () => Promise.all(servers.map((server) => server.createDatabase()));

  test('give the weights, order, facets, collapse and ESet of one index', async () => {
    const fields = {
      text: { INDEX_FREETEXT: true },
      author: { INDEX_EXACT: true, FACET: true, COLLAPSE: true },
      price: { type: 'number', SORTABLE: true, FACET: true },
    } as const;
    const schema = defineSchema({ name: 'book', id: 'id', fields });
    const words = Array.from({ length: 200 }, (_, i) => `w${i}`);
    const targets = [temporaryFile(), [...(await newShards()), await servers[1].createDatabase()]];
    const answers: unknown[][] = [];
    for (const target of targets) {
      const random = new Random(1);
      const text = (most: number) => random.array(random.int(1, most), () => random.zipf(words)).join(' ');
      await using indexer = await IndexerConnection.open(target, schema);
      for (let i = 0; i < 900; i++) {
        const id = random.int(0, 600);
        if (random.chance(0.1)) await indexer.delete(id);
        else await indexer.replace({ id, text: text(12), author: `a${random.int(0, 25)}`, price: random.int(0, 99) });
        if (random.chance(0.01)) await indexer.flush();
      }
      await indexer.flush();
      await using conn = await SearchConnection.open(target, schema);
      answers.push([]);
      for (let i = 0; i < 30; i++) {
        const results = await conn.search(conn.queryParse(text(3), { defaultOp: 'or' }), {
          limit: 20,
          facets: ['author', 'price'],
          ...(random.chance(0.5) && { collapse: 'author' }),
          ...(random.chance(0.3) && { sortBy: '-price' }),
        });
        const hits = results.hits.map(({ id, weight, percent, collapseCount }) => [id, weight, percent, collapseCount]);
        const facets = JSON.parse(JSON.stringify(results.facets));
        expect(hits.length).toBeGreaterThan(0);
        answers.at(-1)?.push([hits, results.matchesEstimated, facets, await results.expand({ maxTerms: 10 })]);
      }
      expect((await conn.check()).faults).toEqual([]);
    }
    expect(answers[1]).toEqual(answers[0]);
  });

  test('name a dead shard, and never give a short result', async () => {
    const shards = await newShards();
    await using writer = await WritableDatabase.open(shards);
    await put(writer, each('old'));
    await writer.compact();
    await using reader = await Database.open(shards, { cacheSize: 0 });
    await put(writer, each('new'));
    await servers[1].stop('immediate');
    const named = {
      code: 'STORAGE',
      message: expect.stringContaining(`Shard 1 (postgres://127.0.0.1:${servers[1].port}/`),
    };
    for (const use of [
      () => idsMatching(reader, 'old'),
      () => reader.reopen(),
      () => Database.open(shards),
      () => writer.commit(),
    ]) {
      await expect(use()).rejects.toMatchObject(named);
    }
    await servers[1].start();
    expect(await contents(shards)).toEqual(each('old'));
    await writer.commit();
    expect(await contents(shards)).toEqual(each('new'));
  });

  test.each(['createOrOpen', 'overwrite'] as const)(
    'finish a commit that reached only one of them (%s)',
    async (mode) => {
      const shards = await newShards();
      const first = await WritableDatabase.open(shards);
      await put(first, { ...each('0'), extra: 'old' });
      await first.close();
      await using proxy = await DroppingProxy.before(shards[0]);
      await using writer = await WritableDatabase.open([proxy.url, shards[1]], { mode });
      for (const id of IDS) await (mode === 'overwrite' ? writer.addDocument(note('1'), id) : increment(writer, id));
      await writer.addSpelling('word');
      proxy.breakNextCommit('loseRequest');
      await expect(writer.commit()).rejects.toMatchObject({
        code: 'STORAGE',
        message: expect.stringContaining('Shard 0'),
      });

      await using reader = await Database.open(shards);
      const halfway = await contents(reader);
      expect([new Set(IDS.map((id) => halfway[id])), reader.revision]).toEqual([new Set(['0', '1']), 1]);
      await writer.commit();
      await reader.reopen();
      expect(await contents(reader)).toEqual({ ...each('1'), ...(mode === 'createOrOpen' && { extra: 'old' }) });
      expect([await reader.spellings(), (await checkIndex(reader)).faults]).toEqual([
        [{ word: 'word', frequency: 1 }],
        [],
      ]);
    },
  );

  test('refuse a swap that reached only one of them, until a writer has undone it', async () => {
    const shards = await newShards();
    await using proxy = await DroppingProxy.before(shards[0]);
    await using writer = await WritableDatabase.open([proxy.url, shards[1]]);
    await put(writer, each('old'));
    await writer.compact();
    const next = await writer.openSibling({ name: 'next' });
    await put(next, each('new'));
    await next.close();
    let commits = 0;
    proxy.judge = (statement) => {
      // The first is that of the look for an earlier swap to undo.
      if (statement.endsWith('commit\0') && ++commits === 2) proxy.down = true;
      return proxy.down ? 'loseRequest' : 'pass';
    };
    await expect(writer.replaceWith('next')).rejects.toMatchObject({ code: 'COMMIT_UNKNOWN' });
    await expect(Database.open(shards)).rejects.toThrow('not part of the same index');
    await (await WritableDatabase.open(shards)).close();
    expect([await contents(shards), (await checkIndex(shards)).faults]).toEqual([each('old'), []]);
    proxy.down = false;
    await writer.replaceWith('next');
    expect([await contents(shards), (await checkIndex(shards)).faults]).toEqual([each('new'), []]);
  });
});

onEveryDatabase('a wrong list of shards', ({ kind, newTarget }) => {
  test('is refused, and creates nothing', async () => {
    const [a, b, c, d, empty] = [
      await newTarget(),
      await newTarget(),
      await newTarget(),
      await newTarget(),
      await newTarget(),
    ];
    const alias =
      kind === 'SQLite'
        ? a.replace('index.db', './index.db')
        : `${a}?${kind === 'MariaDB' ? 'connectionLimit=9' : 'application_name=other'}`;
    await expect(WritableDatabase.open([a, alias])).rejects.toThrow('each database once');
    expect(await Database.list(a)).toEqual([]);

    await using writer = await WritableDatabase.open([a, b]);
    await writer.transaction((batch) => put(batch, each('kept')));
    await backupIndex(writer, [c, d]);
    for (const [list, message] of [
      [[b, a], 'is shard 1 of 2'],
      [[a], 'is shard 0 of 2'],
      [[a, d], 'not part of the same index'],
      [[a, empty], 'its other shards do'],
      [[empty, b], 'its other shards do'],
    ] as const) {
      await expect(WritableDatabase.open(list)).rejects.toThrow(message);
      await expect(Database.open(list)).rejects.toMatchObject({ message: expect.stringMatching(/shard/i) });
    }
    expect([await Database.list(empty), await contents([a, b]), await contents([c, d])]).toEqual([
      [],
      each('kept'),
      each('kept'),
    ]);
  });

  test('is not what several writers see when they create an index at once', async () => {
    const shards = [await newTarget(), await newTarget()];
    await Promise.all(
      IDS.map(async (id) => {
        await using writer = await WritableDatabase.open(shards);
        await put(writer, { [id]: 'kept' });
      }),
    );
    expect(await contents(shards)).toEqual(each('kept'));
  });
});
