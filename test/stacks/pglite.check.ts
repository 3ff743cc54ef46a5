import { PGlite } from '@electric-sql/pglite';
import { Kysely, PostgresDialect } from 'kysely';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { defineSchema, IndexerConnection, SearchConnection, TableSync } from 'xapling';
import { checkIndex, Document, WritableDatabase } from 'xapling/core';

let pglite: PGlite;
beforeAll(async () => void (pglite = await PGlite.create()));
afterAll(() => pglite.close());

test('PGlite is a target, has transactions for within, and is synced', async () => {
  const note = defineSchema({ name: 'note', fields: { text: { INDEX_FREETEXT: true } } });
  await pglite.exec("create table note (id integer primary key, text text); insert into note values (1, 'oak')");
  await using sync = await TableSync.open(pglite, note, { table: 'note' });
  await sync.drain();
  await pglite.exec("insert into note values (2, 'oak')");
  await sync.drain();
  await using indexer = await IndexerConnection.open(pglite, note);
  await pglite.transaction(async (within) => {
    await indexer.transaction((batch) => batch.delete(1), { within });
    await within.rollback();
  });
  await using conn = await SearchConnection.open(pglite, note);
  expect((await conn.search(conn.queryParse('oak'))).hits.map(({ id }) => id).sort()).toEqual([1, 2]);
});

test('PGlite loses no update through a Kysely that lends its one connection to everybody', async () => {
  const client = { query: (text: string, values: unknown[]) => pglite.query(text, values), release: () => undefined };
  const pool = { connect: async () => client, end: async () => undefined };
  const db = new Kysely({ dialect: new PostgresDialect({ pool: pool as never }) });
  const counter = (count: number) => Object.assign(new Document(), { data: String(count) });
  await using first = await WritableDatabase.open(db, { name: 'counter' });
  await using second = await WritableDatabase.open(db, { name: 'counter' });
  await first.transaction((batch) => batch.replaceDocument('count', counter(0)));
  await Promise.all(
    [first, second].map(async (writer) => {
      for (let i = 0; i < 6; i++) {
        await writer.transaction((batch) => batch.modifyDocument('count', ({ data }) => counter(Number(data) + 1)));
      }
    }),
  );
  await using reader = await first.reader();
  expect([(await reader.getStored(['count']))[0]?.data, (await checkIndex(reader)).faults]).toEqual(['12', []]);
});
