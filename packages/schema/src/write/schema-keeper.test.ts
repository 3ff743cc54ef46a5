import { expect, it } from 'vitest';
import { temporaryFile } from '../../../../test/support/temporary-folder.js';
import { defineSchema, IndexerConnection, SearchConnection, type FieldDefinition } from '../index.js';

const base: Record<string, FieldDefinition> = {
  title: { INDEX_FREETEXT: { language: 'en' } },
  body: { INDEX_FREETEXT: { positions: false }, store: false },
  price: { type: 'number', SORTABLE: true },
  kind: { FACET: true },
  cover: {},
};
const schema = (fields: Record<string, FieldDefinition> = {}, id = 'id') =>
  defineSchema({ name: 'book', id, fields: { ...base, ...fields } });

async function filled() {
  const path = temporaryFile();
  await using indexer = await IndexerConnection.open(path, schema());
  await indexer.add({ id: 1, title: 'running', price: 5, kind: 'a', cover: { url: 'u' } });
  return path;
}

it('opens an index without its model, and keeps several models apart in one database', async () => {
  const path = await filled();
  await using conn = await SearchConnection.open(path);
  expect(conn.schema).toEqual(schema());
  expect((await conn.search(conn.queryParse('run price:5'))).hits[0].entity).toMatchObject({ id: 1, price: 5 });

  await using other = await IndexerConnection.open(
    path,
    defineSchema({ name: 'film', fields: { price: { FACET: true } } }),
  );
  await other.add({ id: 1, price: 'free' });
  await other.flush();
  await expect(SearchConnection.open(path)).rejects.toThrow(/several indexes: book, film/);
  await using books = await IndexerConnection.open(path, { name: 'book' });
  expect((await books.getDocument(1)).price).toBe(5);
  await expect(SearchConnection.open(path, { name: 'song' })).rejects.toMatchObject({ code: 'INDEX_NOT_FOUND' });
  await expect(SearchConnection.open(temporaryFile(), schema())).rejects.toMatchObject({ code: 'INDEX_NOT_FOUND' });
});

it('refuses every change that would make old documents wrong, until the index is overwritten', async () => {
  const path = await filled();
  const changes: Record<string, FieldDefinition>[] = [
    { title: { INDEX_FREETEXT: { language: 'de' } } },
    { title: { INDEX_FREETEXT: { language: 'en' }, SORTABLE: true } },
    { body: { INDEX_FREETEXT: true, store: false } },
    { body: { INDEX_FREETEXT: { positions: false } } },
    { price: { SORTABLE: true }, kind: { FACET: { separator: '/' } } },
    { price: { type: 'number', SORTABLE: true, INDEX_EXACT: true } },
    { kind: { FACET: true, INDEX_FREETEXT: true } },
    { cover: { INDEX_EXACT: true } },
    { id: { type: 'number', SORTABLE: true } },
  ];
  for (const fields of changes) {
    const refusal = {
      code: 'SCHEMA_MISMATCH',
      fields: Object.keys(fields),
      message: expect.stringContaining('rebuild'),
    };
    await expect(IndexerConnection.open(path, schema(fields))).rejects.toMatchObject(refusal);
    await expect(SearchConnection.open(path, schema(fields))).rejects.toMatchObject(refusal);
  }
  await expect(IndexerConnection.open(path, schema({}, 'isbn'))).rejects.toMatchObject({ fields: ['isbn'] });

  await using indexer = await IndexerConnection.open(path, schema(changes[4]), { mode: 'overwrite' });
  await using typed = await SearchConnection.open(path, schema());
  await using untyped = await SearchConnection.open(path);
  expect(await typed.getDoccount()).toBe(1);
  await indexer.add({ id: 2, price: 'free' });
  await indexer.flush();
  await expect(typed.reopen()).rejects.toMatchObject({ code: 'SCHEMA_MISMATCH' });
  await untyped.reopen();
  expect(await untyped.count(untyped.queryField('price', 'free'))).toBe(1);
});

it('accepts changes that apply when searching, and goes on indexing an action that the model drops', async () => {
  const path = await filled();
  const changed = schema({
    title: { INDEX_FREETEXT: { language: 'en', weight: 9 } },
    price: { type: 'number', FACET: true },
    kind: {},
  });
  await using indexer = await IndexerConnection.open(path, changed);
  await indexer.add({ id: 2, price: 5, kind: 'a' });
  await indexer.flush();
  await using conn = await SearchConnection.open(path);
  expect(conn.schema.fields.title.INDEX_FREETEXT).toMatchObject({ weight: 9 });
  const { facets } = await conn.search(conn.queryAll(), { facets: true });
  expect([facets.kind.values, facets.price.values]).toMatchObject([[{ count: 2 }], [{ count: 2 }]]);
});

it('keeps the new fields of concurrent writers, also through updates by a writer that lacks them', async () => {
  const path = await filled();
  await using old = await IndexerConnection.open(path, schema());
  await using first = await IndexerConnection.open(path, schema({ a: { INDEX_EXACT: true } }));
  await using second = await IndexerConnection.open(path, schema({ b: { INDEX_EXACT: true, store: false } }));
  await first.add({ id: 2, a: 'x' });
  await second.add({ id: 3, b: 'x' });
  await Promise.all([first.flush(), second.flush()]);
  await old.update(2, { price: 1 });
  await old.update(3, { price: 1 });
  await old.flush();
  await old.update(2, { title: 'new' });
  await old.flush();
  await using conn = await SearchConnection.open(path);
  expect(await conn.count(conn.queryParse('(a:x new price:1) OR (b:x price:1)'))).toBe(2);
});

it('refuses the later of two writers that disagree about a field', async () => {
  const path = temporaryFile();
  await using first = await IndexerConnection.open(path, schema({ a: { type: 'number', SORTABLE: true } }));
  await using second = await IndexerConnection.open(path, schema({ a: { SORTABLE: true } }));
  await first.add({ id: 1, a: 1 });
  await second.add({ id: 2, a: 'one' });
  await first.flush();
  await expect(second.flush()).rejects.toMatchObject({ code: 'SCHEMA_MISMATCH', fields: ['a'] });
  await second.cancel();
  await using conn = await SearchConnection.open(path);
  expect(await conn.count(conn.queryRange('a', 0, 2))).toBe(1);
});

it('does not lose a nested field that another writer added after it opened', async () => {
  const path = await filled();
  const known = { 'shop.name': { INDEX_EXACT: true } };
  await using old = await IndexerConnection.open(path, schema(known));
  await using newer = await IndexerConnection.open(path, schema({ ...known, 'shop.city': { FACET: true } }));
  await newer.add({ id: 2, shop: { name: 'a', city: 'Oslo' } });
  await newer.flush();
  await expect(old.update(2, { 'shop.name': 'b' })).rejects.toMatchObject({ fields: ['shop.city'] });
  await old.update(2, { price: 1 });
  await old.flush();
  await old.update(2, { 'shop.name': 'b' });
  await old.flush();
  expect(await newer.getDocument(2)).toEqual({ id: 2, price: 1, shop: { name: 'b', city: 'Oslo' } });
});
