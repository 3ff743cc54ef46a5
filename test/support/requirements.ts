import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { describe, test } from 'vitest';
import {
  CHROMIUM,
  DEBIAN_PYTHON,
  mariadbProgram,
  opensearchPrefix,
  postgresPrograms,
  sharedData,
} from './locations.js';

export { CHROMIUM, DEBIAN_PYTHON, ROOT, sharedData } from './locations.js';

const runs = (program: string, ...args: string[]): boolean =>
  spawnSync(program, args, { stdio: 'ignore' }).status === 0;

/** A system program added here also needs its Debian package in `.ci/run`. */
const REQUIREMENTS = {
  shared: { needs: 'the data sets, in the folder that XAPLING_DATA names', present: () => existsSync(sharedData()) },
  xapian: { needs: "Debian's python3-xapian", present: () => runs(DEBIAN_PYTHON, '-c', 'import xapian') },
  postgres: { needs: "Debian's postgresql", present: () => postgresPrograms() !== undefined },
  mariadb: { needs: "Debian's mariadb-server-core", present: () => mariadbProgram() !== undefined },
  opensearch: {
    needs: "conda-forge's opensearch in the prefix that XAPLING_OPENSEARCH_HOME names",
    present: () => existsSync(`${opensearchPrefix()}/libexec/opensearch`),
  },
  chromium: { needs: "Debian's chromium", present: () => existsSync(CHROMIUM) },
  notmuch: { needs: "Debian's notmuch", present: () => runs('notmuch', '--version') },
  git: { needs: 'git', present: () => runs('git', '--version') },
};

export type Requirement = keyof typeof REQUIREMENTS;

const known = new Map<Requirement, boolean>();

/** Whether this machine meets a requirement. */
export function has(requirement: Requirement): boolean {
  if (!known.has(requirement)) known.set(requirement, REQUIREMENTS[requirement].present());
  return known.get(requirement) === true;
}

/**
 * `describe` for a suite that needs something outside the checkout. Where that is absent, the body is never called and
 * one skipped test gives the reason.
 *
 * @example
 * describeWith(['xapian', 'shared'], 'weights', () => { test(...); });
 */
export function describeWith(
  requirements: Requirement | readonly Requirement[],
  name: string,
  body: () => void | Promise<void>,
): void {
  const missing = [requirements].flat().filter((requirement) => !has(requirement));
  if (missing.length === 0) {
    describe(name, body);
    return;
  }
  const reason = `needs ${missing.map((requirement) => REQUIREMENTS[requirement].needs).join(' and ')}`;
  test(name, (context) => {
    Object.assign(context.task.meta, { missing });
    context.skip(reason);
  });
}
