import { describe, expect, expectTypeOf, onTestFinished, test } from 'vitest';
import { defineSchema, Facet, Id, IndexerConnection, IndexExact, IndexFreetext, Searchable, Sortable } from 'xapling';

@Searchable('product')
class Product {
  @Id() id!: number;
  @IndexFreetext({ type: 'string' }) name?: string;
  @Facet({ type: 'string' }) colour?: string;
  @Facet({ type: 'string', neverFor: ['gift'] }) @IndexExact() maker?: string;
  @Facet({ type: 'string', subfacetOf: 'maker' }) series?: string;
  @Facet({ type: 'string[]' }) tags?: string[];
  @Facet({ type: 'string', separator: ' > ' }) shelf?: string;
  @Facet({ type: 'boolean', preferFor: ['gift'] }) wrapped?: boolean;
  @Facet({ type: 'number' }) @Sortable() price?: number;
  @Facet({ type: 'number', ranges: [10, 50] }) weight?: number;
  @Facet({ type: 'date', interval: 'month' }) added?: Date;
  @Facet({ type: 'date', interval: 'day', timeZone: 'Asia/Tokyo' }) shipped?: Date;
}

async function shop(products: Omit<Product, 'id'>[]) {
  const indexer = await IndexerConnection.open(':memory:', Product);
  await indexer.addAll(products.map((product, id) => ({ id, ...product })));
  await indexer.flush();
  const conn = await indexer.searcher();
  onTestFinished(async () => void (await Promise.all([conn.close(), indexer.close()])));
  return { conn, all: conn.queryAll() };
}

const times = <T>(length: number, make: (i: number) => T) => Array.from({ length }, (_, i) => make(i));
const brief = (values: readonly { value: unknown; count: number; selected?: boolean }[]) =>
  values.map(({ value, count, selected }) => `${selected ? '*' : ''}${String(value)} ${count}`);

describe('values', () => {
  test('refining to red leaves blue counted', async () => {
    const { conn, all } = await shop([{ colour: 'red' }, { colour: 'red' }, { colour: 'blue' }]);
    const results = await conn.search(all, { facets: ['colour'], refine: { colour: 'red' } });
    expect(results.hits).toHaveLength(2);
    expect(results.facets.colour).toEqual({
      values: [
        { value: 'red', count: 2, selected: true },
        { value: 'blue', count: 1, selected: false },
      ],
    });
  });

  test('a selected value is listed though it is the 11th, or absent', async () => {
    const { conn, all } = await shop(times(11, (i) => times(11 - i, () => ({ colour: `c${i}` }))).flat());
    const options = { facets: ['colour'], maxFacetValues: 10, refine: { colour: ['c10', 'none'] } } as const;
    const { values } = (await conn.search(all, options)).facets.colour;
    expect(brief(values.slice(9))).toEqual(['c9 2', '*c10 1', '*none 0']);
  });

  test('each count is the total after refining to that value', async () => {
    const colours = ['Red', 'RED', 'RED', 'a/b', 'a', '', '__proto__', 'constructor', 'x'.repeat(5000)];
    const { conn, all } = await shop(colours.map((colour) => ({ colour })));
    const { values } = (await conn.search(all, { facets: 'colour' })).facets.colour;
    expect(values).toHaveLength(8);
    for (const { value, count } of values) {
      expect(count).toBe(colours.filter((colour) => colour === value).length);
      expect((await conn.search(all, { refine: { colour: value } })).hits).toHaveLength(count);
      expect(await conn.count(conn.queryFacet('colour', value))).toBe(count);
    }
  });

  test('a repeat in an array counts once', async () => {
    const { conn, all } = await shop([{ tags: ['a', 'a', 'b'] }, { tags: ['a'] }]);
    expect(brief((await conn.search(all, { facets: ['tags'] })).facets.tags.values)).toEqual(['a 2', 'b 1']);
  });

  test('values keep their types, falsy or not', async () => {
    const { conn, all } = await shop([{ wrapped: false, price: 0, added: new Date(0) }, { wrapped: true }]);
    const { facets } = await conn.search(all, { facets: true, refine: { wrapped: false, price: -0 } });
    expect(facets.wrapped.values).toEqual([{ value: false, count: 1, selected: true }]);
    expect(facets.price.values).toEqual([{ value: 0, count: 1, selected: true }]);
    expect(facets.added.values).toEqual([{ value: new Date(0), count: 1, selected: false }]);
  });

  test('refining and queryFacet leave weights alone', async () => {
    const { conn } = await shop([{ name: 'oak', colour: 'red' }, { name: 'oak table' }, { name: 'rug' }]);
    const oak = conn.queryParse('oak');
    const [{ weight }] = (await conn.search(oak)).hits;
    const both = conn.queryComposite('and', [oak, conn.queryFacet('colour', 'red')]);
    expect((await conn.search(oak, { refine: { colour: 'red' } })).hits[0].weight).toBe(weight);
    expect((await conn.search(both)).hits[0].weight).toBe(weight);
  });

  test('tags are counted under their own refinement', async () => {
    const { conn, all } = await shop([{ tags: ['a', 'b'] }, { tags: ['a'] }, { tags: ['c'] }]);
    const results = await conn.search(all, { tags: 'tags', refine: { tags: 'a' } });
    expect(brief(results.topTags('tags'))).toEqual(['a 2', 'b 1']);
    expect(results.topTags('tags', 1)).toEqual([{ value: 'a', count: 2 }]);
    expect(() => results.topTags('colour')).toThrow(/tags: 'colour'/);
  });

  test('values are searched within the query and the other refinements', async () => {
    const { conn } = await shop([
      { name: 'oak', maker: 'Émile Zola', colour: 'red' },
      { name: 'oak', maker: 'Ann Emery', colour: 'red' },
      { name: 'oak', maker: 'Ann Emery', colour: 'red' },
      { name: 'oak', maker: 'Clem', colour: 'red' },
      { name: 'oak', maker: 'Emma', colour: 'blue' },
      { name: 'rug', maker: 'Emil', colour: 'red' },
    ]);
    const oak = conn.queryParse('oak');
    const refine = { colour: 'red', maker: ['Émile Zola', 'Clem'] };
    const found = await conn.searchFacet(oak, 'maker', 'EM', { refine });
    expect(brief(found)).toEqual(['Ann Emery 2', '*Émile Zola 1']);
    expect((await conn.search(oak, { facets: { maker: { search: 'em' } }, refine })).facets.maker.values).toEqual(
      found,
    );
  });
});

