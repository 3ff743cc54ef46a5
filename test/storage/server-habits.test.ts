import { sql } from 'kysely';
import { expect, test } from 'vitest';
import { checkIndex, Database, WritableDatabase } from 'xapling/core';
import { ClickLog } from 'xapling/web';
import { describeWith } from '../support/requirements.js';
import { applicationDb, countRows, onEveryDatabase, rawSql, useMariadb, usePostgres } from './databases.js';
import { all, contents, increment, put } from './notes.js';

onEveryDatabase('closing a reader', ({ newTarget }) => {
  test('settles every read that is in flight', async () => {
    const target = await newTarget();
    await using writer = await WritableDatabase.open(target);
    await writer.transaction((batch) => put(batch, { a: 'kept' }));
    const db = await Database.open(target, { cacheSize: 0 });
    // More than a pool has connections.
    const reads = Array.from({ length: 40 }, () =>
      db.getDocument('a').then(
        ({ data }) => data,
        ({ code }) => code,
      ),
    );
    await db.close();
    expect((await Promise.all(reads)).filter((outcome) => outcome !== 'kept' && outcome !== 'CLOSED')).toEqual([]);
  });
});

describeWith('postgres', 'a PostgreSQL database in Latin-1', () => {
  const server = usePostgres();

  test('holds ids in any script', async () => {
    await server().query("create database latin encoding 'LATIN1' template template0");
    const target = server().url('latin');
    await using writer = await WritableDatabase.open(target);
    await writer.transaction((batch) => put(batch, { 東京: 'city', '😀': 'face' }));
    await writer.transaction((batch) => batch.deleteDocument('東京'));
    await using db = await Database.open(target);
    expect([await contents(db), await all(db.deletedSince(0))]).toMatchObject([{ '😀': 'face' }, [{ id: '東京' }]]);
    await using log = await ClickLog.open(target);
    await log.logSearch({ queryId: 'q', text: 'city', ids: ['東京'] });
    await log.logClick({ queryId: 'q', id: '東京' });
    expect(await all(log.sessions())).toMatchObject([{ results: [{ id: '東京', clicks: 1 }] }]);
  });
});

describeWith('mariadb', 'MariaDB', () => {
  const server = useMariadb({ 'sql-mode': 'NO_BACKSLASH_ESCAPES,ANSI_QUOTES' });

  test('tells apart names that its collations would not, in any SQL mode and character set', async () => {
    const db = applicationDb(`${await server().createDatabase()}?charset=latin1`);
    const names = ['a', 'A', 'a ', 'á', '😀', '😁', `\\'?`];
    for (const name of names) {
      await using writer = await WritableDatabase.open(db, { name });
      await put(writer, { [name]: 'kept' });
    }
    expect(await Database.list(db)).toEqual(names.toSorted());
    for (const name of names) expect(await contents(await Database.open(db, { name }))).toEqual({ [name]: 'kept' });
    await expect(WritableDatabase.open(db, { name: 'x'.repeat(769) })).rejects.toThrow('over 768 bytes');
  });

  test("never commits the application's transaction by creating tables", async () => {
    const target = await server().createDatabase();
    await rawSql(target, 'create table note (id integer)');
    const work = applicationDb(target)
      .transaction()
      .execute(async (trx) => {
        await sql`insert into note values (1)`.execute(trx);
        await WritableDatabase.open(trx);
      });
    await expect(work).rejects.toThrow('would commit your transaction');
    expect(await countRows(target, 'note')).toBe(0);
  });

  test('loses no update in transactions whose snapshots are older than the index', async () => {
    const target = await server().createDatabase();
    await rawSql(target, 'create table note (id integer primary key)');
    const db = applicationDb(target);
    await using first = await WritableDatabase.open(db, { cacheSize: 0, retention: 50 });
    await using second = await WritableDatabase.open(target, { cacheSize: 0, retention: 50 });
    await first.transaction((batch) => put(batch, { count: '0' }));
    const request = (id: number) =>
      db.transaction().execute(async (within) => {
        await sql`select count(*) from note`.execute(within);
        await sql`insert into note values (${id})`.execute(within);
        await [first, second][id % 2].transaction((batch) => increment(batch, 'count'), { within });
      });
    const client = async (from: number) => {
      for (let id = from; id < from + 12; id++) await request(id);
    };
    await Promise.all([0, 100, 200, 300, 400].map(client));
    expect([await contents(target), (await checkIndex(target)).faults]).toEqual([{ count: '60' }, []]);
  });

  test('keeps every commit through a crash of the server, and the same objects then work', async () => {
    // A new server can recover only once it has written its first files whole.
    await server().kill('SIGTERM');
    await server().start();
    const target = await server().createDatabase();
    await using writer = await WritableDatabase.open(target);
    await writer.transaction((batch) => put(batch, { count: '0' }));
    await writer.compact();
    await increment(writer, 'count');
    await server().kill();
    await expect(writer.commit()).rejects.toThrow('server is running');
    await server().start();
    await writer.commit();
    expect([await contents(target), (await checkIndex(target)).faults]).toEqual([{ count: '1' }, []]);
  });
});
