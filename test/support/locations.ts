import { existsSync, readdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

/** The root of the checkout. It is searched for because the benchmark runs a compiled copy of this file. */
export const ROOT: string = rootAbove(dirname(fileURLToPath(import.meta.url)));

/** Debian's own Python, the only one that sees `python3-xapian`. */
export const DEBIAN_PYTHON = '/usr/bin/python3';

/** Debian's Chromium. */
export const CHROMIUM = '/usr/bin/chromium';

/** The path of a data set in the data folder, which XAPLING_DATA names. It may be absent. */
export function sharedData(name = ''): string {
  return join(process.env.XAPLING_DATA ?? join(ROOT, '..', 'shared', 'data'), name);
}

/** The folder of the newest PostgreSQL server programs, which Debian keeps off the PATH. */
export function postgresPrograms(): string | undefined {
  const debian = '/usr/lib/postgresql';
  const versions = existsSync(debian) ? readdirSync(debian).sort((a, b) => Number(b) - Number(a)) : [];
  return [...versions.map((version) => join(debian, version, 'bin')), ...(process.env.PATH ?? '').split(':')].find(
    (folder) => existsSync(join(folder, 'initdb')) && existsSync(join(folder, 'postgres')),
  );
}

/** MariaDB's server, which Debian keeps off an ordinary user's PATH. */
export function mariadbProgram(): string | undefined {
  return ['/usr/sbin', ...(process.env.PATH ?? '').split(':')]
    .map((folder) => join(folder, 'mariadbd'))
    .find(existsSync);
}

/** The conda prefix that holds OpenSearch and its Java, which XAPLING_OPENSEARCH_HOME names. It may be absent. */
export function opensearchPrefix(): string {
  return process.env.XAPLING_OPENSEARCH_HOME ?? '/var/tmp/xapling-opensearch';
}

function rootAbove(folder: string): string {
  if (existsSync(join(folder, 'pnpm-workspace.yaml'))) return folder;
  if (dirname(folder) === folder) throw new Error('This file is not inside a checkout of Xapling.');
  return rootAbove(dirname(folder));
}
