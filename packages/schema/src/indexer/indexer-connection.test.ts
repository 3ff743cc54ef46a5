import { IsEmail, IsString, Min, Validate, ValidateNested, ValidatorConstraint } from 'class-validator';
import { describe, expect, it } from 'vitest';
import {
  defineSchema,
  Facet,
  Id,
  IndexerConnection,
  IndexExact,
  IndexFreetext,
  Nested,
  Searchable,
  Sortable,
  StoreContent,
  ValidationError,
  Weight,
} from '../index.js';

@ValidatorConstraint({ async: true })
class NotBanned {
  validate = (value: unknown) => new Promise<boolean>((resolve) => setTimeout(() => resolve(value !== 'banned'), 2));
  defaultMessage = () => 'title is banned';
}

class Author {
  @IndexExact() name!: string;
  @IsEmail() @StoreContent() email!: string;
}

@Searchable('book')
class Book {
  @Id() @IsString() isbn?: string;
  @IndexFreetext() @Validate(NotBanned) title!: string;
  @Sortable({ type: 'number' }) @Min(0) price!: number;
  @Sortable({ type: 'date' }) published?: Date;
  @Facet() tags?: (string | null)[];
  @Weight() popularity?: number;
  @Nested(() => Author) @ValidateNested() authors?: Author[];
  @StoreContent() extra?: unknown;
  @IndexExact({ store: false }) secret?: string;
  ignored?: string;

  @IndexExact() get initial(): string {
    return String(this.title)[0];
  }
}

const book = { isbn: '1', title: 'Dune', price: 9 };
const note = defineSchema({ name: 'note', fields: { text: { INDEX_FREETEXT: true } } });

async function all<T>(items: AsyncIterable<T>) {
  const list = [];
  for await (const item of items) list.push(item);
  return list;
}

describe('stored values', () => {
  it('come back as they went in, in instances of their classes, without what is undeclared or unstored', async () => {
    await using indexer = await IndexerConnection.open(':memory:', Book);
    const extra = JSON.parse('{"$": 5, "$$": [{"$": null}], "__proto__": {"a": 1}, "text": "\\u0000\\ud800"}');
    extra.when = [new Date(-1)];
    const authors = [{ name: 'Ann', email: 'a@example.com' }];
    const stored = { ...book, published: new Date(0), tags: ['b', null, 'a', 'b'], popularity: null, authors, extra };
    await indexer.add({ ...stored, secret: 's', ignored: 'i' });
    const entity = await indexer.getDocument('1');
    expect({ ...entity }).toEqual({ ...stored, initial: 'D' });
    expect(Object.keys(entity.extra as object)).toEqual(['$', '$$', '__proto__', 'text', 'when']);
    expect(entity).toBeInstanceOf(Book);
    expect(entity.authors![0]).toBeInstanceOf(Author);
  });

  it('may have any names, and a dotted name may be one key or a path', async () => {
    const names = ['__proto__', 'constructor', 'a.b', 'No. of items.', 'x=y', '$'];
    const fields = Object.fromEntries(names.map((name) => [name, { INDEX_EXACT: true }]));
    await using indexer = await IndexerConnection.open(':memory:', defineSchema({ name: 'odd', fields }));
    const flat = Object.fromEntries([['id', 1], ...names.map((name) => [name, 'v'])]);
    await indexer.addAll([flat, { id: 2, a: { b: 'v' } }]);
    await indexer.flush();
    await using conn = await indexer.searcher();
    expect(Object.entries(await conn.getDocument(1)).sort()).toEqual(Object.entries(flat).sort());
    expect(Object.entries(await conn.getDocument(2))).toEqual([
      ['id', 2],
      ['a', { b: 'v' }],
    ]);
    const counts = await Promise.all(names.map((name) => conn.count(conn.queryField(name, 'v'))));
    expect(counts).toEqual([1, 1, 2, 1, 1, 1]);
  });

  it('are those at the time of the call, even if it is not awaited', async () => {
    await using indexer = await IndexerConnection.open(':memory:', Book);
    const reused = Object.assign(new Book(), { ...book, tags: ['a'] });
    const writes = [indexer.add(reused)];
    reused.isbn = '2';
    reused.tags[0] = 'b';
    writes.push(indexer.add(reused));
    await Promise.all([
      ...writes,
      indexer.update('2', { price: 1 }),
      indexer.add({ ...book, isbn: '3' }),
      indexer.delete('3'),
    ]);
    expect(await indexer.getDocument('1')).toMatchObject({ tags: ['a'], price: 9 });
    expect(await indexer.getDocument('2')).toMatchObject({ tags: ['b'], price: 1 });
    expect(await indexer.getDoccount()).toBe(2);
  });
});

