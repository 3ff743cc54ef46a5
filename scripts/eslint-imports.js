// The ESLint rules that hold the orders of import-order.js.
import { dirname, join, relative, resolve, sep } from 'node:path';
import { FOLDERS, PACKAGES } from './import-order.js';

const ROOT = join(import.meta.dirname, '..', 'packages');
const ENTRIES = ['index.ts', 'internal.ts'];

const entryOf = (layer) => (layer === 'schema' ? 'xapling' : `xapling/${layer}`);
const layerAt = (path) => PACKAGES.find((layer) => relative(ROOT, path).split(sep)[0] === layer);

function packageProblem(specifier, file) {
  const own = layerAt(file);
  if (specifier.startsWith('.')) {
    const other = layerAt(resolve(dirname(file), specifier));
    return other && other !== own ? `Import the ${other} package through its entry, '${entryOf(other)}'.` : undefined;
  }
  const isInternal = /^xapling(\/core)?\/internal$/.test(specifier);
  if (isInternal && relative(join(ROOT, '..'), file).startsWith(`examples${sep}`)) {
    return `An example may import only what an application can, and '${specifier}' is not published.`;
  }
  const [name, other = 'schema', ...rest] = specifier.split('/').slice(0, isInternal ? -1 : undefined);
  if (name === '@xapling') return `Import the ${other} package through its entry, '${entryOf(other)}'.`;
  if (name !== 'xapling' || other === 'package.json') return undefined;
  if (!PACKAGES.includes(other) || (rest.length > 0 && specifier !== 'xapling/web/browser')) {
    return `'${specifier}' is not an entry of the package.`;
  }
  if (own && PACKAGES.indexOf(other) > PACKAGES.indexOf(own)) {
    return `${own} may not import ${other}: imports go ${PACKAGES.toReversed().join(' → ')}.`;
  }
  if (own === other && !file.endsWith('.test.ts')) return `Inside ${own}, import its files by relative path.`;
  return undefined;
}

/** The place of a file or folder in its parent's order, or -1 if it has none. */
function rankOf(name, order) {
  if (order.includes(name) || !name.endsWith('.ts')) return order.indexOf(name);
  return ENTRIES.includes(name) ? order.length : order.indexOf('.');
}

function folderProblem(specifier, file) {
  const from = relative(ROOT, file).split(sep);
  if (!specifier.startsWith('.') || from[1] !== 'src' || file.endsWith('.test.ts')) return undefined;
  const to = relative(ROOT, resolve(dirname(file), specifier.replace(/\.js$/, '.ts'))).split(sep);
  // The two paths part in the folder whose order decides. Imports between packages have a rule of their own.
  const depth = from.findIndex((name, i) => name !== to[i]);
  if (depth < 2) return undefined;
  const parent = from.slice(0, depth).join('/');
  const names = [from[depth], to[depth]];
  if (!FOLDERS[parent] && names.every((name) => name.endsWith('.ts'))) return undefined;
  const order = FOLDERS[parent]?.split(/\s+/) ?? ['.'];
  const [own, other] = names.map((name) => rankOf(name, order));
  if (own < 0 || other < 0) return `Give ${parent}/${names[own < 0 ? 0 : 1]} its place in scripts/import-order.js.`;
  return other > own ? `${names[0]} may not import ${names[1]}, which is above it in ${parent}.` : undefined;
}

/** Makes a rule that reports whatever `problemWith` says of an import's specifier and its file. */
const importRule = (problemWith) => ({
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
});

export default { 'package-imports': importRule(packageProblem), 'folder-order': importRule(folderProblem) };
