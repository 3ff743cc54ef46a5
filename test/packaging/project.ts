import { mkdirSync, readdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from '../support/locations.js';
import { buildPackage } from '../support/programs.js';
import { temporaryFolder } from '../support/temporary-folder.js';

/** Makes a project in which the built package, and all that this checkout has, is installed by links. */
export function linkedProject(): string {
  buildPackage();
  const project = temporaryFolder();
  const modules = join(project, 'node_modules');
  mkdirSync(modules);
  symlinkSync(ROOT, join(modules, 'xapling'));
  for (const name of readdirSync(join(ROOT, 'node_modules'))) {
    symlinkSync(join(ROOT, 'node_modules', name), join(modules, name));
  }
  return project;
}