describe('an invalid entity', () => {
  const cycle: Record<string, unknown> = {};
  cycle.self = cycle;

  it.each([
    [{ price: -1 }, 'price', /^Book "2": price must not be less than 0\.$/],
    [{ price: -1, constructor: Object }, 'price', /price must not be less than 0/],
    [{ title: 'banned' }, 'title', /title is banned/],
    [{ authors: [{ name: 'A', email: 'no' }] }, 'authors.0.email', /authors.0.email must be an email/],
    [{ authors: ['Ann'] }, 'authors', /has to be an object/],
    [
      { tags: ['a', 9.5] },
      'tags',
      /tags is the number 9.5, but the field holds strings. Declare it with @Facet\({ type: 'number' }\)/,
    ],
    [{ price: '9' }, 'price', /the string "9", but the field holds finite numbers/],
    [{ price: NaN }, 'price', /the number NaN/],
    [{ published: new Date(NaN) }, 'published', /an invalid Date/],
    [{ published: 'last week' }, 'published', /ISO 8601/],
    [{ popularity: -1 }, 'popularity', /cannot be negative/],
    [{ extra: { a: new Map() } }, 'extra', /Map, which cannot be stored/],
    [{ extra: 1n }, 'extra', /bigint/],
    [{ extra: cycle }, 'extra', /holds itself/],
    [{ isbn: {} }, 'isbn', /an id is a string or a finite number/],
  ])('is refused, and other writes stay: %o', async (wrong, field, message) => {
    await using indexer = await IndexerConnection.open(':memory:', Book);
    await indexer.add(book);
    const error = await indexer.add({ ...book, isbn: '2', ...wrong } as never).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(ValidationError);
    expect(error).toMatchObject({ code: 'VALIDATION', message: expect.stringMatching(message), issues: [{ field }] });
    await indexer.add({ ...book, isbn: '3' });
    await indexer.flush();
    expect(await all(indexer.iterIds())).toEqual(['1', '3']);
  });

  it('does not take away the document that it would replace', async () => {
    await using indexer = await IndexerConnection.open(':memory:', Book);
    await indexer.add(book);
    await expect(indexer.replace({ ...book, price: -1 })).rejects.toMatchObject({ code: 'VALIDATION', id: '1' });
    await expect(indexer.add({ ...book, price: 1 })).rejects.toMatchObject({ code: 'DUPLICATE_ID' });
    await expect(indexer.add([book] as never)).rejects.toThrow(/not an array/);
    expect((await indexer.getDocument('1')).price).toBe(9);
  });
});

describe('ids', () => {
  it('are generated in the type of the field, and never clash with those given', async () => {
    const numbered = defineSchema({ name: 'n', fields: { id: { type: 'number', SORTABLE: true } } });
    await using numbers = await IndexerConnection.open(':memory:', numbered);
    const ids = await Promise.all([numbers.add({ id: 1 }), numbers.add({}), numbers.add({ id: 7 }), numbers.add({})]);
    expect(new Set(ids).size).toBe(4);
    await numbers.flush();
    await using conn = await numbers.searcher();
    const { hits } = await conn.search(conn.queryAll(), { sortBy: '-id' });
    expect(hits.map(({ entity }) => entity.id)).toEqual((ids as number[]).toSorted((a, b) => b - a));

    await using books = await IndexerConnection.open(':memory:', Book);
    const isbn = await books.add({ title: 'Emma', price: 1 });
    expect(isbn).toMatch(/^[\da-f-]{36}$/);
    expect((await books.getDocument(isbn)).isbn).toBe(isbn);
  });
});

