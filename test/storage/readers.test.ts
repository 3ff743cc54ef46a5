import { statSync } from 'node:fs';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { defineSchema, IndexerConnection, SearchConnection } from 'xapling';
import { Database, Query, reclaimPages, WritableDatabase } from 'xapling/core';
import { Random } from '../support/random.js';
import { temporaryFile } from '../support/temporary-folder.js';
import { applicationDb, countRows, onEveryDatabase, rawSql } from './databases.js';
import { addBulk, all, contents, idsMatching, noise, put, SPILLING } from './notes.js';

const HOUR = 3_600_000;

/** Makes the database's files older, as the passing of time would. */
const age = (target: string, milliseconds: number) =>
  rawSql(target, `update xapling_files set expires = expires - ${milliseconds}`);

onEveryDatabase('readers', ({ newTarget }) => {
  test('keep their revision for the retention time; then they reopen, or fail if pinned', async () => {
    const target = await newTarget();
    await using writer = await WritableDatabase.open(target, { retention: HOUR });
    await put(writer, { a: 'old', b: 'old' });
    await writer.commit();
    await using free = await Database.open(target, { cacheSize: 0 });
    await using pinned = await Database.open(target, { cacheSize: 0, pinned: true });
    await put(writer, { a: 'new', c: 'new' });
    await writer.compact();

    await age(target, HOUR - 60_000);
    await reclaimPages(target, { olderThan: 0 });
    for (const reader of [free, pinned])
      expect([await idsMatching(reader, 'old'), reader.revision]).toEqual([['a', 'b'], 1]);
    await age(target, 60_000);
    await reclaimPages(target);
    expect([await idsMatching(free, 'old'), free.revision]).toEqual([['b'], 2]);
    await expect(idsMatching(pinned, 'old')).rejects.toMatchObject({ code: 'REVISION_EXPIRED' });
    await pinned.reopen();
    expect(await idsMatching(pinned, 'old')).toEqual(['b']);
  });

  test('follow commits with `refresh`, and only with it', async () => {
    const target = await newTarget();
    await using writer = await WritableDatabase.open(target);
    await using still = await Database.open(target);
    await using following = await Database.open(target, { refresh: 5 });
    for (const id of ['a', 'b']) {
      await put(writer, { [id]: 'new' });
      const revision = await writer.commit();
      await vi.waitFor(() => expect(following.revision).toBe(revision), { timeout: 30_000 });
    }
    expect([await idsMatching(following, 'new'), await idsMatching(still, 'new')]).toEqual([['a', 'b'], []]);
  });

  test('are told when deletions that they ask for have been forgotten since they opened', async () => {
    await using writer = await WritableDatabase.open(await newTarget());
    await writer.transaction((batch) => put(batch, { a: 'old', b: 'old', '\0': 'old' }));
    await writer.transaction((batch) => batch.deleteDocument('\0'));
    await writer.transaction((batch) => put(batch, { b: 'new' }));
    await using reader = await writer.reader();
    expect(await all(reader.deletedSince(1))).toEqual([{ id: '\0', revision: 2 }]);
    expect(await idsMatching(reader, Query.changedSince(1))).toEqual(['b']);
    await writer.transaction((batch) => batch.forgetDeletions(2));
    await expect(all(reader.deletedSince(1))).rejects.toMatchObject({ code: 'REVISION_EXPIRED' });
    expect(await all(reader.deletedSince(2))).toEqual([]);
  });

  test('answer a cold query in at most five round trips, and a warm one in none', async () => {
    const target = await newTarget();
    const fields = {
      text: { INDEX_FREETEXT: { language: 'en' } },
      tag: { FACET: true },
      price: { type: 'number', SORTABLE: true },
    } as const;
    const schema = defineSchema({ name: 'item', id: 'id', fields });
    const random = new Random(1);
    const words = random.array(20_000, (i) => `w${noise(String(i), 6).replace(/\W/g, '')}`);
    await using indexer = await IndexerConnection.open(target, schema);
    for (const [from, count] of [
      [0, 4000],
      [3900, 900],
      [4700, 200],
    ]) {
      const item = (id: number) => ({
        id,
        text: `oak table ${random.array(20, () => random.zipf(words)).join(' ')}`,
        tag: `t${id % 7}`,
        price: id % 91,
      });
      await indexer.addAll(
        random.array(count, (i) => item(from + i)),
        { replace: true },
      );
      await indexer.flush();
    }
    let statements = 0;
    const db = applicationDb(target, { log: () => void statements++ });
    const many = words
      .slice(0, 400)
      .filter((_, i) => i % 20 === 0)
      .join(' OR ');
    for (const [text, options] of [
      [words[50], {}],
      [many, {}],
      [`"oak table" ${words[3]}`, {}],
      [`${words[9].slice(0, 3)}*`, {}],
      [`${words[1]} price:5..50`, { facets: ['tag'], sortBy: '-price' }],
    ] as const) {
      await using conn = await SearchConnection.open(db, schema);
      const trips: number[] = [];
      for (let run = 0; run < 2; run++) {
        statements = 0;
        const results = await conn.search(conn.queryParse(text), options);
        expect(results.hits[0].entity.text).toContain('oak');
        trips.push(statements);
      }
      expect([trips[0] > 0 && trips[0] <= 5, trips[1]], `${text}: ${trips[0]}`).toEqual([true, 0]);
    }
  });

  test("never see a writer's spilled pages, which are reclaimed only once it has stopped renewing them", async () => {
    vi.useFakeTimers({ toFake: ['setInterval', 'clearInterval'] });
    onTestFinished(() => void vi.useRealTimers());
    const target = await newTarget();
    await using writer = await WritableDatabase.open(target, SPILLING);
    const stale = `state = 'pending' and expires < ${Date.now() + 2 * HOUR}`;
    await addBulk(writer);
    expect(await contents(target)).toEqual({});
    for (let day = 0; day < 2; day++) {
      await age(target, 23 * HOUR);
      expect(await countRows(target, 'xapling_files', stale)).toBe(1);
      vi.advanceTimersByTime(60_000);
      while ((await countRows(target, 'xapling_files', stale)) > 0);
      expect(await reclaimPages(target)).toEqual({ files: 0, pages: 0 });
    }
    await writer.commit();
    expect(Object.keys(await contents(target))).toEqual(['x', 'y', 'z']);

    await writer.deleteDocument('x');
    await writer.compact();
    await addBulk(writer);
    await rawSql(target, `update xapling_files set expires = expires - ${2 * HOUR} where state = 'pending'`);
    expect(await reclaimPages(target, { olderThan: 3 * HOUR })).toEqual({ files: 0, pages: 0 });
    expect((await reclaimPages(target)).pages).toBeGreaterThan(128);
    await expect(writer.commit()).rejects.toMatchObject({
      code: 'STORAGE',
      message: expect.stringContaining('Cancel the batch'),
    });
    await writer.cancel();
    expect(Object.keys(await contents(target))).toEqual(['y', 'z']);
  });
});

describe('a SQLite file', () => {
  test('is hardly larger than its index, after a load that spilled and after compacting', async () => {
    const path = temporaryFile();
    const overhead = async () => {
      await using db = await Database.open(path);
      return statSync(path).size / (await db.statistics()).bytes;
    };
    const loader = await WritableDatabase.open(path, SPILLING);
    await addBulk(loader);
    await loader.close();
    expect(await overhead()).toBeLessThan(1.15);
    await using writer = await WritableDatabase.open(path, { retention: 0 });
    await writer.deleteDocument('x');
    await writer.compact();
    expect(await overhead()).toBeLessThan(1.15);
  });
});
