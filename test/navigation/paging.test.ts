import { describe, expect, test } from 'vitest';
import { CursorError, defineSchema, IndexerConnection, searchAll, type Hit } from 'xapling';
import { internalsOf } from 'xapling/internal';
import { Random } from '../support/random.js';
import { idsOf, Mirror, pageThrough } from './indexes.js';

const note = defineSchema({
  name: 'note',
  fields: {
    tenant: { INDEX_EXACT: true },
    text: { INDEX_FREETEXT: true },
    shelf: { FACET: true, COLLAPSE: true },
    size: { type: 'number', SORTABLE: true },
    name: { SORTABLE: { locale: 'sv' } },
  },
});
type Note = { id: number; tenant: string; text: string; shelf: string; size?: number | undefined; name: string };

const WORDS = ['oak', 'pine', 'elm', 'ash', 'yew'];
const SORTS = ['size', '-size', ['name', '-size'], ['relevance', 'size'], undefined];

function noteMaker(random: Random) {
  return (id: number): Note => ({
    id,
    tenant: random.pick(['a', 'b']),
    text: random.array(random.int(1, 6), () => random.zipf(WORDS)).join(' '),
    shelf: `s${random.int(1, 25)}`,
    size: random.chance(0.85) ? random.int(1, 4) : undefined,
    name: random.pick(['Åsa', 'Zed', 'adam', 'e\u0301', '\u00e9']),
  });
}

const open = (random: Random, size = 120) => Mirror.open(note, random, size, noteMaker(random));

test.each([1, 2])('pins, hides and cursors equal one long page that is rearranged by hand (seed %i)', async (seed) => {
  const random = new Random(seed);
  await using mirror = await open(random);
  await mirror.inEveryState(async (conn, rows) => {
    for (let round = 0; round < 12; round++) {
      const sortBy = random.pick(SORTS);
      const isFiltered = random.chance(0.5);
      const text = conn.queryParse(random.pick(['oak', 'elm OR yew', 'pine ash']));
      const query = isFiltered ? conn.queryFilter(text, conn.queryRange('size', 2, null)) : text;
      const shelves = random.pick([undefined, random.array(12, () => `s${random.int(1, 25)}`)]);
      const [pin, hide] = [random.int(0, 9), random.int(0, 20)].map((count) =>
        random.array(count, () => random.int(1, 130)),
      );
      const collapse = random.chance(0.3) ? 'shelf' : undefined;

      const byId = new Map(rows.map((row) => [row.id, row]));
      const ranked = idsOf(await conn.search(query, { sortBy, limit: 1000, select: [] })) as number[];
      const admitted = pin.filter((id) => byId.has(id) && (!isFiltered || byId.get(id)!.size! >= 2));
      const unrefined = [...new Set([...admitted, ...ranked])]
        .filter((id) => !hide.includes(id))
        .map((id) => byId.get(id)!);
      const expected = unrefined
        .filter(({ shelf }) => shelves?.includes(shelf) ?? true)
        .filter((row, i, all) => !collapse || all.findIndex(({ shelf }) => shelf === row.shelf) === i);

      const options = { sortBy, pin, hide, collapse, refine: { shelf: shelves }, select: [] };
      const hits = await pageThrough(conn, query, { ...options, limit: random.int(2, 9) });
      expect(hits.map(({ id, rank, pinned }) => [id, rank, pinned])).toEqual(
        expected.map(({ id }, i) => [id, i, pin.includes(id)]),
      );
      const page = await conn.search(query, { ...options, offset: 3, limit: 4, facets: ['shelf'] });
      expect([idsOf(page), page.matchesEstimated, page.moreMatches]).toEqual([
        idsOf(expected.slice(3, 7)),
        expected.length,
        expected.length > 7,
      ]);
      expect(page.facets.shelf.values.reduce((sum, { count }) => sum + count, 0)).toBe(unrefined.length);
    }
  });
});

test.each([1, 2, 4, 6])(
  'no unchanged document is skipped or repeated when commits come between pages (seed %i)',
  async (seed) => {
    const random = new Random(seed);
    await using mirror = await open(random);
    await using conn = await mirror.indexer.searcher();
    const sortBy = SORTS[seed % 3];
    const query = () =>
      seed === 4 ? conn.queryAll() : seed === 6 ? conn.queryText('oak') : conn.queryParse('oak OR elm OR yew');
    const before = idsOf(await conn.search(query(), { sortBy, limit: 1000 }));
    const [seen, changed] = [[] as unknown[], new Set<unknown>()];
    let after: string | undefined;
    do {
      const page = await conn.search(query(), { sortBy, limit: 9, after });
      seen.push(...idsOf(page));
      after = page.next;
      // The documents that a cursor names are the worst to lose.
      const last = idsOf(page.hits.slice(-random.int(1, 3))) as number[];
      await mirror.delete(last);
      for (const id of [...last, ...(await mirror.commit(3, 2))]) changed.add(id);
      if (random.chance(0.5)) await mirror.indexer.compact();
      await conn.reopen();
    } while (after !== undefined);
    expect(seen.filter((id) => !changed.has(id))).toEqual(before.filter((id) => !changed.has(id)));
  },
);

