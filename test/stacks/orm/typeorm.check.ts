import * as latest from 'typeorm';
import * as older from 'typeorm-0.3';
import { describe, expect, test } from 'vitest';
import { defineSchema, IndexerConnection, TableSync } from 'xapling';
import { fromTypeorm } from 'xapling/orm';
import { newDatabase, plainSql, type Dialect } from '../databases.js';
import { createLibrary, type Stack } from './library.js';
import { describeStack } from './scenarios.js';

class Book {}

function entities({ EntitySchema }: typeof latest, dialect: Dialect, lazy = false) {
  const key = (name: string) => ({ type: 'integer', primary: true, name }) as const;
  const text = (name: string) => ({ type: 'varchar', name }) as const;
  const schemas: latest.EntitySchemaOptions<Record<string, unknown>>[] = [
    { name: 'Author', tableName: 'writers', columns: { id: key('writer_no'), name: text('full_name') } },
    {
      name: 'Tag',
      tableName: 'tags',
      columns: { id: key('tag_no'), name: text('tag_name') },
      relations: { books: { type: 'many-to-many', target: 'Book', inverseSide: 'tags' } },
    },
    {
      name: 'Review',
      tableName: 'reviews',
      columns: { id: key('review_no'), text: { ...text('review_text'), select: false } },
      relations: {
        book: { type: 'many-to-one', target: 'Book', joinColumn: { name: 'of_book' }, inverseSide: 'reviews' },
      },
    },
    {
      name: 'Book',
      target: Book,
      tableName: 'books',
      columns: {
        id: key('book_no'),
        title: text('book_title'),
        price: { type: 'decimal', name: 'list_price', nullable: true },
        copies: { type: 'bigint', name: 'copies_sold', nullable: true },
        published: { type: dialect === 'postgres' ? 'timestamptz' : 'datetime', name: 'published_at', nullable: true },
      },
      relations: {
        author: { type: 'many-to-one', target: 'Author', joinColumn: { name: 'writer_no' }, lazy },
        prequel: { type: 'one-to-one', target: 'Book', joinColumn: { name: 'sequel_of' } },
        reviews: { type: 'one-to-many', target: 'Review', inverseSide: 'book' },
        tags: {
          type: 'many-to-many',
          target: 'Tag',
          inverseSide: 'books',
          joinTable: { name: '_BookToTag', joinColumn: { name: 'A' }, inverseJoinColumn: { name: 'B' } },
        },
      },
    },
  ];
  return schemas.map((schema) => new EntitySchema(schema));
}

function connect(typeorm: typeof latest, dialect: Dialect, location: string, options = {}) {
  const place = {
    postgres: { type: 'postgres', url: location },
    mysql: { type: 'mariadb', url: location, timezone: 'Z' },
    sqlite: { type: 'better-sqlite3', database: location },
  } as const;
  return new typeorm.DataSource({ ...place[dialect], entities: entities(typeorm, dialect), ...options }).initialize();
}

async function open(typeorm: typeof latest, dialect: Dialect): Promise<Stack> {
  const location = await newDatabase(dialect);
  const sql = await createLibrary(dialect, location);
  const source = await connect(typeorm, dialect, location);
  const insertBy = (manager: latest.EntityManager) => (id: number, title: string) => manager.save(Book, { id, title });
  return {
    target: fromTypeorm(source),
    books: Book,
    tagPath: 'tags.name',
    isOwn: (row) => row instanceof Book,
    sql,
    insert: insertBy(source.manager),
    transaction: (work) => source.transaction((manager) => work(fromTypeorm(manager), insertBy(manager))),
    close: () => source.destroy(),
  };
}

const DIALECTS = ['postgres', 'mysql', 'sqlite'] as const;
const Titles = defineSchema({ name: 'book', id: 'id', fields: { title: { INDEX_FREETEXT: true } } });

for (const dialect of DIALECTS) {
  describeStack(`TypeORM 1 on ${dialect}`, () => open(latest, dialect));
  describeStack(`TypeORM 0.3 on ${dialect}`, () => open(older as never, dialect));
}

test.each(DIALECTS)("synchronize and migration:generate leave Xapling's tables alone on %s", async (dialect) => {
  const location = await newDatabase(dialect);
  const source = await connect(latest, dialect, location, { synchronize: true });
  const first = await TableSync.open(fromTypeorm(source), Titles, { table: 'Book' });
  await first.backfill();
  await first.close();
  const { upQueries } = await source.driver.createSchemaBuilder().log();
  expect(upQueries.filter(({ query }) => /xapling/.test(query))).toEqual([]);
  await source.synchronize();
  await plainSql(dialect, location, `insert into books (book_no, book_title) values (1, 'Rye')`);
  const sync = await TableSync.open(fromTypeorm(source), Titles, { table: 'books' });
  expect([await sync.pending(), await sync.drain()]).toMatchObject([1, { indexed: 1 }]);
  await sync.close();
  await source.destroy();
});

test('data sources with different schemas have different indexes', async () => {
  const location = await newDatabase('postgres');
  const counts = [];
  for (const schema of ['a', 'b']) {
    await plainSql('postgres', location, `create schema ${schema}`);
    const source = await connect(latest, 'postgres', location, { schema, synchronize: true });
    await source.manager.save(Book, { id: schema.charCodeAt(0), title: schema });
    const sync = await TableSync.open(fromTypeorm(source), Titles, { table: Book });
    counts.push(await sync.drain());
    await sync.close();
    await source.destroy();
  }
  expect(counts).toMatchObject([
    { indexed: 1, deleted: 0 },
    { indexed: 1, deleted: 0 },
  ]);
});

describe('what is refused', () => {
  test('a lazy relation, by its name', async () => {
    const options = { entities: entities(latest, 'sqlite', true), synchronize: true };
    const source = await connect(latest, 'sqlite', ':memory:', options);
    const model = defineSchema({ name: 'book', id: 'id', fields: { 'author.name': { INDEX_FREETEXT: true } } });
    await expect(TableSync.open(fromTypeorm(source), model, { table: Book })).rejects.toThrow('Book.author is a lazy');
    const book = await source.manager.save(source.manager.create(Book, { id: 1, title: 'Rye' }));
    await using indexer = await IndexerConnection.open(fromTypeorm(source), model);
    await expect(indexer.add(book)).rejects.toThrow('author is a promise, as a lazy relation is');
  });

  test('something else than a handle, another database, and a data source that is not connected', async () => {
    expect(() => fromTypeorm({} as never)).toThrow('fromTypeorm takes a DataSource');
    const source = new latest.DataSource({ type: 'better-sqlite3', database: ':memory:' });
    await expect(IndexerConnection.open(fromTypeorm(source), Titles)).rejects.toThrow('Await its initialize() first');
    Object.assign(source.options, { type: 'oracle' });
    expect(() => fromTypeorm(source)).toThrow('TypeORM is set up for oracle');
  });
});
