// The package's entries, as `exports` in package.json declares them.
import { manifestOf } from './files.js';

/**
 * For each entry: the `name` that users import, its `source`, the `commonjs` file that holds its code, and the ES
 * `module` that passes that code on. Both ways of loading therefore give the same classes.
 */
export const ENTRIES = Object.entries(manifestOf('.').exports)
  .filter(([, target]) => typeof target === 'object')
  .map(([path, target]) => {
    const module = target.types.slice(2).replace(/\.d\.ts$/, '.js');
    return {
      name: `xapling${path.slice(1)}`,
      source: module.replace(/^dist/, 'packages').replace(/\.js$/, '.ts'),
      commonjs: target.require.default.slice(2),
      module,
    };
  });
