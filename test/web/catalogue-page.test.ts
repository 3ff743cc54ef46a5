// The demo as people start it, on the npm packages of this workspace, in a real browser.
import { spawn, type ChildProcess } from 'node:child_process';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import type { Browser, BrowserContextOptions } from 'playwright-core';
import { afterAll, afterEach, beforeAll, expect, test } from 'vitest';
import type { Package } from '../../examples/catalogue/package.js';
import { npmPackages } from '../../examples/catalogue/sources/npm.js';
import { buildPackage } from '../support/programs.js';
import { describeWith, ROOT } from '../support/requirements.js';
import { temporaryFile } from '../support/temporary-folder.js';
import { afterEntering, eventually, launchChromium, openTab, partsOf } from './chromium.js';

describeWith('chromium', 'the catalogue page', () => {
  const faults: string[] = [];
  let packages: Package[];
  let browser: Browser;
  let demo: ChildProcess;
  let address: string;

  beforeAll(async () => {
    buildPackage();
    demo = spawn(
      process.execPath,
      ['--import', 'tsx', 'examples/catalogue/web.ts', '--port', '0', '--db', temporaryFile()],
      {
        cwd: ROOT,
        env: { ...process.env, TSX_TSCONFIG_PATH: 'examples/tsconfig.json' },
        stdio: ['ignore', 'pipe', 'inherit'],
      },
    );
    packages = [...npmPackages(join(ROOT, 'node_modules'))];
    for await (const line of createInterface(demo.stdout!)) if ((address = /http:\S+/.exec(line)?.[0] ?? '')) break;
    expect(address).toMatch(/^http:\/\/127\.0\.0\.1:/);
    browser = await launchChromium();
  }, 300_000);
  afterEach(async () => {
    await Promise.all(browser.contexts().map((context) => context.close()));
    expect(faults.splice(0)).toEqual([]);
  });
  afterAll(async () => {
    demo?.kill();
    await browser?.close();
  });

  async function visit(search = '', options?: BrowserContextOptions) {
    const page = await openTab(browser, address + search, faults, options);
    await page.locator('#stats strong').waitFor();
    return { page, ...partsOf(page) };
  }
  const count = (passes: (item: Package) => unknown) => packages.filter(passes).length;
  const inSection = (...names: string[]) => count(({ section }) => names.includes(section!));

  test('searches as you type, with highlights, snippets and a forgiven typo', async () => {
    const { page, box, total, headings, texts } = await visit();
    expect(await total()).toBe(packages.length);
    await box.pressSequentially('kyse');
    await eventually(async () => (await headings())[0]).toBe('kysely');
    expect(await texts('#hits li:first-child h2 mark')).toEqual(['kysely']);
    expect((await texts('#hits li:first-child .summary mark'))[0]).toMatch(/^kysely/i);
    expect(await page.locator('#correction').isVisible()).toBe(false);

    await box.fill('kysley');
    await eventually(() => texts('#correction')).toEqual(['Did you mean kysely?']);
    expect((await headings())[0]).toBe('kysely');
    await page.locator('#correction button').click();
    await eventually(() => box.inputValue()).toBe('kysely');
    await eventually(() => page.locator('#correction').isVisible()).toBe(false);

    await box.fill('zzzqqq');
    await eventually(async () => (await texts('#hits p'))[0]).toBe('Nothing matches zzzqqq.');
  });

  test('refines by several values, and finds a value by its start', async () => {
    const { page, facet, counts, total } = await visit();
    const sections = await counts('Section');
    expect(sections).toMatchObject({ library: String(inSection('library')), types: String(inSection('types')) });
    await facet('Section').getByText('types').click();
    await eventually(total).toBe(inSection('types'));
    expect(await counts('Section')).toEqual(sections);
    await facet('Section').getByText('command').click();
    await eventually(total).toBe(inSection('types', 'command'));
    await page.getByText('Clear all').click();
    await eventually(total).toBe(packages.length);

    await facet('Tags').getByText('Show more').click();
    await eventually(() => facet('Tags').locator('li').count()).toBe(30);
    await facet('Tags').getByRole('searchbox').fill('postg');
    const tagged = count(({ tags }) => tags?.includes('postgresql'));
    await eventually(() => counts('Tags')).toMatchObject({ postgresql: String(tagged) });
    await eventually(() => facet('Tags').locator('mark').first().textContent()).toBe('postg');
    await facet('Tags').locator('input[value="postgresql"]').click();
    await eventually(total).toBe(tagged);
    await page.locator('#refinements button').click();
    await eventually(total).toBe(packages.length);
  });

  test('narrows by size, sorts, pages, and keeps it all in the address', async () => {
    const { page, facet, total, headings } = await visit();
    await facet('Size (KiB)').getByText('Up to 100').click();
    await eventually(total).toBe(count(({ size }) => size! <= 100));
    const ends = { 'Size (KiB): From': '20', 'Size (KiB): To': '500' };
    await afterEntering(page, ends, total).toBe(count(({ size }) => size! >= 20 && size! <= 500));
    await facet('Section').getByText('library').click();
    await page.locator('#sort select').selectOption({ label: 'Size (KiB): high to low' });

    const expected = packages
      .filter(({ size, section }) => size! >= 20 && size! <= 500 && section === 'library')
      .sort((a, b) => b.size! - a.size!)
      .map(({ id }) => id);
    await eventually(headings).toEqual(expected.slice(0, 10));
    await eventually(() => page.url()).toBe(`${address}?section=library&size=20..500&sort=size_desc`);
    await page.getByLabel('Page 2').click();
    await eventually(headings).toEqual(expected.slice(10, 20));
    await eventually(() => page.url()).toMatch(/&page=2$/);

    await page.reload();
    await eventually(headings).toEqual(expected.slice(10, 20));
    expect(await page.getByLabel('Size (KiB): To').inputValue()).toBe('500');
    await page.goBack();
    await eventually(headings).toEqual(expected.slice(0, 10));
  });

  test('has a tag cloud that follows the query and adds to it', async () => {
    const { page, box, texts, total } = await visit('?q=eslint');
    await eventually(() => texts('#cloud button')).toContain('typescript');
    await box.fill('postgres');
    await eventually(() => texts('#cloud button')).toContain('parser');
    await eventually(() => texts('#cloud button')).not.toContain('typescript');
    const before = await total();
    await page.locator('#cloud').getByText('parser', { exact: true }).click();
    await eventually(total).toBeLessThan(before);
    expect(await box.inputValue()).toBe('postgres parser');
  });

  test('shows more like a hit, and like one of those, each at its own address', async () => {
    const { page, texts } = await visit('?q=pg-pool');
    await page.locator('#hits').getByText('More like this').first().click();
    await eventually(() => texts('#related h2')).toContain('pg');
    expect(await texts('#item-title')).toEqual(['pg-pool']);
    expect(await texts('#related h2')).not.toContain('pg-pool');
    await page.locator('#related').getByRole('link', { name: 'pg', exact: true }).click();
    await eventually(() => texts('#item-title')).toEqual(['pg']);
    await page.goBack();
    await eventually(() => texts('#item-title')).toEqual(['pg-pool']);
    await page.goForward();
    await page.reload();
    await eventually(() => texts('#related h2')).toContain('pg-pool');
    await page.getByLabel('Close').click();
    await eventually(() => page.url()).toBe(`${address}?q=pg-pool`);
  });

  test('works by keyboard alone, and never loses the focus', async () => {
    const { page, total, headings, texts } = await visit();
    const { keyboard } = page;
    const focused = (selector: string) => page.locator(selector).and(page.locator(':focus')).count();
    async function tabTo(selector: string) {
      for (let i = 0; i < 80 && (await focused(selector)) === 0; i++) await keyboard.press('Tab');
      expect(await focused(selector)).toBe(1);
    }

    await tabTo('input[value="command"]');
    await keyboard.press('Space');
    await eventually(total).toBe(inSection('command'));
    await eventually(() => focused('input[value="command"]')).toBe(1);
    await tabTo('#clear button');
    await keyboard.press('Enter');
    await eventually(total).toBe(packages.length);
    await eventually(() => focused('#results')).toBe(1);

    await keyboard.press('/');
    // In one piece, so that no late answer to a part of it can offer a correction ahead of the hits.
    await keyboard.insertText('acorn-jsx');
    await eventually(async () => (await headings())[0]).toBe('acorn-jsx');
    await keyboard.press('Shift+Tab');
    await keyboard.press('Shift+Tab');
    await keyboard.press('Enter');
    await keyboard.press('Tab');
    expect(await focused('#hits li:first-child h2 a')).toBe(1);
    await keyboard.press('Enter');
    await eventually(() => texts('#related h2')).toContain('acorn');
    await keyboard.press('Escape');
    await eventually(() => focused('#hits li:first-child h2 a')).toBe(1);
  });

  test('fits a phone, with the filters behind a button', async () => {
    const phone = { viewport: { width: 320, height: 640 }, isMobile: true, hasTouch: true };
    const { page, facet, total } = await visit('', phone);
    const width = () => page.evaluate('document.documentElement.scrollWidth');
    expect([await width(), await facet('Section').isVisible()]).toEqual([320, false]);
    await page.getByRole('button', { name: 'Filters' }).tap();
    await facet('Section').getByText('types').tap();
    await eventually(total).toBe(inSection('types'));
    expect(await width()).toBe(320);
  });

  test('says why a search was refused, and recovers', async () => {
    const { page, box, texts, headings } = await visit();
    await box.fill('a* '.repeat(9));
    await eventually(() => texts('#error:visible')).toEqual([expect.stringContaining('more than 8 words')]);
    await box.fill('kysely');
    await eventually(async () => (await headings())[0]).toBe('kysely');
    expect(await page.locator('#error').isVisible()).toBe(false);
    expect(faults.splice(0).filter((fault) => !/400|more than 8 words/.test(fault))).toEqual([]);
  });
});
