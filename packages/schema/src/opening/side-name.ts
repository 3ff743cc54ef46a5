import { randomBytes } from 'node:crypto';

const SUFFIX = /~rebuild~([0-9a-f]{8})$/;

/** A name for the index that a rebuild fills. No two rebuilds share one, so neither can write into the other's. */
export function newSideName(live: string): { name: string; tag: string } {
  const tag = randomBytes(4).toString('hex');
  return { name: `${live}~rebuild~${tag}`, tag };
}

/** The index that `name` is a rebuild of, or `undefined` for an ordinary index. */
export function rebuiltIndexOf(name: string): string | undefined {
  return SUFFIX.test(name) ? name.replace(SUFFIX, '') : undefined;
}
