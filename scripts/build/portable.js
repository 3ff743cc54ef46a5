// The Rolldown plugins that let an application bundle the library into one file, as CommonJS or as an ES module.
// Such a bundle has no path of its own, and no file beside it.
import { readFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { isExternal, isOptional } from './other-packages.js';

const fileNameFor = (id) => `${id.replace(/^@/, '').replace(/\W+/g, '-')}.cjs`;

/** The sources make their own `require` to load a package late and without waiting. Bundlers follow only a plain one. */
export const plainRequires = {
  name: 'plain-requires',
  transform: {
    filter: { id: { exclude: /node_modules/ }, code: 'import.meta' },
    handler(source, id) {
      const code = source
        .replace(/^const require = createRequire\(import\.meta\.url\);$/m, '')
        .replaceAll('createRequire(import.meta.url)(', 'require(');
      if (/^(?!\s*(\/\/|\/?\*)).*import\.meta/m.test(code)) {
        this.error(
          `${id} uses import.meta, which a bundle lacks. See "Code that loads everywhere" in CONTRIBUTING.md.`,
        );
      }
      return code;
    },
  },
};

/** Gives each optional package, and each bundled one that is required late, a file that is read when it is needed. */
export function latePackages() {
  const files = new Set();
  return {
    name: 'late-packages',
    resolveId: {
      filter: { id: /^(?!xapling)[@a-z]/ },
      handler(id, importer, { kind }) {
        if (!importer) return null;
        const fileName = fileNameFor(id);
        const isNew = !files.has(fileName);
        if (isOptional(id)) {
          // A bundler accepts that a package is missing only if it is required directly inside a `try`.
          const source = `try {\n  module.exports = require('${id}');\n} catch (error) {\n  throw error;\n}\n`;
          if (isNew) this.emitFile({ type: 'asset', fileName, source });
        } else if (isExternal(id)) {
          return { id, external: true };
        } else if (kind === 'require-call' && !importer.includes('node_modules')) {
          if (isNew) this.emitFile({ type: 'chunk', fileName, id: `\0required:${id}`, preserveSignature: 'strict' });
        } else {
          return null;
        }
        files.add(fileName);
        return { id: `./${fileName}`, external: 'absolute' };
      },
    },
  };
}

/** The module behind such a file. It has the shape that `require` gives, whichever format the package has. */
export const requiredPackages = {
  name: 'required-packages',
  resolveId: {
    filter: { id: /^\0required:/ },
    handler: (id) => id,
  },
  load: {
    filter: { id: /^\0required:/ },
    async handler(id) {
      const target = await this.resolve(id.slice('\0required:'.length), undefined, { kind: 'require-call' });
      return `export default require(${JSON.stringify(target.id)});`;
    },
  },
  outro: ({ facadeModuleId }) => (facadeModuleId?.startsWith('\0required:') ? 'module.exports = exports.default;' : ''),
};

/** Puts the contents of files in place of the code that reads them: the page's assets, and the stemmers' WebAssembly. */
export function embeddedFiles(assets) {
  return {
    name: 'embedded-files',
    load: {
      filter: { id: /asset-files\.ts$|multilingual-stemmer.dist.index_bg\.js$/ },
      handler(id) {
        if (id === resolve('packages/web/src/page/asset-files.ts')) {
          return `export const ASSET_FILES = new Map(${JSON.stringify([...assets])});`;
        }
        const base64 = readFileSync(join(dirname(id), 'index_bg.wasm'), 'base64');
        return readFileSync(id, 'utf8')
          .replace(/^const path = .*$/m, '')
          .replace(/^const bytes = .*$/m, `const bytes = Buffer.from('${base64}', 'base64');`);
      },
    },
  };
}
