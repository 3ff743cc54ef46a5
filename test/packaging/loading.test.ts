import { readFileSync, statSync } from 'node:fs';
import { join, relative } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { ROOT } from '../support/locations.js';
import { outputOf } from '../support/programs.js';
import { linkedProject } from './project.js';

const manifest = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));
const ENTRIES = Object.keys(manifest.exports)
  .filter((path) => !path.endsWith('.json'))
  .map((path) => join('xapling', path));

let project: string;
beforeAll(() => void (project = linkedProject()), 180_000);

async function evaluate(body: string, ...flags: string[]) {
  const script = `(async () => { ${body} })().then((value) => console.log(JSON.stringify(value)))`;
  return JSON.parse(await outputOf(process.execPath, [...flags, '-e', script], { cwd: project }));
}

/** The files that Node has read after `body`, and the packages that they are in. */
async function loadedBy(body: string) {
  const files: string[] = await evaluate(`${body}; return Object.keys(require.cache);`);
  const packages = files.flatMap((file) => /.*node_modules\/((@[^/]+\/)?[^/]+)/.exec(file)?.[1] ?? []);
  const own = files
    .filter((file) => !file.includes('node_modules'))
    .map((file) => relative(join(ROOT, 'dist/lib'), file));
  return { own, packages: [...new Set(packages)], bytes: files.reduce((sum, file) => sum + statSync(file).size, 0) };
}

test('import and require give the same names, and the same object for each', async () => {
  const entries = await evaluate(`
    const found = {};
    for (const entry of ${JSON.stringify(ENTRIES)}) {
      const [imported, required] = [await import(entry), require(entry)];
      const names = [...new Set([...Object.keys(imported), ...Object.keys(required)])];
      found[entry] = { any: names.length > 0, differ: names.filter((name) => imported[name] !== required[name]) };
    }
    return found;`);
  expect(entries).toEqual(Object.fromEntries(ENTRIES.map((entry) => [entry, { any: true, differ: [] }])));
});

test('every entry can be required where ES modules cannot, and its classes keep their names', async () => {
  const renamed = await evaluate(
    `return ${JSON.stringify(ENTRIES)}
      .flatMap((entry) => Object.values(require(entry)))
      .filter((value) => typeof value === 'function' && /^$|\\$\\d/.test(value.name))
      .map((value) => value.name);`,
    '--no-experimental-require-module',
  );
  expect(renamed).toEqual([]);
});

test('an import loads no driver, stemmer, date parser, validator or page', async () => {
  const { own, packages, bytes } = await loadedBy("await import('xapling')");
  expect(packages).toEqual(['reflect-metadata']);
  expect(own.filter((file) => /stemmer|asset|sqlite3|mysql2|^(web|orm|nest)\b/.test(file))).toEqual([]);
  // Time follows the number of files and their size.
  expect(own.length).toBeLessThan(25);
  expect(bytes).toBeLessThan(2_000_000);
});

test('the web entry loads no page until one is asked for', async () => {
  const { own, packages } = await loadedBy("await import('xapling/web')");
  expect(packages).toEqual(['reflect-metadata']);
  expect(own).not.toContain('asset-files.part.cjs');
});

test('the first stem loads the stemmers', async () => {
  const { own } = await loadedBy("new (require('xapling/core').Stem)('en').stem('dragons')");
  expect(own).toContain('multilingual-stemmer.cjs');
});

test('the browser entry imports nothing outside Node', () => {
  const code = readFileSync(join(ROOT, manifest.exports['./web/browser'].default), 'utf8');
  expect(code).toContain('export function createBrowserClient');
  expect(code).not.toMatch(/^import |^export .* from |\brequire\(/m);
});
