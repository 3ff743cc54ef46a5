// InstantSearch's own widgets on variants, places and groups, in a real browser and against brute force.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { transformSync } from 'esbuild';
import type { Browser, Page } from 'playwright-core';
import { afterAll, afterEach, beforeAll, expect, onTestFinished, test } from 'vitest';
import { defineSchema, IndexerConnection, type SchemaDefinition } from 'xapling';
import { createHandler } from 'xapling/web';
import { Random } from '../support/random.js';
import { describeWith, ROOT } from '../support/requirements.js';
import { afterEntering, eventually, launchChromium, openTab } from './chromium.js';
import { serve } from './site.js';

const read = (path: string) => readFileSync(join(ROOT, path), 'utf8');

/** A page whose script has `search`, the `widgets` and `connectors`, and `box(id)`, which makes a container. */
function pageWith(script: string): string {
  return `<!doctype html><meta charset="utf-8"><link rel="icon" href="data:,">
    <script src="/instantsearch.js"></script>
    <script type="module">
      import { createBrowserClient } from '/client.js';
      const { widgets, connectors } = instantsearch;
      const box = (id) => document.body.appendChild(Object.assign(document.createElement('div'), { id }));
      const search = (window.search = instantsearch({ indexName: 'shop', searchClient: createBrowserClient('/api') }));
      const list = (item) => widgets.hits({ container: box('hits'), templates: { item: (hit, { html }) => html\`\${item(hit)}\` } });
      search.addWidgets([widgets.stats({ container: box('total'), templates: { text: ({ nbHits }, { html }) => html\`\${nbHits}\` } })]);
      ${script}
      search.start();
    </script><body></body>`;
}

function partsOf(page: Page) {
  return {
    page,
    hits: () => page.locator('#hits li').allTextContents(),
    total: async () => Number(await page.locator('#total').textContent()),
    choose: (id: string, value: string) => page.locator(`#${id}`).getByText(value, { exact: true }).click(),
    async counts(id: string) {
      const [labels, counts] = await Promise.all(
        ['[class*="-labelText"], [class$="Menu-label"]', '[class*="-count"]'].map((part) =>
          page.locator(`#${id}`).locator(part).allTextContents(),
        ),
      );
      return Object.fromEntries(labels.map((label, i) => [label, Number(counts[i])]));
    },
  };
}

function tally(values: readonly string[]): Record<string, number> {
  return Object.fromEntries(values.map((value) => [value, values.filter((other) => other === value).length]));
}