test('iterMatches follows sortBy through more than one page', async () => {
  await using mirror = await open(new Random(2), 700);
  await using conn = await mirror.indexer.searcher();
  const hits: Hit[] = [];
  for await (const hit of conn.iterMatches(conn.queryParse('oak'), { sortBy: '-size' })) hits.push(hit);
  const { hits: page } = await conn.search(conn.queryParse('oak'), { sortBy: '-size', limit: 1000 });
  expect(hits.length).toBeGreaterThan(300);
  expect(hits.map(({ rank, entity }) => [rank, entity])).toEqual(page.map(({ rank, entity }) => [rank, entity]));
});

test('a damaged or foreign cursor is a CursorError', async () => {
  await using mirror = await open(new Random(2), 40);
  await using twin = await open(new Random(2), 40);
  await using conn = await mirror.indexer.searcher();
  await using other = await twin.indexer.searcher();
  const after = (await conn.search(conn.queryAll(), { sortBy: 'size' })).next!;
  const searches = [
    ...['', 'x', after.slice(0, -3), `${after.slice(0, 30)}_${after.slice(31)}`, 7 as never].map(
      (bad) => () => conn.search(conn.queryAll(), { sortBy: 'size', after: bad }),
    ),
    () => conn.search(conn.queryAll(), { sortBy: '-size', after }),
    () => conn.search(conn.queryParse('oak'), { sortBy: 'size', after }),
    () => other.search(other.queryAll(), { sortBy: 'size', after }),
  ];
  for (const search of searches) await expect(search()).rejects.toThrow(CursorError);
  await expect(conn.search(conn.queryAll(), { sortBy: 'size', after, offset: 5 })).rejects.toThrow(/only one/);
});

test('a stored rule holds for its text once it is committed, and survives a rebuild', async () => {
  await using indexer = await IndexerConnection.open(':memory:', note);
  await indexer.addAll(['oak', 'oak oak', 'elm'].map((text, i) => ({ id: i + 1, text, size: i })));
  await indexer.flush();
  await using conn = await indexer.searcher();
  const found = async (...search: Parameters<typeof conn.search>) => (
    await conn.reopen(),
    idsOf(await conn.search(...search))
  );
  await indexer.setRule('Oak', { pin: [3], hide: [2] });
  expect(await found(conn.queryParse('oak'))).toEqual([2, 1]);
  await indexer.flush();
  expect(await found(conn.queryParse(' OAK '))).toEqual([3, 1]);
  expect(await found(conn.queryFilter(conn.queryText('oak'), conn.queryRange('size', 0, 1)))).toEqual([1]);
  expect(await found(conn.queryParse('oak'), { rules: false })).toEqual([2, 1]);
  expect(await found(conn.queryFilter(conn.queryAll(), conn.queryParse('oak')))).toEqual([1, 2]);
  await indexer.rebuild(note);
  expect(await found(conn.queryField('text', 'oak'), { rules: 'oak', pin: [1] })).toEqual([1, 3]);
  for await (const rule of conn.iterRules('o')) expect(rule).toEqual({ text: 'Oak', pin: [3], hide: [2] });
  await expect(indexer.setRule('oak', { pins: [1] } as never)).rejects.toThrow(/pin and hide/);
});

