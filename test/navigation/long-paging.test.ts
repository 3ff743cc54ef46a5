import { expect, test } from 'vitest';
import { defineSchema, IndexerConnection, searchAll } from 'xapling';
import { Random } from '../support/random.js';
import { idsOf, Mirror, pageThrough } from './indexes.js';

const item = defineSchema({
  name: 'item',
  fields: { tenant: { INDEX_EXACT: true }, text: { INDEX_FREETEXT: true }, size: { type: 'number', SORTABLE: true } },
});

test('cursors reach every document of a column that is large and often sorted by', async () => {
  const random = new Random(1);
  await using indexer = await IndexerConnection.open(':memory:', item);
  const rows = random.array(2600, (id) => ({ id, size: id % 10 === 0 ? undefined : random.int(1, 400) }));
  await indexer.addAll(rows);
  await indexer.flush();
  await using conn = await indexer.searcher();
  for (const sign of [1, -1]) {
    const expected = rows.toSorted((a, b) => sign * (a.size ?? sign * 999) - sign * (b.size ?? sign * 999));
    const options = { sortBy: sign > 0 ? 'size' : '-size', limit: 30, select: [] };
    expect(idsOf(await pageThrough(conn, conn.queryAll(), options))).toEqual(idsOf(expected));
  }
});

test('a cursor keeps its place among ties when each whole page is deleted and merged away', async () => {
  await using mirror = await Mirror.open(item, new Random(2), 40, (id) => ({ id, tenant: 'a', size: 1 }));
  await using conn = await mirror.indexer.searcher();
  const before = idsOf(mirror.rows);
  const seen: unknown[] = [];
  let after: string | undefined;
  do {
    const page = await conn.search(conn.queryAll(), { sortBy: 'size', limit: 3, after });
    seen.push(...idsOf(page));
    after = page.next;
    await mirror.delete(seen.length > 3 ? (idsOf(page) as number[]) : []);
    await mirror.indexer.flush();
    await mirror.indexer.compact();
    await conn.reopen();
  } while (after !== undefined && seen.length < 100);
  expect(seen).toEqual(before);
});

test('searchAll reads typed text as one index would, and puts a rule’s pins first', async () => {
  await using first = await IndexerConnection.open(':memory:', item);
  await using second = await IndexerConnection.open(':memory:', item);
  await first.addAll(['rain coat', 'wool scarf', 'wool coat coat'].map((text, i) => ({ id: i + 1, text })));
  await second.addAll(['toy boat', 'rain barrel', 'wool hat'].map((text, i) => ({ id: i + 11, text })));
  await second.setRule('wool', { pin: [12], hide: [13] });
  await Promise.all([first.flush(), second.flush()]);
  await using a = await first.searcher();
  await using b = await second.searcher();
  const found = async (text: string) => {
    const { hits, relaxed } = await searchAll([a, b].map((conn) => [conn, conn.queryText(text)] as const));
    return [...idsOf(hits), relaxed];
  };
  expect(await found('coat')).toEqual([3, 1, false]);
  expect(await found('rain coat')).toEqual([1, false]);
  expect(await found('rain barel')).toEqual([12, false]);
  expect(await found('scarf xylophone')).toEqual([2, true]);
  expect(await found('wool')).toEqual([12, 2, 3, false]);
});
