import { Facet, Id, IndexerConnection, IndexFreetext, Searchable, SearchConnection, Sortable } from 'xapling';

@Searchable('book')
class Book {
  @Id() isbn!: string;
  @IndexFreetext({ weight: 5, language: 'en' }) title!: string;
  @IndexFreetext({ language: 'en' }) blurb!: string;
  @Facet() tags!: string[];
  @Sortable({ type: 'number' }) price!: number;
}

async function main(): Promise<void> {
  const indexer = await IndexerConnection.open('books.db', Book, { mode: 'overwrite' });
  await indexer.addAll([
    { isbn: '1', title: 'The Last Dragon', blurb: 'An old dragon wakes.', tags: ['fantasy'], price: 9 },
    { isbn: '2', title: 'Northern Myths', blurb: 'Gods, giants and dragons.', tags: ['fantasy', 'myth'], price: 14 },
    { isbn: '3', title: 'Tales of the South', blurb: 'Gods and giants at war.', tags: ['myth'], price: 25 },
  ]);
  await indexer.close();

  const conn = await SearchConnection.open('books.db', Book);
  const { hits, facets } = await conn.search(conn.queryParse('dragons price:5..20'), { facets: ['tags'] });
  console.log(hits.map((hit) => hit.entity.title)); // => [ 'The Last Dragon', 'Northern Myths' ]
  console.log(hits[0]?.summarise('blurb')); // => An old <b>dragon</b> wakes.
  console.log(facets.tags.values[0]); // => { value: 'fantasy', count: 2, selected: false }

  const similar = await conn.search(conn.querySimilar(['3'], { excludeSources: true }));
  console.log(similar.hits[0]?.entity.title); // => Northern Myths
  await conn.close();
}

void main();
