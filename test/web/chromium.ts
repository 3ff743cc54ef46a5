import { chromium, type Browser, type BrowserContextOptions, type Page } from 'playwright-core';
import { expect } from 'vitest';
import { CHROMIUM } from '../support/locations.js';

export function launchChromium(): Promise<Browser> {
  const quiet = ['--disable-gpu', '--disable-quic', '--disable-background-networking', '--disable-component-update'];
  return chromium.launch({ executablePath: CHROMIUM, args: [...quiet, '--disable-sync', '--no-first-run'] });
}

/** A new tab. Whatever it logs as an error, and any request to an origin that is not expected, is added to `faults`. */
export async function openTab(
  browser: Browser,
  url: string,
  faults: string[],
  options: BrowserContextOptions = {},
  otherOrigins: readonly string[] = [],
): Promise<Page> {
  const page = await browser.newPage({ viewport: { width: 1280, height: 900 }, ...options });
  page.setDefaultTimeout(20_000);
  page.on('pageerror', (error) => faults.push(error.message));
  page.on('console', (message) => message.type() === 'error' && faults.push(message.text()));
  await page.route(
    ({ origin }) => origin !== new URL(url).origin && !otherOrigins.includes(origin),
    (route) => (faults.push(`A request for ${route.request().url()}`), route.abort()),
  );
  await page.goto(url);
  return page;
}

/** Waits until what `read` gives is as expected. The page answers each action only after a round trip. */
export function eventually<T>(read: () => T | Promise<T>) {
  return expect.poll(read, { timeout: 20_000, interval: 25 });
}

/** Submits numbers until `read` passes. InstantSearch's range input drops what was typed whenever a search renders. */
export function afterEntering<T>(page: Page, byLabel: Record<string, string>, read: () => Promise<T>) {
  return eventually(async () => {
    for (const [label, value] of Object.entries(byLabel)) await page.getByLabel(label).fill(value);
    await page.keyboard.press('Enter');
    await page.waitForTimeout(300);
    return read();
  });
}

/** The parts of the search page, as a visitor sees them. */
export function partsOf(page: Page) {
  const texts = async (selector: string) => (await page.locator(selector).allTextContents()).map((text) => text.trim());
  const facet = (name: string) => page.getByRole('region', { name, exact: true });
  return {
    texts,
    facet,
    box: page.locator('#query input'),
    headings: () => texts('#hits h2'),
    total: async () => parseInt((await texts('#stats strong'))[0]?.replaceAll(',', '')),
    /** The listed values of a facet, with their counts. */
    counts: async (name: string) =>
      Object.fromEntries(
        await facet(name)
          .locator('li > div > *')
          .evaluateAll((items) =>
            items.map((item) => [...item.querySelectorAll('span')].map((span) => span.textContent)),
          ),
      ),
  };
}
