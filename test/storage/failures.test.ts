import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import SQLite from 'better-sqlite3';
import { Kysely, sql, SqliteDialect } from 'kysely';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import {
  checkIndex,
  Database,
  importIndex,
  exportIndex,
  reclaimPages,
  WritableDatabase,
  type WriteBatch,
} from 'xapling/core';
import { describeWith } from '../support/requirements.js';
import { temporaryFile, temporaryFolder } from '../support/temporary-folder.js';
import { applicationDb, countRows, onEveryDatabase, usePostgres } from './databases.js';
import { addBulk, bulky, contents, increment, note, put, SPILLING } from './notes.js';
import { DroppingProxy } from './proxy.js';

const ROOM = 1e6;

const storageError = (text: string) => ({ code: 'STORAGE', message: expect.stringContaining(text) });

onEveryDatabase('a full disk', ({ kind, newTarget }) => {
  /** SQLite has a limit of its own. A server has none, so a trigger raises the error that a full disk does. */
  async function limit(db: Kysely<unknown>, sparePages: number): Promise<void> {
    await reclaimPages(db);
    if (kind === 'SQLite') {
      if (sparePages < ROOM) await sql`vacuum`.execute(db);
      const [{ page_count: used }] = (await sql<{ page_count: number }>`pragma page_count`.execute(db)).rows;
      await sql.raw(`pragma max_page_count = ${used + 4 * sparePages}`).execute(db);
      return;
    }
    const [{ used }] = (await sql<{ used: string }>`select count(*) as used from xapling_pages`.execute(db)).rows;
    if (kind === 'MariaDB') {
      const isFull = `(select count(*) from xapling_pages) > ${Number(used) + sparePages}`;
      const body = `if ${isFull} then signal sqlstate 'HY000' set mysql_errno = 1114; end if`;
      await sql
        .raw(`create or replace trigger full_disk after insert on xapling_pages for each row ${body}`)
        .execute(db);
      return;
    }
    await sql
      .raw(
        `create or replace function full_disk() returns trigger language plpgsql as $$ begin
      if (select count(*) from xapling_pages) > ${Number(used) + sparePages} then raise disk_full; end if; return null; end $$`,
      )
      .execute(db);
    await sql`create or replace trigger full_disk after insert on xapling_pages execute function full_disk()`.execute(
      db,
    );
  }

  test('fails a commit, a spill or a merge with a typed error, and loses nothing', async () => {
    const db = applicationDb(await newTarget()) as Kysely<unknown>;
    await using writer = await WritableDatabase.open(db, SPILLING);
    await writer.transaction((batch) => put(batch, { count: '0' }));
    const failsUntilThereIsRoom = async (work: () => Promise<unknown>, sparePages: number) => {
      const before = await contents(db);
      await limit(db, sparePages);
      await expect(work()).rejects.toMatchObject(storageError('Free some space'));
      expect([await contents(db), (await checkIndex(db)).faults]).toEqual([before, []]);
      await limit(db, ROOM);
      await work();
    };
    await increment(writer, 'count');
    await writer.addDocument(bulky('w', 200_000), 'w');
    await failsUntilThereIsRoom(() => writer.commit(), 5);
    await failsUntilThereIsRoom(() => addBulk(writer), 135);
    await writer.commit();
    await failsUntilThereIsRoom(() => writer.compact(), 0);
    const after = await contents(db);
    expect([Object.keys(after).sort(), after.count]).toEqual([['count', 'w', 'x', 'y', 'z'], '1']);
    expect((await checkIndex(db)).faults).toEqual([]);
  });

  test("within the application's transaction, takes its rows with it", async () => {
    const db = applicationDb(await newTarget());
    await db.schema.createTable('note').addColumn('id', 'integer').execute();
    await using writer = await WritableDatabase.open(db);
    await limit(db as Kysely<unknown>, 5);
    const write = db.transaction().execute(async (within) => {
      await within.insertInto('note').values({ id: 1 }).execute();
      await writer.transaction((batch) => batch.addDocument(bulky('w', 200_000), 1), { within });
    });
    await expect(write).rejects.toMatchObject(storageError('Free some space'));
    expect([await contents(db), await db.selectFrom('note').selectAll().execute()]).toEqual([{}, []]);
  });
});

describe('a SQLite path', () => {
  test('that is not a database is refused, and the file is left as it was', async () => {
    const path = temporaryFile('notes.txt');
    writeFileSync(path, 'Not a database. '.repeat(100));
    for (const open of [() => Database.open(path), () => WritableDatabase.open(path)]) {
      await expect(open()).rejects.toMatchObject(storageError(`${path}: file is not a database. Give the path`));
    }
    expect(readFileSync(path, 'utf8')).toBe('Not a database. '.repeat(100));
  });

  test('in a missing folder, or of a folder, is refused with the mend', async () => {
    const path = join(temporaryFolder(), 'absent', 'index.db');
    await expect(WritableDatabase.open(path)).rejects.toMatchObject(storageError('Create the folder first'));
    await expect(Database.open(path)).rejects.toMatchObject({ code: 'INDEX_NOT_FOUND' });
    await expect(WritableDatabase.open(temporaryFolder())).rejects.toMatchObject(
      storageError('Check that it is a file'),
    );
  });

  test('that is read-only can be searched and checked, and refuses a commit', async () => {
    const path = temporaryFile();
    const first = await WritableDatabase.open(path);
    await put(first, { a: 'kept' });
    await first.close();
    const db = new Kysely({ dialect: new SqliteDialect({ database: new SQLite(path, { readonly: true }) }) });
    onTestFinished(() => db.destroy());
    await using writer = await WritableDatabase.open(db);
    await expect(writer.transaction((batch) => put(batch, { b: 'no' }))).rejects.toMatchObject(
      storageError('can be written'),
    );
    expect([await contents(db), (await checkIndex(db)).ok]).toEqual([{ a: 'kept' }, true]);
  });
});

