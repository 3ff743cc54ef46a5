import assert from 'node:assert/strict';
import { execSync } from 'node:child_process';
import { after, test } from 'node:test';
import { openShop } from './shop.js';

const shop = await openShop(process.env.DATABASE_URL!);
after(() => shop.close());

const titles = async (text: string): Promise<string[]> => (await shop.search(text)).map(({ title }) => title);
const author = 'Ann Lee';

async function hits(text: string): Promise<number> {
  await shop.books.reopen();
  return shop.books.count(shop.books.queryParse(text));
}

test('a commit leaves the rows and their hits, with no sync', async () => {
  await shop.addAll([
    { title: 'The Last Dragon', listPrice: 10, author },
    { title: 'Dragons of Winter', listPrice: 9.5, author },
  ]);
  assert.equal(await hits('dragon'), 2);
  assert.deepEqual(await titles('dragon'), ['Dragons of Winter', 'The Last Dragon']);
});

test('a rollback leaves neither row nor hit', async () => {
  const books = ['Northern Myths', 'The Last Dragon'].map((title) => ({ title, listPrice: 1, author }));
  await assert.rejects(shop.addAll(books), (error: Error) => /duplicate key/.test(String(error.cause)));
  assert.equal((await shop.db.query.books.findMany()).length, 2);
  assert.equal(await hits('myths'), 0);
});

test('a write in plain SQL is synced, after drizzle-kit has pushed again', async () => {
  execSync('drizzle-kit push --force');
  await shop.db.execute(`update books set title = 'The Last Wyvern' where list_price = 10`);
  await shop.db.execute(`update authors set name = 'Ann Marsh'`);
  assert.deepEqual(await titles('wyvern marsh'), ['The Last Wyvern']);
});
