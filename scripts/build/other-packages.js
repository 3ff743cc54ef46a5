// Decides, for each package that the sources import, whether it goes into the bundle.
import { isBuiltin } from 'node:module';
import { manifestOf } from './files.js';

const { dependencies, optionalDependencies, peerDependencies } = manifestOf('.');

const packageOf = (id) => id.split('/', id.startsWith('@') ? 2 : 1).join('/');

/** Whether a module may be absent where the library runs. */
export function isOptional(id) {
  return (
    /^(node|bun):sqlite$/.test(id) || Object.hasOwn({ ...optionalDependencies, ...peerDependencies }, packageOf(id))
  );
}

/** Whether a module is loaded from outside the bundle. A development dependency is not installed, so it never is. */
export function isExternal(id) {
  return isBuiltin(id) || isOptional(id) || Object.hasOwn(dependencies, packageOf(id));
}

/** The folders of the packages whose code is in a bundle. */
export function bundledFolders(output) {
  const modules = output.flatMap((chunk) => chunk.moduleIds ?? []);
  return new Set(modules.flatMap((id) => /^.*node_modules[\\/](@[^\\/]+[\\/])?[^\\/]+/.exec(id)?.[0] ?? []));
}
