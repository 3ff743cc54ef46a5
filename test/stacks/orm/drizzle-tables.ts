import { relations } from 'drizzle-orm';
import * as mysql from 'drizzle-orm/mysql-core';
import * as pg from 'drizzle-orm/pg-core';
import * as sqlite from 'drizzle-orm/sqlite-core';
import type { Dialect } from '../databases.js';

const sqliteTime = sqlite.customType<{ data: Date; driverData: string }>({
  dataType: () => 'datetime',
  fromDriver: (text) => new Date(text),
});

const POSTGRES = {
  table: pg.pgTable,
  integer: pg.integer,
  text: pg.text,
  decimal: pg.numeric,
  bigint: (name: string) => pg.bigint(name, { mode: 'bigint' }),
  time: (name: string) => pg.timestamp(name, { withTimezone: true }),
};
const BUILDERS = {
  postgres: POSTGRES,
  mysql: {
    table: mysql.mysqlTable,
    integer: mysql.int,
    text: mysql.text,
    decimal: mysql.decimal,
    bigint: (name: string) => mysql.bigint(name, { mode: 'bigint' }),
    time: mysql.datetime,
  },
  sqlite: {
    table: sqlite.sqliteTable,
    integer: sqlite.integer,
    text: sqlite.text,
    decimal: sqlite.numeric,
    bigint: (name: string) => sqlite.numeric(name, { mode: 'bigint' }),
    time: sqliteTime,
  },
};

/** The library's tables, for `casing: 'snake_case'`. They are typed as PostgreSQL's, whatever the dialect. */
export function drizzleTables(dialect: Dialect) {
  const { table, integer, text, decimal, bigint, time } = BUILDERS[dialect] as typeof POSTGRES;
  const authors = table('writers', { id: integer('writer_no').primaryKey(), name: text('full_name') });
  const book = table('books', {
    id: integer('book_no').primaryKey(),
    title: text('book_title'),
    price: decimal('list_price'),
    copies: bigint('copies_sold'),
    published: time('published_at'),
    writerNo: integer(),
    sequelOf: integer(),
  });
  const reviews = table('reviews', {
    id: integer('review_no').primaryKey(),
    ofBook: integer(),
    text: text('review_text'),
  });
  const tags = table('tags', { id: integer('tag_no').primaryKey(), name: text('tag_name') });
  const links = table('_BookToTag', { bookId: integer('A'), tagId: integer('B') });
  return {
    authors,
    book,
    reviews,
    tags,
    links,
    ofBook: relations(book, ({ one, many }) => ({
      author: one(authors, { fields: [book.writerNo], references: [authors.id] }),
      prequel: one(book, { fields: [book.sequelOf], references: [book.id] }),
      reviews: many(reviews),
      tags: many(links),
    })),
    ofReviews: relations(reviews, ({ one }) => ({
      book: one(book, { fields: [reviews.ofBook], references: [book.id] }),
    })),
    ofLinks: relations(links, ({ one }) => ({
      book: one(book, { fields: [links.bookId], references: [book.id] }),
      tag: one(tags, { fields: [links.tagId], references: [tags.id] }),
    })),
  };
}
