import { expect, test } from 'vitest';
import { defineSchema, IndexerConnection } from 'xapling';
import { Random } from '../support/random.js';
import { Mirror } from './indexes.js';

const offer = defineSchema({
  name: 'offer',
  fields: {
    tenant: { INDEX_EXACT: true },
    product: { COLLAPSE: true },
    brand: { FACET: { fold: true } },
    tags: { type: 'string[]', FACET: true },
    price: { type: 'number', FACET: true },
  },
});
type Offer = {
  id: number;
  tenant: string;
  product?: string | undefined;
  brand?: string | undefined;
  tags: string[];
  price?: number | undefined;
};

const BRANDS = [['Acme', 'ACME', 'acme'], ['Caf\u00e9', 'Cafe\u0301', 'CAF\u00c9'], ['Cafe'], ['Straße', 'STRASSE']];
const FACETS = ['brand', 'tags', 'price'] as const;
type Name = (typeof FACETS)[number];
const keysOf = (row: Offer, name: Name): unknown[] =>
  name === 'brand' ? BRANDS.filter((forms) => forms.includes(row.brand!)) : [row[name] ?? []].flat();

test.each([1, 2])('fold, missing, zero, distinct, totals and groups equal brute force (seed %i)', async (seed) => {
  const random = new Random(seed);
  const maybe = <T>(value: T) => (random.chance(0.8) ? value : undefined);
  await using mirror = await Mirror.open<Offer>(offer, random, 120, (id) => ({
    id,
    tenant: random.pick(['a', 'b']),
    product: maybe(`p${random.int(1, 30)}`),
    brand: maybe(random.pick(random.pick(BRANDS))),
    tags: [...new Set(random.array(random.int(0, 2), () => random.zipf([...'abcdefghijklmnopqrstuvwxyz'])))],
    price: maybe(random.int(1, 9)),
  }));
  await mirror.relabel(() => ({ brand: maybe('ACME') }));
  await mirror.inEveryState(async (conn, rows) => {
    const written = (form: string) => rows.filter(({ brand }) => brand === form).length;
    const shown = (key: unknown) =>
      Array.isArray(key) ? key.toSorted().sort((a, b) => written(b) - written(a))[0] : key;
    for (let round = 0; round < 20; round++) {
      const countGroups = random.chance(0.5);
      const size = (some: Offer[]) => new Set(some.map(({ id, product }) => (countGroups ? (product ?? id) : id))).size;
      const choices = { brand: random.pick(BRANDS), tags: 'a', price: 3 };
      const refined = random
        .sample(FACETS, random.int(0, 2))
        .map((name) => [name, random.chance(0.7), random.chance(0.4)] as const);
      const passing = (ignored?: Name) =>
        rows.filter((row) =>
          refined.every(
            ([name, byValue, orMissing]) =>
              name === ignored ||
              (byValue && keysOf(row, name).includes(choices[name])) ||
              ((orMissing || !byValue) && keysOf(row, name).length === 0),
          ),
        );
      const refine = Object.fromEntries(
        refined.map(([name, byValue, orMissing]) => [
          name,
          [
            ...(byValue ? [random.pick([choices[name]].flat())] : []),
            ...(orMissing || !byValue ? [{ missing: true as const }] : []),
          ],
        ]),
      );
      const request = { missing: true, zero: true };
      const results = await conn.search(conn.queryAll(), {
        refine,
        facets: { brand: request, tags: request, price: { ...request, ranges: [5] } },
        ...(countGroups && { collapse: 'product', countGroups }),
      });
      expect(results.matchesEstimated).toBe(size(passing()));
      for (const name of FACETS) {
        const { values, missing, distinct } = results.facets[name];
        const counts = [...new Set(rows.flatMap((row) => keysOf(row, name)))].map(
          (key) => [shown(key), size(passing(name).filter((row) => keysOf(row, name).includes(key)))] as const,
        );
        expect(new Map(values.map(({ value, count }) => [value, count]))).toEqual(new Map(counts));
        expect(missing).toBe(size(passing(name).filter((row) => keysOf(row, name).length === 0)));
        expect(distinct).toBe(counts.filter(([, count]) => count > 0).length);
      }
      const prices = passing('price').filter(({ price }) => price !== undefined);
      const { stats, ranges } = results.facets.price;
      expect(ranges![0].count).toBe(size(prices.filter(({ price }) => price! < 5)));
      const sum = prices.reduce((total, { price }) => total + price!, 0);
      if (!countGroups)
        expect([stats!.count, stats!.sum, stats!.mean]).toEqual([
          prices.length,
          sum,
          prices.length ? sum / prices.length : undefined,
        ]);
    }
    expect(await conn.count(conn.queryMissing('brand'))).toBe(rows.filter(({ brand }) => !brand).length);
  });
});

test('values are listed in a locale’s order, and a folded hierarchy is spelled one way', async () => {
  const fields = {
    make: { FACET: true, SORTABLE: { locale: 'en' } },
    town: { FACET: { locale: 'en' } },
    shelf: { FACET: { separator: '/', fold: true } },
    price: { type: 'number', FACET: true },
  } as const;
  await using indexer = await IndexerConnection.open(':memory:', defineSchema({ name: 'a', fields }));
  await indexer.add({ id: 1, make: 'Zinc', town: 'Åre', shelf: 'Books/Myth', price: 1 });
  await indexer.add({ id: 2, make: 'adobe', town: 'Visby', shelf: 'Books/MYTH', price: 2 });
  await indexer.add({ id: 3, make: 'Émail', town: 'alby', shelf: 'books/Sea', price: 6 });
  await indexer.flush();
  await using conn = await indexer.searcher();
  const { facets } = await conn.search(conn.queryAll(), {
    facets: { make: { sort: 'value' }, shelf: true, price: true },
  });
  expect(facets.make.values.map(({ value }) => value)).toEqual(['adobe', 'Émail', 'Zinc']);
  const asked = await conn.search(conn.queryAll(), { facets: { town: { sort: 'value', locale: 'sv' } } });
  expect(asked.facets.town.values.map(({ value }) => value)).toEqual(['alby', 'Visby', 'Åre']);
  await expect(conn.search(conn.queryAll(), { facets: { make: { locale: '?' } } })).rejects.toThrow(/as locale/);
  expect(facets.shelf.tree).toMatchObject([
    { value: 'Books', count: 3, children: [{ label: 'MYTH', count: 2 }, { value: 'Books/Sea' }] },
  ]);
  expect(facets.price).toMatchObject({
    distinct: 3,
    stats: { min: 1, max: 6, sum: 9, mean: 3, count: 3 },
  });
  expect(await conn.count(conn.queryParse('shelf:BOOKS/myth'))).toBe(2);
  await expect(conn.search(conn.queryAll(), { countGroups: true })).rejects.toThrow(/that collapse makes/);
});