describeWith('chromium', 'the widgets of InstantSearch', () => {
  const faults: string[] = [];
  let browser: Browser;

  beforeAll(async () => void (browser = await launchChromium()), 120_000);
  afterEach(async () => {
    await Promise.all(browser.contexts().map((context) => context.close()));
    expect(faults.splice(0)).toEqual([]);
  });
  afterAll(() => browser?.close());

  async function visit(
    schema: Omit<SchemaDefinition, 'name'>,
    documents: object[],
    script: string,
    prepare?: (indexer: IndexerConnection) => Promise<void>,
  ) {
    const indexer = await IndexerConnection.open(':memory:', defineSchema({ name: 'shop', ...schema }));
    await indexer.addAll(documents as never);
    await prepare?.(indexer as never);
    await indexer.flush();
    const conn = await indexer.searcher();
    const api = createHandler(conn);
    const files: Record<string, string> = {
      '/': pageWith(script),
      '/instantsearch.js': read('node_modules/instantsearch.js/dist/instantsearch.production.min.js'),
      '/client.js': transformSync(read('packages/web/src/browser.ts'), { loader: 'ts' }).code,
    };
    const site = await serve(async (request) => {
      const { pathname } = new URL(request.url);
      const headers = { 'content-type': pathname === '/' ? 'text/html' : 'text/javascript' };
      return pathname === '/api' ? api(request) : new Response(files[pathname], { headers });
    });
    onTestFinished(async () => {
      await site.close();
      await conn.close();
      await indexer.close();
    });
    return partsOf(await openTab(browser, site.origin, faults));
  }

  test('hold their refinements within one variant, and count products', async () => {
    const random = new Random(1);
    const products = random.array(60, (id) => ({
      id,
      variants: random.array(random.int(1, 3), () => ({
        colour: random.pick(['red', 'blue', 'green']),
        size: random.pick(['S', 'M', 'L']),
        price: random.int(1, 50),
      })),
    }));
    type Fits = (variant: (typeof products)[0]['variants'][0]) => boolean;
    const fields = {
      'variants.colour': { FACET: true },
      'variants.size': { FACET: true },
      'variants.price': { type: 'number', SORTABLE: true },
    } as const;
    const { page, hits, total, choose, counts } = await visit(
      { fields, scoped: ['variants'] },
      products,
      `search.addWidgets([
        widgets.configure({ hitsPerPage: 100 }),
        widgets.refinementList({ container: box('colour'), attribute: 'variants.colour' }),
        widgets.refinementList({ container: box('size'), attribute: 'variants.size' }),
        widgets.rangeInput({ container: box('price'), attribute: 'variants.price' }),
        list((hit) => hit.objectID + ':' + hit._matchedElements?.variants),
      ]);
      search.on('render', () => document.querySelector('.ais-RangeInput-input--max')?.setAttribute('aria-label', 'Most'));`,
    );
    const matching = (fits: Fits) =>
      products
        .filter(({ variants }) => variants.some(fits))
        .map(({ id, variants }) => `${id}:${variants.flatMap((one, i) => (fits(one) ? i : []))}`);
    const counted = (key: 'colour' | 'size', fits: Fits) =>
      tally(products.flatMap(({ variants }) => [...new Set(variants.filter(fits).map((one) => one[key]))]));

    await eventually(total).toBe(60);
    await choose('colour', 'red');
    await eventually(() => counts('size')).toEqual(counted('size', ({ colour }) => colour === 'red'));
    await choose('size', 'L');
    await eventually(hits).toEqual(matching(({ colour, size }) => colour === 'red' && size === 'L'));
    expect(await counts('colour')).toEqual(counted('colour', ({ size }) => size === 'L'));
    await choose('colour', 'blue');
    const chosen: Fits = ({ colour, size }) => colour !== 'green' && size === 'L';
    await eventually(hits).toEqual(matching(chosen));
    await afterEntering(page, { Most: '20' }, hits).toEqual(matching((one) => chosen(one) && one.price <= 20));
    expect(await counts('size')).toEqual(counted('size', ({ colour, price }) => colour !== 'green' && price <= 20));
  });

  test('search around a place and in a map that crosses the date line', async () => {
    const towns = [
      { id: 'Suva', place: { lat: -18.1416, lon: 178.4419 }, country: 'FJ' },
      { id: 'Apia', place: { lat: -13.8333, lon: -171.7667 }, country: 'WS' },
      { id: 'Labasa', place: { lat: -16.4167, lon: 179.3833 }, country: 'FJ' },
      { id: 'Neiafu', place: { lat: -18.65, lon: -173.9833 }, country: 'TO' },
      { id: 'Oslo', place: { lat: 59.9139, lon: 10.7522 }, country: 'NO' },
      { id: 'Nowhere', country: 'NO' },
    ];
    const { page, hits, counts } = await visit(
      { fields: { place: { GEO: true }, country: { FACET: true } } },
      towns,
      `const markers = box('markers');
      let around = widgets.configure({ aroundLatLng: '-17, -179.5', aroundRadius: 700000 });
      window.configure = (parameters) => search.removeWidgets([around]).addWidgets([(around = widgets.configure(parameters))]);
      search.addWidgets([
        around,
        connectors.connectGeoSearch((map) => {
          window.map = map;
          markers.textContent = map.items.map(({ _geoloc }) => _geoloc.lng).join();
        })({}),
        widgets.refinementList({ container: box('country'), attribute: 'country' }),
        list((hit) => [hit.objectID, ...(hit._rankingInfo ? [Math.round(hit._rankingInfo.geoDistance / 1000)] : [])].join(' ')),
      ]);`,
    );
    await eventually(hits).toEqual(['Labasa 135', 'Suva 252', 'Neiafu 612']);
    expect(await page.locator('#markers').textContent()).toBe('179.3833,178.4419,-173.9833');
    expect(await counts('country')).toEqual({ FJ: 2, TO: 1 });

    await page.evaluate('map.refine({ northEast: { lat: -10, lng: -170 }, southWest: { lat: -17, lng: 179 } })');
    await eventually(hits).toEqual(['Labasa 135', 'Apia 900']);
    expect(await page.evaluate('map.isRefinedWithMap()')).toBe(true);
    await page.evaluate('map.clearMapRefinement()');
    await eventually(() => counts('country')).toEqual({ FJ: 2, TO: 1 });

    await page.evaluate("void configure({ aroundLatLng: '60, 10', aroundRadius: 'all', hitsPerPage: 2 })");
    await eventually(async () => (await hits()).map((hit) => hit.split(' ')[0])).toEqual(['Oslo', 'Apia']);
    await page.evaluate('void configure({ insidePolygon: [[-20, 177, -17.5, 177, -17.5, -170, -20, -170]] })');
    await eventually(hits).toEqual(['Suva', 'Neiafu']);
  });

  test('show one offer for each product, count products, and follow a stored rule', async () => {
    const random = new Random(2);
    const offers = random.array(40, (id) => ({
      id,
      title: id === 39 ? 'gift card' : 'shirt',
      product: id === 39 ? 'card' : `p${random.int(1, 9)}`,
      colour: random.pick(['red', 'blue']),
    }));
    const { page, hits, total, choose, counts } = await visit(
      { fields: { title: { INDEX_FREETEXT: true }, product: { COLLAPSE: true }, colour: { FACET: true } } },
      offers,
      `search.addWidgets([
        widgets.configure({ distinct: true, facetingAfterDistinct: true }),
        widgets.searchBox({ container: box('query') }),
        widgets.refinementList({ container: box('colour'), attribute: 'colour', searchable: true }),
        list((hit) => hit.objectID),
      ]);`,
      (indexer) => indexer.setRule('shirt', { pin: [39], hide: [0] }),
    );
    const heads = (some: typeof offers) =>
      some.filter((one, i) => some.findIndex(({ product }) => product === one.product) === i).map(({ id }) => `${id}`);
    const inColour = (some: typeof offers, wanted: string) => heads(some.filter(({ colour }) => colour === wanted));
    const counted = (some: typeof offers) => ({
      red: inColour(some, 'red').length,
      blue: inColour(some, 'blue').length,
    });

    await eventually(hits).toEqual(heads(offers));
    expect([await total(), await counts('colour')]).toEqual([heads(offers).length, counted(offers)]);
    await page.locator('#query input').fill('shirt');
    const ruled = [offers[39], ...offers.slice(1, 39)];
    await eventually(hits).toEqual(heads(ruled));
    await choose('colour', 'red');
    await eventually(hits).toEqual(inColour(ruled, 'red'));
    expect(await counts('colour')).toEqual(counted(ruled));
    await page.locator('#colour input[type=search]').fill('bl');
    await eventually(() => counts('colour')).toEqual({ blue: counted(ruled).blue });
  });

  test('lay themselves out with dynamicWidgets, hierarchies and ranges included', async () => {
    const fields = {
      brand: { FACET: { fold: true } },
      shelf: { FACET: { separator: ' > ' } },
      price: { type: 'number', SORTABLE: true },
    } as const;
    const books = [
      { id: 1, brand: 'Acme', shelf: 'fiction > myth', price: 5 },
      { id: 2, brand: 'ACME', shelf: 'fiction > crime', price: 9 },
      { id: 3, brand: 'Acme', shelf: 'food', price: 30 },
      { id: 4, brand: '', shelf: 'food', price: 12 },
    ];
    const { page, total, choose, counts } = await visit(
      { fields },
      books,
      `search.addWidgets([widgets.dynamicWidgets({ container: box('facets'), widgets: [
        (container) => widgets.menu({ container: Object.assign(container, { id: 'brand' }), attribute: 'brand' }),
        (container) => widgets.hierarchicalMenu({ container: Object.assign(container, { id: 'shelf' }), attributes: ['shelf.lvl0', 'shelf.lvl1'] }),
        (container) => widgets.rangeInput({ container, attribute: 'price' }),
      ] })]);`,
    );
    await eventually(() => counts('shelf')).toEqual({ fiction: 2, food: 2 });
    await eventually(() => counts('brand')).toEqual({ Acme: 3 });
    await eventually(() => page.locator('.ais-RangeInput-input--max').getAttribute('placeholder')).toBe('30');
    await choose('shelf', 'fiction');
    await eventually(() => counts('shelf')).toEqual({ fiction: 2, crime: 1, myth: 1, food: 2 });
    await choose('brand', 'Acme');
    await eventually(() => counts('shelf')).toEqual({ fiction: 2, crime: 1, myth: 1, food: 1 });
    expect(await total()).toBe(2);
  });
});
