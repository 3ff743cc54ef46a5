// Installs the workspace's dependencies unless they are in place. It runs before anything is installed, so it is plain
// JavaScript on Node's own modules.
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import process from 'node:process';
import { URL } from 'node:url';

const root = new URL('..', import.meta.url);
const exists = (path) => existsSync(new URL(path, root));
const read = (path) => readFileSync(new URL(path, root), 'utf8').replaceAll('\r\n', '\n');

function installed() {
  const { dependencies, devDependencies } = JSON.parse(read('package.json'));
  const names = Object.keys({ ...dependencies, ...devDependencies });
  if (!names.every((name) => exists(`node_modules/${name}/package.json`))) return false;
  // pnpm copies the lockfile once an install has finished. A tree that npm made, as it does for a git URL, has no copy.
  if (!exists('node_modules/.pnpm')) return true;
  return exists('node_modules/.pnpm/lock.yaml') && read('node_modules/.pnpm/lock.yaml') === read('pnpm-lock.yaml');
}

if (!installed()) {
  process.stderr.write(
    'Installing dependencies. This takes about two minutes where better-sqlite3 must be compiled.\n',
  );
  const { status } = spawnSync('npm run bootstrap', {
    cwd: root,
    shell: true,
    // Standard output is left to the caller: `npm pack` prints the tarball's name there.
    stdio: ['inherit', 2, 2],
  });
  process.exitCode = status ?? 1;
}
