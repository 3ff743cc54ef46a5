// Compiled but never run. Each @ts-expect-error is itself an error if its line compiles.
import {
  Collapse,
  defineSchema,
  Facet,
  Id,
  IndexerConnection,
  IndexExact,
  IndexFreetext,
  Nested,
  Searchable,
  SearchConnection,
  Sortable,
  StoreContent,
  Weight,
  type EntityOf,
  type SchemaDefinition,
} from 'xapling';

type Same<A, B> = (<V>() => V extends A ? 1 : 2) extends <V>() => V extends B ? 1 : 2 ? true : false;
declare function typeOf<Actual>(value: Actual): {
  is<Expected>(...wrong: Same<Actual, Expected> extends true ? [] : [Actual]): void;
};

class Publisher {
  @Facet() city!: string;
  parent?: Publisher;
}

@Searchable('book')
class Book {
  @Id() isbn!: string;
  @IndexFreetext({ weight: 5, language: 'en', spell: true }) title!: string;
  @IndexExact() @Facet() @Collapse() author!: string;
  @Facet() format!: 'paper' | 'cloth' | null;
  @Facet() tags!: string[];
  @Sortable({ type: 'number' }) @Facet() price!: number;
  @Sortable({ type: 'date' }) published?: Date;
  @Facet({ type: 'boolean' }) inPrint = true;
  @Weight() popularity!: number;
  @StoreContent() cover?: { url: string };
  @Nested(() => Publisher) publishers?: Publisher[];
  @IndexExact() private shelf = '';

  constructor(readonly source: string) {}

  @IndexFreetext() get heading(): string {
    return this.title + this.shelf;
  }

  describe(): string {
    return this.title;
  }
}

export class OrmEntity {
  @Id() id!: bigint;
  @Sortable({ type: 'number' }) price!: number | string;
  @Sortable({ type: 'number' }) copies!: bigint | null;
  @Facet({ type: 'number' }) weight!: { toFixed(places?: number): string };
}

export class Wrong {
  // @ts-expect-error Free text is a string.
  @IndexFreetext() a!: number;
  // @ts-expect-error The stated type is not the property's.
  @Sortable({ type: 'number' }) b!: string;
  // @ts-expect-error A weight is a number.
  @Weight() c!: string;
  // @ts-expect-error An id is a string or a number.
  @Id() d!: Date;
  // @ts-expect-error An object cannot be a facet.
  @Facet() e!: { name: string };
  // @ts-expect-error An array was stated.
  @Facet({ type: 'string[]' }) f!: string;
  // @ts-expect-error It is not a Publisher.
  @Nested(() => Publisher) g!: string;
  // @ts-expect-error There is no such option.
  @IndexFreetext({ wieght: 2 }) h!: string;
}

export async function withClass(): Promise<void> {
  const indexer = await IndexerConnection.open('books.db', Book);
  await indexer.add(new Book('shop'));
  await indexer.addAll([{ title: 'Dune', published: '1965-08-01', cover: null, publishers: [{ city: 'Oslo' }] }]);
  await indexer.update('1', { price: 9, 'cover.url': 'u' });
  await indexer.relabel('1', { add: { tags: 'new' }, remove: { tags: ['old'] }, set: { inPrint: false } });
  // @ts-expect-error A price is a number.
  await indexer.add({ price: '9' });
  // @ts-expect-error There is no such field.
  await indexer.update('1', { prise: 9 });
  // @ts-expect-error A tag is a string.
  await indexer.relabel('1', { add: { tags: 1 } });
  // @ts-expect-error A batch is typed like its indexer.
  await indexer.transaction((batch) => batch.replace({ title: 1 }));
  // @ts-expect-error There is no such field.
  await indexer.addSynonym('a', 'b', { field: 'titel' });

  const conn = await SearchConnection.open('books.db', Book, { refresh: 1000 });
  const query = conn.query_parse('dragon', { allow: ['title'] }).adjust(conn.queryField('popularity'));
  conn.queryRange('published', '1990-01-01', null);
  conn.queryField('publishers.parent.city', ['Oslo', 'Bergen']);
  conn.querySimilar(['1', { title: 'Dune' }], { deny: 'heading', excludeSources: true });
  // @ts-expect-error There is no such field.
  conn.queryParse('dragon', { defaultAllow: ['titel'] });
  // @ts-expect-error A method is no field.
  conn.queryField('describe');
  // @ts-expect-error There is no such format.
  conn.queryField('format', 'stone');
  // @ts-expect-error A price is a number, also in Xappy's spelling.
  conn.query_range('price', 'cheap', null);
  // @ts-expect-error An author is a string.
  conn.queryFacet('author', 5);
  // @ts-expect-error There is no such field.
  await conn.search(query, { sortBy: 'prise' });
  // @ts-expect-error There is no such field.
  await conn.search(query, { sortBy: ['-price', '-prise'] });
  // @ts-expect-error There is no such field.
  await conn.search(query, { facets: ['autor'] });
  // @ts-expect-error There is no such field.
  await conn.search(query, { collapse: 'autor' });
  // @ts-expect-error There is no such field.
  await conn.search(query, { select: ['titel'] });
  // @ts-expect-error A price is a number.
  await conn.search(query, { refine: { price: { min: 'five' } } });
  // @ts-expect-error There is no such field.
  await conn.searchGroups(query, { by: 'autor' });
  // @ts-expect-error Text has to be parsed first.
  await conn.search('dragon');

  const results = await conn.search(query, {
    sortBy: '-price',
    collapse: 'author',
    facets: ['author', 'tags', 'price'],
    refine: { tags: ['fantasy', 'myth'], price: { min: 5, max: 20 } },
  });
  const [hit] = results.hits;
  typeOf(hit.entity).is<Book>();
  typeOf(hit.summarise('title')).is<string>();
  typeOf(results.facets.tags.values[0].value).is<string>();
  typeOf(results.facets.price.stats.min).is<number | undefined>();
  typeOf(await (await indexer.searcher()).getDocument('1')).is<Book>();
  typeOf((await conn.searchGroups(query, { by: 'author' })).groups[0].hits[0].entity).is<Book>();
  // @ts-expect-error There is no such field.
  hit.highlight('titel');
  // @ts-expect-error It was not asked for.
  typeOf(results.facets.format);
}

