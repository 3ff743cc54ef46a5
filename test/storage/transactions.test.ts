import { setTimeout } from 'node:timers/promises';
import SQLite from 'better-sqlite3';
import { CamelCasePlugin, Kysely, ParseJSONResultsPlugin, sql, SqliteDialect } from 'kysely';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { defineSchema, IndexerConnection } from 'xapling';
import { checkIndex, Database, StorageError, WritableDatabase } from 'xapling/core';
import { describeWith } from '../support/requirements.js';
import { temporaryFile } from '../support/temporary-folder.js';
import { applicationDb, onEveryDatabase, usePostgres, type Tables } from './databases.js';
import { addBulk, all, contents, increment, note, put, SPILLING } from './notes.js';

const times = <T>(count: number, make: (i: number) => T): T[] => Array.from({ length: count }, (_, i) => make(i));

onEveryDatabase('transactions', ({ kind, newTarget }) => {
  test('an insert and its indexing roll back or commit together', async () => {
    const db = applicationDb(await newTarget());
    await db.schema.createTable('note').addColumn('id', 'integer').execute();
    const schema = defineSchema({ name: 'note', id: 'id', fields: { text: { INDEX_FREETEXT: true } } });
    await using indexer = await IndexerConnection.open(db, schema);
    const write = (id: number, finish: () => void) =>
      db.transaction().execute(async (trx) => {
        await trx.insertInto('note').values({ id }).execute();
        await indexer.transaction((batch) => batch.replace({ id, text: 'cat' }), { within: trx });
        finish();
      });
    await expect(write(1, () => expect.fail('no room'))).rejects.toThrow('no room');
    await write(2, () => undefined);
    await using conn = await indexer.searcher();
    expect((await conn.search(conn.queryParse('cat'))).hits.map(({ id }) => id)).toEqual([2]);
    expect(await db.selectFrom('note').selectAll().execute()).toEqual([{ id: 2 }]);
  });

  test('a batch that fails leaves nothing in a transaction that goes on to commit', async () => {
    const db = applicationDb(await newTarget());
    await using writer = await WritableDatabase.open(db, SPILLING);
    await db.transaction().execute(async (within) => {
      await expect(
        writer.transaction((batch) => addBulk(batch).then(() => expect.fail('stop')), { within }),
      ).rejects.toThrow('stop');
      await Promise.all(
        ['a', 'b'].map((id) => writer.transaction((batch) => put(batch, { [id]: 'kept' }), { within })),
      );
    });
    expect(await contents(db)).toEqual({ a: 'kept', b: 'kept' });
    expect((await checkIndex(db)).faults).toEqual([]);
  });

  test('concurrent requests share no batch and lose no update', async () => {
    const db = applicationDb(await newTarget());
    await using writer = await WritableDatabase.open(db);
    await writer.transaction((batch) => put(batch, { count: '0' }));
    await put(writer, { unflushed: 'no' });
    const request = async (i: number) => {
      const work = async (batch) => {
        await increment(batch, 'count');
        if (i % 5 === 0) throw new Error('refused');
      };
      if (i % 2 === 0) return writer.transaction(work);
      return db.transaction().execute(async (within) => {
        await writer.transaction(work, { within });
        if (i % 3 === 0) throw new Error('rolled back');
      });
    };
    const outcomes = await Promise.allSettled(times(60, request));
    const expected = times(60, (i) => i % 5 > 0 && (i % 2 === 0 || i % 3 > 0));
    expect(outcomes.map(({ status }) => status === 'fulfilled')).toEqual(expected);
    expect(await contents(db)).toEqual({ count: String(expected.filter(Boolean).length) });
  });

  test('segments stay few when every commit is within a transaction, and the event loop never rests', async () => {
    const db = applicationDb(await newTarget());
    await using writer = await WritableDatabase.open(db);
    for (let i = 0; i < 100; i++) {
      await db
        .transaction()
        .execute((within) => writer.transaction((batch) => batch.addDocument(note('entry')), { within }));
    }
    const statistics = await (await writer.view()).statistics();
    expect(statistics.documentCount).toBe(100);
    expect(statistics.segments).toBeLessThanOrEqual(12);
  });

  test('closing from inside a transaction does not wait for it, and it still commits', async () => {
    const target = await newTarget();
    const db = applicationDb(target);
    const [outer, inner] = [await WritableDatabase.open(db), await WritableDatabase.open(await newTarget())];
    await Promise.all([
      db.transaction().execute(async (within) => {
        await outer.transaction((batch) => put(batch, { a: 'kept' }), { within });
        await outer.close();
      }),
      inner.transaction((batch) => inner.close().then(() => put(batch, { b: 'kept' }))),
    ]);
    expect(await contents(target)).toEqual({ a: 'kept' });
  });

  test('says nothing when the application destroys its Kysely before a background merge', async () => {
    const warn = vi.spyOn(process, 'emitWarning');
    onTestFinished(() => warn.mockRestore());
    const target = await newTarget();
    const db = applicationDb(target);
    const writer = await WritableDatabase.open(db);
    await writer.transaction((batch) => put(batch, { a: 'kept' }));
    await db.destroy();
    await expect(writer.transaction((batch) => put(batch, { b: 'lost' }))).rejects.toBeInstanceOf(StorageError);
    await writer.close();
    expect([warn.mock.calls, await contents(target)]).toEqual([[], { a: 'kept' }]);
  });

  test("ignores the application's plugins", async () => {
    const db = applicationDb(await newTarget(), { plugins: [new CamelCasePlugin(), new ParseJSONResultsPlugin()] });
    await using writer = await WritableDatabase.open(db);
    await db.transaction().execute((within) => writer.transaction((batch) => batch.addDocument(note('a')), { within }));
    await writer.transaction((batch) => batch.addDocument(note('b')));
    expect(await contents(db)).toEqual({ 1: 'a', 2: 'b' });
  });

  test('says so when `within` is on a database that lacks the index', async () => {
    await using writer = await WritableDatabase.open(await newTarget());
    const elsewhere = applicationDb(await newTarget()).transaction();
    const write = elsewhere.execute((within) => writer.transaction((batch) => put(batch, { a: kind }), { within }));
    await expect(write).rejects.toMatchObject({ code: 'INDEX_NOT_FOUND' });
  });
});

