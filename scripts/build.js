// Compiles the packages into dist/, unless dist/ was built from exactly these sources. Leaving a current build alone
// lets `npm pack` run while other processes are using it.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { chmodSync, existsSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import process from 'node:process';

const STAMP = 'dist/.sources';

function filesIn(folder) {
  const paths = existsSync(folder) ? readdirSync(folder, { recursive: true }) : [];
  return paths.map((path) => join(folder, path)).filter((path) => statSync(path).isFile());
}

function fingerprint() {
  const sources = readdirSync('packages')
    .flatMap((name) => filesIn(join('packages', name, 'src')))
    .concat(filesIn('packages/web/page'), 'scripts/build-page.js')
    .filter((path) => !path.endsWith('.test.ts'));
  const settings = ['package.json', 'pnpm-lock.yaml', 'tsconfig.base.json', 'tsconfig.build.json', 'scripts/build.js'];
  const hash = createHash('sha256');
  for (const path of [...settings, ...sources.sort()]) hash.update(`${path}\0`).update(readFileSync(path));
  return hash.digest('hex');
}

process.chdir(join(import.meta.dirname, '..'));
const current = fingerprint();
if (!existsSync(STAMP) || readFileSync(STAMP, 'utf8') !== current) {
  rmSync(STAMP, { force: true });
  // dist/ is written over rather than emptied, so it is never missing; files that tsc did not touch have no source.
  const before = new Map(filesIn('dist').map((path) => [path, statSync(path).mtimeMs]));
  const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc');
  const { status } = spawnSync(process.execPath, [tsc, '-p', 'tsconfig.build.json'], { stdio: 'inherit' });
  if (status !== 0) process.exit(status ?? 1);
  await import('./build-page.js');
  for (const [path, modified] of before) if (statSync(path).mtimeMs === modified) rmSync(path);
  chmodSync('dist/cli/src/bin.js', 0o755);
  writeFileSync(STAMP, current);
}
