// Compiles the library and the benchmark into bench/.cache/build, then runs the benchmark with this script's arguments.
// Timing needs the code that tsc emits, which is what users run: tsx wraps every named closure and adds a loader thread.
// Types are not checked and only changed files are emitted, so trying a change takes seconds.
import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import process from 'node:process';

const root = join(import.meta.dirname, '..');
const build = join(root, 'bench', '.cache', 'build');

function node(...args) {
  const { status } = spawnSync(process.execPath, args, { stdio: 'inherit' });
  if (status !== 0) process.exit(status ?? 1);
}

node(createRequire(import.meta.url).resolve('typescript/bin/tsc'), '-p', join(root, 'bench', 'tsconfig.build.json'));
// With this manifest, `import 'xapling'` inside the build refers to the build itself.
const { name, type, version, exports } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
const manifest = JSON.stringify({ name, type, version, exports }).replaceAll('./dist/', './packages/');
writeFileSync(join(build, 'package.json'), manifest);
node(join(build, 'bench', 'main.js'), ...process.argv.slice(2));
