// Decides, for each package that the sources import, whether it goes into the bundle.
import { isBuiltin } from 'node:module';
import { manifestOf } from './files.js';

const { dependencies, optionalDependencies, peerDependencies } = manifestOf('.');

/**
 * Kysely is a dependency for its types. Its code is bundled, because loading its 250 files takes longer than loading
 * all of Xapling. An application's own Kysely is known by its shape, so the two copies never have to be the same.
 */
const BUNDLED_DEPENDENCIES = ['kysely'];

const packageOf = (id) => id.split('/', id.startsWith('@') ? 2 : 1).join('/');

/** Whether a module may be absent where the library runs. */
export function isOptional(id) {
  return (
    /^(node|bun):sqlite$/.test(id) || Object.hasOwn({ ...optionalDependencies, ...peerDependencies }, packageOf(id))
  );
}

/** Whether a module is loaded from outside the bundle. A development dependency is not installed, so it never is. */
export function isExternal(id) {
  const name = packageOf(id);
  return isBuiltin(id) || isOptional(id) || (Object.hasOwn(dependencies, name) && !BUNDLED_DEPENDENCIES.includes(name));
}

/** The folders of the packages whose code is in a bundle. */
export function bundledFolders(output) {
  const modules = output.flatMap((chunk) => chunk.moduleIds ?? []);
  return new Set(modules.flatMap((id) => /^.*node_modules[\\/](@[^\\/]+[\\/])?[^\\/]+/.exec(id)?.[0] ?? []));
}
