import { expect, test } from 'vitest';
import { ROOT } from '../support/locations.js';
import { outputOf } from '../support/programs.js';
import { USER_ENV } from './installed.js';

test('the example of similar items runs with its real model, which it installs outside the root', async () => {
  const command = ['tsx', '--tsconfig', 'examples/tsconfig.json', 'examples/similar/main.ts', 'kitten'];
  const output = await outputOf('npx', command, { cwd: ROOT, env: USER_ENV, timeout: 230_000 });
  expect(output).toContain('"kitten" by words\n  (nothing)');
  expect(output).toContain('"kitten" by words and meaning\n  Scratching post (meaning)');
  expect(output).toMatch(/More like the French press\n {2}Espresso machine \(.*coffee/);
});
