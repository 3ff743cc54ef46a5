// The package's entries: those that `exports` in package.json declares, and those that only its own parts import.
import { join } from 'node:path';
import { manifestOf } from './files.js';

const entry = (name, module, commonjs) => ({
  name,
  source: module.replace(/^dist/, 'packages').replace(/\.js$/, '.ts'),
  commonjs,
  module,
});

/** They are built like the others, but no application can import them. */
export const INTERNAL_ENTRIES = [
  entry('xapling/core/internal', 'dist/core/src/internal.js', 'dist/lib/core-internal.cjs'),
  entry('xapling/opensearch', 'dist/opensearch/src/index.js', 'dist/lib/opensearch.cjs'),
  entry('xapling/internal', 'dist/schema/src/internal.js', 'dist/lib/internal.cjs'),
];

/**
 * For each entry: the `name` that is imported, its `source`, the `commonjs` file that holds its code, and the ES
 * `module` that passes that code on. Both ways of loading therefore give the same classes.
 */
export const ENTRIES = Object.entries(manifestOf(join(import.meta.dirname, '../..')).exports)
  .filter(([, target]) => typeof target === 'object')
  .map(([path, { types, require }]) =>
    entry(`xapling${path.slice(1)}`, types.slice(2).replace(/\.d\.ts$/, '.js'), require.default.slice(2)),
  )
  .concat(INTERNAL_ENTRIES);
