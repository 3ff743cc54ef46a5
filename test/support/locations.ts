import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

/** The root of the checkout. */
export const ROOT: string = join(fileURLToPath(import.meta.url), '..', '..', '..');

/** Debian's own Python, the only one that sees `python3-xapian`. */
export const DEBIAN_PYTHON = '/usr/bin/python3';

/** Debian's Chromium. */
export const CHROMIUM = '/usr/bin/chromium';

/** The path of a data set that is kept beside the checkout, in `../shared/data`. It may be absent. */
export function sharedData(name = ''): string {
  return join(ROOT, '..', 'shared', 'data', name);
}

/** The folder of the newest PostgreSQL server programs, which Debian keeps off the PATH. */
export function postgresPrograms(): string | undefined {
  const debian = '/usr/lib/postgresql';
  const versions = existsSync(debian) ? readdirSync(debian).sort((a, b) => Number(b) - Number(a)) : [];
  return [...versions.map((version) => join(debian, version, 'bin')), ...(process.env.PATH ?? '').split(':')].find(
    (folder) => existsSync(join(folder, 'initdb')) && existsSync(join(folder, 'postgres')),
  );
}