describe('hierarchies', () => {
  const products = ['Home > Tables > Oak', 'Home > Tables', 'Home > Rugs', 'Homeware'].map((shelf) => ({ shelf }));

  test('a path counts and matches at every level', async () => {
    const { conn, all } = await shop(products);
    const results = await conn.search(all, { facets: ['shelf'], refine: { shelf: 'Home > Tables' } });
    const { values, tree = [] } = results.facets.shelf;
    expect(results.hits.map(({ entity }) => entity.shelf)).toEqual(['Home > Tables > Oak', 'Home > Tables']);
    expect(brief(values).slice(0, 2)).toEqual(['Home 3', '*Home > Tables 2']);
    expect(brief(tree)).toEqual(['Home 3', 'Homeware 1']);
    expect(tree[0].children[0]).toMatchObject({ label: 'Tables', selected: true, children: [{ label: 'Oak' }] });
    expect(await conn.count(conn.queryParse('shelf:Home'))).toBe(3);
  });

  test('one level, or the children of one path, can be listed', async () => {
    const { conn, all } = await shop(products);
    const list = async (shelf: object) => brief((await conn.search(all, { facets: { shelf } })).facets.shelf.values);
    expect(await list({ level: 0 })).toEqual(['Home 3', 'Homeware 1']);
    expect(await list({ parent: 'Home', sort: 'value' })).toEqual(['Home > Rugs 1', 'Home > Tables 2']);
  });
});

