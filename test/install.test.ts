import { cpSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { basename, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { beforeAll, describe, expect, test } from 'vitest';
import { sqlitePrebuilds } from './packaging/sqlite-prebuilds.js';
import { buildPackage, outputOf } from './support/programs.js';
import { describeWith, ROOT } from './support/requirements.js';
import { temporaryFolder } from './support/temporary-folder.js';

const require = createRequire(import.meta.url);
const manifest = require('../package.json');
const INSTALL_TIME = 600_000;
const FRAMEWORKS = ['next@16.5.2', 'react@19.3.1', 'react-dom@19.3.1', 'hono@4.13.27', '@hono/node-server@2.1.13'];

/** Compiled as .mts it loads the package by import, and as .cts by require. */
const APPLICATION = `
import { Facet, Id, IndexerConnection, IndexFreetext, Searchable, SearchConnection, Sortable } from 'xapling';
import { Query } from 'xapling/core';
import type { Kysely } from 'kysely';

@Searchable('book')
class Book {
  @Id() isbn!: string;
  @IndexFreetext({ language: 'en' }) title!: string;
  @Facet() tags!: string[];
  @Sortable() price!: number;
}

// Kysely's declarations differ between import and require, and both must be accepted.
export const openOn = (db: Kysely<{ book: { isbn: string } }>) => IndexerConnection.open(db, Book);

async function main(path: string) {
  const indexer = await IndexerConnection.open(path, Book);
  await indexer.addAll([
    { isbn: 'a', title: 'Dragons of winter', tags: ['myth'], price: 9 },
    { isbn: 'b', title: 'The last dragon', tags: ['myth', 'war'], price: 12 },
    { isbn: 'c', title: 'Bread', tags: ['food'], price: 30 },
  ]);
  await indexer.close();

  const conn = await SearchConnection.open(path, Book);
  const query = conn.queryParse('dragon');
  const { hits, facets } = await conn.search(query, { sortBy: '-price', facets: ['tags'] });
  const prices: number[] = hits.map((hit) => hit.entity.price);
  const tags = facets.tags.values.map(({ value, count }) => [value, count]);
  console.log(JSON.stringify({ prices, tags, classes: [hits[0].entity instanceof Book, query instanceof Query] }));
  await conn.close();

  // @ts-expect-error -- a misspelt field must not compile
  return () => conn.search(query, { sortBy: 'prise' });
}
void main(process.argv[2]);
`;

const TSCONFIG = {
  compilerOptions: {
    target: 'ES2022',
    module: 'NodeNext',
    strict: true,
    experimentalDecorators: true,
    emitDecoratorMetadata: true,
    types: ['node'],
    // Declarations are checked too, so one that names a stripped or missing type fails here.
    skipLibCheck: false,
  },
  files: ['application.mts', 'application.cts'],
};

let env: NodeJS.ProcessEnv;

function run(cwd: string, program: string, ...args: string[]): Promise<string> {
  return outputOf(program, args, { cwd, env, timeout: INSTALL_TIME });
}

// The installs are real, scripts included.
beforeAll(async () => {
  // What `npm test` and git hooks say about this checkout must not reach the other projects.
  const inherited = Object.entries(process.env).filter(([key]) => !/^(npm_package|npm_config_local|GIT_)/.test(key));
  env = {
    ...Object.fromEntries(inherited),
    NODE_PATH: '',
    NEXT_TELEMETRY_DISABLED: '1',
    npm_config_better_sqlite3_local_prebuilds: await sqlitePrebuilds(),
    npm_config_prefer_offline: 'true',
    npm_config_audit: 'false',
    npm_config_fund: 'false',
  };
});

/** Returns the folder of the project that it is installed in. */
function testInstalled(makeSpecifier: () => Promise<string>): string {
  const project = temporaryFolder();

  beforeAll(async () => {
    writeFileSync(join(project, 'package.json'), '{ "private": true }');
    writeFileSync(join(project, 'tsconfig.json'), JSON.stringify(TSCONFIG));
    for (const file of TSCONFIG.files) writeFileSync(join(project, file), APPLICATION);
    await run(
      project,
      'npm',
      'install',
      await makeSpecifier(),
      `@types/node@${manifest.devDependencies['@types/node']}`,
    );
    await run(project, process.execPath, require.resolve('typescript/bin/tsc'));
  }, INSTALL_TIME);

  test.each([
    ['import', 'mjs'],
    ['require', 'cjs'],
  ])('runs a typed, decorated model by %s', async (_, extension) => {
    const output = await run(project, process.execPath, `application.${extension}`, `${extension}.db`);
    expect(JSON.parse(output)).toEqual({
      prices: [12, 9],
      tags: [
        ['myth', 2],
        ['war', 1],
      ],
      classes: [true, true],
    });
  });

  test('has every entry and command that it declares', async () => {
    const entries = Object.keys(manifest.exports).map((path) => join('xapling', path));
    const script = `console.log(${JSON.stringify(entries)}.every((entry) => Object.keys(require(entry)).length > 0))`;
    expect(await run(project, process.execPath, '-e', script)).toBe('true\n');
    for (const command of Object.keys(manifest.bin ?? {})) {
      expect(await run(project, join(project, 'node_modules', '.bin', command), '--help')).toContain(command);
    }
  });

  test('holds the build and its licence, and no tests', () => {
    const installed = join(project, 'node_modules', 'xapling');
    expect(readFileSync(join(installed, 'LICENSE'), 'utf8')).toContain('MIT');
    const files = readdirSync(join(installed, 'dist'), { recursive: true, encoding: 'utf8' });
    expect(files.filter((path) => /\.test\.|^\./.test(path))).toEqual([]);
  });

  return project;
}

describe('the package from its tarball', () => {
  const project = testInstalled(async () => {
    buildPackage();
    const folder = temporaryFolder();
    await run(ROOT, 'npm', 'pack', '--silent', '--pack-destination', folder);
    return join(folder, readdirSync(folder)[0]);
  });

  describe('in a web framework', () => {
    const site = join(project, 'site');

    beforeAll(async () => {
      cpSync(join(ROOT, 'test/fixtures/frameworks'), site, { recursive: true });
      await run(project, 'npm', 'install', ...FRAMEWORKS);
      await run(site, join(project, 'node_modules', '.bin', 'next'), 'build');
    }, INSTALL_TIME);

    test.each(['hono', 'next'])('serves a page and its searches in %s, with no configuration', async (framework) => {
      const output = await run(site, process.execPath, 'visit.mjs', framework);
      expect(output).toContain(JSON.stringify({ ids: ['a'], statuses: [200, 200] }));
    });
  });
});

describeWith('git', 'the package from a git URL', () => {
  // A repository of the working tree as it stands, so that changes are tested before they are committed.
  testInstalled(async () => {
    const repository = join(temporaryFolder(), 'xapling');
    mkdirSync(repository);
    const made = new Set(['.git', '.cache', 'node_modules', 'dist']);
    cpSync(ROOT, repository, { recursive: true, filter: (path) => !made.has(basename(path)) });
    const identity = ['-c', 'user.name=Test', '-c', 'user.email=test@example.com', '-c', 'commit.gpgsign=false'];
    await run(repository, 'git', 'init', '--quiet');
    await run(repository, 'git', 'add', '.');
    await run(repository, 'git', ...identity, 'commit', '--quiet', '--message', 'Snapshot');
    return `git+${pathToFileURL(repository)}`;
  });
});
