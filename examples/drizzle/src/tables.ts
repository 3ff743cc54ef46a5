import { relations } from 'drizzle-orm';
import { integer, numeric, pgTable, serial, text } from 'drizzle-orm/pg-core';

export const authors = pgTable('authors', {
  id: serial().primaryKey(),
  name: text().notNull().unique(),
});

export const books = pgTable('books', {
  id: serial().primaryKey(),
  title: text().notNull().unique(),
  listPrice: numeric({ mode: 'number' }).notNull(),
  authorId: integer()
    .notNull()
    .references(() => authors.id),
});

export const bookRelations = relations(books, ({ one }) => ({
  author: one(authors, { fields: [books.authorId], references: [authors.id] }),
}));
