import { totalmem } from 'node:os';

const LEAST_BYTES = 192 * 2 ** 20;
const MOST_BYTES = 2 ** 31;
/** About what the decoded lists of common words, and the columns, take for each short document. */
const BYTES_PER_DOCUMENT = 360;
const SHARE_OF_MEMORY = 1 / 8;

/** The memory of the machine, or of the container if that is less. */
function availableMemory(): number {
  return Math.min(totalmem(), process.constrainedMemory() || Infinity);
}

/** A reader's budget if none is given. It grows with the index, since a list that is not cached costs ten times more. */
export function defaultCacheSize(documentCount: number, memory: () => number = availableMemory): number {
  const wanted = BYTES_PER_DOCUMENT * documentCount;
  return wanted <= LEAST_BYTES
    ? LEAST_BYTES
    : Math.max(LEAST_BYTES, Math.min(wanted, MOST_BYTES, SHARE_OF_MEMORY * memory()));
}
