// The ESLint rule that keeps the packages layered: imports point one way, and go through a package's entry.
import { dirname, join, relative, resolve, sep } from 'node:path';

/** From the lowest layer to the highest. A package may import those before it. */
const LAYERS = ['core', 'facets', 'schema', 'orm', 'nest', 'web', 'cli'];
const PACKAGES = join(import.meta.dirname, '..', 'packages');

const entryOf = (layer) => (layer === 'schema' ? 'xapling' : `xapling/${layer}`);
const layerAt = (path) => LAYERS.find((layer) => relative(PACKAGES, path).split(sep)[0] === layer);

function problemWith(specifier, file) {
  const own = layerAt(file);
  if (specifier.startsWith('.')) {
    const other = layerAt(resolve(dirname(file), specifier));
    return other && other !== own ? `Import the ${other} package through its entry, '${entryOf(other)}'.` : undefined;
  }
  const isInternal = /^xapling(\/core)?\/internal$/.test(specifier);
  if (isInternal && relative(join(PACKAGES, '..'), file).startsWith(`examples${sep}`)) {
    return `An example may import only what an application can, and '${specifier}' is not published.`;
  }
  const [name, other = 'schema', ...rest] = specifier.split('/').slice(0, isInternal ? -1 : undefined);
  if (name === '@xapling') return `Import the ${other} package through its entry, '${entryOf(other)}'.`;
  if (name !== 'xapling' || other === 'package.json') return undefined;
  if (!LAYERS.includes(other) || (rest.length > 0 && specifier !== 'xapling/web/browser')) {
    return `'${specifier}' is not an entry of the package.`;
  }
  if (own && LAYERS.indexOf(other) > LAYERS.indexOf(own)) {
    return `${own} may not import ${other}: imports go ${LAYERS.toReversed().join(' → ')}.`;
  }
  if (own === other && !file.endsWith('.test.ts')) return `Inside ${own}, import its files by relative path.`;
  return undefined;
}

export default {
  meta: { type: 'problem', schema: [] },
  create(context) {
    function check({ source }) {
      const message = typeof source?.value === 'string' && problemWith(source.value, context.filename);
      if (message) context.report({ node: source, message });
    }
    return {
      ImportDeclaration: check,
      ImportExpression: check,
      ExportAllDeclaration: check,
      ExportNamedDeclaration: check,
      TSImportType: check,
    };
  },
};