describeWith('postgres', 'a dropped connection', () => {
  const server = usePostgres();

  async function setUp() {
    const target = await server().createDatabase();
    const proxy = await DroppingProxy.before(target);
    const writer = await WritableDatabase.open(proxy.url);
    onTestFinished(async () => {
      await writer.close();
      await proxy[Symbol.asyncDispose]();
    });
    await put(writer, { count: '0' });
    await writer.compact();
    return { target, proxy, writer };
  }

  /** Changes that would each show if they were applied twice. */
  async function change(batch: WriteBatch, id: string): Promise<void> {
    await increment(batch, 'count');
    await batch.addDocument(note('added'), id);
    await batch.addSpelling('word');
  }

  async function expectApplied(target: string, times: number): Promise<void> {
    await using db = await Database.open(target);
    expect([(await contents(db)).count, db.documentCount, db.revision]).toEqual([String(times), times + 1, times + 1]);
    expect(await db.spellings()).toEqual([{ word: 'word', frequency: times }]);
  }

  test('at any statement of a commit or its merge ends with the commit made once', async () => {
    const { target, proxy, writer } = await setUp();
    // A merge that loses its connection only warns.
    const warn = vi.spyOn(process, 'emitWarning').mockReturnValue();
    onTestFinished(() => warn.mockRestore());
    const outcomes = new Set<string>();
    let rounds = 0;
    for (const verdict of ['loseRequest', 'loseAnswer'] as const) {
      for (let statement = 0; statement < 18; statement++) {
        await change(writer, `id${rounds++}`);
        let seen = 0;
        proxy.judge = () => (seen++ === statement ? verdict : 'pass');
        const outcome = await writer.commit().then(
          () => 'clean',
          (error) => error.code,
        );
        proxy.judge = () => 'pass';
        outcomes.add(outcome);
        if (outcome !== 'clean') await writer.commit();
        await expectApplied(target, rounds);
      }
    }
    expect([...outcomes].sort()).toEqual(['STORAGE', 'clean']);
    expect((await checkIndex(target)).faults).toEqual([]);
    await writer.close();
    expect(await countRows(target, 'xapling_files', "state = 'receipt'")).toBe(0);
  });

  test('that loses the answer to a COMMIT is no failure, if the server can be asked', async () => {
    const { target, proxy, writer } = await setUp();
    proxy.breakNextCommit('loseAnswer');
    await writer.transaction((batch) => change(batch, 'a'));
    await expectApplied(target, 1);
  });

  test.each(['loseRequest', 'loseAnswer'] as const)(
    'that stays down after a COMMIT is settled later (%s)',
    async (verdict) => {
      const { target, proxy, writer } = await setUp();
      for (const next of ['commit', 'write more']) {
        await change(writer, next);
        proxy.breakNextCommit(verdict, { stayDown: true });
        await expect(writer.commit()).rejects.toMatchObject({ code: 'COMMIT_UNKNOWN' });
        await expect(writer.commit()).rejects.toMatchObject({ code: 'COMMIT_UNKNOWN' });
        proxy.down = false;
        if (next === 'write more') await put(writer, { more: 'kept' });
        await writer.commit();
      }
      expect(await contents(target)).toEqual({ count: '2', commit: 'added', 'write more': 'added', more: 'kept' });
    },
  );

  test('that loses the answer to a swap or an import is no failure either', async () => {
    const { target, proxy, writer } = await setUp();
    const thenBreak = async function* () {
      yield* exportIndex(target);
      proxy.breakNextCommit('loseAnswer');
    };
    await importIndex(proxy.url, thenBreak(), { name: 'next' });
    await writer.transaction((batch) => increment(batch, 'count'));
    proxy.breakNextCommit('loseAnswer');
    expect(await writer.replaceWith('next')).toBe(3);
    expect(await contents(target)).toEqual({ count: '0' });
  });

  test('is made again for a search', async () => {
    const { proxy } = await setUp();
    await using db = await Database.open(proxy.url, { cacheSize: 0 });
    let seen = 0;
    proxy.judge = () => (seen++ % 2 === 0 ? 'loseAnswer' : 'pass');
    expect(await contents(db)).toEqual({ count: '0' });
    expect(seen).toBeGreaterThan(1);
  });

  test.each(['fast', 'immediate'] as const)(
    'by a %s restart gives typed errors, and then the same objects work',
    async (mode) => {
      const target = await server().createDatabase();
      await using writer = await WritableDatabase.open(target, SPILLING);
      await put(writer, { count: '0' });
      await writer.compact();
      await using reader = await Database.open(target, { cacheSize: 0 });
      await change(writer, 'a');
      await addBulk(writer);
      await server().stop(mode);
      await expect(writer.commit()).rejects.toMatchObject(storageError(`:${server().port}/`));
      await expect(contents(reader)).rejects.toMatchObject(storageError('server is running'));
      await server().start();
      expect(await contents(reader)).toEqual({ count: '0' });
      await writer.commit();
      await reader.reopen();
      expect([(await contents(reader)).count, reader.documentCount, (await checkIndex(reader)).faults]).toEqual([
        '1',
        5,
        [],
      ]);
    },
  );

  test('names the database in its error, but never the password', async () => {
    const url = server().url('absent').replace('@', ':secret@');
    const error = await Database.open(url).catch((thrown) => thrown);
    expect(error).toMatchObject(storageError('/absent'));
    expect(error.message).not.toContain('secret');
  });
});