const book = defineSchema({
  name: 'book',
  id: 'isbn',
  fields: {
    title: { INDEX_FREETEXT: { weight: 5, language: 'en', stop: ['the'] } },
    tags: { FACET: true },
    sizes: { type: 'number[]', FACET: true },
    price: { type: 'number', SORTABLE: true, FACET: true },
    published: { type: 'date', SORTABLE: true },
    popularity: { WEIGHT: true },
    'author.name': { INDEX_FREETEXT: true },
    cover: { STORE_CONTENT: true },
  },
});

export async function withSchema(entity: EntityOf<typeof book>): Promise<void> {
  typeOf(entity.isbn).is<string | number>();
  typeOf(entity.title).is<string | undefined>();
  typeOf(entity.tags).is<string | string[] | undefined>();
  typeOf(entity.sizes).is<number[] | undefined>();
  typeOf(entity.published).is<Date | undefined>();
  typeOf(entity.popularity).is<number | undefined>();
  typeOf(entity.author?.name).is<string | undefined>();
  typeOf(entity.cover).is<unknown>();

  const indexer = await IndexerConnection.open('books.db', book);
  await indexer.add(entity);
  await indexer.add({ isbn: 1, tags: ['a'], author: { name: 'Ann' }, cover: { url: 'u' } });
  const conn = await indexer.searcher();
  const results = await conn.search(conn.queryField('author.name', 'ann'), { sortBy: '-price', facets: ['tags'] });
  typeOf(results.facets.tags.values[0].value).is<string>();
  // @ts-expect-error A price is a number.
  await indexer.add({ price: 'nine' });
  // @ts-expect-error There is no such field.
  await conn.search(conn.queryAll(), { sortBy: 'prise' });
  // @ts-expect-error There is no such field.
  conn.queryField('author.nmae', 'ann');
  // @ts-expect-error There is no such type.
  defineSchema({ name: 'a', fields: { a: { type: 'float' } } });
  // @ts-expect-error There is no such option.
  defineSchema({ name: 'a', fields: { a: { INDEX_FREETEXT: { weight: 2, langauge: 'en' } } } });
  // @ts-expect-error There is no such action.
  defineSchema({ name: 'a', fields: { a: { SORTABLE: true, FACETS: true } } });
}

export async function withoutModel(fromFile: SchemaDefinition, row: { name: string }): Promise<void> {
  const indexer = await IndexerConnection.open('books.db', defineSchema(fromFile));
  await indexer.add(row);
  await indexer.relabel(1, { add: { any: 'label' } });
  const conn = await SearchConnection.open('books.db', { name: 'book' });
  const results = await conn.search(conn.queryRange('any', 1, 2), {
    sortBy: '-any',
    facets: ['any'],
    refine: { any: { min: 1 } },
  });
  typeOf(results.hits[0].entity.any).is<unknown>();
  typeOf(results.facets.any.values[0].count).is<number>();
}
