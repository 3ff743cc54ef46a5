import { expect, it, onTestFinished, vi } from 'vitest';
import { defineSchema, IndexerConnection, rebuildIndex, SearchConnection, TableSync, type Target } from 'xapling';
import { Database, WritableDatabase } from 'xapling/core';
import { applicationDb, countRows, onEveryDatabase } from '../storage/databases.js';
import { Random } from '../support/random.js';
import {
  book,
  createLibrary,
  FIRST_ROWS,
  found,
  ignoreDuplicate,
  randomStatement,
  run,
  stemmedBook,
  WORDS,
} from './library.js';

const price = { type: 'number', SORTABLE: true } as const;
const plain = defineSchema({ name: 'note', fields: { title: { INDEX_FREETEXT: true }, price } });
const title = { INDEX_FREETEXT: { language: 'en' } } as const;
const stemmed = defineSchema({ name: 'note', fields: { title, price } });
const NOTES = ['C', 'A', 'D', 'B', 'E'].map((id, i) => ({ id, title: 'running', price: i }));

async function filled(target: Target, notes: Iterable<object> = NOTES, options = {}) {
  const indexer = await IndexerConnection.open(target, plain, options);
  onTestFinished(() => indexer.cancel().then(() => indexer.close()));
  await indexer.addAll(notes);
  await indexer.flush();
  return indexer;
}

/** Every entity, in the order in which ties are ranked. */
async function inOrder(target: Target) {
  await using conn = await SearchConnection.open(target);
  return (await conn.search(conn.queryAll(), { limit: 5000 })).hits.map(({ entity }) => entity);
}

/** A promise, and the function that resolves it. */
function gate() {
  let open!: () => void;
  return { opened: new Promise<void>((resolve) => (open = resolve)), open };
}

