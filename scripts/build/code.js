// Bundles the code. A few large files load several times faster than hundreds of small ones.
import { readFileSync } from 'node:fs';
import { basename, dirname, resolve } from 'node:path';
import { rolldown } from 'rolldown';
import { ENTRIES, INTERNAL_ENTRIES } from './entries.js';
import { BuildError, specifier, write } from './files.js';
import { licencesOf } from './licences.js';
import { bundledFolders, isExternal } from './other-packages.js';
import { embeddedFiles, latePackages, plainRequires, requiredPackages } from './portable.js';

const PRELUDE = 'require-in-bundles.cjs';

/** Rolldown gives a file of their own to modules that different entries reach, and calls between files are slower. */
const wholePackages = {
  name: 'whole-packages',
  transform: { filter: { id: /packages.\w+.src.internal\.ts$/ }, handler: (code) => `import './index.js';${code}` },
};

async function bundle(input, output) {
  const build = await rolldown({
    platform: 'node',
    tsconfig: 'tsconfig.build.json',
    transform: { target: 'node20.19' },
    checks: { pluginTimings: false },
    onLog(level, log, report) {
      report(log.code === 'UNRESOLVED_IMPORT' ? 'error' : level, log);
    },
    ...input,
  });
  try {
    // Class names are shown in errors and by `console.log`.
    const files = (await build.write({ keepNames: true, comments: { jsdoc: false }, ...output })).output;
    const folders = bundledFolders(files);
    if (folders.size > 0) write(`${output.dir}/licences.txt`, licencesOf(folders));
    return files;
  } catch (error) {
    throw new BuildError(error.message);
  } finally {
    await build.close();
  }
}

/** Rolldown names a shared file after the folder of its last module, which is `src` in every package. */
function partName({ name, moduleIds }) {
  return name === 'src' ? basename(dirname(dirname(moduleIds.at(-1)))) : name;
}

/** The library is CommonJS, which Jest needs, in dist/lib. Each ES entry passes on the exports of its twin there. */
export async function buildLibrary(assets) {
  const isBrowser = ({ name }) => name.endsWith('/browser');
  const entryOf = (chunk) => ENTRIES.find(({ source }) => resolve(source) === chunk.facadeModuleId);
  const chunks = await bundle(
    {
      input: Object.fromEntries(ENTRIES.map(({ commonjs, source }) => [basename(commonjs, '.cjs'), source])),
      plugins: [plainRequires, wholePackages, latePackages(), requiredPackages, embeddedFiles(assets)],
    },
    {
      dir: 'dist/lib',
      format: 'cjs',
      strict: true,
      entryFileNames: '[name].cjs',
      chunkFileNames: (chunk) => `${partName(chunk)}.part.cjs`,
      // Jest refuses `import()` by default.
      dynamicImportInCjs: false,
      intro: (chunk) => (entryOf(chunk) && !isBrowser(entryOf(chunk)) ? `require('./${PRELUDE}');` : ''),
    },
  );
  write(`dist/lib/${PRELUDE}`, readFileSync(`scripts/build/${PRELUDE}`));
  for (const chunk of chunks.filter(entryOf)) {
    const { module, commonjs } = entryOf(chunk);
    write(module, `export {\n  ${chunk.exports.join(',\n  ')},\n} from '${specifier(module, commonjs)}';\n`);
  }
  // A browser loads an ES module as it is, and cannot follow it to CommonJS.
  write('dist/web/src/browser.standalone.js', assets.get('src/browser.js'));
}

/** The command is an ES module that imports the library as an application does, and its internal entries by path. */
export async function buildCommand() {
  await bundle(
    { input: 'packages/cli/src/bin.ts', external: (id) => /^xapling(\/|$)/.test(id) || isExternal(id) },
    {
      dir: 'dist/cli/src',
      format: 'esm',
      chunkFileNames: '[name].js',
      paths: Object.fromEntries(
        INTERNAL_ENTRIES.map(({ name, module }) => [name, specifier('dist/cli/src/bin.js', module)]),
      ),
    },
  );
}
