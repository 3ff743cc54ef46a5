import { PAGE_SIZE, type PagedFile, type PageSource } from './paged-file.js';

/** A process that makes only a few searches never reads ahead. After this many faults, the runs double each time. */
const FAULTS_PER_STEP = 48;
const LONGEST_RUN = 32;
/** Reading ahead stops when this share of the cache is in use, so that it pushes nothing out. */
const FULLEST = 0.75;

/**
 * Notes that a page had to be read, and caches the run of pages around it if the file is read much and most of it could
 * stay in memory. A word that no search has had before then costs no statement.
 */
export function readAhead(file: PagedFile, around: number, source: PageSource): void {
  const { cache } = file.cached;
  const run = Math.min(LONGEST_RUN, 2 ** Math.floor(++file.faults / FAULTS_PER_STEP));
  if (run === 1 || cache.bytes > FULLEST * cache.budget || file.size > 2 * cache.budget) return;
  const first = around - (around % run);
  for (let page = first; page < first + run && page * PAGE_SIZE < file.size; page++) {
    const bytes = file.cached.has(page) ? undefined : source.readPageNow?.(file.id, page);
    if (bytes) file.cached.set(page, bytes, bytes.length);
  }
}
