import { sql } from 'kysely';
import { expect, onTestFinished, test } from 'vitest';
import { defineSchema, IndexerConnection, SearchConnection, TableSync } from 'xapling';
import { applicationDb } from '../storage/databases.js';
import { rawRequest } from '../support/opensearch.js';
import { OpenSearchProxy, type Passing } from '../support/opensearch-proxy.js';
import { Random } from '../support/random.js';
import { describeWith } from '../support/requirements.js';
import { temporaryFile } from '../support/temporary-folder.js';
import { contentsOf, useServer } from './writing-support.js';

const fields = { text: { INDEX_FREETEXT: true }, secret: { INDEX_EXACT: true, store: false } } as const;
const Row = defineSchema({ name: 'row', id: 'id', fields });
const isBulk = ({ path }: Passing) => path.includes('/_bulk');

describeWith('opensearch', 'table sync into OpenSearch', () => {
  const server = useServer();

  /** A table in SQLite with some rows, and an index of the test's own. */
  async function application(count: number) {
    const { schema } = server.fresh();
    const [db, name] = [applicationDb(temporaryFile()), 'row'];
    const run = async (statement: string) => (await sql.raw(statement).execute(db)).rows;
    await run('create table note (id integer primary key, text text, secret text)');
    await run(`insert into note (id, text) values ${Array.from({ length: count }, (_, i) => `(${i + 1}, 'first')`)}`);
    const errors: Error[] = [];
    const options = { table: 'note', target: server.url, schema, replicas: 0, onError: (e: Error) => errors.push(e) };
    const open = async (own: object = {}) => {
      const sync = await TableSync.open(db, Row, { ...options, ...own });
      onTestFinished(() => sync.close());
      return sync;
    };
    const indexed = async () => {
      await using conn = await SearchConnection.open(server.url, { name, schema });
      return (await contentsOf(conn)).map(({ id, text }) => ({ id, text }));
    };
    return {
      db,
      schema,
      options,
      run,
      open,
      indexed,
      errors,
      rows: () => run('select id, text from note order by id'),
    };
  }

  test('backfills, sweeps out documents without a row, and follows changes', async () => {
    const { schema, run, open, indexed, rows, errors } = await application(25);
    await using indexer = await IndexerConnection.open(server.url, Row, { schema, replicas: 0, shards: 2 });
    await indexer.addAll([
      { id: 1, text: 'stale' },
      { id: 99, text: 'no row' },
    ]);
    await indexer.flush();
    const sync = await open({ batchSize: 10 });
    expect(await sync.backfill()).toEqual({ indexed: 25, deleted: 1, invalid: 0 });
    await run("update note set secret = 'x' where id = 2");
    await run('update note set text = text where id = 3');
    await run('delete from note where id = 4');
    await run(`update note set secret = '${'x'.repeat(40_000)}' where id = 5`);
    expect(await sync.drain()).toEqual({ indexed: 1, deleted: 1, invalid: 1 });
    expect(errors).toMatchObject([{ id: 5, message: expect.stringContaining('secret has a value of more than') }]);
    await run('update note set secret = null where id = 5');
    await indexer.update(6, { text: 'meddled' });
    await indexer.delete(7);
    await indexer.add({ id: 98 });
    await indexer.flush();
    const drift = { stale: { ids: [6] }, missing: { ids: [7] }, extra: { ids: [98] } };
    expect(await sync.check({ repair: true })).toMatchObject(drift);
    expect([(await sync.check()).ok, await sync.pending()]).toEqual([true, 0]);
    expect(await indexed()).toEqual(await rows());
  });

  test('lets no late worker put back an older row, even when the server has forgotten its deletion', async () => {
    const { schema, run, open, indexed } = await application(3);
    await using proxy = await OpenSearchProxy.before(server.url);
    const [late, prompt] = [await open({ target: proxy.url }), await open()];
    await prompt.drain();
    await rawRequest(server.url, 'PUT', `/${schema}.row/_settings`, { 'index.gc_deletes': '0s' });
    await run("update note set text = 'second'");
    const held = proxy.hold(isBulk);
    const draining = late.drain();
    const release = await held;
    await run("update note set text = 'third' where id = 1");
    await run("update note set text = 'first' where id = 2");
    await run('delete from note where id = 3');
    await prompt.drain();
    const expected = [
      { id: 1, text: 'third' },
      { id: 2, text: 'first' },
    ];
    expect(await indexed()).toEqual(expected);
    release();
    await draining;
    await rawRequest(server.url, 'POST', `/${schema}.row/_refresh`);
    expect(await indexed()).toEqual(expected);
  });

  test('passes over a request that the server carries out late', async () => {
    const { schema, run, open, indexed } = await application(2);
    await using proxy = await OpenSearchProxy.before(server.url);
    const sync = await open({ target: proxy.url });
    let old = '';
    proxy.meddler = (request) => ((old = isBulk(request) ? request.body : old), request.forward());
    await sync.drain();
    proxy.meddler = undefined;
    await run("update note set text = 'second' where id = 1");
    await run('delete from note where id = 2');
    await sync.drain();
    const answer = await rawRequest(server.url, 'POST', `/${schema}.row/_bulk?refresh=true`, old);
    expect(answer.items).toMatchObject([{ index: { status: 409 } }, { index: { status: 409 } }]);
    expect(await indexed()).toEqual([{ id: 1, text: 'second' }]);
  });

  test('keeps the queue when a worker fails after it has written', async () => {
    const { run, open, indexed, rows } = await application(3);
    await using proxy = await OpenSearchProxy.before(server.url);
    const sync = await open({ target: proxy.url });
    await sync.drain();
    await run("update note set text = 'second'");
    proxy.meddler = async (request) => {
      const reply = await request.forward();
      return isBulk(request) ? { status: 401, body: '{}' } : reply;
    };
    await expect(sync.drain()).rejects.toThrow('401');
    expect(await sync.pending()).toBe(3);
    await run("update note set text = 'first' where id = 1");
    await (await open()).drain();
    expect(await indexed()).toEqual(await rows());
  });

  test('ends equal to the table with three workers and a rebuild under random changes', async () => {
    const { db, schema, options, run, open, indexed, rows, errors } = await application(20);
    const workers = [await open({ batchSize: 7 }), await open({ batchSize: 7 }), await open({ batchSize: 7 })];
    await using indexer = await IndexerConnection.open(server.url, { name: 'row', schema });
    await indexer.addSynonym('first', 'initial');
    await indexer.flush();
    for (const worker of workers) worker.start({ interval: 50 });
    const random = new Random(1);
    const change = async () => {
      for (let step = 0; step < 8; step++) {
        const id = random.int(1, 25);
        await run(
          random.int(0, 2)
            ? `replace into note (id, text) values (${id}, 'v${random.int(0, 99)}')`
            : `delete from note where id = ${id}`,
        );
      }
    };
    for (let turn = 0; turn < 3; turn++) await Promise.all([change(), workers[turn].drain()]);
    await using rebuilt = await TableSync.rebuild(db, Row, { ...options, batchSize: 7, shards: 2, onProgress: change });
    await change();
    await Promise.all(workers.map((worker) => worker.stop()));
    await rebuilt.drain();
    expect(errors).toEqual([]);
    expect(await indexed()).toEqual(await rows());
    expect((await indexer.iterSynonyms().next()).value.synonyms).toEqual(['initial']);
    expect(await server.indexesIn(schema)).toHaveLength(1);
  });
});
