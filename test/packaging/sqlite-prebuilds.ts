import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { outputOf } from '../support/programs.js';
import { temporaryFolder } from '../support/temporary-folder.js';

/**
 * A folder for `npm_config_better_sqlite3_local_prebuilds`. An install would compile better-sqlite3 where it cannot
 * download a binary, so its installer is offered this checkout's. Any other version it builds itself.
 */
export async function sqlitePrebuilds(): Promise<string> {
  const require = createRequire(import.meta.url);
  const folder = temporaryFolder();
  const driver = require.resolve('better-sqlite3/package.json');
  const { platform, arch, versions } = process;
  const name = `better-sqlite3-v${require(driver).version}-node-v${versions.modules}-${platform}-${arch}.tar.gz`;
  await outputOf('tar', ['czf', join(folder, name), '-C', dirname(driver), 'build/Release/better_sqlite3.node']);
  return folder;
}
