import { sql } from 'kysely';
import { expect, expectTypeOf, it, vi } from 'vitest';
import { IndexerConnection, SearchConnection, TableSync, type Progress } from 'xapling';
import { applicationDb, countRows, onEveryDatabase, rawSql } from '../storage/databases.js';
import { Random } from '../support/random.js';
import { temporaryFile } from '../support/temporary-folder.js';
import { book, createLibrary, FIRST_ROWS, found, ignoreDuplicate, randomStatement, run } from './library.js';

const manyBooks = (count: number) =>
  `insert into book (id, title, price) values ${Array.from({ length: count }, (_, i) => `(${i + 10}, 'fir', 1)`).join()}`;

const NUMBER_OF_CODE = {
  SQLite: 'json(code) + 0',
  PostgreSQL: 'cast(code as integer)',
  MariaDB: "cast(code as signed) + 9223372036854775807 * (code = '{') * 2",
};

onEveryDatabase('Table sync', (database) => {
  const { kind } = database;
  const isPostgres = kind === 'PostgreSQL';
  const filled = async (more: object = {}) => {
    const library = await createLibrary(database);
    await run(library.db, ...FIRST_ROWS);
    const sync = await library.open(more);
    expect(await sync.backfill()).toEqual({ indexed: 3, deleted: 0, invalid: 0 });
    return { ...library, sync };
  };
  const ownObjects = async (target: string) =>
    kind === 'SQLite'
      ? countRows(target, 'sqlite_master', "name like 'xapling_sync%'")
      : kind === 'MariaDB'
        ? (await countRows(target, 'information_schema.triggers', 'trigger_schema = database()')) +
          (await countRows(
            target,
            'information_schema.tables',
            "table_schema = database() and table_name like 'xapling_sync%'",
          ))
        : (await countRows(target, 'pg_proc', "proname like 'xapling%'")) +
          (await countRows(target, 'pg_class', "relname like 'xapling_sync%'"));

  it('finds books by the new name only, after an author is renamed by plain SQL', async () => {
    const { target, db, sync } = await filled();
    await rawSql(target, "update author set name = 'Ann Moss' where id = 1");
    expect([await sync.pending(), await found(db, 'lee')]).toEqual([1, [1, 2]]);
    expect(await sync.drain()).toEqual({ indexed: 2, deleted: 0, invalid: 0 });
    expect([await sync.pending(), await found(db, 'lee'), await found(db, 'moss')]).toEqual([0, [], [1, 2]]);

    await run(db, 'update book set views = 9', "update review set body = 'dull'");
    expect(await sync.drain()).toEqual({ indexed: 1, deleted: 0, invalid: 0 });
    const undone = db.transaction().execute((trx) => run(trx, 'delete from book', 'no such statement'));
    await expect(undone).rejects.toThrow(/syntax/);
    expect([await sync.pending(), await found(db, 'dull')]).toEqual([0, [1]]);
  });

  it.each([1, 2])('equals a fresh index after random SQL, seed %i', async (seed) => {
    const random = new Random(seed);
    const { db, open, errors, expectFresh } = await createLibrary(database);
    const write = async (count: number) => {
      for (let i = 0; i < count; i++) await run(db, randomStatement(random, kind)).catch(ignoreDuplicate);
    };
    await write(60);
    // The second seed keeps the index elsewhere, in two shards.
    const target = seed === 2 ? [temporaryFile(), temporaryFile()] : undefined;
    const sync = await open({ batchSize: seed === 1 ? 3 : 20, target });
    await sync.backfill({ onProgress: () => write(5) });
    for (let round = 0; round < 15; round++) {
      await write(random.int(1, 12));
      await sync.drain();
      await expectFresh(target);
    }
    expect([await sync.pending(), (await sync.check()).ok]).toEqual([0, true]);
    expect(errors.filter(({ name }) => name !== 'InvalidRowError')).toEqual([]);
  });

  it('never puts an older row over a newer, and keeps a change that is made during a drain', async () => {
    const { target, db, open, sync } = await filled({ query: undefined, map: undefined });
    let meanwhile: (() => Promise<unknown>) | undefined;
    const slow = await open({
      map: undefined,
      // A plugin holds its connection, so this query has one of its own.
      query: applicationDb(target)
        .selectFrom('book')
        .selectAll()
        .withPlugin({
          transformQuery: ({ node }) => node,
          transformResult: async ({ result }) => {
            const work = meanwhile;
            meanwhile = undefined;
            await work?.();
            return result;
          },
        }),
    });
    const retitle = (title: string) => run(db, `update book set title = '${title}' where id = 1`);
    // The last leaves the document as it was, so the faster worker has nothing to write.
    for (const title of ['cedar', 'birch', 'birch']) {
      await retitle('ash');
      meanwhile = () => retitle(title).then(() => sync.drain());
      await slow.drain();
      expect([await found(db, 'ash'), await found(db, title)]).toEqual([[], [1]]);
    }
    await retitle('ash');
    meanwhile = () => retitle('fir');
    await slow.drain();
    expect([await found(db, 'ash'), await sync.pending()]).toEqual([[1], 1]);
    await slow.drain();
    expect(await found(db, 'fir')).toEqual([1]);
  });

  it('installs once for servers that start together, mends lost triggers, and uninstalls', async () => {
    const { target, db, open, expectFresh } = await createLibrary(database);
    const [sync] = await Promise.all([open(), open(), open()]);
    await sync.drain();
    const installed = await ownObjects(target);
    await run(db, ...FIRST_ROWS);
    await open();
    expect([await sync.pending(), await ownObjects(target)]).toEqual([9, installed]);
    await sync.drain();

    await run(db, 'drop table tag', 'create table tag (id integer, name text)', "insert into tag values (1, 'new')");
    await (await open()).drain();
    expect([await found(db, 'tags:new'), await ownObjects(target)]).toEqual([[1], installed]);

    await open({ name: 'other' });
    await TableSync.uninstall(db, 'other');
    expect(await ownObjects(target)).toBe(installed);
    await TableSync.uninstall(db, book);
    await TableSync.uninstall(db, book);
    await run(db, 'delete from book where id = 2');
    expect([await ownObjects(target), await found(db, '*', 'book')]).toEqual([0, [1, 2, 3]]);
    await (await open()).drain();
    await expectFresh();
  });

  it('backfills in steps that others can write between, and goes on where it stopped', async () => {
    const { target, db, open, expectFresh } = await createLibrary(database);
    await run(db, manyBooks(25));
    const progress: Progress[] = [];
    const stopper = new AbortController();
    const first = await open({ batchSize: 10 });
    await first.backfill({ signal: stopper.signal, onProgress: (step) => (progress.push(step), stopper.abort()) });
    await first.close();
    expect(await found(db, 'fir')).toHaveLength(10);
    const onProgress = async (step: Progress) => {
      if (progress.push(step) === 2) await rawSql(target, "update book set title = 'oak' where id = 10");
    };
    expect(await (await open({ batchSize: 10 })).backfill({ onProgress })).toMatchObject({ indexed: 16 });
    expect(progress).toEqual([10, 20, 25].map((done) => ({ done, total: 25 })));
    await expectFresh();
  });

  it('reports an invalid row, indexes the rest, and tries it again when it changes', async () => {
    const { db, sync, errors, open, options } = await filled();
    await run(db, "update book set title = 'ash', price = price - 6");
    expect(await sync.drain()).toEqual({ indexed: 2, deleted: 1, invalid: 1 });
    expect(errors).toMatchObject([{ code: 'INVALID_ROW', id: 1, table: 'book', cause: { code: 'VALIDATION' } }]);
    expect(await sync.drain()).toEqual({ indexed: 0, deleted: 0, invalid: 0 });
    expect(await sync.check()).toMatchObject({ ok: true, invalid: { count: 1, ids: [1] } });
    await run(db, 'update book set price = 1 where id = 1');
    await sync.drain();
    expect(await found(db, 'ash')).toEqual([1, 2, 3]);

    // Row 1 makes the SQL itself fail, row 2 makes `map` throw, and row 3 comes twice.
    await run(db, "update book set code = case id when 1 then '{' else cast(id as char(2)) end", manyBooks(2));
    await run(db, "insert into review values (2, 3, 'x'), (3, 3, 'y')");
    const query = options.query
      .leftJoin('review as each', 'each.book_id', 'book.id')
      .select(sql.raw(NUMBER_OF_CODE[kind]).as('code'));
    const map = (row: { code: unknown }) => (row.code === 2 ? JSON.parse('!') : { title: 'fine' });
    errors.length = 0;
    expect(await (await open({ name: 'odd', query, map })).drain()).toEqual({ indexed: 2, deleted: 0, invalid: 3 });
    expect(errors.map(({ cause }) => (cause as Error).name)).toEqual(['StorageError', 'SyntaxError', 'Error']);
  });

  it('finds drift, also in text that is not stored, and repairs it', async () => {
    const { db, sync, expectFresh } = await filled({ batchSize: 2 });
    await using indexer = await IndexerConnection.open(db, book);
    await indexer.replace({ ...(await indexer.getDocument(1)), reviews: ['forged'] });
    await indexer.relabel(2, { add: { tags: 'stray' } });
    await indexer.delete(3);
    await indexer.addAll([{ id: 8 }, { id: 'no number' }]);
    await indexer.flush();
    const report = {
      ok: false,
      rows: 3,
      stale: { ids: [1, 2] },
      missing: { ids: [3] },
      extra: { ids: [8, 'no number'] },
    };
    expect(await sync.check()).toMatchObject(report);
    expect(await sync.check({ repair: true })).toMatchObject(report);
    expect((await sync.check()).ok).toBe(true);
    await expectFresh();
  });

  it('loads hits from the live rows, in order, without those that are gone', async () => {
    const { db, sync } = await filled();
    await using conn = await SearchConnection.open(db, book);
    const { hits } = await conn.search(conn.queryField('price'));
    await run(db, 'update book set views = id * 10', 'delete from book where id = 2');
    const loaded = await sync.load([...hits, { id: 'no number' }]);
    expect(loaded.map(({ hit, row }) => `${hit.id} ${row.views}`)).toEqual(['3 30', '1 10']);
    expect(Object.keys(loaded[0].row)).toEqual(['title', 'price', 'views', 'author', 'country', 'reviews', 'tags']);
    expectTypeOf(loaded[0].row.author).toEqualTypeOf<string | null>();
  });

  it('polls, reports a failure, and recovers without losing the change', async () => {
    const { db, sync, errors } = await filled();
    await run(db, 'alter table review rename to away', "update book set title = 'ash' where id = 2");
    sync.start({ interval: 5 });
    await vi.waitFor(() => expect(errors[0]).toMatchObject({ code: 'STORAGE' }), 20_000);
    await run(db, 'alter table away rename to review');
    await vi.waitFor(async () => expect(await found(db, 'ash')).toEqual([2]), 20_000);
    await sync.close();
    await expect(sync.drain()).rejects.toMatchObject({ code: 'CLOSED' });
  });

  it('refuses a wrong binding before it installs anything', async () => {
    const { target, db, open, options } = await createLibrary(database);
    const refusals = [
      [{ table: 'boko' }, /no table "boko"/],
      [{ key: 'isbn' }, /no column "isbn".*id, title/],
      [{ related: [['tag.id', 'book_tag.tag_id']] }, /List the join that leads to them first/],
      [{ related: ['author'] }, /is a pair like/],
      [{ query: options.query.limit(5) }, /no limit/],
      [{ query: db.selectFrom('author').selectAll() }, /book/],
      [{ batchSize: 0 }, /batchSize/],
    ] as const;
    for (const [more, message] of refusals) await expect(open(more)).rejects.toThrow(message);
    await expect(db.transaction().execute((trx) => TableSync.open(trx as typeof db, book, options))).rejects.toThrow(
      /transaction/,
    );
    // @ts-expect-error The column is misspelt.
    const misspelt = TableSync.open(db, book, { table: 'book', related: [['author.di', 'book.id']] });
    await expect(misspelt).rejects.toThrow('no column "di"');
    expect(await ownObjects(target)).toBe(0);
  });

  if (kind === 'SQLite') {
    it('sees the rows that OR REPLACE deletes through any unique index', async () => {
      const { db, open, expectFresh } = await createLibrary(database);
      await run(db, ...FIRST_ROWS, 'create unique index by_title on book (upper(title) desc) where price > 0');
      await run(db, 'create unique index by_body on review (body collate nocase)');
      const sync = await open();
      await sync.drain();
      await run(db, "insert or replace into book (id, title, price) values (4, 'ELM', 1)");
      await run(
        db,
        "update or replace book set code = 'c' where id = 4",
        "replace into review values (2, 4, 'SPLENDID')",
      );
      await sync.drain();
      expect([await found(db, '*'), await found(db, 'splendid')]).toEqual([[1, 4], [4]]);
      await expectFresh();
    });
    return;
  }

  it('loses nothing to a transaction that commits after later ones', async () => {
    const { db, sync } = await filled();
    const early = await db.startTransaction().execute();
    await run(early, "update author set name = 'Cy Dunn' where id = 2");
    await run(db, "insert into book (id, title, price, author_id) values (4, 'ash', 1, 2)");
    await sync.drain();
    expect(await found(db, 'chan')).toEqual([3, 4]);
    await early.commit().execute();
    await sync.drain();
    expect([await found(db, 'chan'), await found(db, 'dunn')]).toEqual([[], [3, 4]]);
  });

  it('equals a fresh index after overlapping transactions under three workers', async () => {
    const { db, open, errors, expectFresh } = await createLibrary(database);
    const workers = [await open({ batchSize: 3 }), await open({ batchSize: 5 }), await open()];
    const random = new Random(7);
    const client = async (own: Random) => {
      for (let i = 0; i < 8; i++) {
        const trx = await db.startTransaction().execute();
        for (let left = own.int(1, 4); left > 0; left--) {
          await run(
            trx,
            'savepoint s',
            isPostgres ? "set local lock_timeout = '20ms'" : 'set innodb_lock_wait_timeout = 1',
          );
          await run(trx, randomStatement(own, kind)).catch(() => run(trx, 'rollback to s').catch(() => undefined));
        }
        await run(trx, `select ${isPostgres ? 'pg_sleep' : 'sleep'}(${own.int(0, 20) / 1000})`);
        await (own.chance(0.15) ? trx.rollback() : trx.commit()).execute();
      }
    };
    for (const worker of workers) worker.start({ interval: 5 });
    for (let round = 0; round < 4; round++) {
      await Promise.all(random.array(4, () => client(new Random(random.int(0, 1e9)))));
      await workers[round % 3].drain();
      await expectFresh();
    }
    for (const worker of workers) await worker.stop();
    expect(await found(db, '*')).not.toEqual([]);
    expect(errors.filter(({ name }) => name !== 'InvalidRowError')).toEqual([]);
  });

  if (!isPostgres) return;
  it('follows TRUNCATE, and writes by a role without rights on the queue', async () => {
    const { db, sync, expectFresh } = await filled();
    await run(db, 'create role clerk', 'grant all on author, book to clerk');
    for (const statement of ['truncate author', 'delete from book where id = 1', 'truncate book']) {
      await db
        .transaction()
        .execute((trx) =>
          run(trx, 'set local role clerk', "set local search_path = ''", statement.replace(/author|book/, 'public.$&')),
        );
      await sync.drain();
      await expectFresh();
    }
    expect(await found(db, '*')).toEqual([]);
  });
});
