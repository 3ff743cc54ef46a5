import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { outputOf } from '../support/programs.js';
import { temporaryFolder } from '../support/temporary-folder.js';
import { newDatabase } from './databases.js';
import { STACKS, USER_ENV } from './installed.js';

const EXPECTED = {
  ok: true,
  title: 'The <b>dragons</b> of town1990',
  shelves: [
    ['low', 100],
    ['top', 99],
  ],
  typed: 199,
  page: 200,
};

const installed = (name: string) => join(STACKS, 'runtimes', name, 'bin', name);
const RUNTIMES = {
  'this Node': [process.execPath],
  // Without addons better-sqlite3 cannot load, which leaves node:sqlite.
  'Node 24': [installed('node'), '--no-addons'],
  Bun: [installed('bun'), '--no-install'],
  Deno: [installed('deno'), 'run', '--allow-all', '--no-lock', '--node-modules-dir=manual'],
};

// conda-forge's Bun looks for its own SQLite library under a name that the package does not give it.
const libraries = temporaryFolder();
symlinkSync(join(STACKS, 'runtimes/bun/lib/libsqlite3.so'), join(libraries, 'sqlite3'));

async function smoke([program, ...flags]: string[], ...args: string[]) {
  const options = { cwd: import.meta.dirname, env: { ...USER_ENV, LD_LIBRARY_PATH: libraries }, timeout: 200_000 };
  return JSON.parse(await outputOf(program, [...flags, 'smoke.mjs', ...args], options));
}

describe.each(Object.entries(RUNTIMES))('%s', (_, command) => {
  test.each(['sqlite', 'postgres', 'mysql'] as const)('indexes and searches on %s', async (dialect) => {
    expect(await smoke(command, 'location', await newDatabase(dialect))).toEqual(EXPECTED);
  });
});

test.each(['pglite', 'libsql'])('%s holds an index from its first open', async (kind) => {
  expect(await smoke(RUNTIMES['this Node'], kind, await newDatabase('sqlite'))).toEqual(EXPECTED);
});
