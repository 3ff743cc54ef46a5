import { copyFileSync, existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'esbuild';
import { beforeAll, describe, expect, test } from 'vitest';
import { ROOT } from '../support/locations.js';
import { outputOf, runProgram } from '../support/programs.js';
import { sqlitePrebuilds } from '../packaging/sqlite-prebuilds.js';
import { temporaryFolder } from '../support/temporary-folder.js';
import { newDatabase } from './databases.js';
import { TARBALL, tool, USER_ENV } from './installed.js';

const WORKS = { found: [1, 1, 1], statuses: [200] };

test('publint finds nothing wrong', async () => {
  expect(await outputOf(tool('publint'), ['run', TARBALL, '--strict'], { env: USER_ENV })).not.toMatch(
    /Errors|Warnings/,
  );
});

test('the types are right under every module resolution', async () => {
  const output = await outputOf(tool('attw'), [TARBALL, '--no-definitely-typed'], { env: USER_ENV, timeout: 200_000 });
  expect(output).toContain('No problems found');
});

describe('a new project on a machine with no compiler', () => {
  const cwd = temporaryFolder();
  const options = { cwd, env: USER_ENV, timeout: 200_000 };

  beforeAll(async () => {
    writeFileSync(join(cwd, 'package.json'), '{ "private": true }');
    const env = { ...USER_ENV, CC: '/bin/false', CXX: '/bin/false', npm_config_build_from_source: 'true' };
    await outputOf('npm', ['install', TARBALL], { ...options, env });
    copyFileSync(join(ROOT, 'test/packaging/bundled-application.ts'), join(cwd, 'main.ts'));
    await build({ entryPoints: [join(cwd, 'main.ts')], format: 'cjs', outfile: join(cwd, 'main.js') });
  });

  test('is installed without better-sqlite3, an ORM, Nest or mysql2', () => {
    const names = ['xapling', 'better-sqlite3', 'typeorm', 'drizzle-orm', '@prisma', '@nestjs', 'mysql2'];
    expect(names.filter((name) => existsSync(join(cwd, 'node_modules', name)))).toEqual(['xapling']);
  });

  test('works on PostgreSQL', async () => {
    expect(JSON.parse(await outputOf('node', ['main.js', await newDatabase('postgres')], options))).toEqual(WORKS);
  });

  test('is told what a MySQL address and a SQLite path need', async () => {
    const mysql = await runProgram('node', ['main.js', await newDatabase('mysql')], options);
    expect(mysql.stderr).toContain('npm install mysql2');
    const flags = process.allowedNodeEnvironmentFlags.has('--experimental-sqlite') ? ['--no-experimental-sqlite'] : [];
    const sqlite = await runProgram(process.execPath, [...flags, 'main.js', 'books.db'], options);
    expect(sqlite.stderr).toContain('npm install better-sqlite3');
  });

  test.each([
    ['cjs', 'bundle.cjs'],
    ['esm', 'bundle.mjs'],
  ] as const)('is bundled as %s, with every entry and none of the optional packages', async (format, name) => {
    const outfile = join(temporaryFolder(), name);
    const stdin = { contents: "import 'xapling/orm'; import 'xapling/nest'; import './main.ts';", resolveDir: cwd };
    const { warnings } = await build({ stdin, bundle: true, platform: 'node', format, outfile });
    expect(warnings).toEqual([]);
    expect(JSON.parse(await outputOf('node', [outfile, await newDatabase('postgres')], options))).toEqual(WORKS);
  });
});

describe("the README's first example", () => {
  const readme = readFileSync(join(ROOT, 'README.md'), 'utf8');
  const example = /^```ts\n([^]*?)^```$/m.exec(readme)![1];
  const printed = [...example.matchAll(/\/\/ => (.*\n)/g)].map(([, line]) => line).join('');
  const [install, run] = /^```sh\n([^]*?)^```$/m.exec(readme)![1].trim().split('\n');
  const file = /\S+\.m?ts\b/.exec(run)![0];
  const cwd = temporaryFolder();
  let env: NodeJS.ProcessEnv;
  const shell = (command: string) => outputOf('sh', ['-c', command], { cwd, env, timeout: 230_000 });

  beforeAll(async () => {
    env = { ...USER_ENV, npm_config_better_sqlite3_local_prebuilds: await sqlitePrebuilds() };
    await shell('npm init -y');
    await shell(install.replace('PATH_OR_GIT_URL', TARBALL));
    writeFileSync(join(cwd, file), example);
  });

  test('prints what it says, by the commands that stand above it', async () => {
    expect(await shell(run)).toBe(printed);
  });

  test('does so under another file name, in a project that is not a module', async () => {
    writeFileSync(join(cwd, 'main.ts'), example);
    expect(await shell('npx tsx main.ts && rm main.ts')).toBe(printed);
  });

  test.each(['5.9.3', '6.0.3', '7.1.2'])(
    'passes the checks of tsc --init in TypeScript %s, and runs',
    async (version) => {
      await shell(`npm install typescript@${version} && rm -f tsconfig.json && npx tsc --init && npx tsc --noEmit`);
      expect(await shell(run)).toBe(printed);
    },
  );
});
