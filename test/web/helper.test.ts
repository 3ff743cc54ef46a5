// The real helper that the widgets run on, against brute force.
import algoliasearchHelper from 'algoliasearch-helper';
import { afterAll, expect, test } from 'vitest';
import { createSearchClient } from 'xapling/web';
import { Random } from '../support/random.js';
import { BRANDS, CATEGORIES, indexOf, product, SHOP, TAGS, WORDS, type Product } from './shop.js';

const random = new Random(7);
const products = Array.from({ length: 300 }, (_, id) => product(random, id));
const conn = await indexOf(SHOP, products);
const client = createSearchClient(conn);
afterAll(() => conn.close());

const LEVELS = ['category.lvl0', 'category.lvl1', 'category.lvl2'];
const escaped = (value: string) => value.replace(/^-/, '\\-');
const isUnder = (item: Product, path: string) => item.category.some((own) => `${own} > `.startsWith(`${path} > `));

function newHelper(parameters = {}) {
  return algoliasearchHelper(client, 'shop', {
    facets: ['tags'],
    disjunctiveFacets: ['brand', 'price', 'stock', 'sale'],
    hierarchicalFacets: [{ name: 'category', attributes: LEVELS }],
    ...parameters,
  });
}

function resultsOf(helper: algoliasearchHelper.AlgoliaSearchHelper): Promise<algoliasearchHelper.SearchResults> {
  return new Promise((resolve, reject) => {
    helper.once('result', ({ results }) => resolve(results));
    helper.once('error', ({ error }) => reject(error));
    helper.search();
  });
}

function tally(values: unknown[]) {
  const counts = new Map<string, number>();
  for (const value of values.map(String)) counts.set(value, (counts.get(value) ?? 0) + 1);
  return counts;
}

function countsIn(results: algoliasearchHelper.SearchResults, name: string) {
  const values = results.getFacetValues(name, {}) as { name: string; count: number }[];
  return new Map(values.filter(({ count }) => count > 0).map(({ name, count }) => [name, count]));
}

test('hits, counts, stats and trees agree with brute force under random refinements', async () => {
  let found = 0;
  for (let round = 0; round < 150; round++) {
    const helper = newHelper({ hitsPerPage: 7 });
    const rules = new Map<string, (item: Product) => boolean>();
    const sometimes = (name: string, refine: () => (item: Product) => boolean) =>
      random.chance(0.35) && rules.set(name, refine());
    sometimes('query', () => {
      const word = random.pick(WORDS);
      helper.setQuery(word).setQueryParameter('typoTolerance', false);
      return (item) => `${item.title} ${item.body}`.split(' ').includes(word);
    });
    sometimes('brand', () => {
      const brands = random.sample(BRANDS, random.int(1, 3));
      for (const brand of brands) helper.addDisjunctiveFacetRefinement('brand', escaped(brand));
      return (item) => brands.includes(item.brand);
    });
    sometimes('tags', () => {
      const [wanted, unwanted] = random.sample(TAGS, 2);
      helper.addFacetRefinement('tags', escaped(wanted)).addFacetExclusion('tags', escaped(unwanted));
      return (item) => item.tags.includes(wanted) && !item.tags.includes(unwanted);
    });
    sometimes('sale', () => (helper.addDisjunctiveFacetRefinement('sale', 'true'), (item) => item.sale));
    sometimes('price', () => {
      const low = random.int(-3, 20) / 2;
      helper.addNumericRefinement('price', '>=', low).addNumericRefinement('price', '<', low + 15);
      return (item) => item.price >= low && item.price < low + 15;
    });
    sometimes('stock', () => (helper.addNumericRefinement('stock', '!=', 0), (item) => item.stock !== 0));
    const path = random.pick(CATEGORIES);
    sometimes('category', () => (helper.toggleFacetRefinement('category', path), (item) => isUnder(item, path)));
    const page = random.int(0, 2);
    helper.setIndex('shop_price_desc').setPage(page);

    const without = (ignored?: string) =>
      products.filter((item) => [...rules].every(([name, passes]) => name === ignored || passes(item)));
    const matches = without();
    const results = await resultsOf(helper);
    found += matches.length;

    expect([results.nbHits, results.nbPages]).toEqual([matches.length, Math.ceil(matches.length / 7)]);
    const prices = matches.map(({ price }) => price).sort((a, b) => b - a);
    expect(results.hits.map(({ price }) => price)).toEqual(prices.slice(7 * page, 7 * page + 7));
    expect(results.hits.every(({ id }) => matches.includes(products[id]))).toBe(true);
    expect(countsIn(results, 'brand')).toEqual(tally(without('brand').map(({ brand }) => brand)));
    expect(countsIn(results, 'sale')).toEqual(tally(without('sale').map(({ sale }) => sale)));
    expect(countsIn(results, 'tags')).toEqual(tally(matches.flatMap(({ tags }) => tags)));
    for (const name of ['price', 'stock'] as const) {
      const numbers = without(name).map((item) => item[name]);
      const sum = numbers.reduce((a, b) => a + b, 0);
      const stats = { min: Math.min(...numbers), max: Math.max(...numbers), sum, avg: sum / numbers.length };
      expect(results.getFacetStats(name)).toEqual(numbers.length > 0 ? stats : undefined);
    }
    type Node = { path: string; count: number; isRefined: boolean; data: Node[] | null };
    const tree = results.getFacetValues('category', {}) as unknown as Node;
    // The helper itself gives a refined root the count of its refined descendant.
    const check = (node: Node): void => {
      const count = without('category').filter((item) => isUnder(item, node.path)).length;
      if (!node.isRefined) expect(node.count).toBe(count);
      node.data?.forEach(check);
    };
    if (matches.length > 0) expect(tree.data!.length).toBeGreaterThan(0);
    tree.data?.forEach(check);
  }
  expect(found).toBeGreaterThan(5000);
});

test('a selected value stays listed however rare it is', async () => {
  const helper = newHelper({ maxValuesPerFacet: 1, facets: [], disjunctiveFacets: ['tags'] });
  for (const tag of TAGS) helper.addDisjunctiveFacetRefinement('tags', escaped(tag));
  expect(countsIn(await resultsOf(helper), 'tags')).toEqual(tally(products.flatMap(({ tags }) => tags)));
});

test("value search leaves out the facet's own refinement and keeps the others", async () => {
  const helper = newHelper().addDisjunctiveFacetRefinement('brand', 'Acme').addFacetRefinement('tags', 'red');
  const { facetHits } = await helper.searchForFacetValues('brand', 'emi', 5);
  const count = products.filter(({ brand, tags }) => brand === 'Émile' && tags.includes('red')).length;
  expect(facetHits).toMatchObject([{ value: 'Émile', highlighted: '<em>Émi</em>le', count }]);
});
