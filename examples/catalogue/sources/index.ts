import { fileURLToPath } from 'node:url';
import type { Package } from '../package.js';
import { aptPackages } from './apt.js';
import { jsonLinesPackages } from './json-lines.js';
import { npmPackages } from './npm.js';

export interface Source {
  /** What the packages are, to follow the word "Indexing". */
  description: string;
  packages: Iterable<Package> | AsyncIterable<Package>;
}

/** A JSON Lines file, the machine's apt catalogue, or by default this workspace's npm packages. */
export function chooseSource({ file, apt }: { file?: string; apt?: boolean }): Source {
  if (file !== undefined) return { description: file, packages: jsonLinesPackages(file) };
  if (apt) return { description: "this machine's apt catalogue", packages: aptPackages() };
  const modules = fileURLToPath(new URL('../../../node_modules', import.meta.url));
  return { description: 'the npm packages installed in this workspace', packages: npmPackages(modules) };
}
