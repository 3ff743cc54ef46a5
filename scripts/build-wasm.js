// Assembles each NAME.wat under packages/ into NAME.wasm.ts beside it. The result is committed, so that the sources run
// without a build and bundlers need no loader. With --check it writes nothing, and fails if a result is out of date.
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { Buffer } from 'node:buffer';
import { basename, join } from 'node:path';
import process from 'node:process';
import loadWabt from 'wabt';

const wabt = await loadWabt();

function assemble(path) {
  const module = wabt.parseWat(path, readFileSync(path, 'utf8'), { simd: true });
  module.validate();
  return [
    `// Written by scripts/build-wasm.js. To change it, edit ${basename(path)} and run that script.`,
    '',
    `/** ${basename(path)}, assembled, in base64. */`,
    'export const WASM: string =',
    `  '${Buffer.from(module.toBinary({}).buffer).toString('base64')}';`,
    '',
  ].join('\n');
}

process.chdir(join(import.meta.dirname, '..'));
const sources = readdirSync('packages')
  .map((name) => join('packages', name, 'src'))
  .flatMap((folder) => readdirSync(folder, { recursive: true }).map((path) => join(folder, path)))
  .filter((path) => path.endsWith('.wat'));
for (const source of sources) {
  const target = source.replace(/\.wat$/, '.wasm.ts');
  const text = assemble(source);
  if (existsSync(target) && readFileSync(target, 'utf8').replaceAll('\r\n', '\n') === text) continue;
  if (process.argv.includes('--check')) {
    process.stderr.write(`${target} is out of date. Run: node scripts/build-wasm.js\n`);
    process.exitCode = 1;
  } else {
    writeFileSync(target, text);
  }
}
