import type { INestApplication } from '@nestjs/common';
import { Test } from '@nestjs/testing';
import { DataSource } from 'typeorm';
import { ClosedError, type IndexerConnection, type SearchConnection } from 'xapling';
import { indexerToken, searchToken } from 'xapling/nest';
import { AppModule } from '../src/app.module';
import { Book } from '../src/entities';

jest.setTimeout(60_000);

let app: INestApplication;
let dataSource: DataSource;
let conn: SearchConnection<Book>;

async function start(): Promise<void> {
  const module = await Test.createTestingModule({ imports: [AppModule] }).compile();
  app = module.createNestApplication({ logger: false });
  await app.listen(0, '127.0.0.1');
  dataSource = app.get(DataSource);
  conn = app.get(searchToken(Book));
}

async function post(...books: [title: string, price: number][]): Promise<number> {
  const body = JSON.stringify(books.map(([title, price]) => ({ title, price, author: 'Ann Lee' })));
  const headers = { 'content-type': 'application/json' };
  return (await fetch(`${await app.getUrl()}/books`, { method: 'POST', headers, body })).status;
}

async function titles(text: string): Promise<string[]> {
  const response = await fetch(`${await app.getUrl()}/books?q=${encodeURIComponent(text)}`);
  return ((await response.json()) as Book[]).map(({ title }) => title);
}

async function untilFound(text: string): Promise<string[]> {
  while ((await titles(text)).length === 0) await new Promise((resolve) => setTimeout(resolve, 100));
  return titles(text);
}

beforeAll(start);
afterAll(() => app.close());

test('books are found as soon as they are added, in the order of their prices as numbers', async () => {
  expect(await post(['The Last Dragon', 10], ['Dragons of Winter', 9.5])).toBe(201);
  expect(await titles('dragon')).toEqual(['Dragons of Winter', 'The Last Dragon']);
});

test('a rollback leaves neither row nor hit', async () => {
  expect(await post(['Northern Myths', 14], ['The Last Dragon', 1])).toBe(409);
  await conn.reopen();
  expect(await dataSource.manager.countBy(Book, { title: 'Northern Myths' })).toBe(0);
  expect(await conn.count(conn.queryParse('myths'))).toBe(0);
});

test('a write in plain SQL is synced, in the table and in a related one', async () => {
  await dataSource.query(`update book set title = 'The Last Wyvern' where title = 'The Last Dragon'`);
  expect(await untilFound('wyvern')).toEqual(['The Last Wyvern']);
  await dataSource.query(`update author set name = 'Ann Marsh'`);
  expect(await untilFound('marsh')).toHaveLength(2);
});

test('closing flushes and closes the connections, and synchronize keeps the index at the next start', async () => {
  const indexer = app.get<IndexerConnection<Book>>(indexerToken(Book));
  await indexer.setMetadata('note', 'not flushed');
  await app.close();
  await expect(indexer.flush()).rejects.toBeInstanceOf(ClosedError);
  await expect(conn.reopen()).rejects.toBeInstanceOf(ClosedError);
  await start();
  expect(await conn.getMetadata('note')).toBe('not flushed');
  expect(await titles('wyvern')).toEqual(['The Last Wyvern']);
});
