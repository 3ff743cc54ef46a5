// The page as it lays itself out for other schemas, in a real browser.
import { join } from 'node:path';
import Sqlite from 'better-sqlite3';
import { Kysely, SqliteDialect } from 'kysely';
import type { Browser } from 'playwright-core';
import { afterAll, afterEach, beforeAll, expect, onTestFinished, test } from 'vitest';
import type { SchemaDefinition } from 'xapling';
import { ClickLog, createPageHandler, type PageOptions } from 'xapling/web';
import { npmPackages } from '../../examples/catalogue/sources/npm.js';
import { buildPackage } from '../support/programs.js';
import { describeWith, ROOT } from '../support/requirements.js';
import { afterEntering, eventually, launchChromium, openTab, partsOf } from './chromium.js';
import { indexOf } from './shop.js';
import { serve } from './site.js';

describeWith('chromium', 'the page of any index', () => {
  const faults: string[] = [];
  let browser: Browser;

  beforeAll(async () => {
    buildPackage();
    browser = await launchChromium();
  }, 300_000);
  afterEach(async () => {
    await Promise.all(browser.contexts().map((context) => context.close()));
    expect(faults.splice(0)).toEqual([]);
  });
  afterAll(() => browser?.close());

  async function visit(fields: SchemaDefinition['fields'], documents: object[], options: PageOptions = {}) {
    const conn = await indexOf({ name: 'things', fields }, documents);
    const site = await serve(createPageHandler(conn, options));
    onTestFinished(() => site.close().then(() => conn.close()));
    // Without the content security policy, so that it is not what keeps markup from running.
    const page = await openTab(browser, site.origin + (options.path ?? '/'), faults, { bypassCSP: true });
    await page.locator('#stats strong').waitFor();
    return { page, ...partsOf(page) };
  }

  test('has a hierarchical menu, here of the npm packages of this workspace', async () => {
    const packages = [...npmPackages(join(ROOT, 'node_modules'))].map(({ id, title, section, license, size }) => ({
      id,
      title,
      kind: `${section}/${license}/${size! > 50 ? 'large' : 'small'}`,
    }));
    const under = (path: string) => packages.filter(({ kind }) => `${kind}/`.startsWith(`${path}/`)).length;
    const fields = { title: { INDEX_FREETEXT: true }, kind: { FACET: { separator: '/' } } };
    const { page, facet, counts, total } = await visit(fields, packages, { path: '/find' });

    await facet('Kind').getByText('library').click();
    await eventually(total).toBe(under('library'));
    expect(await counts('Kind')).toMatchObject({ types: String(under('types')), MIT: String(under('library/MIT')) });
    await facet('Kind').getByRole('link', { name: /^MIT / }).press('Enter');
    await eventually(total).toBe(under('library/MIT'));
    await eventually(() => page.locator(':focus span').first().textContent()).toBe('MIT');
    await facet('Kind').getByText('small').click();
    await eventually(() => page.url()).toMatch(/\/find\?kind=library%2FMIT%2Fsmall$/);
    await page.reload();
    await eventually(total).toBe(under('library/MIT/small'));
    expect(await counts('Kind')).toMatchObject({
      ISC: String(under('library/ISC')),
      large: String(under('library/MIT/large')),
    });
  });

  test('keeps markup in documents, queries, options and addresses as text', async () => {
    const markup = (name: string) =>
      `<img src=x onerror="document.title='run'"><script>x</script></mark>&amp; "${name}'`;
    const [id, title, tag, body] = ['id', 'cat', 'tag', 'cat __ais-highlight__ body'].map(markup);
    const fields = {
      title: { INDEX_FREETEXT: true },
      body: { INDEX_FREETEXT: true },
      tags: { FACET: true },
      path: { FACET: { separator: '|' } },
    };
    const tags = [tag, '-minus', 'a:b', '__proto__', 'constructor', 'x', 'y', 'z'];
    const documents = [
      { id, title, body, tags, path: `${tag}|${tag}` },
      { id: '-other', title: `${title} too`, tags: [tag] },
    ];
    const options = { title: markup('title'), labels: { path: markup('label') } };
    const { page, box, facet, headings, texts, total } = await visit(fields, documents, options);
    const expectOnlyText = async () => {
      expect(await page.locator('body img[src=x], body script').count()).toBe(0);
      expect(await page.title()).toContain(options.title);
    };

    await box.fill('cat');
    await eventually(() => texts('#hits mark')).toEqual(['cat', 'cat', 'cat']);
    expect((await headings()).sort()).toEqual([title, `${title} too`]);
    expect(await texts('h1')).toEqual([options.title]);
    await facet('Tags').getByRole('searchbox').fill('scri');
    await eventually(() => texts('#facets mark')).toEqual(['scri', 'scri']);
    await expectOnlyText();
    await facet('Tags').getByText(tag).click();
    await facet(options.labels.path).getByText(tag).click();
    await eventually(() => texts('.ais-CurrentRefinements-categoryLabel')).toEqual([tag, tag]);
    await box.fill(markup('catt'));
    await eventually(() => texts('#correction button')).toEqual([markup('cat')]);
    await page.locator('#hits h2 a').click();
    await eventually(() => texts('#related h2')).toEqual([`${title} too`]);
    expect(await texts('#item-fields dd')).toContain(body);
    await expectOnlyText();
    await page.locator('#related h2 a').click();
    await eventually(() => texts('#item-title')).toEqual([`${title} too`]);

    const { origin } = new URL(page.url());
    await page.goto(
      `${origin}/?${new URLSearchParams({ q: markup('zebra'), sort: id, page: id })}#item=${encodeURIComponent(title)}`,
    );
    await eventually(() => texts('#hits q, #item-title')).toEqual([markup('zebra'), 'There is no such item.']);
    await expectOnlyText();

    for (const value of tags.slice(1, 5)) {
      await page.goto(origin);
      await facet('Tags').getByText('Show more').click();
      await facet('Tags').getByText(value, { exact: true }).click();
      await eventually(() => page.url()).toContain('tags=');
      await page.reload();
      await eventually(total).toBe(1);
    }
  });

  test('filters whole days in the zone of the field, decimals and booleans, with no text at all', async () => {
    const fields = {
      'sold.on': { type: 'date', SORTABLE: true, timeZone: 'Asia/Kolkata' },
      price: { type: 'number', SORTABLE: true },
      page: { type: 'boolean', FACET: true },
    } as const;
    const times = ['2024-03-30T18:29Z', '2024-03-30T18:30Z', '2024-03-31T18:29:59.999Z', '2024-03-31T18:30Z'];
    const documents = times.map((time, id) => ({ id, 'sold.on': new Date(time), price: id + 0.25, page: id === 2 }));
    const { page, facet, headings, texts } = await visit(fields, documents);

    await page.getByLabel('Sold on: From').fill('2024-03-31');
    await page.getByLabel('Sold on: To').fill('2024-03-31');
    await facet('Sold on').getByText('Go').click();
    await eventually(headings).toEqual(['1', '2']);
    expect(await texts('#hits li:first-child dd')).toEqual(['2024-03-31', '1.25', 'No']);
    await page.locator('#sort select').selectOption({ label: 'Sold on: newest first' });
    await eventually(headings).toEqual(['2', '1']);
    await afterEntering(page, { 'Price: From': '1.26' }, headings).toEqual(['2']);
    await facet('Page').getByText('Yes').click();
    await eventually(() => page.url()).toContain('_page=true');
    await page.reload();
    await eventually(async () => (await texts('.ais-CurrentRefinements-categoryLabel')).sort()).toEqual([
      'Yes',
      '≤ 2024-03-31',
      '≥ 1.26',
      '≥ 2024-03-31',
    ]);
  });

  test('logs the pages of a search and a click as one session', async () => {
    const clickLog = await ClickLog.open(
      new Kysely({ dialect: new SqliteDialect({ database: new Sqlite(':memory:') }) }),
    );
    const documents = Array.from({ length: 15 }, (_, id) => ({ id, title: `oak ${id}` }));
    const { page, box, texts } = await visit({ title: { INDEX_FREETEXT: true } }, documents, { clickLog });
    await box.fill('oak');
    await eventually(() => texts('#hits mark')).toHaveLength(10);
    await page.getByLabel('Page 2').click();
    await page.getByRole('link', { name: 'oak 12' }).click();
    await eventually(async () => {
      const sessions = [];
      for await (const { text, results } of clickLog.sessions())
        sessions.push([text, results.length, results.filter(({ clicks }) => clicks)]);
      return sessions;
    }).toEqual([['oak', 15, [{ id: 12, rank: 12, clicks: 1 }]]]);
  });
});