describe('ranges', () => {
  test('prices from 0 to 999 fall into ranges that do not overlap and sum to the total', async () => {
    const { conn, all } = await shop(times(1000, (price) => ({ price })));
    const { price } = (await conn.search(all, { facets: ['price'], refine: { price: { min: 5, max: 20 } } })).facets;
    expect(price.stats).toEqual({ min: 0, max: 999 });
    expect(price.ranges).toEqual(times(10, (i) => ({ min: 100 * i, max: 100 * i + 99, count: 100, selected: false })));
    expect(price.selectedRanges).toEqual([{ min: 5, max: 20, count: 16, selected: true }]);
    expect(await conn.count(conn.queryFacet('price', price.ranges[3]))).toBe(100);
  });

  test("the model's ranges are used unless the search gives others", async () => {
    const { conn, all } = await shop([5, 10, 10, 49.5].map((weight) => ({ weight })));
    const ranges = async (weight: object) => (await conn.search(all, { facets: { weight } })).facets.weight.ranges;
    expect(await ranges({})).toEqual([
      { below: 10, count: 1, selected: false },
      { min: 10, below: 50, count: 3, selected: false },
      { min: 50, count: 0, selected: false },
    ]);
    expect(await ranges({ ranges: [{ max: 10 }, { above: 5 }] })).toMatchObject([{ count: 3 }, { count: 3 }]);
    expect(await ranges({ maxRanges: 1 })).toMatchObject([{ min: 5, max: 49.9, count: 4 }]);
  });

  test("queryFacet takes Xappy's pair and text, with both ends inside", async () => {
    const { conn } = await shop([4, 5, 20, 21].map((price) => ({ price, added: new Date(Date.UTC(2024, 0, price)) })));
    const counts = [[5, 20], '5,20', '5, ', [null, 5], [20, 5], 5] as const;
    expect(await Promise.all(counts.map((v) => conn.count(conn.queryFacet('price', v))))).toEqual([2, 2, 3, 2, 0, 1]);
    expect(await conn.count(conn.queryFacet('added', '2024-01-05T00:00:00,2024-01-20'))).toBe(2);
  });

  test("periods are whole, in UTC or the field's zone", async () => {
    const dates = ['2024-03-31T18:00Z', '2024-04-01T00:30+02:00', '2024-04-01T00:00Z'].map((text) => new Date(text));
    const { conn, all } = await shop(dates.map((date) => ({ added: date, shipped: date })));
    const { facets } = await conn.search(all, { facets: true, refine: { added: '2024-03' } });
    expect(facets.added.stats).toEqual({ min: dates[0], max: dates[2] });
    expect(facets.added.ranges).toMatchObject([
      { label: '2024-03', count: 2, selected: true, min: new Date('2024-03-01') },
      { label: '2024-04', count: 1, selected: false, max: new Date('2024-04-30T23:59:59.999Z') },
    ]);
    expect(facets.shipped.ranges).toMatchObject([
      { label: '2024-04-01', count: 2, min: new Date('2024-03-31T15:00Z') },
    ]);
    expect(await conn.count(conn.queryFacet('added', { max: '2024-03-31' }))).toBe(2);
    expect(await conn.count(conn.queryFacet('added', { above: '2024-03-31' }))).toBe(1);
  });

  test('no matches give no ranges', async () => {
    const { conn } = await shop([{ price: 1 }]);
    const { facets } = await conn.search(conn.queryNone(), { facets: ['price', 'added'] });
    const empty = { values: [], ranges: [], selectedRanges: [], stats: { min: undefined, max: undefined } };
    expect(facets).toEqual({ price: empty, added: empty });
  });
});

describe('suggestions', () => {
  const products = times(60, (i) => ({
    maker: `m${i % 4}`,
    series: `s${i % 3}`,
    colour: i % 2 ? 'red' : 'blue',
    wrapped: i < 3,
    tags: ['stock'],
    shelf: `unique ${i}`,
  }));
  const names = (facets: readonly { field: string }[]) => facets.map(({ field }) => field);

  test('the facets that split the results best come first', async () => {
    const { conn, all } = await shop(products);
    const results = await conn.search(all, { facets: true });
    expect(names(results.suggestedFacets())).toEqual(['maker', 'series', 'colour', 'wrapped', 'shelf']);
    expect(results.suggestedFacets({ maxFacets: 1 })).toEqual([{ field: 'maker', score: 2, ...results.facets.maker }]);
    expect(names(results.suggestedFacets({ maxFacets: 2, required: 'tags' }))).toEqual(['maker', 'tags']);
  });

  test('numbers that are merely spread out come after an even choice of values, and a few even numbers do not', async () => {
    const { conn, all } = await shop(times(60, (i) => ({ maker: `m${i % 3}`, price: i * 7, weight: i })));
    expect(names((await conn.search(all, { facets: ['price', 'maker'] })).suggestedFacets())).toEqual([
      'maker',
      'price',
    ]);
    const given = await conn.search(all, { facets: { price: { ranges: [105, 210, 315] } } });
    expect(given.suggestedFacets()[0].score).toBe(2);
    const graded = await shop(times(60, (i) => ({ price: i % 4 })));
    expect((await graded.conn.search(all, { facets: ['price'] })).suggestedFacets()[0].score).toBe(2);
  });

  test('a facet that a refinement has settled is not suggested', async () => {
    const { conn, all } = await shop(products);
    const results = await conn.search(all, { facets: ['maker', 'colour', 'series'], refine: { maker: 'm1' } });
    expect(names(results.suggestedFacets())).toEqual(['series']);
  });

  test('a query type prefers and bars facets', async () => {
    const { conn, all } = await shop(products);
    const results = await conn.search(all, { facets: true, queryType: 'gift' });
    expect(names(results.suggestedFacets())).toEqual(['wrapped', 'series', 'colour', 'shelf']);
  });

  test('allow and deny choose what is counted', async () => {
    const { conn, all } = await shop(products);
    expect(Object.keys((await conn.search(all, { allowFacets: ['colour', 'name'] })).facets)).toEqual(['colour']);
    const results = await conn.search(all, { facets: true, denyFacets: 'maker' });
    expect(names(results.suggestedFacets({ maxFacets: 1 }))).toEqual(['series']);
  });

  test('a sub-facet waits for a value of its parent, even if it is allowed', async () => {
    const { conn, all } = await shop(products);
    const options = { useSubfacets: true, allowFacets: 'series' } as const;
    const hasSeries = async (query = all, refine = {}) =>
      'series' in (await conn.search(query, { ...options, refine })).facets;
    const maker = conn.queryFacet('maker', 'm1');
    expect(await hasSeries()).toBe(false);
    expect(await hasSeries(conn.queryFilter(all, maker, { exclude: true }))).toBe(false);
    expect(await hasSeries(conn.queryFilter(all, maker))).toBe(true);
    expect(await hasSeries(conn.queryParse('maker:m1'))).toBe(true);
    expect(await hasSeries(all, { maker: 'm1' })).toBe(true);
    expect(await hasSeries(all, { series: 's1' })).toBe(true);
  });

  test('suggestions need counted facets', async () => {
    const { conn, all } = await shop(products);
    const results = await conn.search(all);
    expect(() => results.suggestedFacets()).toThrow(/facets: true/);
  });
});

