import { expect, test } from 'vitest';
import { checkIndex, Database, dropIndex, Query, reclaimPages, WritableDatabase } from 'xapling/core';
import { applicationDb, countRows, onEveryDatabase } from './databases.js';
import { all, contents, idsMatching, increment, note, put } from './notes.js';

async function build(live: WritableDatabase, notes: Record<string, string>): Promise<void> {
  await using next = await live.openSibling({ name: 'next' });
  await put(next, notes);
}

onEveryDatabase('replacing an index', ({ newTarget }) => {
  const targetOf = (shards: number) => Promise.all(Array.from({ length: shards }, newTarget));

  test.each([1, 2])(
    'takes the contents and a later revision, while old readers keep theirs (%i shards)',
    async (shards) => {
      const target = await targetOf(shards);
      await using live = await WritableDatabase.open(target);
      await live.setMetadata('old', 'yes');
      await put(live, { a: 'old', b: 'old', gone: 'old' });
      await live.addDocument(note('numbered'), 50);
      const before = await live.commit();
      await using old = await Database.open(target, { pinned: true, cacheSize: 0 });

      await using next = await live.openSibling({ name: 'next' });
      for (const id of ['a', 'b', 'c', 'd', 'e']) await next.transaction((batch) => put(batch, { [id]: 'new' }));
      await next.compact();
      await next.modifyDocument('a', () => ({ annotation: 'patched' }));
      await next.deleteDocument('e');
      await next.setMetadata('new', 'yes');
      await next.addSynonym('new', 'fresh');
      const built = await next.commit();
      await next.close();

      const revision = await live.replaceWith('next', { ifRevision: before });
      expect(revision).toBe(built + 1);
      await reclaimPages(live);
      expect(await contents(old)).toEqual({ a: 'old', b: 'old', gone: 'old', 50: 'numbered' });
      expect(await old.reopen()).toBe(true);
      expect(await contents(old)).toEqual({ a: 'new', b: 'new', c: 'new', d: 'new' });
      expect([old.revision, old.metadataKeys(), old.synonyms('new')]).toEqual([revision, ['new'], ['fresh']]);
      expect((await old.getStored(['a']))[0]?.annotation).toBe('patched');
      for (const shard of target) expect(await Database.list(shard)).toEqual(['default']);
      expect(await live.nextId()).toBe(51);

      for (let round = 0; round < 2; round++, await live.compact(), await old.reopen()) {
        expect(await idsMatching(old, Query.changedSince(revision - 1))).toEqual(['a', 'b', 'c', 'd']);
        expect(await idsMatching(old, Query.changedSince(revision))).toEqual([]);
        expect((await checkIndex(live)).faults).toEqual([]);
      }
      await expect(all(old.deletedSince(before))).rejects.toMatchObject({ code: 'REVISION_EXPIRED' });
      expect(await all(old.deletedSince(revision))).toEqual([]);
    },
  );

  test.each([1, 2])('is refused after a later commit, or catches up on it (%i shards)', async (shards) => {
    const target = await targetOf(shards);
    await using live = await WritableDatabase.open(target);
    await put(live, { a: 'old', b: 'old' });
    const copied = await live.commit();
    await build(live, { a: 'new', b: 'new' });
    await put(live, { c: 'late' });
    await live.deleteDocument('b');
    await live.commit();

    await expect(live.replaceWith('next', { ifRevision: copied })).rejects.toMatchObject({
      code: 'REVISION_CONFLICT',
      revision: 2,
    });
    const failing = live.replaceWith('next', {
      catchUp: (_, batch) => put(batch, { z: 'no' }).then(() => expect.fail('stop')),
    });
    await expect(failing).rejects.toThrow('stop');
    expect(await contents(target)).toEqual({ a: 'old', c: 'late' });

    await live.replaceWith('next', {
      ifRevision: copied,
      async catchUp(newest, batch) {
        for await (const { id } of newest.deletedSince(copied)) await batch.deleteDocument(id);
        for (const id of await idsMatching(newest, Query.changedSince(copied))) await put(batch, { [id]: 'caught up' });
      },
    });
    expect(await contents(target)).toEqual({ a: 'new', c: 'caught up' });
    expect((await checkIndex(target)).faults).toEqual([]);
  });

  test('moves an open batch onto the new contents, without giving back ids', async () => {
    const target = await newTarget();
    await using live = await WritableDatabase.open(target);
    await put(live, { count: '1', replaced: 'old', deleted: 'old' });
    await live.commit();
    await using other = await WritableDatabase.open(target);
    await increment(other, 'count');
    await put(other, { replaced: 'mine' });
    await other.deleteDocument('deleted');
    await other.addDocument(note('numbered'));
    await build(live, { count: '10', replaced: 'new', deleted: 'new' });
    await live.replaceWith('next');
    await other.commit();
    expect(await contents(target)).toEqual({ count: '11', replaced: 'mine', 1: 'numbered' });
    expect(await other.nextId()).toBe(17);
  });

  test("rolls back with the application's transaction", async () => {
    const db = applicationDb(await newTarget());
    await using live = await WritableDatabase.open(db);
    await live.transaction((batch) => put(batch, { a: 'old' }));
    await build(live, { a: 'new' });
    const failing = db
      .transaction()
      .execute((within) => live.replaceWith('next', { within }).then(() => expect.fail('stop')));
    await expect(failing).rejects.toThrow('stop');
    expect(await contents(db)).toEqual({ a: 'old' });
    await db.transaction().execute((within) => live.replaceWith('next', { within }));
    expect(await contents(db)).toEqual({ a: 'new' });
  });

  test('refuses a source that is absent, or is the index itself', async () => {
    await using live = await WritableDatabase.open(await newTarget());
    await expect(live.replaceWith('absent')).rejects.toMatchObject({ code: 'INDEX_NOT_FOUND' });
    await expect(live.replaceWith('default')).rejects.toMatchObject({ code: 'INVALID_ARGUMENT' });
  });

  test('dropping one index leaves nothing of it, and all of the others', async () => {
    const target = await newTarget();
    expect(await dropIndex(target)).toBe(false);
    await using live = await WritableDatabase.open(target);
    await put(live, { a: 'old', b: 'old' });
    await live.commit();
    await live.transaction((batch) => batch.deleteDocument('b'));
    await build(live, { a: 'new' });
    await put(live, { c: 'late' });
    expect([await dropIndex(target, { retention: 0 }), await dropIndex(target)]).toEqual([true, false]);
    await expect(live.commit()).rejects.toMatchObject({ code: 'INDEX_NOT_FOUND' });
    await live.cancel();
    expect([await countRows(target, 'xapling_pages'), await countRows(target, 'xapling_deletions')]).toEqual([1, 0]);
    expect(await contents(target, 'next')).toEqual({ a: 'new' });
  });
});
