// Builds the package into dist/, unless dist/ was built from exactly these sources. Leaving a current build alone
// lets `npm pack` run while other processes are using it. The steps are in scripts/build/.
import { createHash } from 'node:crypto';
import { chmodSync, existsSync, readdirSync, readFileSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import process from 'node:process';
import { BuildError, filesIn, write } from './build/files.js';

const STAMP = 'dist/.sources';

function fingerprint() {
  const sources = readdirSync('packages')
    .flatMap((name) => filesIn(join('packages', name, 'src')))
    .concat(filesIn('packages/web/page'), filesIn('scripts/build'))
    .filter((path) => !path.endsWith('.test.ts'));
  const settings = ['package.json', 'pnpm-lock.yaml', 'tsconfig.base.json', 'tsconfig.build.json', 'scripts/build.js'];
  const hash = createHash('sha256');
  for (const path of [...settings, ...sources.sort()]) hash.update(`${path}\0`).update(readFileSync(path));
  return hash.digest('hex');
}

async function build() {
  const { buildDeclarations } = await import('./build/declarations.js');
  const { buildCommand, buildLibrary } = await import('./build/code.js');
  const { buildPage } = await import('./build/page.js');
  // The library holds the page's files, so it comes after them.
  const steps = await Promise.allSettled([buildDeclarations(), buildCommand(), buildPage().then(buildLibrary)]);
  for (const step of steps) if (step.status === 'rejected') throw step.reason;
}

process.chdir(join(import.meta.dirname, '..'));
const current = fingerprint();
if (!existsSync(STAMP) || readFileSync(STAMP, 'utf8') !== current) {
  rmSync(STAMP, { force: true });
  // dist/ is written over rather than emptied, so it is never missing; files that no step touched have no source.
  const before = new Map(filesIn('dist').map((path) => [path, statSync(path).mtimeMs]));
  try {
    await build();
  } catch (error) {
    if (!(error instanceof BuildError)) throw error;
    process.stderr.write(`${error.message}\n`);
    process.exit(1);
  }
  for (const [path, modified] of before) if (statSync(path).mtimeMs === modified) rmSync(path);
  chmodSync('dist/cli/src/bin.js', 0o755);
  write(STAMP, current);
}
