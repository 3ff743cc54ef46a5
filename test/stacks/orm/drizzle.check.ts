import { PGlite } from '@electric-sql/pglite';
import { drizzle as betterSqlite } from 'drizzle-orm/better-sqlite3';
import { drizzle as libsql } from 'drizzle-orm/libsql';
import { drizzle as mysql2 } from 'drizzle-orm/mysql2';
import { drizzle as nodePostgres, type NodePgDatabase } from 'drizzle-orm/node-postgres';
import { drizzle as pglite } from 'drizzle-orm/pglite';
import { drizzle as postgresJs } from 'drizzle-orm/postgres-js';
import { expect, test } from 'vitest';
import { defineSchema, IndexerConnection, TableSync } from 'xapling';
import { fromDrizzle } from 'xapling/orm';
import { newDatabase, type Dialect } from '../databases.js';
import { drizzleTables } from './drizzle-tables.js';
import { createLibrary, librarySql, type Stack } from './library.js';
import { describeStack } from './scenarios.js';

type Database = NodePgDatabase & { $client: { end?(): unknown; close?(): unknown } };

function stackOf(
  dialect: Dialect,
  connect: (settings: object) => unknown,
  sql: Stack['sql'],
): Stack & { db: Database } {
  const schema = drizzleTables(dialect);
  const db = connect({ schema, casing: 'snake_case', mode: 'default' }) as Database;
  const insertBy = (on: Pick<Database, 'insert'>) => async (id: number, title: string) =>
    on.insert(schema.book).values({ id, title });
  return {
    db,
    target: fromDrizzle(db),
    books: schema.book,
    tagPath: 'tags.tag.name',
    isOwn: (row) => 'writerNo' in row && 'price' in row && typeof row.price === 'string',
    sql,
    insert: insertBy(db),
    transaction: (work) => db.transaction((tx) => work(fromDrizzle(tx), insertBy(tx))),
    close: async () => (db.$client.end ? db.$client.end() : db.$client.close!()),
  };
}

async function open(dialect: Dialect, connect: (location: string, settings: object) => unknown) {
  const location = await newDatabase(dialect);
  return stackOf(dialect, (settings) => connect(location, settings), await createLibrary(dialect, location));
}

describeStack('Drizzle on node-postgres', () => open('postgres', nodePostgres));
describeStack('Drizzle on Postgres.js', () => open('postgres', postgresJs));
describeStack('Drizzle on mysql2', () => open('mysql', mysql2 as never));
describeStack('Drizzle on libSQL', () => open('sqlite', (path, settings) => libsql(`file:${path}`, settings)));

describeStack('Drizzle on PGlite', async () => {
  const client = new PGlite();
  await client.exec(librarySql('postgres').join(';'));
  return stackOf(
    'postgres',
    (settings) => pglite(client, settings),
    (text) => client.exec(text),
  );
});

describeStack('Drizzle on better-sqlite3', async () => {
  const stack = await open('sqlite', betterSqlite);
  const db = stack.db as unknown as ReturnType<typeof betterSqlite>;
  const transaction: Stack['transaction'] = async (work) => {
    db.run('begin');
    try {
      await work(fromDrizzle(db), stack.insert);
      db.run('commit');
    } catch (error) {
      db.run('rollback');
      throw error;
    }
  };
  return { ...stack, transaction };
});

test('a synchronous transaction is refused, with the way to write one that waits', () => {
  expect(() => betterSqlite(':memory:').transaction((tx) => fromDrizzle(tx))).toThrow("Run db.run('begin')");
  expect(() => fromDrizzle({} as never)).toThrow('fromDrizzle takes');
});

test('without its schema, Drizzle syncs a table by its object or by its name', async () => {
  const path = await newDatabase('sqlite');
  await createLibrary('sqlite', path);
  const target = fromDrizzle(betterSqlite(path, { casing: 'snake_case' }));
  const byObject = defineSchema({ name: 'a', id: 'id', fields: { title: { INDEX_FREETEXT: true } } });
  const byName = defineSchema({ name: 'b', id: 'book_no', fields: { book_title: { INDEX_FREETEXT: true } } });
  await using first = await TableSync.open(target, byObject, { table: drizzleTables('sqlite').book });
  await using second = await TableSync.open(target, byName, { table: 'books' });
  expect([await first.drain(), await second.drain()]).toMatchObject([{ indexed: 3 }, { indexed: 3 }]);
  await using indexer = await IndexerConnection.open(target, byObject);
  expect(await indexer.getDocument(3)).toEqual({ id: 3, title: 'Bread' });
});