describe('searchAll', () => {
  test.each([1, 2])('ranks two indexes as the one that holds both (seed %i)', async (seed) => {
    const random = new Random(seed);
    const make = noteMaker(random);
    await using first = await open(random, 60);
    await using second = await Mirror.open(note, random, 25, (id) => ({ ...make(id), text: `yew ${make(id).text}` }));
    await using whole = await IndexerConnection.open(':memory:', note);
    const rows = [...first.rows, ...second.rows.map((row) => ({ ...row, id: row.id + 1000 }))];
    await whole.addAll(rows);
    await whole.flush();
    await using a = await first.indexer.searcher();
    await using b = await second.indexer.searcher();
    await using both = await whole.searcher();
    for (const [i, sortBy] of SORTS.entries()) {
      const query = a.queryParse(['yew OR oak', 'el* OR "yew ash"'][i % 2]);
      const options = { sortBy: sortBy as never, offset: i, limit: 30, checkAtLeast: Infinity };
      const [merged, expected] = [
        await searchAll(
          [
            [a, query],
            [b, query],
          ],
          options,
        ),
        await both.search(query, options),
      ];
      expect(merged.hits.map(({ id, search, rank }) => [(id as number) + 1000 * search, rank])).toEqual(
        expected.hits.map(({ id, rank }) => [id, rank]),
      );
      merged.hits.forEach(({ weight }, at) => expect(weight).toBeCloseTo(expected.hits[at].weight, 9));
      expect([merged.matchesEstimated, merged.moreMatches]).toEqual([expected.matchesEstimated, expected.moreMatches]);
    }
  });

  test.each([1, 2])('ranks two tenants’ views as the index that holds both, merged or not (seed %i)', async (seed) => {
    await using mirror = await open(new Random(seed));
    await mirror.inEveryState(async (conn) => {
      const [a, b] = await Promise.all(
        ['a', 'b'].map((name) => internalsOf(conn).within(conn.queryField('tenant', name))),
      );
      for (const query of [conn.queryParse('yew OR pine'), conn.queryText('oak elm'), conn.queryText('pine ahs')]) {
        const merged = await searchAll(
          [
            [a, query],
            [b, query],
          ],
          { limit: 200 },
        );
        const { hits } = await conn.search(query, { limit: 200 });
        const weights = (all: Hit[]) => new Map(all.map(({ id, weight }) => [id, weight]));
        expect(hits.length).toBeGreaterThan(0);
        expect(weights(merged.hits)).toEqual(
          new Map([...weights(hits)].map(([id, weight]) => [id, expect.closeTo(weight, 6)])),
        );
      }
    });
  });

  test('weighs a word alike in different models, and names each hit’s index', async () => {
    const person = defineSchema({ name: 'person', fields: { called: { INDEX_FREETEXT: true } } });
    await using notes = await IndexerConnection.open(':memory:', note);
    await using people = await IndexerConnection.open(':memory:', person);
    await notes.addAll(['ash', 'ash', 'ash', 'elm'].map((text, id) => ({ id, text })));
    await people.addAll(['Ash', 'Bo', 'Cy', 'Di'].map((called, id) => ({ id, called })));
    await Promise.all([notes.flush(), people.flush()]);
    await using a = await notes.searcher();
    await using b = await people.searcher();
    for (const build of ['queryParse', 'queryText'] as const) {
      const { hits } = await searchAll([
        [a, a[build]('ash')],
        [b, b[build]('ash')],
      ]);
      expect(hits.map(({ index }) => index)).toEqual(['note', 'note', 'note', 'person']);
      expect(hits[3].weight).toBeCloseTo(hits[0].weight, 9);
      expect(JSON.parse(JSON.stringify(hits[3]))).toMatchObject({
        index: 'person',
        rank: 3,
        entity: { called: 'Ash' },
      });
    }
    await expect(searchAll([a] as never)).rejects.toThrow(/pairs of a connection and a query/);
  });
});

test('a pin does not stop typed text from being read loosely, and diversity refuses a cursor', async () => {
  await using indexer = await IndexerConnection.open(':memory:', note);
  await indexer.addAll(['wool scarf', 'gift card', 'silk scarf'].map((text, i) => ({ id: i + 1, text })));
  await indexer.flush();
  await using conn = await indexer.searcher();
  expect(idsOf(await conn.search(conn.queryText('wool scraf'), { pin: [2] }))).toEqual([2, 1]);
  expect(idsOf(await conn.search(conn.queryText('xylophone'), { pin: [2, 99] }))).toEqual([2]);
  const options = { diversity: 0.5, limit: 1 };
  const { next } = await conn.search(conn.queryParse('scarf'), options);
  await expect(conn.search(conn.queryParse('scarf'), { ...options, after: next })).rejects.toThrow(/at an offset/);
});

test.each([1, 2])('queryNear on a number, and hasDocument, equal brute force (seed %i)', async (seed) => {
  const random = new Random(seed);
  await using mirror = await open(random);
  await mirror.inEveryState(async (conn, rows) => {
    const [origin, scale] = [5 * random.next(), 0.5 + random.next()];
    const { hits } = await conn.search(conn.queryNear('size', origin, { scale }), { limit: 40 });
    const expected = rows
      .flatMap(({ id, size }) => (size === undefined ? [] : { id, weight: scale / (scale + Math.abs(size - origin)) }))
      .sort((a, b) => b.weight - a.weight);
    expect(hits.map(({ id, weight }) => ({ id, weight }))).toEqual(expected.slice(0, 40));
    const ids = random.array(130, (id) => id);
    expect(await Promise.all(ids.map((id) => conn.hasDocument(id)))).toEqual(ids.map((id) => idsOf(rows).includes(id)));
  });
});
