import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT } from '../../test/support/locations.js';
import { buildPackage, outputOf } from '../../test/support/programs.js';
import { temporaryFolder } from '../../test/support/temporary-folder.js';

const MAIN = join(ROOT, 'examples', 'quickstart', 'main.ts');

test('the quickstart prints what its comments say under tsx, and again on its own index', async () => {
  buildPackage();
  const expected = [...readFileSync(MAIN, 'utf8').matchAll(/\/\/ => (.*\n)/g)].map(([, line]) => line).join('');
  const tsx = createRequire(import.meta.url).resolve('tsx/cli');
  const args = [tsx, '--tsconfig', join(ROOT, 'examples', 'tsconfig.json'), MAIN];
  const options = { cwd: temporaryFolder(), env: { ...process.env, FORCE_COLOR: '0' } };
  expect(await outputOf(process.execPath, args, options)).toBe(expected);
  expect(await outputOf(process.execPath, args, options)).toBe(expected);
}, 180_000);
