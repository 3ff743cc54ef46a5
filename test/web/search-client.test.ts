import { afterAll, describe, expect, test } from 'vitest';
import { createSearchClient, RequestError, type SearchClient } from 'xapling/web';
import { Random } from '../support/random.js';
import { indexOf, product, SHOP, type Product } from './shop.js';

const random = new Random(3);
const products = Array.from({ length: 120 }, (_, id) => product(random, id));
const shop = await indexOf(SHOP, products);
const books = await indexOf(
  {
    name: 'book',
    id: 'isbn',
    fields: {
      title: { INDEX_FREETEXT: { language: 'en', weight: 4 } },
      blurb: { INDEX_FREETEXT: { language: 'en' } },
      'author.name': { INDEX_FREETEXT: true, FACET: true },
      'author.pay': { type: 'number', SORTABLE: true },
      'dc:type': { FACET: true },
      labels: { type: 'string[]', INDEX_FREETEXT: true, FACET: true },
      published: { type: 'date', SORTABLE: true },
      _highlightResult: {},
    },
  },
  [
    {
      isbn: 0,
      title: '<script>x</script> Dragons & kings',
      blurb: `${'Nothing happens here. '.repeat(20)}Then a dragon lands. ${'Nor here. '.repeat(20)}`,
      author: { name: 'Ann Lee', pay: 7 },
      'dc:type': 'novel',
      labels: ['dragon lore', '__proto__'],
      published: new Date('2024-03-31T18:00Z'),
      _highlightResult: { title: 'forged' },
    },
    { isbn: 'b', title: 'Wagon wheels', blurb: 'A dragon mends the __ais-highlight__ wagon.', labels: ['spam'] },
    { isbn: 'c', title: 'Bread', blurb: 'Flour and water.' },
    { isbn: 'd', title: 'Dragoon', blurb: 'Cavalry.' },
  ],
);
afterAll(() => Promise.all([shop.close(), books.close()]));

const [shopClient, bookClient] = [createSearchClient(shop), createSearchClient(books)];
const ask = async (client: SearchClient, params: object, indexName?: string) =>
  (await client.search([{ indexName, params }])).results[0];
const idsOf = async (client: SearchClient, params: object) =>
  (await ask(client, params)).hits.map((hit) => hit.objectID);

describe('the search box', () => {
  test.each([
    [{ query: '' }, ['0', 'b', 'c', 'd']],
    [{ query: 'brea' }, ['c']],
    [{ query: 'brea', queryType: 'prefixNone', typoTolerance: false }, []],
    [{ query: 'braed' }, ['c']],
    [{ query: 'braed', typoTolerance: false }, []],
    [{ query: 'dragon ' }, ['0', 'b', 'd']],
    [{ query: 'dragon ', typoTolerance: 'min' }, ['0', 'b']],
    [{ query: 'braed', typoTolerance: 'min' }, ['c']],
    [{ query: 'flour cavalry' }, []],
    [{ query: 'flour cavalry', removeWordsIfNoResults: 'allOptional' }, ['d', 'c']],
    [{ query: 'dragon ', typoTolerance: false, restrictSearchableAttributes: ['title'] }, ['0']],
    [{ query: '"dragon lands"' }, ['0']],
    [{ query: '%%%' }, []],
    [{ query: '((bread' }, ['c']],
    [{ offset: 1, length: 2 }, ['b', 'c']],
    [{ page: '1', hitsPerPage: '3' }, ['d']],
    [{ optionalFilters: ['objectID:c<score=1>', 'labels:spam<score=2>'] }, ['b', 'c', '0', 'd']],
  ])('%j finds %j', async (params, ids) => expect(await idsOf(bookClient, params)).toEqual(ids));

  test('suggests a spelling only for what finds nothing as it is', async () => {
    const meant = async (query: string) => (await ask(bookClient, { query, didYouMean: true })).didYouMean;
    expect(await Promise.all(['braed', 'brea', 'bread', 'zzzzzz'].map(meant))).toEqual([
      'bread',
      undefined,
      undefined,
      undefined,
    ]);
    expect((await ask(bookClient, { query: 'a drago', completions: 2 })).completions).toEqual([
      'a dragon',
      'a dragons',
    ]);
  });

  test("keeps the connection's default exclusions when it is empty", async () => {
    await using conn = await indexOf(SHOP, products, { defaultExclusions: { tags: ['red'] } });
    expect((await ask(createSearchClient(conn), {})).nbHits).toBe(
      products.filter((p) => !p.tags.includes('red')).length,
    );
  });
});

