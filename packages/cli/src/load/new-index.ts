import { existsSync } from 'node:fs';
import { mkdtemp, rename, rm } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { IndexExistsError } from 'xapling';
import { Database, dropIndex } from 'xapling/core';
import { fileError } from '../errors.js';
import { isFilePath, isOnOpenSearch, targetOf } from '../target.js';

/**
 * Runs `build`, which makes an index that is not there yet, so that a failure leaves no trace of it. A new SQLite file
 * is built beside its place and then moved there, which also holds if the process is killed.
 */
export async function buildNewIndex<Result>(
  places: readonly string[],
  name: string | undefined,
  signal: AbortSignal,
  build: (target: string | readonly string[]) => Promise<Result>,
): Promise<Result> {
  // There, `writePlan` fills an index that appears only when it is whole.
  if (isOnOpenSearch(places)) return build(targetOf(places));
  const folders = new Map<string, string>();
  try {
    for (const place of places.filter((place) => isFilePath(place) && !existsSync(place))) {
      const folder = await mkdtemp(join(dirname(place), '.xapling-')).catch((cause: unknown) => {
        throw fileError('write', place, cause);
      });
      folders.set(place, folder);
    }
    const staged = places.map((place) => (folders.has(place) ? join(folders.get(place)!, 'index.db') : place));
    const result = await build(targetOf(staged)).catch(async (error: unknown) => {
      // The first error is the one that explains what went wrong.
      if (name !== undefined && folders.size < places.length) await dropIfEmpty(staged, name).catch(() => undefined);
      throw error;
    });
    if (folders.size === places.length) signal.throwIfAborted();
    for (const [place, folder] of folders) {
      if (existsSync(place)) throw new IndexExistsError(`Another program has just created ${place}. Run this again.`);
      // SQLite would take the log of a deleted database for this one's.
      for (const suffix of ['-wal', '-shm']) await rm(place + suffix, { force: true });
      await rename(join(folder, 'index.db'), place);
    }
    return result;
  } finally {
    for (const folder of folders.values()) await rm(folder, { recursive: true, force: true });
  }
}

/** Another writer may have filled the index meanwhile. */
async function dropIfEmpty(places: readonly string[], name: string): Promise<void> {
  const database = await Database.open(targetOf(places), { name });
  const isEmpty = database.documentCount === 0;
  await database.close();
  if (isEmpty) await dropIndex(targetOf(places), { name, retention: 0 });
}
