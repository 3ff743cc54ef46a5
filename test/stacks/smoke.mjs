// Indexes, searches, reopens and serves a page on the target that its arguments name, in whichever runtime runs it.
import console from 'node:console';
import process from 'node:process';
import { defineSchema, IndexerConnection, SearchConnection } from 'xapling';
import { createPageHandler } from 'xapling/web';

const [kind, location] = process.argv.slice(2);
const TARGETS = {
  location: async () => location,
  pglite: async () => new (await import('@electric-sql/pglite')).PGlite(),
  libsql: async () => {
    const [{ Kysely }, { LibsqlDialect }] = await Promise.all([import('kysely'), import('@libsql/kysely-libsql')]);
    return new Kysely({ dialect: new LibsqlDialect({ url: `file:${location}` }) });
  },
};
const target = await TARGETS[kind]();

const Book = defineSchema({
  name: 'book',
  id: 'id',
  fields: {
    title: { INDEX_FREETEXT: { language: 'en', stop: true } },
    shelf: { FACET: true },
    published: { type: 'date', SORTABLE: true },
  },
});

const indexer = await IndexerConnection.open(target, Book);
for (let id = 1; id <= 2000; id++) {
  const title = `${id % 10 === 0 ? 'The dragons' : 'Bread'} of town${id}`;
  await indexer.add({ id, title, shelf: id % 4 === 0 ? 'top' : 'low', published: new Date(id) });
  if (id % 400 === 0) await indexer.flush();
}
await indexer.delete(2000);
await indexer.compact();
const { ok } = await indexer.check();
await indexer.close();

const conn = await SearchConnection.open(target, Book);
const query = conn.queryParse('dragon published:..yesterday');
const { hits, facets } = await conn.search(query, { sortBy: '-published', facets: ['shelf'], limit: 1 });
const page = await createPageHandler(conn)(new globalThis.Request('http://localhost/'));
console.log(
  JSON.stringify({
    ok,
    title: hits[0].highlight('title'),
    shelves: facets.shelf.values.map(({ value, count }) => [value, count]),
    typed: await conn.count(conn.queryText('dargons')),
    page: page.status,
  }),
);
await conn.close();
await (target.destroy ?? target.close)?.call(target);
