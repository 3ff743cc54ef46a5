import { copyFileSync } from 'node:fs';
import { join } from 'node:path';
import { crc32 } from 'node:zlib';
import { sql } from 'kysely';
import { expect, test } from 'vitest';
import {
  backupIndex,
  checkIndex,
  dropIndex,
  exportIndex,
  importIndex,
  IndexerConnection,
  inSchema,
  listIndexes,
  rebuildIndex,
  reclaimPages,
  SearchConnection,
  TableSync,
} from 'xapling';
import { ClickLog } from 'xapling/web';
import { ROOT } from '../support/locations.js';
import { describeWith } from '../support/requirements.js';
import { temporaryFile } from '../support/temporary-folder.js';
import { found } from '../sync/library.js';
import { collectWarnings, createApplication, note, NOTE_TABLE } from '../sync/notes.js';
import { countRows, onEveryDatabase, rawSql, usePostgres } from './databases.js';
import { all } from './notes.js';

const TENANTS = ['a', 'b'].flatMap((name, i) => [
  `create schema ${name}`,
  NOTE_TABLE.replace('note', `${name}.note`),
  `insert into ${name}.note values (${i}, 'oak')`,
]);

onEveryDatabase("The schema of Xapling's tables", ({ kind, newTarget }) => {
  if (kind === 'SQLite') {
    test('cannot be chosen', async () => {
      await expect(IndexerConnection.open(':memory:', note, { schema: 'a' })).rejects.toThrow('SQLite has no schemas');
      await expect(IndexerConnection.open(':memory:', note, { schema: '' })).rejects.toThrow('schema is the name');
    });
    return;
  }

  test('holds all that connections, syncs, logs and maintenance make', async () => {
    const schema = 'my "search"';
    const { target, db, run, open } = await createApplication(
      newTarget,
      NOTE_TABLE,
      "insert into note values (1, 'oak')",
    );
    const sync = await open({ schema });
    await run("insert into note values (2, 'oak')");
    await sync.drain();
    await (await TableSync.rebuild(target, note, { table: 'note', schema })).close();
    await TableSync.uninstall(db, note, { schema });

    await using indexer = await IndexerConnection.open(target, { schema });
    await db
      .transaction()
      .execute((within) => indexer.transaction((batch) => batch.add({ id: 3, text: 'oak' }), { within }));
    await rebuildIndex(target, note, { schema });
    await using conn = await SearchConnection.open(db, { schema });
    expect(await conn.getDoccount()).toBe(3);

    await importIndex(target, exportIndex(target, { name: 'note', schema }), { name: 'copy', schema });
    expect(await checkIndex(target, { name: 'copy', schema })).toMatchObject({ ok: true, documents: 3 });
    expect(await listIndexes(target, { schema })).toEqual(['copy', 'note']);
    expect(await dropIndex(target, { name: 'copy', schema })).toBe(true);
    await reclaimPages(target, { schema });
    await using log = await ClickLog.open(target, { schema });
    await log.logSearch({ queryId: 'q', text: 'oak', ids: [1] });
    await log.deleteBefore(new Date(0));
    expect(await all(log.sessions())).toHaveLength(1);

    const elsewhere = `table_name like 'xapling%' and table_schema <> '${schema}'`;
    expect(await countRows(target, 'information_schema.tables', elsewhere)).toBe(0);
  });

  test('keeps the tenants of withSchema apart', async () => {
    const { db, run, open } = await createApplication(newTarget, ...TENANTS);
    const [a, b] = [db.withSchema('a'), db.withSchema('b')];
    const syncs = [await open({}, note, a), await open({}, note, b)];
    await run("insert into a.note values (5, 'oak')", "insert into b.note values (6, 'oak')");
    for (const sync of syncs) await sync.drain();
    expect([await found(a, 'oak'), await found(b, 'oak'), await listIndexes(db)]).toEqual([[0, 5], [1, 6], []]);
  });
});

describeWith('postgres', 'What version 0.1 left in the default schema', () => {
  const server = usePostgres({ wal_level: 'logical' });
  const newTarget = () => server().createDatabase();

  test('is opened through withSchema with a warning, belongs to its first writer, and moves as the warning says', async () => {
    const warnings = collectWarnings();
    const { target, db, run, open } = await createApplication(newTarget, ...TENANTS);
    const [a, b] = [db.withSchema('a'), db.withSchema('b')];
    await (await IndexerConnection.open(db, note)).close();
    const manifest = String((await rawSql(target, 'select manifest from xapling_indexes'))[0].manifest).replace(
      /\d/,
      '1',
    );
    await sql`update xapling_indexes set manifest = ${manifest}, checksum = ${crc32(manifest) | 0}`.execute(db);

    await (await open({}, note, a)).close();
    expect(warnings).toEqual([expect.stringMatching(/in the default schema.*backupIndex\(db, inSchema\(db, "a"\)/)]);
    await open({}, note, b);
    expect([await found(db, 'oak'), await found(a, 'oak'), await found(b, 'oak')]).toEqual([[0], [0], [1]]);

    await backupIndex(db, inSchema(db, 'a'), { name: 'note' });
    await dropIndex(db, { name: 'note' });
    await run("insert into a.note values (5, 'oak')");
    warnings.length = 0;
    await open({}, note, a);
    expect([await found(a, 'oak'), warnings]).toEqual([[0, 5], []]);
    expect(await countRows(target, 'pg_tables', "schemaname = 'public' and tablename like '%queue'")).toBe(0);

    // An index of this version is nobody's but the default schema's.
    await dropIndex(a, { name: 'note' });
    await (await IndexerConnection.open(db, note)).close();
    await expect(SearchConnection.open(a, note)).rejects.toMatchObject({ code: 'INDEX_NOT_FOUND' });
  });

  test('is searched through withSchema', async () => {
    const warnings = collectWarnings();
    const { db } = await createApplication(newTarget);
    await importIndex(db, exportIndex(copyOfFixture(), { name: 'book' }));
    expect([await found(db.withSchema('a'), '*'), warnings.length]).toEqual([await found(db, '*'), 1]);
  });

  test('of a click log is kept, and can be deleted from under a publication', async () => {
    const warnings = collectWarnings();
    const { db, run } = await createApplication(newTarget, 'create publication everything for all tables');
    const log = await ClickLog.open(db);
    const fill = async () => {
      await log.logSearch({ queryId: 'q', text: 'oak', ids: [1], time: new Date(0) });
      await log.logClick({ queryId: 'q', id: 1, time: new Date(0) });
    };
    await fill();
    await log.deleteBefore(new Date());
    await fill();
    expect(await all((await ClickLog.open(db.withSchema('new'))).sessions())).toEqual([]);

    await run('alter table xapling_clicks replica identity default');
    await run('alter index xapling_clicks_by_search rename to xapling_clicks_search');
    const old = await ClickLog.open(db.withSchema('old'));
    expect([(await all(old.sessions())).length, warnings.length]).toEqual([1, 1]);
    await old.deleteBefore(new Date());
    expect(await db.selectFrom('xapling_clicks').selectAll().execute()).toEqual([]);
  });
});

function copyOfFixture(): string {
  const file = temporaryFile();
  copyFileSync(join(ROOT, 'test', 'fixtures', 'format-1.sqlite'), file);
  return file;
}
