import { sql, type Kysely } from 'kysely';
import * as postgres from 'kysely/helpers/postgres';
import * as sqlite from 'kysely/helpers/sqlite';
import { expect, onTestFinished } from 'vitest';
import { defineSchema, IndexerConnection, SearchConnection, TableSync, type Model, type Target } from 'xapling';
import { applicationDb, type TestDatabase } from '../storage/databases.js';
import type { Random } from '../support/random.js';

export interface Tables {
  country: { id: number; name: string };
  author: { id: number; name: string; country_id: number | null };
  book: { id: number; title: string; price: number; author_id: number | null; code: string | null; views: number };
  review: { id: number; book_id: number; body: string };
  tag: { id: number; name: string };
  book_tag: { book_id: number; tag_id: number };
}

const TABLES = [
  'country (id integer primary key, name text)',
  'author (id integer primary key, name text, country_id integer)',
  'book (id integer primary key, title text, price integer, author_id integer, code varchar(20) unique, views integer)',
  'review (id integer primary key, book_id integer, body text)',
  'tag (id integer primary key, name text)',
  'book_tag (book_id integer, tag_id integer, primary key (book_id, tag_id))',
];

export const WORDS = ['ash', 'birch', 'cedar', 'elm', 'fir', 'oak', 'running', 'yew'];

const fields = {
  title: { INDEX_FREETEXT: true },
  price: { type: 'number', WEIGHT: true },
  author: { INDEX_FREETEXT: true },
  country: { INDEX_EXACT: true },
  tags: { type: 'string[]', FACET: true },
  reviews: { type: 'string[]', INDEX_FREETEXT: true, store: false },
} as const;
export const book = defineSchema({ name: 'book', fields });
export const stemmedBook = defineSchema({
  name: 'book',
  fields: { ...fields, title: { INDEX_FREETEXT: { language: 'en' } } },
});

export async function run(db: Kysely<Tables>, ...statements: string[]) {
  for (const statement of statements) await sql.raw(statement).execute(db);
}

/** The ids that a query string finds in the newest revision, in order. */
export async function found(target: Target, text: string, name?: string) {
  await using conn = await SearchConnection.open(target, { name });
  const { hits } = await conn.search(text === '*' ? conn.queryAll() : conn.queryParse(text), { limit: 1000 });
  return hits.map(({ id }) => id).sort((a, b) => String(a).localeCompare(String(b), 'en', { numeric: true }));
}

/** Every document with all that is indexed for it. */
async function contents(conn: SearchConnection<object>) {
  const all: Record<string, unknown> = {};
  for await (const id of conn.iterIds()) all[id] = [await conn.getDocument(id), await conn.database.termList(id)];
  return all;
}