describe('mistakes', () => {
  test.each([
    [{ facets: ['prise'] }, 'UNKNOWN_FIELD', /"prise"/],
    [{ refine: JSON.parse('{"__proto__": "x"}') }, 'UNKNOWN_FIELD', /"__proto__"/],
    [{ facets: ['name'] }, 'FIELD_USAGE', /"name" is not a facet.*@Facet/],
    [{ refine: { colour: 3 } }, 'INVALID_ARGUMENT', /"colour" holds strings, not the number 3/],
    [{ refine: { colour: { min: 'a' } } }, 'INVALID_ARGUMENT', /"colour" holds strings/],
    [{ refine: { price: { from: 3 } } }, 'INVALID_ARGUMENT', /no "from"/],
    [{ refine: { price: { min: NaN } } }, 'INVALID_ARGUMENT', /"price"/],
    [{ refine: { added: 'soon' } }, 'INVALID_ARGUMENT', /"added" holds dates/],
    [{ refine: new Map([['colour', 'red']]) }, 'INVALID_ARGUMENT', /refine is an object/],
    [{ facets: true, maxFacetValues: -1 }, 'INVALID_ARGUMENT', /maxFacetValues/],
    [{ facets: { price: { ranges: [5, 1] } } }, 'INVALID_ARGUMENT', /must ascend/],
    [{ facets: { price: { interval: 'day' } } }, 'INVALID_ARGUMENT', /only dates/],
    [{ facets: { colour: { level: 1 } } }, 'INVALID_ARGUMENT', /separator/],
    [{ facets: { colour: { limt: 1 } } }, 'INVALID_ARGUMENT', /no option "limt"/],
  ])('%j is refused', async (options, code, message) => {
    const { conn, all } = await shop([]);
    await expect(conn.search(all, options as never)).rejects.toMatchObject({
      code,
      message: expect.stringMatching(message),
    });
  });

  test.each([
    [{ type: 'number', FACET: { separator: '/' } }, /separator/],
    [{ FACET: { separator: '' } }, /separator/],
    [{ FACET: { ranges: [1] } }, /no ranges/],
    [{ FACET: { subfacetOf: 'nothing' } }, /"nothing"/],
    [{ FACET: { preferFor: ['a'], neverFor: ['a'] } }, /both/],
    [{ type: 'date', FACET: { interval: 'fortnight' } }, /fortnight/],
  ])('the field %j is refused', (field, message) => {
    expect(() => defineSchema({ name: 'bad', id: 'id', fields: { field: field as never } })).toThrow(message);
  });
});

test('types follow the model', async () => {
  const { conn, all } = await shop([]);
  const { facets } = await conn.search(all, { facets: ['colour', 'tags', 'wrapped', 'price', 'added'] });
  expectTypeOf(facets.tags.values).items.toHaveProperty('value').toEqualTypeOf<string>();
  expectTypeOf(facets.wrapped.values).items.toHaveProperty('value').toEqualTypeOf<boolean>();
  expectTypeOf(facets.price.stats.min).toEqualTypeOf<number | undefined>();
  expectTypeOf(facets.added.stats.max).toEqualTypeOf<Date | undefined>();
  // @ts-expect-error strings have no statistics
  expect(facets.colour.stats).toBeUndefined();
  // @ts-expect-error this facet was not asked for
  expect(facets.maker).toBeUndefined();
  // @ts-expect-error a price is a number
  await expect(conn.search(all, { refine: { price: 'cheap' } })).rejects.toThrow(/price/);
  // @ts-expect-error a colour is a string
  expect(() => conn.queryFacet('colour', [1, 2])).toThrow(/colour/);
});