describe('IndexerConnection', () => {
  it('adds from either kind of iterable, with progress during which it can flush', async () => {
    await using indexer = await IndexerConnection.open(':memory:', note);
    const notes = Array.from({ length: 2100 }, (_, id) => ({ id, text: 'a' }));
    const seen: number[] = [];
    const onProgress = (count: number) => (seen.push(count), indexer.flush());
    expect(await indexer.addAll(notes, { onProgress })).toBe(2100);
    async function* later() {
      yield* notes.slice(0, 3);
    }
    await expect(indexer.addAll(later())).rejects.toMatchObject({ code: 'DUPLICATE_ID' });
    expect(await indexer.addAll(later(), { onProgress, replace: true })).toBe(3);
    expect(seen).toEqual([1000, 2000, 2100, 3]);
    await expect(indexer.addAll(notes[0] as never)).rejects.toMatchObject({ code: 'INVALID_ARGUMENT' });
  });

  it('deletes by id or by query, unflushed documents included', async () => {
    await using indexer = await IndexerConnection.open(':memory:', note);
    await using conn = await indexer.searcher();
    await indexer.addAll(['cat', 'dog', 'cat dog', 'bird'].map((text, id) => ({ id, text })));
    expect(await indexer.delete(conn.queryParse('cat'))).toBe(2);
    await indexer.delete(3);
    await indexer.delete('1');
    expect(await all(indexer.iterIds())).toEqual([1]);
    await expect(indexer.delete(undefined as never)).rejects.toMatchObject({ code: 'INVALID_ARGUMENT' });
  });

  it('commits a transaction apart from its own changes, or not at all', async () => {
    await using indexer = await IndexerConnection.open(':memory:', Book);
    await indexer.add(book);
    const failing = indexer.transaction(async (batch) => {
      await batch.add({ ...book, isbn: '2' });
      await batch.add({ ...book, isbn: '3', price: -1 });
    });
    await expect(failing).rejects.toMatchObject({ code: 'VALIDATION' });
    await indexer.transaction((batch) => void batch.add({ ...book, isbn: '4' }));
    await using conn = await indexer.searcher();
    expect(await all(conn.iterIds())).toEqual(['4']);
  });

  it('keeps synonyms, for one field or all, and metadata', async () => {
    await using indexer = await IndexerConnection.open(':memory:', Book);
    await indexer.add(book);
    await indexer.addSynonym('Sand', 'dune');
    await indexer.addSynonym('desert hill', 'dune', { field: 'title' });
    await indexer.addSynonym('gone', 'dune');
    await indexer.removeSynonym('gone', 'dune');
    await indexer.setMetadata('owner', 'Ann');
    await expect(indexer.setMetadata('xapling.schema', '{}')).rejects.toThrow(/reserved/);
    await expect(indexer.addSynonym('a', 'b', { field: 'nope' as never })).rejects.toMatchObject({
      code: 'UNKNOWN_FIELD',
    });
    await indexer.flush();
    await using conn = await indexer.searcher();
    const counts = ['sand', 'desert hill', 'gone'].map((text) => conn.count(conn.queryParse(text)));
    expect(await Promise.all(counts)).toEqual([1, 1, 0]);
    expect(await all(conn.iterSynonyms('des'))).toEqual([
      { original: 'desert hill', field: 'title', synonyms: ['dune'] },
    ]);
    expect([await conn.getMetadata('owner'), await conn.getMetadata('other')]).toEqual(['Ann', '']);
  });

  it('flushes when it closes, and then refuses every call', async () => {
    const indexer = await IndexerConnection.open(':memory:', Book);
    await using conn = await indexer.searcher();
    await Promise.all([indexer.add(book), indexer.close()]);
    await indexer.close();
    for (const call of [
      () => indexer.add(book),
      () => indexer.delete('1'),
      () => indexer.flush(),
      () => indexer.searcher(),
    ]) {
      await expect(call()).rejects.toMatchObject({ code: 'CLOSED' });
    }
    await conn.reopen();
    expect(await conn.getDoccount()).toBe(1);
  });
});
