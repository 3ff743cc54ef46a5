import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { outputOf } from '../support/programs.js';
import { newDatabase } from './databases.js';
import { STACKS, USER_ENV } from './installed.js';

const APPLICATION = readFileSync(join(import.meta.dirname, 'kysely-application.ts'), 'utf8');
const TSC = join(import.meta.dirname, 'node_modules', 'typescript-5', 'lib', 'tsc.js');
/** Kysely 0.29 needs Node 22 or later. */
const NODE = join(STACKS, 'runtimes', 'node', 'bin', 'node');

test.each(['0.27', '0.28', '0.29'])('Kysely %s compiles and runs, imported and required', async (version) => {
  const cwd = join(import.meta.dirname, '.cache', `kysely-${version}`);
  mkdirSync(cwd, { recursive: true });
  const files = ['main.mts', 'main.cts'];
  for (const file of files) writeFileSync(join(cwd, file), APPLICATION.replace("'kysely'", `'kysely-${version}'`));
  const compilerOptions = { module: 'NodeNext', target: 'ES2023', strict: true, skipLibCheck: true, types: ['node'] };
  writeFileSync(join(cwd, 'tsconfig.json'), JSON.stringify({ compilerOptions, files }));
  const options = { cwd, env: USER_ENV, timeout: 200_000 };
  await outputOf(process.execPath, [TSC], options);
  for (const file of ['main.mjs', 'main.cjs']) {
    const output = await outputOf(NODE, [file, await newDatabase('postgres')], options);
    expect(JSON.parse(output)).toEqual({ hits: 1, indexed: 1, titles: ['Rye'] });
  }
});
