import { totalmem } from 'node:os';

const LEAST_BYTES = 192 * 2 ** 20;
const MOST_BYTES = 2 ** 31;
/** The decoded lists of common words, with the columns, take about as much as the whole index does when stored. */
const SHARE_OF_INDEX = 1.5;
const SHARE_OF_MEMORY = 1 / 8;

/** The memory of the machine, or of the container if that is less. */
function availableMemory(): number {
  return Math.min(totalmem(), process.constrainedMemory() || Infinity);
}

/** A reader's budget if none is given. It grows with the index, since a list that is not cached costs many times more. */
export function defaultCacheSize(indexBytes: number, memory: () => number = availableMemory): number {
  const wanted = SHARE_OF_INDEX * indexBytes;
  return wanted <= LEAST_BYTES
    ? LEAST_BYTES
    : Math.max(LEAST_BYTES, Math.min(wanted, MOST_BYTES, SHARE_OF_MEMORY * memory()));
}
