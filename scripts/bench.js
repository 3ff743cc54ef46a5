// Compiles the benchmark into bench/.cache/build, beside a copy of the built package, and runs it with this script's
// arguments. Timing needs the code that users run: tsx wraps every named closure and adds a loader thread.
// Types are not checked and only changed files are emitted, so trying a change takes seconds.
import { spawnSync } from 'node:child_process';
import { cpSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import process from 'node:process';
import { INTERNAL_ENTRIES } from './build/entries.js';
import { manifestOf } from './build/files.js';

const root = join(import.meta.dirname, '..');
const build = join(root, 'bench', '.cache', 'build');

function node(...args) {
  const { status } = spawnSync(process.execPath, args, { stdio: 'inherit' });
  if (status !== 0) process.exit(status ?? 1);
}

node(join(root, 'scripts', 'build.js'));
node(createRequire(import.meta.url).resolve('typescript/bin/tsc'), '-p', join(root, 'bench', 'tsconfig.build.json'));
// With the manifest beside it, `import 'xapling'` inside the build refers to this copy.
cpSync(join(root, 'dist'), join(build, 'dist'), { recursive: true });
const manifest = manifestOf(root);
for (const { name, module } of INTERNAL_ENTRIES) manifest.exports[name.replace('xapling', '.')] = `./${module}`;
writeFileSync(join(build, 'package.json'), JSON.stringify(manifest));
const [first, ...rest] = process.argv.slice(2);
if (['search-box', 'opensearch'].includes(first)) node(join(build, 'bench', first, 'main.js'), ...rest);
else node(join(build, 'bench', 'main.js'), ...process.argv.slice(2));
