import { readFileSync } from 'node:fs';
import { Migrator, sql, type Kysely } from 'kysely';
import { expect, it } from 'vitest';
import { IndexerConnection, TableSync } from 'xapling';
import { ClickLog } from 'xapling/web';
import { applicationDb, countRows, onEveryDatabase } from '../storage/databases.js';
import { found } from './library.js';
import { collectWarnings, createApplication, note, NOTE_TABLE } from './notes.js';

const FIRST_VERSION = JSON.parse(readFileSync(new URL('../fixtures/sync-0.1.json', import.meta.url), 'utf8'));

onEveryDatabase('Migrations under a table sync', ({ kind, newTarget }) => {
  const notes = (...more: string[]) =>
    createApplication(newTarget, NOTE_TABLE, "insert into note values (1, 'oak')", ...more);

  it('lets the application write after the queue is dropped, and every index catches up', async () => {
    const { db, run, open } = await notes();
    const running = await open();
    await (await open({ name: 'second' })).close();
    await run('drop table xapling_sync_queue', "insert into note values (2, 'elm')", 'delete from note where id = 1');
    await running.drain();
    await open({ name: 'second' });
    expect([await found(db, '*', 'note'), await found(db, '*', 'second')]).toEqual([[2], [2]]);

    await run('drop table xapling_sync_queue', "update note set text = 'ash'");
    await open();
    expect(await found(db, 'ash', 'note')).toEqual([2]);
  });

  it('lets a connection go on writing after the key changes its type or its name', async () => {
    const { db, open } = await notes();
    const sync = await open();
    const widen = {
      SQLite: 'select 1',
      PostgreSQL: 'alter table note alter id type bigint',
      MariaDB: 'alter table note modify id bigint',
    };
    await db.connection().execute(async (connection) => {
      for (const text of [
        "insert into note values (2, 'elm')",
        widen[kind],
        "insert into note values (3, 'elm')",
        'alter table note rename column id to code',
        "insert into note values (4, 'elm')",
        'alter table note rename column code to id',
      ]) {
        await sql.raw(text).execute(connection);
      }
    });
    await sync.drain();
    expect(await found(db, 'elm')).toEqual([2, 3, 4]);
  });

  it('says so when its triggers are gone, and opens on a path or URL with a query as text', async () => {
    const { target, run, open } = await notes();
    const options = { query: "select id, upper(text) as text from note where text <> 'fir'; " };
    const sync = await open(options, note, target);
    await open({ name: 'second' });
    await TableSync.uninstall(target, note);
    await run("insert into note values (2, 'elm'), (3, 'fir')");
    await expect(sync.drain()).rejects.toThrow(/has no triggers.*Open it again/);
    const again = await open(options, note, target);
    expect(await again.load([{ id: 2 }, { id: 3 }])).toEqual([{ hit: { id: 2 }, row: { id: 2, text: 'ELM' } }]);
    expect(await found(target, '*', 'note')).toEqual([1, 2]);
    await expect(open({ query: 'select text from note' })).rejects.toThrow('Add note.id to its columns');
  });

  if (kind === 'MariaDB') return;
  it('upgrades the triggers of version 0.1, and keeps what they queued without a backfill', async () => {
    const { db, run, open } = await notes();
    await (await open()).close();
    await TableSync.uninstall(db, note);
    await run(...FIRST_VERSION[kind], "insert into note values (2, 'elm')");
    await using sync = await TableSync.open(db, note, { table: 'note' });
    expect([await sync.pending(), await sync.drain()]).toEqual([1, { indexed: 1, deleted: 0, invalid: 0 }]);
    await run('drop table xapling_sync_queue', "insert into note values (3, 'elm')");
    await sync.drain();
    expect(await found(db, 'elm')).toEqual([2, 3]);
  });

  if (kind === 'SQLite') {
    it.each(['delete from sqlite_sequence', 'update sqlite_sequence set seq = 0', 'vacuum'])(
      'loses no change to %s, and leaves the counters right',
      async (statement) => {
        const { db, run, open } = await createApplication(
          newTarget,
          'create table note (id integer primary key autoincrement, text text)',
        );
        const sync = await open();
        await run(
          "insert into note (text) values ('oak'), ('oak')",
          statement,
          "insert into note (text) values ('oak')",
        );
        await sync.drain();
        expect(await found(db, 'oak')).toEqual([1, 2, 3]);
      },
    );

    it('drops a column that was unique, once a drain has seen its index go', async () => {
      const { db, run, open } = await notes('alter table note add code', 'create unique index by_code on note (code)');
      const sync = await open();
      await run('drop index by_code');
      await sync.drain();
      await run('alter table note drop column code', "insert into note values (2, 'oak')");
      await sync.drain();
      expect(await found(db, 'oak')).toEqual([1, 2]);
    });
    return;
  }

  it('keeps the triggers of version 0.1, with a warning, for a role that may not replace them', async () => {
    const warnings = collectWarnings();
    const { target, db, run, open } = await notes();
    await (await open()).close();
    await TableSync.uninstall(db, note);
    await run(...FIRST_VERSION[kind], 'create role modest login', 'grant all on all tables in schema public to modest');
    const sync = await open({}, note, target.replace('xapling@', 'modest@'));
    await run("insert into note values (2, 'elm')");
    await sync.drain();
    expect([await found(db, 'elm'), warnings]).toEqual([[2], [expect.stringContaining('those of Xapling 0.1')]]);
  });

  it('follows a table that takes the place of another, and tables that inherit', async () => {
    const { db, run, open } = await notes(
      'create schema old',
      'create schema next',
      'create table early () inherits (note)',
    );
    const sync = await open();
    await run("insert into early values (2, 'oak')", 'create table late () inherits (early)');
    await run("insert into late values (3, 'oak')");
    await sync.drain();
    await run("update note set text = 'elm' where id > 1");
    expect([await sync.drain(), await found(db, 'elm')]).toMatchObject([{ indexed: 2 }, [2, 3]]);

    await run(NOTE_TABLE.replace('note', 'next.note'), "insert into next.note values (7, 'ash')");
    await run('alter table note set schema old', 'alter table next.note set schema public');
    await sync.drain();
    await run("insert into note values (8, 'ash')", "insert into old.note values (9, 'ash')");
    expect(await sync.pending()).toBe(1);
    await sync.drain();
    expect(await found(db, '*')).toEqual([7, 8]);
  });

  it("lets a table's owner add a partition after another role installed the sync", async () => {
    const { db, run, open } = await createApplication(
      newTarget,
      'create role keeper',
      'grant create on schema public to keeper',
      `${NOTE_TABLE} partition by list (id)`,
      'alter table note owner to keeper',
    );
    const sync = await open();
    await run(
      "do $$ begin set role keeper; create table one partition of note default; insert into note values (1, 'oak'); end $$",
    );
    await sync.drain();
    expect(await found(db, 'oak')).toEqual([1]);
  });

  it('refuses to sync under row-level security that hides rows, and deletes nothing', async () => {
    const { target, db, run, open } = await notes('create role worker login', 'grant all on schema public to worker');
    await run('alter table note owner to worker');
    const worker = applicationDb(target.replace('xapling@', 'worker@'));
    const sync = await open({}, note, worker);
    await run('alter table note enable row level security, force row level security', "update note set text = 'elm'");
    for (const call of [() => sync.drain(), () => sync.check({ repair: true }), () => open({}, note, worker)]) {
      await expect(call()).rejects.toThrow(/Row-level security may hide rows of "note".*BYPASSRLS/);
    }
    expect(await found(db, 'oak')).toEqual([1]);
    await run('create policy everything on note for select to worker using (true)');
    await sync.drain();
    expect(await found(db, 'elm')).toEqual([1]);
  });

  it('opens for the first time, and uninstalls, inside Kysely migrations', async () => {
    const { target, db } = await notes();
    const up = async (trx: Kysely<{ note: { id: number } }>) => {
      await (await IndexerConnection.open(trx, note, { name: 'plain' })).close();
      await ClickLog.open(trx);
      await using sync = await TableSync.open(trx, note, { table: 'note' });
      await sync.backfill();
    };
    const migrations = { first: { up, down: (trx: Kysely<unknown>) => TableSync.uninstall(trx, note) } };
    const migrator = new Migrator({ db, provider: { getMigrations: async () => migrations } });
    expect((await migrator.migrateToLatest()).error).toBeUndefined();
    expect([await found(db, 'oak', 'note'), await countRows(target, 'pg_trigger')]).toEqual([[1], 2]);
    expect((await migrator.migrateDown()).error).toBeUndefined();
    expect(await countRows(target, 'pg_trigger')).toBe(0);
  });

  it('gives its commits the timeout that frees the lock of a frozen process', async () => {
    const { db, run, open } = await notes('create table seen (timeout text)');
    const sync = await open();
    await run(
      `create function see() returns trigger language plpgsql as $$ begin
        insert into seen values (current_setting('idle_in_transaction_session_timeout')); return null; end $$`,
      'create trigger see after delete on xapling_sync_queue execute function see()',
      "update note set text = 'elm'",
    );
    await sync.drain();
    expect(await db.selectFrom('seen').selectAll().execute()).toEqual([{ timeout: '5min' }]);
  });
});
