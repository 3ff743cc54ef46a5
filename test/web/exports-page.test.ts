// From the export of a shop, a book list and a list of places to their pages, with no flags, in a real browser.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import type { AxeResults } from 'axe-core';
import type { Browser, Page } from 'playwright-core';
import { afterAll, afterEach, beforeAll, expect, onTestFinished, test } from 'vitest';
import type { PageOptions } from 'xapling/web';
import { indexed } from '../cli/command.js';
import { buildPackage } from '../support/programs.js';
import { describeWith } from '../support/requirements.js';
import { eventually, launchChromium, openTab, partsOf } from './chromium.js';
import { booksExport } from './exports/books.js';
import { placesExport } from './exports/places.js';
import { shopExport } from './exports/shop.js';
import { servePage, servePictures } from './exports/sites.js';
import type { Site } from './site.js';

type Name = 'shop' | 'books' | 'places';

async function violations(page: Page): Promise<string[]> {
  await page.evaluate(readFileSync(createRequire(import.meta.url).resolve('axe-core/axe.min.js'), 'utf8'));
  const results = (await page.evaluate('axe.run()')) as AxeResults;
  return results.violations.map(({ id, nodes }) => `${id}: ${nodes[0].html}`);
}

describeWith('chromium', 'the page of an export', () => {
  const faults: string[] = [];
  const databases = {} as Record<Name, string>;
  let browser: Browser;
  let pictures: Site;

  beforeAll(async () => {
    buildPackage();
    [browser, pictures] = await Promise.all([launchChromium(), servePictures()]);
    const files = { shop: shopExport(pictures.origin), books: booksExport(pictures.origin), places: placesExport() };
    for (const [name, csv] of Object.entries(files)) databases[name as Name] = (await indexed(`${name}.csv`, csv)).db;
  }, 300_000);
  afterEach(async () => {
    await Promise.all(browser.contexts().map((context) => context.close()));
    expect(faults.splice(0)).toEqual([]);
  });
  afterAll(() => Promise.all([browser?.close(), pictures?.close()]));

  async function visit(name: Name, search = '', options: PageOptions = {}, width = 1280) {
    const site = await servePage(databases[name], options);
    onTestFinished(() => site.close());
    const others = options.picture === false ? [] : [pictures.origin];
    const page = await openTab(
      browser,
      `${site.origin}/${search}`,
      faults,
      { viewport: { width, height: 900 } },
      others,
    );
    await page.locator('#stats strong').waitFor();
    return { page, ...partsOf(page) };
  }

  test("shows a shop's products as a grid of pictures, prices and ratings", async () => {
    const { page, texts, headings } = await visit('shop', '?q=scarf');
    const first = page.locator('#hits li').first();
    expect(await page.locator('#hits').getAttribute('class')).toBe('grid');
    expect((await headings())[0]).toMatch(/ scarf$/);
    await eventually(() =>
      first.locator('img').evaluate((image: HTMLImageElement) => image.naturalWidth),
    ).toBeGreaterThan(0);
    expect(await first.locator('.price dd').textContent()).toMatch(/^(from )?\d+\.95$/);
    expect(await first.getByRole('img').getAttribute('aria-label')).toMatch(/^[\d.]+ out of 5$/);
    expect(await first.locator('.site').getAttribute('href')).toMatch(/^https:\/\/shop\.example\/products\/.*scarf$/);
    expect((await texts('#facets h2')).sort()).toEqual(['Colour', 'Price', 'Rating', 'Tags', 'Type', 'Vendor']);
    await eventually(() => texts('#cloud button')).toContain('merino');
    expect((await texts('#cloud button, #hits, #sort')).join(' ')).not.toMatch(
      /\b(?:rte|strong|li|amp|kg|deny|grams)\b/i,
    );

    await page.getByRole('button', { name: 'List' }).click();
    await page.reload();
    await eventually(() => page.locator('#hits').getAttribute('class')).toBe('list');
    await first.locator('h2 a').click();
    await eventually(() => texts('#item-fields .long')).toEqual([
      expect.stringMatching(/^Long enough.*repairs & returns$/s),
    ]);
    expect(await page.locator('.gallery img').count()).toBeGreaterThan(0);
    expect(await violations(page)).toEqual([]);
  });

  test('says which words were dropped', async () => {
    const { page, box, texts } = await visit('shop', '?q=fluorescent+wool+scarf');
    expect(await page.locator('#relaxed').isVisible()).toBe(true);
    expect((await texts('#hits .missing'))[0]).toBe('Without fluorescent');
    await box.fill('wool scarf');
    await eventually(() => page.locator('#relaxed, .missing').filter({ visible: true }).count()).toBe(0);
  });

  test('shows a book by its author, year and rating, and none of its ids', async () => {
    const { texts, counts } = await visit('books');
    expect((await texts('#hits li')).join(' ')).not.toMatch(/\d{7}|e\+12|\beng\b|\d,\d{3}/);
    expect((await texts('#hits li:first-child dl'))[0]).toMatch(/Year\s*(19|20)\d\d/);
    expect(Object.keys(await counts('Language')).sort()).toEqual(['English', 'German', 'Spanish']);
    expect((await texts('#sort option')).length).toBeLessThanOrEqual(8);
  });

  test('links only to http and https addresses', async () => {
    const { page, texts } = await visit('places');
    expect(await page.locator('#hits .site').count()).toBe(9);
    await page.locator('#hits h2 a').first().click();
    await eventually(() => texts('#item-fields dd')).toContain('javascript:alert(1)');
    expect(await page.locator('a[href^="javascript"], #hits img').count()).toBe(0);
  });

  test('loads nothing from elsewhere once pictures are turned off', async () => {
    const { page, texts } = await visit('shop', '', { picture: false });
    await page.locator('#hits h2 a').first().click();
    await eventually(async () => (await texts('#related h2')).length).toBeGreaterThan(0);
    expect(await page.locator('img[src^="http"], footer').count()).toBe(0);
  });

  test('speaks another language, and fits its longer words on a phone', async () => {
    const words = {
      filters: 'Ergebnisse filtern',
      results: '{count} Treffer',
      priceFrom: 'ab {price}',
      page: 'Seite {count}',
    };
    const { page, texts } = await visit('shop', '', { locale: 'de', currency: 'EUR', words }, 375);
    expect([await page.locator('html').getAttribute('lang'), ...(await texts('#stats strong'))]).toEqual([
      'de',
      '88 Treffer',
    ]);
    expect((await texts('.price dd'))[0]).toMatch(/^(ab )?\d+,95\s€$/);
    expect(await page.getByLabel('Seite 2').count()).toBe(1);
    const overflow = (node: Element) => node.scrollWidth - node.clientWidth;
    expect([await page.locator('#toggle').evaluate(overflow), await page.locator('html').evaluate(overflow)]).toEqual([
      0, 0,
    ]);
  });

  test.each([
    ['shop', 1280, 'light'],
    ['books', 375, 'dark'],
    ['places', 375, 'light'],
  ] as const)('of %s passes the accessibility check at %i px, in %s colours', async (name, width, colorScheme) => {
    const { page } = await visit(name, '?q=harbour', {}, width);
    await page.emulateMedia({ colorScheme });
    if (width < 400) await page.locator('#toggle').click();
    await page.locator('#facets input[type=checkbox]').first().click();
    await page.locator('#refinements li').waitFor();
    expect(await violations(page)).toEqual([]);
  });
});
