import { PrismaPg } from '@prisma/adapter-pg';
import { Facet, Id, IndexerConnection, IndexFreetext, Nested, Searchable, Sortable, TableSync } from 'xapling';
import type { SearchConnection } from 'xapling';
import { fromPrisma } from 'xapling/orm';
import { PrismaClient, type Book as BookRow } from '../.cache/prisma/client.js';

class Tag {
  @IndexFreetext() @Facet() name!: string;
}

@Searchable('book')
class Book {
  @Id() id!: number;
  @IndexFreetext({ language: 'en', weight: 3 }) title!: string;
  /** Prisma gives a `Decimal`, which is indexed as a number. */
  @Sortable({ type: 'number' }) price!: number;
  @Nested(() => Tag) tags!: Tag[];
}

export interface NewBook {
  title: string;
  price: string;
  tags: string[];
}

export interface Shop {
  prisma: PrismaClient;
  books: SearchConnection<Book>;
  /** Adds all the books or none, in the table and in the index alike. */
  addAll(books: NewBook[]): Promise<void>;
  /** Prisma's rows for the matches, the cheapest first. */
  search(text: string): Promise<BookRow[]>;
  close(): Promise<void>;
}

export async function openShop(connectionString: string): Promise<Shop> {
  const prisma = new PrismaClient({ adapter: new PrismaPg({ connectionString }) });
  const target = fromPrisma(prisma);
  const indexer = await IndexerConnection.open(target, Book, { schema: 'search' });
  // The sync picks up what is written past `addAll`. A server would call `sync.start()` once, instead of `drain`.
  const sync = await TableSync.open(target, Book, { table: 'Book', schema: 'search' });
  const books = await indexer.searcher();

  return {
    prisma,
    books,
    addAll: (added) =>
      prisma.$transaction(async (tx) => {
        for (const { tags, ...values } of added) {
          const connectOrCreate = tags.map((name) => ({ where: { name }, create: { name } }));
          const book = await tx.book.create({
            data: { ...values, tags: { connectOrCreate } },
            include: { tags: true },
          });
          await indexer.transaction((batch) => batch.replace(book), { within: fromPrisma(tx) });
        }
      }),
    async search(text): Promise<BookRow[]> {
      await sync.drain();
      await books.reopen();
      const { hits } = await books.search(books.queryParse(text), { sortBy: 'price' });
      return (await target.load(prisma.book, hits)).map(({ row }) => row);
    },
    async close(): Promise<void> {
      await Promise.all([books.close(), sync.close(), indexer.close()]);
      await prisma.$disconnect();
    },
  };
}
