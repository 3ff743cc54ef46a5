import { drizzle, type NodePgDatabase } from 'drizzle-orm/node-postgres';
import type { Pool } from 'pg';
import { defineSchema, IndexerConnection, TableSync, type EntityOf, type SearchConnection } from 'xapling';
import { fromDrizzle } from 'xapling/orm';
import * as tables from './tables.js';

const Book = defineSchema({
  name: 'books',
  id: 'id',
  fields: {
    title: { INDEX_FREETEXT: { language: 'en', weight: 3 } },
    listPrice: { type: 'number', SORTABLE: true },
    'author.name': { INDEX_FREETEXT: true, FACET: true },
  },
});

export interface NewBook {
  title: string;
  listPrice: number;
  author: string;
}

export interface Shop {
  db: NodePgDatabase<typeof tables> & { $client: Pool };
  books: SearchConnection<EntityOf<typeof Book>>;
  /** Adds all the books or none, in the table and in the index alike. */
  addAll(books: NewBook[]): Promise<void>;
  /** Drizzle's rows for the matches, the cheapest first. */
  search(text: string): Promise<(typeof tables.books.$inferSelect)[]>;
  close(): Promise<void>;
}

export async function openShop(url: string): Promise<Shop> {
  const db = drizzle(url, { schema: tables, casing: 'snake_case' });
  const target = fromDrizzle(db);
  const indexer = await IndexerConnection.open(target, Book, { schema: 'search' });
  // The sync picks up what is written past `addAll`. A server would call `sync.start()` once, instead of `drain`.
  const sync = await TableSync.open(target, Book, { table: tables.books, schema: 'search' });
  const books = await indexer.searcher();

  return {
    db,
    books,
    addAll: (added) =>
      db.transaction(async (tx) => {
        for (const { author: name, ...values } of added) {
          const keep = { target: tables.authors.name, set: { name } };
          const [author] = await tx.insert(tables.authors).values({ name }).onConflictDoUpdate(keep).returning();
          const [book] = await tx
            .insert(tables.books)
            .values({ ...values, authorId: author.id })
            .returning();
          await indexer.transaction((batch) => batch.replace({ ...book, author }), { within: fromDrizzle(tx) });
        }
      }),
    async search(text): ReturnType<Shop['search']> {
      await sync.drain();
      await books.reopen();
      const { hits } = await books.search(books.queryParse(text), { sortBy: 'listPrice' });
      return (await target.load(tables.books, hits)).map(({ row }) => row);
    },
    async close(): Promise<void> {
      await Promise.all([books.close(), sync.close(), indexer.close()]);
      await db.$client.end();
    },
  };
}
