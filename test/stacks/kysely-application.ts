// An application on its own Kysely. kysely.check.ts compiles and runs a copy for each version. Its argument is an address.
import { Kysely, PostgresDialect } from 'kysely';
import pg from 'pg';
import { defineSchema, IndexerConnection, TableSync } from 'xapling';
import { ClickLog } from 'xapling/web';

interface Tables {
  book: { id: number; title: string };
}

const Book = defineSchema({ name: 'book', id: 'id', fields: { title: { INDEX_FREETEXT: true } } });

export function wrongUses(db: Kysely<Tables>) {
  // @ts-expect-error -- there is no such table
  void TableSync.open(db, Book, { table: 'books' });
  // @ts-expect-error -- there is no such column
  void TableSync.open(db, Book, { table: 'book', key: 'isbn' });
}

async function main(connectionString: string) {
  const db = new Kysely<Tables>({ dialect: new PostgresDialect({ pool: new pg.Pool({ connectionString }) }) });
  await db.schema
    .createTable('book')
    .addColumn('id', 'integer', (id) => id.primaryKey())
    .addColumn('title', 'text')
    .execute();
  const indexer = await IndexerConnection.open(db, Book, { name: 'direct' });
  for (const id of [1, 2]) {
    const writing = db.transaction().execute(async (within) => {
      await within.insertInto('book').values({ id, title: 'Rye' }).execute();
      await indexer.transaction((batch) => batch.add({ id, title: 'Rye' }), { within });
      if (id === 2) throw new RangeError('Undone');
    });
    await writing.catch((error: unknown) => (error instanceof RangeError ? undefined : Promise.reject(error)));
  }
  const conn = await indexer.searcher();
  const { hits } = await conn.search(conn.queryParse('rye'));
  const sync = await TableSync.open(db, Book, { table: 'book', query: db.selectFrom('book').select(['id', 'title']) });
  const { indexed } = await sync.drain();
  const titles: string[] = (await sync.load(hits)).map(({ row }) => row.title);
  await ClickLog.open(db);
  console.log(JSON.stringify({ hits: hits.length, indexed, titles }));
  await Promise.all([conn.close(), indexer.close(), sync.close()]);
  await db.destroy();
}

void main(process.argv[2]);
