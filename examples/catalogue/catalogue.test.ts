import { mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { beforeAll, expect, test } from 'vitest';
import { ROOT } from '../../test/support/locations.js';
import { buildPackage, runProgram } from '../../test/support/programs.js';
import { temporaryFile, temporaryFolder } from '../../test/support/temporary-folder.js';
import { parseStanzas } from './sources/apt.js';
import { npmPackages } from './sources/npm.js';

const PACKAGES = [
  { id: 'knight', title: 'Chess engine', body: 'Plays chess \u001b[2Jby search.', section: 'games', size: 10 },
  { id: 'board', title: 'Chess board', body: 'A window for an engine.', section: 'games', maintainer: 'ignored' },
  { id: 'libpgn', title: 'Read games', body: 'Reads recorded chess games.', section: 'libs' },
  { id: 'fonts', title: 'Pieces', body: 'Fonts for chess diagrams.', section: 'fonts' },
  { id: 'mailer', title: 'Mail client' },
];

function demo(...args: string[]) {
  const env = { ...process.env, TSX_TSCONFIG_PATH: 'examples/tsconfig.json' };
  return runProgram(process.execPath, ['--import', 'tsx', 'examples/catalogue/main.ts', ...args], { cwd: ROOT, env });
}

function fileOf(name: string, content: string | Buffer): string {
  const path = temporaryFile(name);
  writeFileSync(path, content);
  return path;
}

beforeAll(buildPackage, 180_000);

test('the demo indexes the installed npm packages, searches, refines and finds similar ones', async () => {
  const { code, stdout, stderr } = await demo('--db', temporaryFile());
  expect(code, stderr).toBe(0);
  expect(stdout).toMatch(/\d{3} packages indexed[^]*Search for "parser"[^]*license .*MIT/);
  const [, field, value, total] = /Refined to (\w+) "(.*)": (\d+) match/.exec(stdout)!;
  expect(stdout.split('\n').find((line) => line.startsWith(`  ${field} `))).toContain(`${value} (${total})`);
  expect(stdout).toMatch(/Packages like .*\n {2}1\. /);
});

test('the demo indexes a file, and keeps that index when the next file is bad', async () => {
  const db = temporaryFile();
  const good = fileOf('good.jsonl.gz', gzipSync(PACKAGES.map((each) => JSON.stringify(each)).join('\r\n\n')));
  const { stdout, stderr } = await demo('--db', db, '--file', good, 'chess');
  expect(stdout, stderr).toContain('"chess": 4 matches');
  expect(stdout).toContain('Refined to section "games": 2 matches');
  expect(stdout).not.toContain('\u001b');

  const bad = await demo('--db', db, '--file', fileOf('bad.jsonl', '{"id":"a"}\n{"id":'));
  expect(bad).toMatchObject({ code: 1, stderr: expect.stringContaining('bad.jsonl, line 2') });
  const absent = await demo('--db', db, '--file', temporaryFile('absent.jsonl.gz'));
  expect(absent).toMatchObject({ code: 1, stderr: expect.stringContaining('absent.jsonl.gz') });
  expect((await demo('--db', db, '--reuse', 'chses')).stdout).toContain('Did you mean "chess"?');
  expect((await demo('--db', db, '--reuse', 'chses board purple')).stdout).toMatch(/lacks: purple\n {2}1\. board/);
  expect((await demo('--db', db, '--reuse', '--syntax', 'chess size:..500')).stdout).toContain(': 1 match in');
});

test('npm packages are found in the layouts of npm and pnpm, whatever their manifests hold', () => {
  const modules = temporaryFolder();
  function install(path: string, manifest: object, readme?: string): void {
    mkdirSync(join(modules, path), { recursive: true });
    writeFileSync(join(modules, path, 'package.json'), JSON.stringify(manifest));
    if (readme) writeFileSync(join(modules, path, 'Readme.md'), readme);
  }
  install('a', { name: 'a', bin: 'a.js', keywords: ['X', 'x', 3] }, '# A\n[![b](c)](d) See [this](e).\n```\nf\n```');
  install('a/node_modules/@s/b', { name: '@s/b', license: { type: 'MIT' }, repository: { url: 'r' }, keywords: 'k' });
  install('.pnpm/c@1/node_modules/c', { name: 'c', repository: null });
  install('.pnpm/c@2/node_modules/c', { name: 'c' });
  symlinkSync(join(modules, '.pnpm/c@1/node_modules/c'), join(modules, 'c'));

  expect([...npmPackages(modules)].sort((a, b) => (a.id < b.id ? -1 : 1))).toEqual([
    { id: '@s/b', section: 'library', tags: ['k'], source: 'r', size: 1 },
    { id: 'a', body: 'A See this.', section: 'command', tags: ['x'], source: 'a', size: 1 },
    { id: 'c', section: 'library', tags: [], source: 'c', size: 1 },
  ]);
});

test("apt's stanzas keep their continuation lines and paragraphs", async () => {
  const lines = ['Package: a', 'Description: One: two', ' Three', ' .', ' Four', '', '', 'Package: b'];
  const stanzas = [];
  for await (const stanza of parseStanzas(lines)) stanzas.push(Object.fromEntries(stanza));
  expect(stanzas).toEqual([{ Package: 'a', Description: 'One: two\nThree\n\nFour' }, { Package: 'b' }]);
});
