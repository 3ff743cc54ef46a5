import { LibsqlDialect } from '@libsql/kysely-libsql';
import { Kysely, sql, type Dialect } from 'kysely';
import { expect, onTestFinished, test, vi } from 'vitest';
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
