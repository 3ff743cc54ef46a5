import { expect, test, vi } from 'vitest';
import { defineSchema, dropIndex, IndexerConnection, listIndexes, SearchConnection } from 'xapling';
import { rawRequest } from '../support/opensearch.js';
import { Random } from '../support/random.js';
import { describeWith } from '../support/requirements.js';
import { contentsOf, Note, NOTE_FIELDS, notes, useServer } from './writing-support.js';

describeWith('opensearch', 'an indexer on OpenSearch', () => {
  const server = useServer();

  test.each([
    ['a full buffer', undefined, 1],
    ['a buffer of a few documents', 600, 2],
  ])('answers random calls as one on SQLite does, with %s', async (_, memoryBudget, seed) => {
    await using own = await IndexerConnection.open(':memory:', Note);
    await using remote = await IndexerConnection.open(server.url, Note, { ...server.fresh(), shards: 2, memoryBudget });
    await using conn = await own.searcher();
    const random = new Random(seed);
    for (let step = 0; step < 250; step++) {
      const [id, tag, size] = [random.int(1, 12), random.pick(['a', 'b', 'c']), random.int(0, 9)];
      const note = { id, text: `${random.pick(['oak', 'elm'])} table`, tags: [tag], size };
      const query = conn.queryParse(`${random.pick(['oak', 'elm'])} tags:${random.pick(['a', 'b', 'c'])}`);
      const call = random.pick<(indexer: typeof own) => Promise<unknown>>([
        (indexer) => indexer.add(note),
        (indexer) => indexer.addAll([note, { ...note, id: id + 1 }, { ...note, id: id + 2 }]),
        (indexer) => indexer.replace(note),
        (indexer) => indexer.update(id, { text: note.text, size }),
        (indexer) => indexer.relabel(id, { add: { tags: tag } }),
        (indexer) => indexer.delete(id),
        (indexer) => indexer.getDocument(id),
        (indexer) => indexer.hasDocument(id),
        (indexer) => indexer.getDoccount(),
        (indexer) => (size < 3 ? indexer.delete(query) : indexer.relabel(query, { remove: { tags: tag } })),
        (indexer) => (size < 5 ? indexer.flush().then(() => undefined) : contentsOf(indexer)),
      ]);
      const [expected, actual] = await Promise.all(
        [own, remote].map((indexer) => call(indexer).catch((error) => `${error.code}: ${error.message}`)),
      );
      expect(actual, `step ${step}: ${String(call)}`).toEqual(expected);
    }
    await remote.flush();
    await using found = await remote.searcher();
    expect(await contentsOf(found)).toEqual(await contentsOf(own));
  });

  test('keeps synonyms, rules and metadata, and shows them to searchers after a flush', async () => {
    const place = server.fresh();
    await using indexer = await IndexerConnection.open(server.url, Note, place);
    await using other = await IndexerConnection.open(server.url, place);
    await indexer.addAll([
      { id: 1, text: 'sofa' },
      { id: 2, text: 'couch' },
      { id: 3, text: 'lamp' },
    ]);
    await indexer.addSynonym('sofa', 'couch');
    await other.addSynonym('sofa', 'settee');
    await indexer.setRule('couch', { pin: [3] });
    await indexer.setMetadata('__proto__', 'kept');
    expect(await other.getMetadata('__proto__')).toBe('');
    const revisions = await Promise.all([indexer.flush(), other.flush()]);
    expect(new Set(revisions).size).toBe(2);
    expect(await indexer.flush()).toBe(Math.max(...revisions));
    await using conn = await SearchConnection.open(server.url, Note, { schema: place.schema });
    expect((await conn.search(conn.queryParse('sofa'))).hits.map(({ id }) => id).sort()).toEqual([1, 2]);
    expect((await conn.iterSynonyms().next()).value.synonyms).toEqual(['couch', 'settee']);
    expect(await conn.getMetadata('__proto__')).toBe('kept');
  });

  test('keeps ids of any form apart', async () => {
    const Thing = defineSchema({
      name: 'Things & more',
      id: 'id',
      fields: { n: { type: 'number', STORE_CONTENT: true } },
    });
    await using indexer = await IndexerConnection.open(server.url, Thing, server.fresh());
    const ids = [1, '1', 1.5, -0, 'a/b?c#d', '"\n', '\ud800', '😀', 'x'.repeat(600), `${'x'.repeat(600)}y`, '_all'];
    await indexer.addAll(ids.map((id, n) => ({ id, n })));
    await indexer.flush();
    for (const [n, id] of ids.entries()) expect((await indexer.getDocument(id)).n).toBe(n);
    expect(await contentsOf(indexer)).toHaveLength(ids.length);
  });

  test('generates each number once, across writers and deletions', async () => {
    const place = server.fresh();
    const writers = await Promise.all([0, 1, 2].map(() => IndexerConnection.open(server.url, Note, place)));
    expect(await server.indexesIn(place.schema)).toHaveLength(1);
    expect([await writers[0].add({ text: 'a' }), await writers[0].add({ text: 'b' })]).toEqual([1, 2]);
    await writers[0].delete(2);
    await writers[0].flush();
    expect(await writers[1].add({ text: 'c' })).toBe(3);
    const ids = await Promise.all(writers.flatMap((writer) => notes(40).map(({ text }) => writer.add({ text }))));
    await Promise.all(writers.map((writer) => writer.flush()));
    expect(new Set([1, 2, 3, ...ids]).size).toBe(123);
    expect(await writers[0].getDoccount()).toBe(122);
    await Promise.all(writers.map((writer) => writer.close()));
  });

  test('refuses a taken id at once in a long load, and at the flush if another writer was quicker', async () => {
    const place = server.fresh();
    await using indexer = await IndexerConnection.open(server.url, Note, { ...place, memoryBudget: 20_000 });
    await using other = await IndexerConnection.open(server.url, Note, place);
    for (const note of notes(500)) await indexer.add(note);
    for (const id of [1, 400, 500]) await expect(indexer.add({ id })).rejects.toMatchObject({ ids: [id] });
    await indexer.flush();
    await indexer.addAll(notes(2, 501));
    await other.add({ id: 501, text: 'first' });
    await other.flush();
    await expect(indexer.flush()).rejects.toMatchObject({ code: 'DUPLICATE_ID', ids: [501] });
    await indexer.flush();
    expect([(await other.getDocument(501)).text, await other.getDoccount()]).toEqual(['first', 502]);
  });

  test('loses no update when writers change one document at once', async () => {
    const place = server.fresh();
    const writers = await Promise.all([0, 1, 2, 3].map(() => IndexerConnection.open(server.url, Note, place)));
    await writers[0].add({ id: 1, text: 'shared', tags: [] });
    await writers[0].flush();
    const tags = await Promise.all(
      writers.map(async (writer, w) => {
        const own = [0, 1, 2, 3, 4].map((n) => `${w}-${n}`);
        for (const tag of own) await writer.relabel(1, { add: { tags: tag } }).then(() => writer.flush());
        return own;
      }),
    );
    expect([...((await writers[0].getDocument(1)).tags as string[])].sort()).toEqual(tags.flat());
    await Promise.all(writers.map((writer) => writer.close()));
  });

  test('opens in each mode, with the shards and replicas that it is given', async () => {
    const { schema } = server.fresh();
    const open = (options: object) => IndexerConnection.open(server.url, Note, { schema, ...options });
    await expect(open({ mode: 'open' })).rejects.toMatchObject({ code: 'INDEX_NOT_FOUND' });
    await expect(open({ shards: 0 })).rejects.toThrow('shards is a whole number from 1');
    await (await open({ mode: 'create', shards: 3, replicas: 0 })).close();
    await expect(open({ mode: 'create' })).rejects.toMatchObject({ code: 'INDEX_EXISTS' });
    const overwriter = await open({ mode: 'overwrite' });
    await overwriter.close();
    await expect(overwriter.add({ id: 1 })).rejects.toMatchObject({ code: 'CLOSED' });
    expect(await listIndexes(server.url, { schema })).toEqual(['note']);
    expect(Object.values(await rawRequest(server.url, 'GET', `/${schema}.note/_settings`))).toMatchObject([
      { settings: { index: { number_of_shards: '3', number_of_replicas: '0' } } },
    ]);
  });

  test('overwrites at the first flush, and not at all if the load fails or is cancelled', async () => {
    const place = server.fresh();
    await using old = await IndexerConnection.open(server.url, Note, place);
    await old.addAll(notes(3));
    const revision = await old.flush();
    const overwrite = () => IndexerConnection.open(server.url, Note, { ...place, mode: 'overwrite', memoryBudget: 1 });

    const warning = vi.spyOn(process, 'emitWarning').mockImplementationOnce(() => undefined);
    const failed = await overwrite();
    await expect(failed.addAll([...notes(5), { id: 1 }])).rejects.toMatchObject({ code: 'DUPLICATE_ID' });
    await failed.close();
    expect(warning.mock.calls[0][0]).toContain('was not overwritten');
    await using cancelled = await overwrite();
    await cancelled.addAll(notes(5));
    await cancelled.cancel();
    expect(await cancelled.getDoccount()).toBe(3);

    await using next = await overwrite();
    await next.addAll(notes(5, 10));
    expect(await old.getDoccount()).toBe(3);
    expect(await next.flush()).toBeGreaterThan(revision);
    await old.add({ id: 1, text: 'late' });
    await old.flush();
    expect((await contentsOf(next)).map(({ id }) => id)).toEqual([1, 10, 11, 12, 13, 14]);
    expect(await server.indexesIn(place.schema)).toHaveLength(1);
  });

  test('lets a schema grow, collapses old documents too, and keeps out a writer that no longer fits', async () => {
    const place = server.fresh();
    const old = await IndexerConnection.open(server.url, Note, place);
    await old.addAll([{ id: 1, size: 5 }, { id: 2, size: 5 }, { id: 3 }, { id: 4 }]);
    await old.flush();
    const fields = { ...NOTE_FIELDS, size: { ...NOTE_FIELDS.size, COLLAPSE: true }, author: { INDEX_EXACT: true } };
    await using next = await IndexerConnection.open(
      server.url,
      defineSchema({ name: 'note', id: 'id', fields }),
      place,
    );
    await next.add({ id: 5, author: 'ann', size: 6 });
    await next.flush();
    await using conn = await next.searcher();
    expect((await conn.search(conn.queryAll(), { collapse: 'size' })).hits.map(({ id }) => id)).toEqual([1, 3, 4, 5]);
    await old.add({ id: 6, size: 5 });
    await expect(old.close()).rejects.toMatchObject({ code: 'SCHEMA_MISMATCH' });
    expect(await next.hasDocument(6)).toBe(false);
    const Other = defineSchema({ name: 'note', id: 'id', fields: { size: { SORTABLE: true } } });
    await expect(IndexerConnection.open(server.url, Other, place)).rejects.toMatchObject({ code: 'SCHEMA_MISMATCH' });
  });

  test('names what it cannot do', async () => {
    await using indexer = await IndexerConnection.open(server.url, Note, { ...server.fresh(), memoryBudget: 1000 });
    const calls = {
      transaction: () => indexer.transaction(() => undefined),
      check: () => indexer.check(),
      backup: () => indexer.backup(':memory:'),
      export: async () => indexer.export(),
      reclaim: () => indexer.reclaim(),
      forgetDeletions: () => indexer.forgetDeletions(1),
    };
    for (const [feature, call] of Object.entries(calls))
      await expect(call()).rejects.toMatchObject({ code: 'UNSUPPORTED', feature });
    await expect(indexer.add({ id: 1, tags: ['é'.repeat(20_000)] })).rejects.toThrow('tags has a value of more than');
    await indexer.add({ id: 1 });
    expect(await indexer.getDoccount()).toBe(1);
    await indexer.cancel();
    expect(await indexer.getDoccount()).toBe(0);
    await indexer.addAll(notes(30));
    await expect(indexer.cancel()).rejects.toThrow('cancel, once changes have been sent');
  });

  test('is removed by dropIndex, after which a writer does not bring it back', async () => {
    const { schema } = server.fresh();
    const indexer = await IndexerConnection.open(server.url, Note, { schema });
    await indexer.add({ id: 1 });
    const drop = () => dropIndex(server.url, { name: 'note', schema });
    expect([await drop(), await drop()]).toEqual([true, false]);
    await expect(indexer.close()).rejects.toMatchObject({ code: 'INDEX_NOT_FOUND' });
    expect(await server.indexesIn(schema)).toEqual([]);
  });

  test('is searched and listed before an overwrite of nothing has flushed', async () => {
    await using indexer = await IndexerConnection.open(server.url, Note, { ...server.fresh(), mode: 'overwrite' });
    await using conn = await indexer.searcher();
    await indexer.add({ id: 1, text: 'oak' });
    expect([await contentsOf(indexer), await conn.count(conn.queryAll())]).toEqual([[{ id: 1, text: 'oak' }], 0]);
    await indexer.flush();
    expect(await conn.count(conn.queryParse('oak'))).toBe(1);
  });

  test('compacts each shard into one segment', async () => {
    const place = server.fresh();
    await using indexer = await IndexerConnection.open(server.url, Note, place);
    for (const note of notes(3)) await indexer.add(note).then(() => indexer.flush());
    await indexer.compact();
    const stats = await rawRequest(server.url, 'GET', `/${place.schema}.note/_stats/segments,docs`);
    expect(stats).toMatchObject({ _all: { primaries: { segments: { count: 1 }, docs: { count: 3 } } } });
  });
});
