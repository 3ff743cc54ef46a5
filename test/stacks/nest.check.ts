// examples/nest-typeorm tries the module in Nest 11 with an ORM. This tries its other options, in Nest 12.
import { Module, type DynamicModule } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { expect, test } from 'vitest';
import { defineSchema, IndexerConnection, type SearchConnection, type TableSync } from 'xapling';
import { indexerToken, InjectSearch, searchToken, syncToken, XaplingModule } from 'xapling/nest';
import { newDatabase, plainSql } from './databases.js';

const Book = defineSchema({ name: 'book', id: 'id', fields: { title: { INDEX_FREETEXT: true } } });

function moduleOf(
  imports: (DynamicModule | (new () => object))[],
  providers: (new (...all: never[]) => object)[] = [],
) {
  class Part {}
  Module({ imports, providers })(Part);
  return Part;
}

const start = (...imports: Parameters<typeof moduleOf>[0]) =>
  NestFactory.createApplicationContext(moduleOf(imports), { logger: false, abortOnError: false });

test('modules that list one index share its connections, even in memory, and searches follow commits', async () => {
  class Shelf {
    constructor(readonly books: SearchConnection) {}
  }
  InjectSearch(Book)(Shelf, undefined, 0);
  const shelves = moduleOf([XaplingModule.forFeature([Book])], [Shelf]);
  const app = await start(
    XaplingModule.forRoot({ target: ':memory:', refresh: 10 }),
    XaplingModule.forFeature([Book]),
    shelves,
  );
  const { books } = app.get(Shelf);
  expect(app.get(searchToken(Book), { each: true }).every((conn) => conn === books)).toBe(true);
  await app.get<IndexerConnection>(indexerToken(Book)).transaction((batch) => batch.add({ id: 1, title: 'Rye' }));
  await expect.poll(() => books.count(books.queryParse('rye')), { timeout: 60_000 }).toBe(1);
  await app.close();
});

test('a named index is synced from a table on a path, with no indexer', async () => {
  const target = await newDatabase('sqlite');
  await plainSql('sqlite', target, `create table stock as select 1 as id, 'Rye' as title`);
  const feature = { model: Book, name: 'shelf', indexer: false, sync: { table: 'stock', interval: false } } as const;
  const app = await start(XaplingModule.forRoot({ target }), XaplingModule.forFeature([feature]));
  expect(await app.get<TableSync>(syncToken('shelf')).drain()).toMatchObject({ indexed: 1 });
  expect(() => app.get(indexerToken('shelf'))).toThrow('IndexerConnection<shelf>');
  await app.close();
});

test('closing keeps what was not flushed', async () => {
  const target = await newDatabase('sqlite');
  const app = await start(XaplingModule.forRoot({ target }), XaplingModule.forFeature([Book]));
  await app.get<IndexerConnection>(indexerToken(Book)).add({ id: 1, title: 'Rye' });
  await app.close();
  await using indexer = await IndexerConnection.open(target, Book);
  expect(await indexer.getDocument(1)).toEqual({ id: 1, title: 'Rye' });
});

test('mistakes in the set-up are named', async () => {
  const root = XaplingModule.forRoot({ target: ':memory:' });
  await expect(start(XaplingModule.forFeature([Book]))).rejects.toThrow('XaplingModule.forRoot()');
  await expect(start(XaplingModule.forRoot({ url: 'a.db' } as never))).rejects.toThrow('no option "url"');
  expect(() => XaplingModule.forFeature([{ model: Book, synk: {} } as never])).toThrow('no option "synk"');
  const pinned = XaplingModule.forFeature([{ model: Book, search: { pinned: true } }]);
  await expect(start(root, pinned, XaplingModule.forFeature([Book]))).rejects.toThrow('"book" is listed twice');
});
