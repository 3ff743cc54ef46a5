import { totalmem } from 'node:os';
import { getHeapStatistics } from 'node:v8';

const MIB = 2 ** 20;
const LEAST_BYTES = 4 * MIB;
const MOST_BYTES = 2048 * MIB;
/** A small index is held whole, both as pages and decoded, which takes up to this many times its stored size. */
const SMALL_INDEX_FACTOR = 12;
const SMALL_INDEX_BYTES = 128 * MIB;
/** Of a large index, searches use mostly the columns and the lists of common words. */
const LARGE_INDEX_FACTOR = 0.75;
/** A search box also keeps the vocabulary arranged for typos, and a list for each common start of a word. */
const TYPED_TEXT_FACTOR = 2;
const SHARE_OF_MEMORY = 1 / 8;
/** Most of a cache is buffers, which lie outside the heap; the rest must still fit in it. */
const SHARE_OF_HEAP = 1 / 4;

/** The bytes that a process may use. */
export interface MemoryLimits {
  /** The memory of the machine, or of the container if that is less. */
  readonly memory: number;
  readonly heap: number;
}

let ownLimits: MemoryLimits | undefined;

function processLimits(): MemoryLimits {
  return (ownLimits ??= {
    memory: Math.min(totalmem(), process.constrainedMemory?.() || Infinity),
    heap: getHeapStatistics().heap_size_limit || Infinity,
  });
}

/** A reader's budget if none is given. It follows the live index, so what dead segments leave behind is pushed out. */
export function defaultCacheSize(
  indexBytes: number,
  { memory, heap }: MemoryLimits = processLimits(),
  servesTypedText = false,
): number {
  const factor = servesTypedText ? TYPED_TEXT_FACTOR : 1;
  const whole = Math.min(LEAST_BYTES + SMALL_INDEX_FACTOR * indexBytes, factor * SMALL_INDEX_BYTES);
  const wanted = Math.max(whole, factor * LARGE_INDEX_FACTOR * indexBytes);
  return Math.min(wanted, MOST_BYTES, SHARE_OF_MEMORY * memory, SHARE_OF_HEAP * heap);
}
