// Bundles each NAME.worker.ts under packages/ into a string in NAME.program.ts beside it. The result is committed, so
// that a thread starts from the sources and from any bundle alike. With --check it writes nothing, and fails if a result
// is out of date.
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import process from 'node:process';
import { buildSync } from 'esbuild';
import { format, resolveConfig } from 'prettier';

async function bundle(source, target) {
  const settings = { bundle: true, minify: true, platform: 'node', format: 'iife', target: 'node20', write: false };
  const [{ text }] = buildSync({ entryPoints: [source], ...settings }).outputFiles;
  const module = `// Written by scripts/build-workers.js. To change it, edit ${basename(source)} and run that script.

    /** ${basename(source)}, bundled. */
    export const PROGRAM: string = ${JSON.stringify(text)};`;
  return format(module, { ...(await resolveConfig(target)), filepath: target });
}

process.chdir(join(import.meta.dirname, '..'));
const sources = readdirSync('packages')
  .map((name) => join('packages', name, 'src'))
  .flatMap((folder) => readdirSync(folder, { recursive: true }).map((path) => join(folder, path)))
  .filter((path) => path.endsWith('.worker.ts'));
for (const source of sources) {
  const target = source.replace(/\.worker\.ts$/, '.program.ts');
  const text = await bundle(source, target);
  if (existsSync(target) && readFileSync(target, 'utf8').replaceAll('\r\n', '\n') === text) continue;
  if (process.argv.includes('--check')) {
    process.stderr.write(`${target} is out of date. Run: node scripts/build-workers.js\n`);
    process.exitCode = 1;
  } else {
    writeFileSync(target, text);
  }
}
