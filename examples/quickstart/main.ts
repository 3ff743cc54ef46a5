import { Facet, Id, IndexerConnection, IndexFreetext, Searchable, SearchConnection } from 'xapling';

@Searchable('book')
class Book {
  @Id() isbn!: string;
  @IndexFreetext({ language: 'en' }) title!: string;
  @Facet() tags!: string[];
}

async function main(): Promise<void> {
  const indexer = await IndexerConnection.open('books.db', Book, { mode: 'overwrite' });
  await indexer.addAll([
    { isbn: '1', title: 'The Last Dragon', tags: ['fantasy'] },
    { isbn: '2', title: 'Gods, Giants and Dragons', tags: ['fantasy', 'myth'] },
    { isbn: '3', title: 'Gods of the South', tags: ['myth'] },
  ]);
  await indexer.close();

  const conn = await SearchConnection.open('books.db', Book);
  const { hits, facets } = await conn.search(conn.queryText('last dargon'), { facets: ['tags'] });
  console.log(hits[0]?.highlight('title')); // => The <b>Last</b> <b>Dragon</b>
  console.log(facets.tags.values); // => [ { value: 'fantasy', count: 1, selected: false } ]

  const similar = await conn.search(conn.querySimilar(['3'], { excludeSources: true }));
  console.log(similar.hits[0]?.entity.title); // => Gods, Giants and Dragons
  await conn.close();
}

void main();