describe('hits', () => {
  test('are JSON, with marks in the shape of the values and nothing escaped', async () => {
    const params = { query: 'dragon', highlightPreTag: '[', highlightPostTag: ']', attributesToSnippet: ['blurb:6'] };
    const [hit] = (await ask(bookClient, params)).hits;
    expect(hit).toEqual(JSON.parse(JSON.stringify(hit)));
    expect(hit).toMatchObject({ objectID: '0', isbn: 0, published: '2024-03-31T18:00:00.000Z', author: { pay: 7 } });
    expect(hit._highlightResult).toMatchObject({
      title: { value: '<script>x</script> [Dragons] & kings', matchLevel: 'full', matchedWords: ['dragon'] },
      author: { name: { value: 'Ann Lee', matchLevel: 'none' }, pay: { value: '7' } },
      labels: [{ value: '[dragon] lore' }, { value: '__proto__' }],
    });
    expect(hit._snippetResult).toMatchObject({
      blurb: { value: expect.stringMatching(/^….{0,40}\[dragon\].{0,40}…$/) },
    });
  });

  test('hold only what was asked for, of what is exposed', async () => {
    const client = createSearchClient(books, { fields: ['title', 'author.name'] });
    const bare = { hitsPerPage: 1, attributesToHighlight: [] };
    const { hits } = await ask(client, { ...bare, attributesToRetrieve: ['author', 'blurb', 'author.pay'] });
    expect(hits).toEqual([{ objectID: '0', author: { name: 'Ann Lee' } }]);
    const [hit] = (await ask(bookClient, { ...bare, attributesToRetrieve: ['*', '-blurb'] })).hits;
    expect(Object.keys(hit).sort()).toEqual(['author', 'dc:type', 'isbn', 'labels', 'objectID', 'published', 'title']);
  });

  test("cannot write the widgets' own tags", async () => {
    const tags = { highlightPreTag: '__ais-highlight__', highlightPostTag: '__/ais-highlight__' };
    const [hit] = (await ask(bookClient, { ...tags, query: 'wheels' })).hits;
    expect(JSON.stringify(hit._highlightResult!.blurb)).not.toContain(tags.highlightPreTag);
  });

  test('come in the order that the index name stands for, and can be made distinct', async () => {
    const client = createSearchClient(shop, { indexes: { best: ['-stock', 'price'] } });
    const { hits } = await ask(client, { hitsPerPage: 120 }, 'best');
    expect(hits.map(({ id }) => id)).toEqual(
      products.toSorted((a, b) => b.stock - a.stock || a.price - b.price).map(({ id }) => id),
    );
    expect((await ask(client, { distinct: true })).nbHits).toBe(new Set(products.map(({ brand }) => brand)).size);
  });

  test('are adjusted by the server', async () => {
    const client = createSearchClient(books, { adjust: () => books.queryField('title', 'bread', { weight: 5 }) });
    expect(await idsOf(client, { hitsPerPage: 1 })).toEqual(['c']);
  });
});

describe('facets', () => {
  test('may be a bare string or a star, and a value may have any name', async () => {
    const { facets } = await ask(bookClient, { facets: 'labels', facetFilters: 'labels:__proto__' });
    expect(JSON.stringify(facets)).toBe('{"labels":{"__proto__":1,"dragon lore":1}}');
    const all = await ask(bookClient, { facets: ['*'], facetFilters: ['dc:type:novel'] });
    expect([all.nbHits, Object.keys(all.facets)]).toEqual([1, ['author.name', 'dc:type', 'labels']]);
  });

  test('give dates in milliseconds, with the field in facets as well as facets_stats', async () => {
    const time = Date.parse('2024-03-31T18:00Z');
    const answer = await ask(bookClient, { facets: ['published'], numericFilters: [`published>=${time}`] });
    expect(answer).toMatchObject({
      facets: { published: { [time]: 1 } },
      facets_stats: { published: { min: time, max: time } },
    });
  });

  test('list the children of the chosen path, however common other children are', async () => {
    const items = ['a > x', 'b > y', 'b > y'].map((path, id) => ({ id, category: [path, 'b > y', 'a'] }));
    await using conn = await indexOf(SHOP, items);
    const params = { facets: ['category.lvl1'], facetFilters: [['category.lvl0:a']], maxValuesPerFacet: 1 };
    expect((await ask(createSearchClient(conn), params)).facets['category.lvl1']).toEqual({ 'b > y': 3, 'a > x': 1 });
  });

  test('can be searched through search too, as newer clients do', async () => {
    const request = { type: 'facet', facet: 'labels', indexName: 'book', params: { facetQuery: 'lo' } };
    expect((await bookClient.search([request])).results).toMatchObject([
      { facetHits: [{ value: 'dragon lore', count: 1 }] },
    ]);
  });
});

