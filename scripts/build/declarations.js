// Checks the types of the packages, and writes their declarations. Like the code, the declarations are CommonJS, and
// each ES entry passes them on, so that a class is one type whether it is imported or required.
import { posix } from 'node:path';
import { ENTRIES } from './entries.js';
import { compile, specifier, write } from './files.js';

const IMPORTED = /(?<=\b(?:from |import |import\()['"])(?:\.[^'"]+\.js|xapling[^'"]*)(?=['"])/g;
const asCommonjs = (path) => path.replace(/\.js$/, '.cjs');

/** Entries are imported by path, because the package may be installed under another name. */
function rewriteImports(path, text) {
  const rewrite = (name) => {
    const entry = ENTRIES.find((entry) => entry.name === name);
    return asCommonjs(entry ? specifier(path, entry.module) : name);
  };
  const isComment = (line) => /^\s*\/?\*/.test(line);
  return text.replace(/^.*$/gm, (line) => (isComment(line) ? line : line.replace(IMPORTED, rewrite)));
}

export async function buildDeclarations() {
  for (const [name, text] of await compile('tsconfig.build.json')) {
    // Nothing can import the command.
    if (name.startsWith('cli/')) continue;
    const path = `dist/${name.replace(/\.d\.ts$/, '.d.cts')}`;
    write(path, rewriteImports(path, text));
  }
  for (const { module } of ENTRIES) {
    write(module.replace(/\.js$/, '.d.ts'), `export * from './${asCommonjs(posix.basename(module))}';\n`);
  }
}
