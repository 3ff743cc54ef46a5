import { copyFileSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'esbuild';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { PostgresServer } from '../support/postgres.js';
import { outputOf } from '../support/programs.js';
import { describeWith } from '../support/requirements.js';
import { temporaryFolder } from '../support/temporary-folder.js';
import { linkedProject } from './project.js';

const EXPECTED = { found: [1, 1, 1], statuses: [200] };
const FORMATS = [
  ['cjs', 'bundle.cjs'],
  ['esm', 'bundle.mjs'],
] as const;

let project: string;
beforeAll(() => {
  project = linkedProject();
  copyFileSync(join(import.meta.dirname, 'bundled-application.ts'), join(project, 'main.ts'));
}, 180_000);

async function bundleAndRun(format: 'cjs' | 'esm', outfile: string, target: string, options = {}) {
  const entryPoints = [join(project, 'main.ts')];
  const { warnings } = await build({ entryPoints, bundle: true, platform: 'node', format, outfile, ...options });
  expect(warnings).toEqual([]);
  return JSON.parse(await outputOf(process.execPath, [outfile, target], { cwd: temporaryFolder(), env: {} }));
}

test('a bundle uses SQLite if its native driver is kept outside', async () => {
  const options = { external: ['better-sqlite3'] };
  expect(await bundleAndRun('esm', join(project, 'bundle.mjs'), 'books.db', options)).toEqual(EXPECTED);
});

describeWith('postgres', 'one file that esbuild bundles', () => {
  let server: PostgresServer;
  beforeAll(async () => void (server = await PostgresServer.create()));
  afterAll(() => server.destroy());

  test.each(FORMATS)('runs as %s with nothing beside it', async (format, name) => {
    const outfile = join(temporaryFolder(), name);
    expect(await bundleAndRun(format, outfile, server.url(), { minify: format === 'esm' })).toEqual(EXPECTED);
  });
});
