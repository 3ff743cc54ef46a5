// Uses each part of the library that is loaded late, or that comes from a file. Its argument is the target.
import { defineSchema, IndexerConnection, SearchConnection } from 'xapling';
import { createPageHandler } from 'xapling/web';

const Book = defineSchema({
  name: 'book',
  id: 'id',
  fields: {
    title: { INDEX_FREETEXT: { language: 'en', stop: true } },
    titol: { INDEX_FREETEXT: { language: 'catalan' } },
    published: { type: 'date', SORTABLE: true },
  },
});

async function main(target: string) {
  const indexer = await IndexerConnection.open(target, Book, { mode: 'overwrite' });
  await indexer.add({ id: 1, title: 'The last dragons', titol: 'cantaven', published: new Date(0) });
  await indexer.close();

  const conn = await SearchConnection.open(target, Book);
  const found = [];
  for (const text of ['dragon', 'titol:cantar', 'published:..yesterday']) {
    found.push((await conn.search(conn.queryParse(text))).hits.length);
  }
  const handler = createPageHandler(conn);
  const page = await (await handler(new Request('http://localhost/'))).text();
  const statuses = new Set<number>();
  for (const [, path] of page.matchAll(/(?:src|href)="([^"]+\.(?:js|css))"/g)) {
    statuses.add((await handler(new Request(new URL(path, 'http://localhost/')))).status);
  }
  await conn.close();
  console.log(JSON.stringify({ found, statuses: [...statuses] }));
}

void main(process.argv[2]);
