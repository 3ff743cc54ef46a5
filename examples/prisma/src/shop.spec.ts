import assert from 'node:assert/strict';
import { after, test } from 'node:test';
import { openShop } from './shop.js';

const shop = await openShop(process.env.DATABASE_URL!);
after(() => shop.close());

const titles = async (text: string): Promise<string[]> => (await shop.search(text)).map(({ title }) => title);

async function hits(text: string): Promise<number> {
  await shop.books.reopen();
  return shop.books.count(shop.books.queryParse(text));
}

test('a commit leaves the rows and their hits, with no sync', async () => {
  await shop.addAll([
    { title: 'The Last Dragon', price: '10.00', tags: ['fantasy'] },
    { title: 'Dragons of Winter', price: '9.50', tags: ['fantasy', 'war'] },
  ]);
  assert.equal(await hits('dragon'), 2);
  assert.deepEqual(await titles('fantasy'), ['Dragons of Winter', 'The Last Dragon']);
});

test('a rollback leaves neither row nor hit', async () => {
  const books = ['Northern Myths', 'The Last Dragon'].map((title) => ({ title, price: '1', tags: [] }));
  await assert.rejects(shop.addAll(books), { code: 'P2002' });
  assert.equal(await shop.prisma.book.count(), 2);
  assert.equal(await hits('myths'), 0);
});

test('a write in plain SQL is synced, in the table and in a related one', async () => {
  await shop.prisma.$executeRaw`update book set title = 'The Last Wyvern' where list_price = 10`;
  await shop.prisma.$executeRaw`update tag set name = 'saga' where name = 'fantasy'`;
  assert.deepEqual(await titles('wyvern saga'), ['The Last Wyvern']);
});