describe('a filters string', () => {
  test.each<[string, (item: Product) => boolean]>([
    ['  ', () => true],
    ['brand:Acme', (p) => p.brand === 'Acme'],
    ['tags:x::y AND NOT tags:red', (p) => p.tags.includes('x::y') && !p.tags.includes('red')],
    [String.raw`"brand":"O\"Neil & Co" OR brand : 'a:b'`, (p) => ['O"Neil & Co', 'a:b'].includes(p.brand)],
    ['brand:-minus', (p) => p.brand === '-minus'],
    ['price:-1 TO 5.5', (p) => p.price >= -1 && p.price <= 5.5],
    ['(price<3 OR price > 25)AND(stock != 2)', (p) => (p.price < 3 || p.price > 25) && p.stock !== 2],
    ['NOT (sale:true and stock<=4) or price=7', (p) => !(p.sale && p.stock <= 4) || p.price === 7],
    ['added >= 2024-02-01 AND added <= 1706918400000', (p) => p.added.getUTCMonth() === 1 && p.added.getUTCDate() <= 3],
    ['category.lvl1:"home > light"', (p) => p.category[0].startsWith('home > light')],
    ['objectID:5 OR id:7', (p) => p.id === 5 || p.id === 7],
  ])('%s is honoured', async (filters, passes) => {
    const expected = products.filter(passes).map(({ id }) => String(id));
    expect(expected.length).toBeGreaterThan(0);
    expect(await idsOf(shopClient, { filters, hitsPerPage: 200 })).toEqual(expected);
  });

  test.each([
    ['brand', 'a colon or a comparison at its end'],
    ['brand:', 'a value at its end'],
    ['brand:"Acme', 'a value before'],
    ['brand:Acme sale:true', 'AND, OR or nothing more before "sale:true"'],
    ['(sale:true', '")"'],
    ['sale:true AND', 'the name of a field'],
    ['sale:true AND price<3 OR price>5', 'brackets'],
    ['price<cheap', '"price" holds numbers'],
    ['sale:perhaps', '"sale" holds booleans'],
    ['brand>3', 'Those that can are: price, stock, added.'],
    ['title:lamp', 'not a field that can be filtered on'],
    ['('.repeat(5000), 'at most 32 levels'],
  ])('%.30s is refused', (filters, message) => expect(ask(shopClient, { filters })).rejects.toThrow(message));
});

describe('related items', () => {
  const related = async (request: object) =>
    (await bookClient.getRecommendations([{ indexName: 'book', model: 'related-products', ...request }])).results[0]
      .hits;

  test('are the similar documents without the source, whatever the type of its id', async () => {
    expect(await related({ objectID: '0' })).toMatchObject([{ objectID: 'b', _score: 100 }]);
    expect(await related({ objectID: 'b' })).toMatchObject([{ objectID: '0' }]);
    expect(await related({ objectID: 'absent' })).toEqual([]);
  });

  test('are filtered, and filled up from the fallback', async () => {
    const request = { objectID: '0', queryParameters: { filters: 'NOT labels:spam' }, maxRecommendations: 2 };
    expect(await related(request)).toEqual([]);
    const filled = await related({ objectID: '0', maxRecommendations: 2, fallbackParameters: { query: 'bread' } });
    expect(filled.map(({ objectID }) => objectID)).toEqual(['b', 'c']);
    await expect(related({ objectID: '0', model: 'trending-items' })).rejects.toThrow('"related-products"');
  });
});

test('a parameter of any wrong kind is answered or refused, and never crashes', async () => {
  const names = `query page hitsPerPage offset length facets maxValuesPerFacet facetFilters numericFilters tagFilters filters
    optionalFilters distinct attributesToRetrieve attributesToHighlight attributesToSnippet highlightPreTag tagCloud
    restrictSearchableAttributes completions didYouMean tagCloudAttributes facetName facetQuery objectID queryParameters`;
  const texts = [
    '',
    '*',
    ':',
    '-',
    'id',
    'id:',
    'id:-',
    'price:',
    'price>',
    'price<1e999',
    'added>1e300',
    'added:9e15',
    'title.x',
  ];
  const more = [
    '__proto__',
    'constructor:1',
    'category.lvl9',
    'category:',
    'brand.lvl0',
    '\0',
    '\ud800',
    'a~99',
    'price:5 TO 1',
  ];
  const values = [
    -1,
    0.5,
    3,
    1e30,
    true,
    {},
    [[[]]],
    [null],
    [[7]],
    ...[...texts, ...more].flatMap((text) => [text, [text]]),
  ];
  for (const name of names.split(/\s+/)) {
    for (const value of values) {
      const request = { hitsPerPage: 1, facetName: 'tags', objectID: '1', params: { [name]: value } };
      const method = /^facet[NQ]/.test(name)
        ? 'searchForFacetValues'
        : /^(objectID|queryP)/.test(name)
          ? 'getRecommendations'
          : 'search';
      const error = await shopClient[method]([request]).then(
        () => undefined,
        (thrown) => thrown,
      );
      if (error)
        expect(error, `${method} ${name} ${JSON.stringify(value)}: ${error.stack}`).toBeInstanceOf(RequestError);
    }
  }
});

test.each([
  [{ feilds: ['title'] }, 'no option "feilds"'],
  [{ fields: ['titel'] }, 'no field "titel"'],
  [{ filter: undefined }, 'filter is a Query'],
  [{ indexes: { odd: 'title' } }, 'cannot be sorted'],
  [{ limits: { batch: 0 } }, 'limits.batch'],
  [{ limits: { size: 1 } }, 'no limit "size"'],
])('the options %j are refused at once', (options, message) => {
  expect(() => createSearchClient(shop, options as never)).toThrow(message);
});