onEveryDatabase('A rebuild', (database) => {
  const { kind, newTarget } = database;

  it('keeps an update and a deletion made while it runs, with complete results throughout', async () => {
    const target = await newTarget();
    const old = await filled(target);
    await old.addSynonym('dash', 'running');
    await old.addSynonym('gone', 'running');
    await old.setMetadata('kept', '1');
    await old.setMetadata('gone', '1');
    await old.flush();
    await expect(IndexerConnection.open(target, stemmed)).rejects.toThrow(/rebuildIndex\(target, model\)/);
    await using typed = await SearchConnection.open(target, plain);
    await using untyped = await SearchConnection.open(target);

    const seen: unknown[] = [];
    const onProgress = async () => {
      seen.push(await found(target, 'running'));
      await old.update('A', { price: 99 });
      await old.delete('B');
      await old.clearSynonyms('gone');
      await old.setMetadata('gone', '');
      await old.flush();
      seen.push(await found(target, 'running'));
    };
    const result = await rebuildIndex(target, stemmed, { onProgress });
    expect(seen).toEqual([[...'ABCDE'], [...'ACDE']]);
    expect(await inOrder(target)).toEqual([NOTES[0], NOTES[2], NOTES[4], { ...NOTES[1], price: 99 }]);
    for (const conn of [typed, untyped]) {
      const counts = () =>
        Promise.all(['running', 'runs', 'dash', 'gone'].map((text) => conn.count(conn.queryParse(text))));
      expect(await counts()).toEqual([5, 0, 5, 5]);
      await conn.reopen();
      expect(await counts()).toEqual([4, 4, 4, 0]);
      expect([await conn.getMetadata('kept'), await conn.getMetadata('gone')]).toEqual(['1', '']);
    }
    expect([result, await Database.list(target)]).toEqual([{ revision: typed.revision, documentCount: 4 }, ['note']]);
    await old.add({ id: 'F', title: 'late' });
    await expect(old.flush()).rejects.toThrow(/If the index has just been rebuilt, open it with the new model/);
  });

  it.each([1, 3])('equals a model of the writes that race it, in their order, on %i shards', async (shards) => {
    const target = await Promise.all(Array.from({ length: shards }, newTarget));
    const random = new Random(shards);
    const note = (id: number) => ({ id, title: random.pick(WORDS), price: random.int(0, 99) });
    const model = new Map(random.shuffle(random.array(700, note)).map((entity) => [entity.id, entity]));
    const old = await filled(target, model.values(), { retention: 0 });
    const write = async () => {
      const changes = random.array(5, () => ({ entity: note(random.int(0, 750)), deletes: random.chance(0.3) }));
      await old.transaction(async (batch) => {
        for (const { entity, deletes } of changes) await (deletes ? batch.delete(entity.id) : batch.replace(entity));
      });
      for (const { entity, deletes } of changes) {
        model.delete(entity.id);
        if (!deletes) model.set(entity.id, entity);
      }
    };
    const writeUntilRefused = async () => {
      for (;;) await write().then(() => new Promise((resolve) => setTimeout(resolve, 20)));
    };
    let writing: Promise<unknown> | undefined;
    // Compaction without retention takes the revision that is being copied away from under the rebuild.
    const onProgress = async () => {
      if (writing) return;
      await write().then(() => old.compact());
      writing = writeUntilRefused().catch((error: unknown) => error);
    };
    await rebuildIndex(target, stemmed, { onProgress, cacheSize: 0, memoryBudget: 100_000 });
    expect(await writing).toMatchObject({ code: 'SCHEMA_MISMATCH' });
    expect(await inOrder(target)).toEqual([...model.values()]);
    for (const shard of target) expect(await Database.list(shard)).toEqual(['note']);
  });

  it('takes entities from a source, whose new fields survive an update by an old writer', async () => {
    const target = await newTarget();
    const old = await filled(target);
    const wider = defineSchema({ name: 'note', fields: { title, price, shelf: { FACET: true } } });
    async function* from() {
      yield { ...NOTES[1], shelf: 'top' };
      await old.update('A', { price: 99 });
      await old.delete('B');
      await old.flush();
      yield* [NOTES[3], { id: 'N', shelf: 'low' }];
    }
    await rebuildIndex(target, wider, { from });
    expect(await inOrder(target)).toEqual([
      { id: 'N', shelf: 'low' },
      { ...NOTES[1], price: 99, shelf: 'top' },
    ]);
  });

  it("changes types and ids through a map that uses the application's own connection", async () => {
    const db = applicationDb(await newTarget());
    const old = await filled(db);
    const renamed = defineSchema({ name: 'note', id: 'code', fields: { price: { INDEX_EXACT: true } } });
    const writes = [() => old.update('A', { price: 9 }), () => old.delete('D'), () => old.update('E', { price: 8 })];
    await old.rebuild(renamed, {
      map: async ({ id, price }) => {
        if (id === 'C' || price === 9) for (const write of writes.splice(0, price === 9 ? 2 : 1)) await write();
        await old.flush();
        await Database.list(db);
        return id === 'B' ? null : { code: `#${id}`, price: `£${price}` };
      },
    });
    expect((await inOrder(db)).map(({ code, price }) => `${code} ${price}`)).toEqual(['#C £0', '#A £9', '#E £8']);
  });

  it('leaves the live index untouched when it fails, and says why', async () => {
    const target = await newTarget();
    const old = await filled(target);
    const revision = await old.flush();
    const strings = defineSchema({ name: 'note', fields: { price: { INDEX_EXACT: true } } });
    await expect(rebuildIndex(target, strings)).rejects.toMatchObject({ code: 'VALIDATION', id: 'C' });
    const signal = AbortSignal.abort();
    await expect(rebuildIndex(target, stemmed, { signal })).rejects.toMatchObject({ code: 'REBUILD_FAILED' });
    await expect(rebuildIndex(target, stemmed, { map: () => ({ id: 'same' }) })).rejects.toThrow(/"same"/);
    await expect(rebuildIndex(target, stemmed, { name: 'none' })).rejects.toMatchObject({ code: 'INDEX_NOT_FOUND' });
    expect([await old.flush(), await inOrder(target), await Database.list(target)]).toEqual([
      revision,
      NOTES,
      ['note'],
    ]);

    const onProgress = async () => {
      await old.delete('A');
      await old.forgetDeletions(await old.flush());
      await old.flush();
    };
    await expect(rebuildIndex(target, stemmed, { onProgress })).rejects.toThrow(/deletions were forgotten/);
    await rebuildIndex(target, defineSchema({ name: 'note', fields: { title: { ...title, store: false }, price } }));
    await expect(rebuildIndex(target, plain)).rejects.toThrow(/not stored: title.*\{ from \}/);
    expect(await found(target, 'runs')).toEqual([...'BCDE']);
  });

  it('removes what a stalled rebuild has left, which then cannot swap', async () => {
    const target = await newTarget();
    await filled(target);
    const [reached, resume] = [gate(), gate()];
    const stalled = rebuildIndex(target, plain, { onProgress: () => (reached.open(), resume.opened) });
    await reached.opened;
    expect(await Database.list(target)).toHaveLength(2);
    await rebuildIndex(target, stemmed);
    expect(await Database.list(target)).toEqual(['note']);
    resume.open();
    await expect(stalled).rejects.toThrow(/a later rebuild has taken its place/);
    expect(await found(target, 'runs')).toHaveLength(5);
  });

  it.each([0, 2])(
    'reads a synced table under random SQL while the old worker carries on, on %i other shards',
    async (shards) => {
      const { db, open, options, expectFresh } = await createLibrary(database);
      const target = shards > 0 ? [await newTarget(), await newTarget()] : db;
      const random = new Random(11 + shards);
      const write = async (count: number) => {
        for (let i = 0; i < count; i++) await run(db, randomStatement(random, kind)).catch(ignoreDuplicate);
      };
      await run(db, ...FIRST_ROWS);
      await write(40);
      const old = await open({ target });
      await old.drain();
      await using indexer = await IndexerConnection.open(target, book);
      await indexer.addSynonym('larch', 'evergreen');
      await indexer.flush();
      await expect(open({ target }, stemmedBook)).rejects.toThrow(/TableSync\.rebuild/);

      let steps = 0;
      const onProgress = async () => {
        await write(steps++ < 4 ? 8 : 0);
        await old.drain();
        await expectFresh(target);
      };
      // The old worker takes this change after the new index has drained for the last time.
      const swap = vi.spyOn(WritableDatabase.prototype, 'replaceWith');
      onTestFinished(() => swap.mockRestore());
      swap.mockImplementationOnce(async function (this: WritableDatabase, ...parameters) {
        await run(db, "insert into book (id, title, price) values (40, 'last', 1)");
        expect(await old.drain()).toMatchObject({ indexed: 1 });
        return this.replaceWith(...parameters);
      });
      await using sync = await TableSync.rebuild(db, stemmedBook, { ...options, target, batchSize: 2, onProgress });
      expect([steps > 1, await found(target, 'last')]).toEqual([true, [40]]);
      await expectFresh(target, stemmedBook);
      await run(db, "insert into book (id, title, price) values (50, 'evergreens', 1)");
      await expect(old.drain()).rejects.toMatchObject({ code: 'SCHEMA_MISMATCH' });
      expect(await sync.drain()).toEqual({ indexed: 1, deleted: 0, invalid: 0 });
      expect(await found(target, 'larch')).toEqual([50]);
    },
  );

  it('from a table leaves no triggers behind, whether it fails or stalls', async () => {
    const { target, db, open, options, expectFresh } = await createLibrary(database);
    await run(db, ...FIRST_ROWS);
    await (await open()).drain();
    const catalogue = { SQLite: 'sqlite_master', PostgreSQL: 'pg_trigger', MariaDB: 'information_schema.triggers' };
    const triggers = () => countRows(target, catalogue[kind]);
    const before = await triggers();
    const rebuild = (onProgress?: () => unknown) => TableSync.rebuild(db, stemmedBook, { ...options, onProgress });
    await expect(rebuild(() => Promise.reject(new Error('stop')))).rejects.toThrow('stop');
    expect([await triggers(), await Database.list(db)]).toEqual([before, ['book']]);
    await expectFresh();

    const [reached, resume] = [gate(), gate()];
    const stalled = rebuild(() => (reached.open(), resume.opened));
    await reached.opened;
    await run(db, 'delete from book where id = 1');
    await using sync = await rebuild();
    expect([await triggers(), await Database.list(db), await sync.pending()]).toEqual([before, ['book'], 0]);
    resume.open();
    await expect(stalled).rejects.toMatchObject({ code: 'REBUILD_FAILED' });
    await expectFresh(db, stemmedBook);
  });
});

it('rebuilds an index in memory through its indexer', async () => {
  const indexer = await filled(':memory:');
  await using conn = await indexer.searcher();
  await indexer.rebuild(stemmed);
  await conn.reopen();
  expect(await conn.count(conn.queryParse('runs'))).toBe(5);
});
