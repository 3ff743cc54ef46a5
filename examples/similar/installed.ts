import { execSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';

/** A `require` for the dependencies of a folder's own package.json, which are installed if any is missing. */
export function installed(folder: string): NodeJS.Require {
  const manifest = join(folder, 'package.json');
  const { dependencies } = JSON.parse(readFileSync(manifest, 'utf8')) as { dependencies: object };
  if (!Object.keys(dependencies).every((name) => existsSync(join(folder, 'node_modules', name)))) {
    execSync('npm install --prefix . --no-package-lock --no-audit --no-fund', { cwd: folder, stdio: ['ignore', 2, 2] });
  }
  return createRequire(manifest);
}
