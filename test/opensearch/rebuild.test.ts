import { expect, test } from 'vitest';
import { defineSchema, IndexerConnection, rebuildIndex, SearchConnection } from 'xapling';
import { OpenSearchProxy } from '../support/opensearch-proxy.js';
import { Random } from '../support/random.js';
import { describeWith } from '../support/requirements.js';
import { contentsOf, Note, NOTE_FIELDS, notes, useServer } from './writing-support.js';

const Stemmed = defineSchema({
  name: 'note',
  id: 'id',
  fields: { ...NOTE_FIELDS, text: { INDEX_FREETEXT: { language: 'en' }, STORE_CONTENT: true } },
});

describeWith('opensearch', 'a rebuild on OpenSearch', () => {
  const server = useServer();

  async function filled(count: number) {
    const place = server.fresh();
    const indexer = await IndexerConnection.open(server.url, Note, { ...place, shards: 2 });
    await indexer.addAll(notes(count));
    return { place, indexer, revision: await indexer.flush() };
  }

  test('swaps in a new model under an open searcher, in the old order and with the synonyms', async () => {
    const { place, indexer, revision } = await filled(600);
    await indexer.addSynonym('memo', 'note');
    await indexer.setMetadata('owner', 'ann');
    await using conn = await SearchConnection.open(server.url, { schema: place.schema });
    const result = await indexer.rebuild(Stemmed, { map: (note) => (note.id === 2 ? null : note) });
    expect(result.documentCount).toBe(599);
    expect(result.revision).toBeGreaterThan(revision);
    await conn.reopen();
    expect([await conn.count(conn.queryParse('notes')), await conn.count(conn.queryParse('memo'))]).toEqual([599, 599]);
    expect((await conn.search(conn.queryAll(), { limit: 3 })).hits.map(({ id }) => id)).toEqual([1, 3, 4]);
    expect(await conn.getMetadata('owner')).toBe('ann');
    expect(await server.indexesIn(place.schema)).toHaveLength(1);
    await indexer.add({ id: 601, text: 'under the old model' });
    await expect(indexer.close()).rejects.toMatchObject({ code: 'SCHEMA_MISMATCH' });
  });

  test('loses none of the writes that go on before, during and after the swap', async () => {
    const { place, indexer } = await filled(30);
    const expected = new Map(notes(30).map((note) => [note.id, note]));
    const random = new Random(3);
    let isDone = false;
    const writing = (async () => {
      for (let step = 0, left = 3; left > 0; step++, left -= Number(isDone)) {
        for (const id of random.array(4, () => random.int(1, 40))) {
          const [old, kind] = [expected.get(id), random.int(0, 2)];
          if (old && kind === 0) {
            await indexer.delete(id);
            expected.delete(id);
          } else if (old && kind === 1) {
            await indexer.update(id, { size: step });
            expected.set(id, { ...old, size: step });
          } else {
            expected.set(id, { id, text: `step ${step}`, tags: ['again'], size: 0 });
            await indexer.replace(expected.get(id)!);
          }
        }
        await indexer.setMetadata(`step ${step}`, 'done');
        await indexer.flush();
        if (left === 1) return step;
      }
    })();
    for (const shards of [3, 1]) await rebuildIndex(server.url, Note, { ...place, shards });
    isDone = true;
    const last = (await writing)!;
    expect(await contentsOf(indexer)).toEqual([...expected.values()].sort((a, b) => a.id - b.id));
    for (let step = 0; step <= last; step++) expect(await indexer.getMetadata(`step ${step}`)).toBe('done');
    await indexer.close();
  });

  test('drops from its source what is added and deleted again meanwhile', async () => {
    const { place, indexer } = await filled(2);
    async function* from() {
      await indexer.add(notes(3)[2]);
      await indexer.flush();
      yield* notes(4);
      await indexer.delete(3);
      await indexer.update(1, { size: 7 });
      await indexer.flush();
    }
    await rebuildIndex(server.url, Note, { ...place, from });
    expect((await contentsOf(indexer)).map(({ id, size }) => [id, size])).toEqual([
      [1, 7],
      [2, 1],
      [4, 3],
    ]);
    await indexer.close();
  });

  test('leaves the live index as it was if it fails, also while writers wait', async () => {
    const { place, indexer } = await filled(2);
    await using proxy = await OpenSearchProxy.before(server.url);
    proxy.meddler = async (request) => {
      if (request.body.includes('"lock"') && !(await indexer.hasDocument(3)))
        await indexer.add(notes(3)[2]).then(() => indexer.flush());
      return request.forward();
    };
    const map = (note: { id: number }) => (note.id === 3 ? Promise.reject(new Error('no third')) : note);
    await expect(rebuildIndex(proxy.url, Stemmed, { ...place, map })).rejects.toThrow('no third');
    await expect(indexer.rebuild(Stemmed, { signal: AbortSignal.abort() })).rejects.toMatchObject({
      code: 'REBUILD_FAILED',
    });
    await indexer.add(notes(4)[3]);
    await indexer.flush();
    expect(await contentsOf(indexer)).toEqual(notes(4));
    expect(await server.indexesIn(place.schema)).toHaveLength(1);
    await indexer.close();
  });

  test('is undone by a waiting writer if it stalls just before the swap', async () => {
    const { place, indexer } = await filled(2);
    await using proxy = await OpenSearchProxy.before(server.url);
    let stall: Promise<void> | undefined;
    const stalled = new Promise<() => void>((arrived) => {
      proxy.meddler = async (request) => {
        if (request.body.includes('remove_index')) stall ??= new Promise((release) => arrived(release));
        await stall;
        return request.forward();
      };
    });
    const outcome = rebuildIndex(proxy.url, Stemmed, place).catch((error) => error);
    const release = await stalled;
    await indexer.add(notes(3)[2]);
    await indexer.flush();
    release();
    expect(await outcome).toMatchObject({ code: 'REBUILD_FAILED' });
    expect(await contentsOf(indexer)).toEqual(notes(3));
    expect(await server.indexesIn(place.schema)).toHaveLength(1);
    await indexer.close();
  });

  test('gives way to a later rebuild', async () => {
    const { place, indexer } = await filled(2);
    const onProgress = () => rebuildIndex(server.url, Note, { ...place, from: notes(5) });
    await expect(rebuildIndex(server.url, Stemmed, { ...place, onProgress })).rejects.toMatchObject({
      code: 'REBUILD_FAILED',
    });
    expect(await contentsOf(indexer)).toEqual(notes(5));
    expect(await server.indexesIn(place.schema)).toHaveLength(1);
    await indexer.close();
  });
});
