import { copyFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { IndexerConnection, SearchConnection } from 'xapling';
import { checkIndex, Database, type Document } from 'xapling/core';
import { DELETED, embed, HELMET, MAP, NUMBERS, plank, PRODUCT, writeProducts } from '../fixtures/format-2-contents.js';
import { ROOT } from '../support/locations.js';
import { temporaryFile } from '../support/temporary-folder.js';

const LIVE = NUMBERS.filter((n) => !DELETED.includes(n));

function copy(): string {
  const path = temporaryFile();
  copyFileSync(join(ROOT, 'test', 'fixtures', 'format-2.sqlite'), path);
  return path;
}

async function expectProducts(conn: SearchConnection): Promise<void> {
  const ranked = async (query, options = {}) =>
    (await conn.search(query, { limit: 2000, ...options })).hits.map(({ id }) => id);
  const typed = (text: string) => ranked(conn.queryText(text, { typos: false, relax: false }));
  expect(await Promise.all(['helmet', 'map', 7].map((id) => conn.getDocument(id)))).toEqual([HELMET, MAP, plank(7)]);

  for (const text of ['mueller', 'user', 'chips', 'helm'])
    expect([text, await typed(text)]).toEqual([text, ['helmet']]);
  for (const text of ['karte', '地図', 'cafe', 'chart']) expect([text, await typed(text)]).toEqual([text, ['map']]);
  for (const text of ['secret', 'hidden', 'amp']) expect([text, await typed(text)]).toEqual([text, []]);
  expect(await ranked(conn.queryParse('"even plank wood wood"'), { sortBy: 'price' })).toEqual(
    LIVE.filter((n) => n % 4 === 2),
  );
  expect(await ranked(conn.queryParse('oak'), { sortBy: 'price' })).toEqual([
    'map',
    ...LIVE.filter((n) => n % 25 === 0 && n !== 25),
  ]);
  expect(await ranked(conn.queryRange('price', 0, 101), { sortBy: '-price' })).toEqual([1, 'helmet', 'map']);

  const { facets } = await conn.search(conn.queryAll(), { facets: ['brand'] });
  expect(facets.brand.values).toMatchObject([{ value: expect.stringMatching(/^acme$/i), count: 2 }]);
  expect(await ranked(conn.queryAll(), { refine: { shelf: 'SPORT' } })).toEqual(['helmet', 'map']);
  expect(await ranked(conn.queryAll(), { refine: { 'variants.colour': 'red', 'variants.size': 'L' } })).toEqual([
    'map',
  ]);
  expect(await ranked(conn.queryNested('variants', conn.queryParse('matt visor')))).toEqual(['map']);
  expect(await ranked(conn.queryWithin('place', { lat: 59.9, lon: 10.75, radius: 5000 }))).toEqual(['helmet']);
  for (const n of [1, 333, 1099])
    expect(await ranked(conn.queryVector('photo', plank(n).photo, { k: 1 }))).toEqual([n]);
  expect(await ranked(conn.queryVector('meaning', 'Ledersattel', { k: 2 }))).toEqual(['helmet', 'map']);
  expect([await conn.getMetadata('key1'), await conn.getMetadata('key2')]).toEqual(['', '5831']);
  expect((await conn.check()).faults).toEqual([]);
}

test.each(['its model', 'its stored schema'])(
  'the committed index in format 2 is read under %s, and merged',
  async (how) => {
    const path = copy();
    expect(await checkIndex(path, { name: 'product' })).toMatchObject({ segments: 2, documents: LIVE.length + 2 });
    await using conn = (
      how === 'its model'
        ? await SearchConnection.open(path, PRODUCT, { embed })
        : await SearchConnection.open(path, { embed })
    ) as SearchConnection;
    await expectProducts(conn);
    await using indexer = await IndexerConnection.open(path, PRODUCT, { embed });
    await indexer.compact();
    await conn.reopen();
    await expectProducts(conn);
  },
);

// Were it otherwise, documents written today would not be found by the queries that find the stored ones.
test('the same entities are given the same terms, values and parts today', async () => {
  const path = temporaryFile();
  await using indexer = await IndexerConnection.open(path, PRODUCT, { embed });
  await writeProducts(indexer);
  await using stored = await Database.open(copy(), { name: 'product' });
  await using today = await Database.open(path, { name: 'product' });
  const contents = (document: Document) => [document.data, document.termList(), document.values, document.parts];
  for (const id of ['helmet', 'map', 50, 1099]) {
    expect(contents(await today.getDocument(id))).toEqual(contents(await stored.getDocument(id)));
  }
  const metadata = (db: Database) => db.metadataKeys().map((key) => [key, db.getMetadata(key)]);
  expect(metadata(today)).toEqual(metadata(stored));
});