export async function createLibrary({ kind, newTarget }: TestDatabase) {
  const target = await newTarget();
  const db = applicationDb(target) as unknown as Kysely<Tables>;
  if (kind === 'SQLite') await run(db, 'pragma journal_mode = wal', 'pragma synchronous = off');
  await run(db, ...TABLES.map((table) => `create table ${table}`));
  const { jsonArrayFrom } = kind === 'SQLite' ? (sqlite as unknown as typeof postgres) : postgres;
  // MariaDB has no lateral subquery, which Kysely's helper needs.
  const gathered = <Rows>(rows: Rows, name: string, from: string) =>
    kind === 'MariaDB'
      ? (sql.raw(
          `(select coalesce(json_arrayagg(json_object('${name}', ${name})), '[]') from ${from} where book_id = book.id)`,
        ) as Rows)
      : rows;
  const column = <Row>(rows: Row[] | string, key: keyof Row) =>
    ((typeof rows === 'string' ? JSON.parse(rows) : rows) as Row[]).map((row) => row[key]).sort();
  const query = db
    .selectFrom('book')
    .leftJoin('author', 'author.id', 'book.author_id')
    .leftJoin('country', 'country.id', 'author.country_id')
    .select((eb) => [
      'book.title',
      'book.price',
      'book.views',
      'author.name as author',
      'country.name as country',
      gathered(
        jsonArrayFrom(eb.selectFrom('review').select('body').whereRef('book_id', '=', 'book.id')),
        'body',
        'review',
      ).as('reviews'),
      gathered(
        jsonArrayFrom(
          eb
            .selectFrom('book_tag')
            .innerJoin('tag', 'tag.id', 'tag_id')
            .select('tag.name')
            .whereRef('book_id', '=', 'book.id'),
        ),
        'name',
        'book_tag join tag on tag.id = tag_id',
      ).as('tags'),
    ])
    .where('book.title', '!=', 'yew');
  const errors: Error[] = [];
  const options = {
    table: 'book',
    query,
    related: [
      ['author.id', 'book.author_id'],
      ['country.id', 'author.country_id'],
      ['review.book_id', 'book.id'],
      ['book.id', 'book_tag.book_id'],
      ['tag.id', 'book_tag.tag_id'],
    ],
    map: (row: Awaited<ReturnType<typeof query.executeTakeFirstOrThrow>>) => ({
      ...row,
      tags: column(row.tags, 'name'),
      reviews: column(row.reviews, 'body'),
    }),
    onError: (error: Error) => void errors.push(error),
  } as const;

  const open = async (more: object = {}, model = book) => {
    const sync = await TableSync.open(db, model, { ...options, ...more });
    onTestFinished(() => sync.close());
    return sync;
  };

  /** Joins the tables by hand, indexes the result afresh, and compares. */
  const expectFresh = async (index: Target = db, model: Model<object> = book) => {
    const rows = <Name extends keyof Tables>(name: Name) =>
      sql<Tables[Name]>`select * from ${sql.id(name)}`.execute(db).then((result) => result.rows);
    const [authors, countries, reviews] = [await rows('author'), await rows('country'), await rows('review')];
    const [tags, links] = [await rows('tag'), await rows('book_tag')];
    await using fresh = await IndexerConnection.open(':memory:', model);
    for (const { id, title, price, author_id } of await rows('book')) {
      if (title === 'yew' || price < 0) continue;
      const author = authors.find((row) => row.id === author_id);
      const own = tags.filter((tag) => links.some((link) => link.book_id === id && link.tag_id === tag.id));
      await fresh.add({
        ...{ id, title, price, author: author?.name ?? null },
        country: countries.find((row) => row.id === author?.country_id)?.name ?? null,
        tags: own.map(({ name }) => name).sort(),
        reviews: reviews.flatMap((row) => (row.book_id === id ? row.body : [])).sort(),
      });
    }
    await fresh.flush();
    await using expected = await fresh.searcher();
    await using actual = await SearchConnection.open(index, model);
    expect(await contents(actual)).toEqual(await contents(expected));
  };
  return { target, db, options, errors, open, expectFresh };
}

export const FIRST_ROWS = [
  "insert into country values (1, 'Wales')",
  "insert into author values (1, 'Ann Lee', 1), (2, 'Bo Chan', null)",
  "insert into book (id, title, price, author_id, code) values (1, 'oak', 5, 1, 'a'), (2, 'elm', 6, 1, 'b'), (3, 'running', 7, 2, 'c')",
  "insert into tag values (1, 'trees')",
  'insert into book_tag values (1, 1)',
  "insert into review values (1, 1, 'splendid')",
];

/** A write to any table, which may well break a unique constraint. */
export function randomStatement(random: Random, kind: TestDatabase['kind']) {
  const id = () => random.int(1, 7);
  const word = () => `'${random.pick(WORDS)}'`;
  const columns: Record<keyof Tables, Record<string, () => string | number>> = {
    country: { id, name: word },
    author: { id, name: word, country_id: id },
    book: { id, title: word, price: () => random.int(-1, 9), author_id: id, code: word, views: id },
    review: { id, book_id: id, body: word },
    tag: { id, name: word },
    book_tag: { book_id: id, tag_id: id },
  };
  const table = random.pick([...Object.keys(columns), 'book', 'book']) as keyof Tables;
  const own = Object.entries(columns[table]);
  const replacing = kind === 'SQLite' && random.chance(0.6) ? 'or replace' : '';
  const where = `where ${own[0][0]} ${random.pick(['=', '=', '=', '>'])} ${id()}`;
  const [column, value] = random.pick(own);
  const choice = random.next();
  if (choice < 0.55) return `insert ${replacing} into ${table} values (${own.map(([, make]) => make()).join()})`;
  if (choice < 0.92) return `update ${replacing} ${table} set ${column} = ${value()} ${where}`;
  if (choice < 0.985) return `delete from ${table} ${where}`;
  return kind === 'PostgreSQL' ? `truncate ${table}` : `delete from ${table}`;
}

export function ignoreDuplicate(error: Error) {
  if (!/unique|duplicate/i.test(error.message)) throw error;
}