describe.each(['delete', 'wal'])("the application's SQLite file in journal mode %s", (mode) => {
  function open(path: string): [Kysely<Tables>, SQLite.Database] {
    const database = new SQLite(path, { timeout: 0 }).defaultSafeIntegers(true);
    database.pragma(`journal_mode = ${mode}`);
    const db = new Kysely<Tables>({ dialect: new SqliteDialect({ database }) });
    onTestFinished(() => db.destroy().then(() => void database.close()));
    return [db, database];
  }

  test('is written through two connections with safe integers, and keeps its settings', async () => {
    const path = temporaryFile();
    const [[first, database], [second]] = [open(path), open(path)];
    await using one = await WritableDatabase.open(first, { retention: 0 });
    await using two = await WritableDatabase.open(second, { retention: 0 });
    await one.transaction((batch) => put(batch, { count: '0', gone: 'soon' }));
    const within = () =>
      first.transaction().execute((trx) => one.transaction((batch) => increment(batch, 'count'), { within: trx }));
    await Promise.all(
      times(30, (i) => (i % 2 === 0 ? within() : two.transaction((batch) => increment(batch, 'count')))),
    );
    await one.deleteDocument('gone');
    await one.addDocument(note('numbered'));
    await one.compact();
    await using reader = await Database.open(second);
    expect(await contents(reader)).toEqual({ count: '30', 1: 'numbered' });
    expect(await all(reader.deletedSince(1))).toEqual([{ id: 'gone', revision: 32 }]);
    expect((await checkIndex(first)).faults).toEqual([]);
    expect(database.pragma('journal_mode', { simple: true })).toBe(mode);
  });

  test("is committed to once another connection's read has ended", async () => {
    const path = temporaryFile();
    const [[db], [, other]] = [open(path), open(path)];
    await using writer = await WritableDatabase.open(db);
    await put(writer, { count: '0' });
    await writer.commit();
    await increment(writer, 'count');
    other.exec('begin; select * from xapling_indexes');
    await Promise.all([writer.commit(), setTimeout(30).then(() => other.exec('commit'))]);
    expect(await contents(db)).toEqual({ count: '1' });
  });
});

describeWith('postgres', 'isolation levels', () => {
  const server = usePostgres({ default_transaction_isolation: 'serializable' });

  test("Xapling's own commits do not depend on the server's default", async () => {
    const target = await server().createDatabase();
    const writers = await Promise.all(times(4, () => WritableDatabase.open(target)));
    await writers[0].transaction((batch) => put(batch, { count: '0' }));
    const work = (batch) => increment(batch, 'count').then(() => batch.addDocument(note('entry')));
    const ids = await Promise.all(times(24, (i) => writers[i % 4].transaction(work)));
    await Promise.all(writers.map((writer) => writer.close()));
    expect([(await contents(target)).count, new Set(ids).size]).toEqual(['24', 24]);
  });

  test.each(['repeatable read', 'serializable'] as const)(
    'a %s transaction that is overtaken is told to run again',
    async (level) => {
      const db = applicationDb(await server().createDatabase());
      await using writer = await WritableDatabase.open(db);
      await writer.transaction((batch) => put(batch, { count: '0' }));
      const run = (meanwhile: () => unknown) =>
        db
          .transaction()
          .setIsolationLevel(level)
          .execute(async (within) => {
            await sql`select 1`.execute(within);
            await meanwhile();
            await writer.transaction((batch) => increment(batch, 'count'), { within });
          });
      await expect(run(() => writer.transaction((batch) => increment(batch, 'count')))).rejects.toMatchObject({
        code: 'STORAGE',
        message: expect.stringContaining('run the whole transaction again'),
        cause: { code: '40001' },
      });
      await run(() => undefined);
      expect(await contents(db)).toEqual({ count: '2' });
    },
  );
});
