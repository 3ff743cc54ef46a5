import { mkdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { ROOT } from '../../test/support/locations.js';

/** The benchmark's sources. */
export const BENCH: string = join(ROOT, 'bench');

/** A path in the folder that git ignores, where corpora, indexes and results are kept. Its parent is made. */
export function cachePath(...parts: string[]): string {
  const path = join(BENCH, '.cache', ...parts);
  mkdirSync(dirname(path), { recursive: true });
  return path;
}
