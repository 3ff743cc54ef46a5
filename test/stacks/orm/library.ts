// The tables that every ORM is tried on. No column is named like its property, so the names must come from the ORM.
import type { OrmClient } from 'xapling/orm';
import { plainSql, type Dialect } from '../databases.js';

/** One ORM on one database. */
export interface Stack {
  target: OrmClient;
  /** What stands for the table of books in this ORM. */
  books: object;
  /** The path from a book to the names of its tags. */
  tagPath: string;
  /** Whether a row is an object of the ORM's own. */
  isOwn(row: object): boolean;
  /** Runs SQL as another program would, where another can. */
  sql(text: string): Promise<unknown>;
  /** Adds a book by the ORM, outside any transaction. */
  insert(id: number, title: string): Promise<unknown>;
  transaction(work: (within: OrmClient, insert: Stack['insert']) => Promise<void>): Promise<void>;
  close(): Promise<unknown>;
}

export function librarySql(dialect: Dialect): string[] {
  const [time, instant] = {
    postgres: ['timestamptz', '2024-03-31 12:00:00+00'],
    mysql: ['datetime', '2024-03-31 12:00:00'],
    sqlite: ['datetime', '2024-03-31T12:00:00.000Z'],
  }[dialect];
  return [
    'create table writers (writer_no integer primary key, full_name varchar(99) not null)',
    `create table books (book_no integer primary key, book_title varchar(99) not null, list_price ${dialect === 'sqlite' ? 'decimal' : 'decimal(30, 20)'},
      copies_sold bigint, published_at ${time}, writer_no integer, sequel_of integer)`,
    'create table reviews (review_no integer primary key, of_book integer not null, review_text varchar(99) not null)',
    'create table tags (tag_no integer primary key, tag_name varchar(99) not null)',
    'create table "_BookToTag" ("A" integer not null, "B" integer not null, primary key ("A", "B"))',
    `insert into writers values (1, 'Ann Lee'), (2, 'Bo Chen')`,
    `insert into books values (1, 'The Last Dragon', 10, 5000000000, '${instant}', 1, null),
      (2, 'Dragons of Winter', 9.5, 7, null, 2, 1), (3, 'Bread', null, null, null, null, null)`,
    `insert into reviews values (2, 1, 'gripping'), (1, 1, 'splendid')`,
    `insert into tags values (1, 'myth'), (2, 'war')`,
    'insert into "_BookToTag" values (1, 1), (2, 1), (2, 2)',
  ];
}

/** Makes the tables, and returns a function that runs SQL on them. */
export async function createLibrary(dialect: Dialect, location: string): Promise<Stack['sql']> {
  for (const statement of librarySql(dialect)) await plainSql(dialect, location, statement);
  return (text) => plainSql(dialect, location, text);
}
