import { copyFileSync, createReadStream } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { IndexerConnection, SearchConnection } from 'xapling';
import {
  backupIndex,
  checkIndex,
  Database,
  Enquire,
  importIndex,
  Query,
  WritableDatabase,
  type Document,
  type Target,
} from 'xapling/core';
import { BOOK, CAKES, DRAGONS, numberDocument, NUMBERS, SEARCH } from '../fixtures/format-1-contents.js';
import { ROOT } from '../support/locations.js';
import { temporaryFile } from '../support/temporary-folder.js';
import { onEveryDatabase } from './databases.js';
import { all, idsMatching } from './notes.js';

const fixture = (name: string): string => join(ROOT, 'test', 'fixtures', name);
const parts = (document: Document) => [
  document.data,
  document.annotation,
  document.termList(),
  [...document.values].sort(),
];

const DELETED = [10, 20, 30, 40, 50];
/** In document order: 1 was written again last. */
const LIVE = [...NUMBERS.slice(1).filter((n) => !DELETED.includes(n)), 1];

async function expectNumbers(target: Target): Promise<void> {
  await using db = await Database.open(target, { name: 'numbers' });
  const inOrder = async (query: Query) => (await new Enquire(db, query).getMSet(0, Infinity)).items.map(({ id }) => id);
  expect([db.revision, await inOrder(Query.matchAll())]).toEqual([3, LIVE]);
  const patched = numberDocument(3).removeTerm('N3').addBooleanTerm('Nthree').setValue(7, [0.5, 'patched']);
  patched.annotation = 'patched';
  for (const n of LIVE) expect(parts(await db.getDocument(n))).toEqual(parts(n === 3 ? patched : numberDocument(n)));
  expect(await inOrder(Query.scale(Query.phrase(['number', 'even']), 0))).toEqual(LIVE.filter((n) => n % 2 === 0));
  expect(await inOrder(Query.valueRange('fraction', 1.125, 1.5))).toEqual([9, 11, 12]);

  const average = LIVE.reduce((sum, n) => sum + 6 + (n % 5), 0) / LIVE.length;
  const [hit] = (await new Enquire(db, Query.term('echo')).getMSet(0, 1)).items;
  expect([hit.id, await db.documentLength(2), (await db.statistics()).averageLength]).toEqual([4, 8, average]);

  expect(await Promise.all([2, 301, 381, 3].map((n) => db.documentRevision(n)))).toEqual([1, 2, 3, 3]);
  expect(await idsMatching(db, Query.changedSince(2))).toEqual([1, 3, ...NUMBERS.slice(380)].sort());
  expect((await all(db.deletedSince(2))).map(({ id }) => id).sort()).toEqual(DELETED);
  expect([db.getMetadata('__proto__'), db.synonyms('odd'), await db.spellings()]).toEqual([
    'kept',
    ['uneven'],
    [{ word: 'number', frequency: 2 }],
  ]);
  expect((await checkIndex(db)).faults).toEqual([]);
}

async function expectNumbersBeforeAndAfterMerging(target: Target): Promise<void> {
  await expectNumbers(target);
  await using writer = await WritableDatabase.open(target, { name: 'numbers', mode: 'open' });
  await writer.compact();
  await expectNumbers(target);
  expect(await writer.addDocument(numberDocument(401))).toBe(401);
}

onEveryDatabase('the committed index in format 1', ({ kind, newTarget }) => {
  async function copyOf(name: string): Promise<string> {
    const file = temporaryFile();
    copyFileSync(fixture('format-1.sqlite'), file);
    if (kind === 'SQLite') return file;
    const target = await newTarget();
    await backupIndex(file, target, { name });
    return target;
  }

  test("holds the engine's documents", async () => {
    const target = await copyOf('numbers');
    expect(await checkIndex(target, { name: 'numbers' })).toMatchObject({ segments: 2, documents: LIVE.length });
    await expectNumbersBeforeAndAfterMerging(target);
  });

  test('is imported into shards', async () => {
    const target = [await newTarget(), await newTarget()];
    await importIndex(target, createReadStream(fixture('format-1-shards.export')));
    await expectNumbersBeforeAndAfterMerging(target);
  });

  test.each(['its model', 'its stored schema'])('is searched and written under %s', async (how) => {
    const target = await copyOf('book');
    await using conn = (
      how === 'its model'
        ? await SearchConnection.open(target, BOOK)
        : await SearchConnection.open(target, { name: 'book' })
    ) as SearchConnection;
    const found = async (text: string) => (await conn.search(conn.queryParse(text))).hits.map(({ id }) => id).sort();
    expect(await Promise.all(['dragons', 0, 'search', 1].map((id) => conn.getDocument(id)))).toEqual([
      DRAGONS,
      CAKES,
      { ...SEARCH, tags: ['myth'], price: 12 },
      { isbn: 1, title: 'Untitled' },
    ]);
    for (const [text, ids] of Object.entries({
      dragon: ['dragons', 'search'],
      wyrm: ['dragons', 'search'],
      runs: ['dragons'],
      'gateau c++': [0],
      搜索: ['search'],
      '"oak table"': ['dragons'],
      '"table oak"': [],
      'author:"Bo Ek"': [0],
      'tags:draft': [],
      'shelf:fiction': ['dragons', 'search'],
      'inPrint:false': [0],
      'price:10..20': ['search'],
      'published:1999': ['dragons'],
    })) {
      expect([text, await found(text)]).toEqual([text, ids]);
    }
    const { hits, facets } = await conn.search(conn.queryAll(), {
      sortBy: '-price',
      collapse: 'author',
      facets: ['tags', 'price'],
    });
    expect(hits.map(({ id }) => id)).toEqual(['search', 0, 1]);
    expect(facets.tags.values).toMatchObject([
      { value: 'myth', count: 2 },
      { value: 'fantasy', count: 1 },
    ]);
    expect((await conn.search(conn.queryField('popularity'))).hits[0]).toMatchObject({ id: 'dragons', weight: 3 });
    expect([await conn.getMetadata('edition'), await conn.spellCorrect('dragnos')]).toEqual(['first', 'dragons']);

    await using indexer = await IndexerConnection.open(target, BOOK);
    await indexer.update('dragons', { tags: ['draft'] });
    await indexer.add({ isbn: 'new', title: 'More dragons' });
    await indexer.compact();
    await conn.reopen();
    expect([await found('dragon'), await found('oak tags:draft')]).toEqual([['dragons', 'new', 'search'], ['dragons']]);
  });
});
