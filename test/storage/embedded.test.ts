import { PGlite } from '@electric-sql/pglite';
import { LibsqlDialect } from '@libsql/kysely-libsql';
import { Kysely, PostgresDialect, sql, type Dialect } from 'kysely';
import { afterAll, beforeAll, describe, expect, onTestFinished, test, vi } from 'vitest';
import { TableSync } from 'xapling';
import { checkIndex, WritableDatabase, type Target } from 'xapling/core';
import { temporaryFile } from '../support/temporary-folder.js';
import { found } from '../sync/library.js';
import { note, NOTE_TABLE } from '../sync/notes.js';
import type { Tables } from './databases.js';
import { contents, increment, put } from './notes.js';

async function expectNoUpdateLost(target: Target) {
  await using first = await WritableDatabase.open(target, { name: 'counter' });
  await using second = await WritableDatabase.open(target, { name: 'counter' });
  await first.transaction((batch) => put(batch, { count: '0' }));
  await Promise.all(
    [first, second].map(async (writer) => {
      for (let i = 0; i < 6; i++) await writer.transaction((batch) => increment(batch, 'count'));
    }),
  );
  await using reader = await first.reader();
  expect([await contents(reader), (await checkIndex(reader)).faults]).toEqual([{ count: '12' }, []]);
}

describe('PGlite', () => {
  let pglite: PGlite;
  beforeAll(async () => void (pglite = await PGlite.create()));
  afterAll(() => pglite.close());

  test('is a target, has transactions for within, and is synced', async () => {
    await pglite.exec(`${NOTE_TABLE}; insert into note values (1, 'oak')`);
    await using sync = await TableSync.open(pglite, note, { table: 'note' });
    await sync.drain();
    await pglite.exec("insert into note values (2, 'oak')");
    await sync.drain();
    await using writer = await WritableDatabase.open(pglite, { name: 'note' });
    await pglite.transaction(async (within) => {
      await writer.transaction((batch) => batch.deleteDocument(1), { within });
      await within.rollback();
    });
    expect(await found(pglite, 'oak')).toEqual([1, 2]);
  });

  test('loses no update through a Kysely that lends its one connection to everybody', async () => {
    const client = { query: (text: string, values: unknown[]) => pglite.query(text, values), release: () => undefined };
    const pool = { connect: async () => client, end: async () => undefined };
    await expectNoUpdateLost(new Kysely({ dialect: new PostgresDialect({ pool: pool as never }) }));
  });
});

test('libSQL is opened for the first time, written and synced', async () => {
  const db = new Kysely<Tables>({ dialect: new LibsqlDialect({ url: `file:${temporaryFile()}` }) as Dialect });
  onTestFinished(() => db.destroy());
  await sql.raw(NOTE_TABLE).execute(db);
  await using sync = await TableSync.open(db, note, { table: 'note' });
  await sync.drain();
  await sql`insert into note values (1, 'oak')`.execute(db);
  await sync.drain();
  expect(await found(db, 'oak')).toEqual([1]);
  await expectNoUpdateLost(db);
});

test('a SQLite path says what to install where there is no SQLite', async () => {
  vi.resetModules();
  vi.doMock('better-sqlite3', () => Promise.reject(new Error('Not installed.')));
  const builtIn = vi.spyOn(process, 'getBuiltinModule').mockReturnValue(undefined);
  onTestFinished(() => (builtIn.mockRestore(), vi.doUnmock('better-sqlite3')));
  // eslint-disable-next-line xapling/package-imports -- only this module is loaded again under the mock
  const { openDriver } = await import('../../packages/core/src/sql/target.js');
  await expect(openDriver(':memory:', { create: true })).rejects.toThrow(
    'Run `npm install better-sqlite3`, or use Node 22',
  );
});
