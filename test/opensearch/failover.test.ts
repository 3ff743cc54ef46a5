import { setTimeout as sleep } from 'node:timers/promises';
import { sql } from 'kysely';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { IndexerConnection, SearchConnection, TableSync } from 'xapling';
import { applicationDb } from '../storage/databases.js';
import { OpenSearchCluster, rawRequest, STARTUP_MS } from '../support/opensearch.js';
import { describeWith } from '../support/requirements.js';
import { temporaryFile } from '../support/temporary-folder.js';
import { contentsOf, Note, notes } from './writing-support.js';

const SPREAD = { shards: 3, replicas: 1 };
const BATCH = 30;

describeWith('opensearch', 'three nodes with one replica', () => {
  let cluster: OpenSearchCluster;
  beforeAll(async () => void (cluster = await OpenSearchCluster.start({ nodes: 3 })), STARTUP_MS);
  afterAll(() => cluster?.destroy());

  test('lose no acknowledged write and give no short result when nodes die', { timeout: 3 * STARTUP_MS }, async () => {
    const target = cluster.nodes.map(({ url }) => url);
    const db = applicationDb(temporaryFile());
    const run = async (statement: string) => (await sql.raw(statement).execute(db)).rows;
    await run('create table note (id integer primary key, text text, tags text, size integer)');
    const syncErrors: Error[] = [];
    const onError = (error: Error) => syncErrors.push(error);
    await using sync = await TableSync.open(db, Note, { table: 'note', name: 'rows', target, onError, ...SPREAD });
    await using indexer = await IndexerConnection.open(target, Note, { ...SPREAD, memoryBudget: 4000 });
    await using conn = await SearchConnection.open(target, Note);
    await cluster.waitFor('green');
    sync.start({ interval: 200 });

    let [acknowledged, answered, isStopped] = [0, 0, false];
    const changeRows = async (n: number) => {
      await run(`replace into note (id, text) values (${n % 17}, 'v${n}'), (${100 + n}, 'new')`);
      await run(`delete from note where id = ${(7 * n) % 17}`);
    };
    // A search may fail while the cluster mends itself, but the writer must not notice.
    const writing = (async () => {
      while (!isStopped) {
        await indexer.addAll(notes(BATCH, acknowledged + 1));
        await indexer.relabel(1, { add: { tags: `batch ${acknowledged}` } });
        await indexer.flush();
        await changeRows((acknowledged += BATCH) / BATCH);
      }
    })();
    const searching = (async () => {
      for (; !isStopped; await sleep(50)) {
        const known = acknowledged;
        const found = await conn
          .search(conn.queryParse('note'), { limit: 100_000, facets: ['tags'] })
          .catch((error) => {
            expect(error).toMatchObject({ code: 'STORAGE' });
          });
        if (!found) continue;
        expect(found.hits.filter(({ id }) => Number(id) <= known)).toHaveLength(known);
        expect(found.facets.tags.values.find(({ value }) => value === 'new')?.count ?? 0).toBeGreaterThanOrEqual(known);
        answered++;
      }
    })();
    const loops = Promise.all([writing, searching]);
    const goOn = async () => {
      const [written, searched] = [acknowledged + 4 * BATCH, answered + 4];
      while (acknowledged < written || answered < searched) await Promise.race([loops, sleep(20)]);
    };

    try {
      await goOn();
      // The manager's death is the worst: the others have to elect a new one before they can promote its replicas.
      const [{ node }] = await rawRequest<{ node: string }[]>(target[0], 'GET', '/_cat/cluster_manager?format=json');
      await cluster.nodes.find(({ url }) => url.endsWith(node.replace('node-', ':')))!.kill();
      await goOn();
    } finally {
      isStopped = true;
    }
    await loops;
    expect(await conn.count(conn.queryAll())).toBe(acknowledged);
    expect((await conn.getDocument(1)).tags).toHaveLength(1 + acknowledged / BATCH);

    await Promise.all(cluster.nodes.map((node) => node.kill()));
    for (let n = 1000; n < 1020; n++) await changeRows(n);
    await expect(conn.search(conn.queryAll())).rejects.toMatchObject({ code: 'STORAGE' });
    expect(await sync.pending()).toBeGreaterThan(0);
    await cluster.restart();
    await sync.drain();
    await using rows = await SearchConnection.open(target, Note, { name: 'rows' });
    expect((await contentsOf(rows)).map(({ id, text }) => ({ id, text }))).toEqual(
      await run('select id, text from note order by id'),
    );
    expect(syncErrors.filter((error) => !('code' in error) || error.code !== 'STORAGE')).toEqual([]);
    expect(await conn.count(conn.queryAll())).toBe(acknowledged);
  });
});
