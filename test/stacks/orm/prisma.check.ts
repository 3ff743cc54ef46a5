import { PrismaBetterSqlite3 } from '@prisma/adapter-better-sqlite3';
import { PrismaLibSql } from '@prisma/adapter-libsql';
import { PrismaMariaDb } from '@prisma/adapter-mariadb';
import { PrismaPg } from '@prisma/adapter-pg';
import { expect, test } from 'vitest';
import { defineSchema, TableSync } from 'xapling';
import { fromPrisma } from 'xapling/orm';
import { newDatabase, plainSql, type Dialect } from '../databases.js';
import { createLibrary, librarySql, type Stack } from './library.js';
import { prismaClientClass } from './prisma-client.js';
import { describeStack } from './scenarios.js';

async function open(dialect: Dialect, adapterFor: (location: string) => object, extend = false): Promise<Stack> {
  const location = await newDatabase(dialect);
  const sql = await createLibrary(dialect, location);
  const PrismaClient = await prismaClientClass(dialect);
  const plain = new PrismaClient({ adapter: adapterFor(location), omit: { review: { text: true } } });
  const prisma = extend ? plain.$extends({ name: 'extended' }) : plain;
  const insertBy = (on: typeof prisma) => (id: number, title: string) => on.book.create({ data: { id, title } });
  return {
    target: fromPrisma(prisma),
    books: prisma.book,
    tagPath: 'tags.name',
    isOwn: (row) => 'price' in row && Object.prototype.toString.call(row.price) === '[object Decimal]',
    sql,
    insert: insertBy(prisma),
    transaction: (work) =>
      prisma.$transaction((tx: typeof prisma) => work(fromPrisma(tx), insertBy(tx)), { timeout: 60_000 }),
    close: () => prisma.$disconnect(),
  };
}

describeStack('Prisma on PostgreSQL', () => open('postgres', (connectionString) => new PrismaPg({ connectionString })));
describeStack('Prisma on MariaDB', () => open('mysql', (url) => new PrismaMariaDb(url)));
describeStack('Prisma on better-sqlite3', () =>
  open('sqlite', (path) => new PrismaBetterSqlite3({ url: `file:${path}` })),
);
describeStack('Prisma, extended, on libSQL', () =>
  open('sqlite', (path) => new PrismaLibSql({ url: `file:${path}` }), true),
);

test("the adapter's schema holds both the synced table and the index", async () => {
  const connectionString = await newDatabase('postgres');
  const statements = ['create schema shop', 'set search_path = shop', ...librarySql('postgres')];
  await plainSql('postgres', connectionString, statements.join(';'));
  const PrismaClient = await prismaClientClass('postgres');
  const prisma = new PrismaClient({ adapter: new PrismaPg({ connectionString }, { schema: 'shop' }) });
  const model = defineSchema({ name: 'tag', id: 'id', fields: { 'books.sequel.title': { INDEX_FREETEXT: true } } });
  const sync = await TableSync.open(fromPrisma(prisma), model, { table: 'tag' });
  expect(await sync.drain()).toMatchObject({ indexed: 2 });
  await plainSql('postgres', connectionString, `update shop.books set book_title = 'Thaw' where book_no = 2`);
  expect(await sync.drain()).toMatchObject({ indexed: 1 });
  const schemas = `select distinct schemaname from pg_tables where tablename like 'xapling%'`;
  expect(await plainSql('postgres', connectionString, schemas)).toEqual([{ schemaname: 'shop' }]);
  await sync.close();
  await prisma.$disconnect();
});

test('something else than a client is refused', () => {
  expect(() => fromPrisma({} as never)).toThrow('fromPrisma takes a PrismaClient');
});
