import { InvalidArgumentError } from 'xapling';
import { RequestError, shown } from './request-error.js';

/** How much one call may ask for. `Infinity` lifts a limit. */
export interface Limits {
  /** Bytes in the body of an HTTP request: 100,000 by default. */
  readonly bodyBytes: number;
  /** Searches in one call: 32 by default. The widgets add one for each facet that is refined. */
  readonly batch: number;
  /** Hits on one page: 200 by default. */
  readonly hitsPerPage: number;
  /** How many hits paging can reach: 1,000 by default. */
  readonly depth: number;
  /** Values listed for one facet: 1,000 by default. */
  readonly facetValues: number;
  /** Characters in a query: 512 by default. */
  readonly queryLength: number;
  /** Words with `*` or `~` in a query: 8 by default. */
  readonly patterns: number;
  /** Conditions in the filters of one search: 200 by default. */
  readonly filters: number;
  /** Milliseconds for the body to arrive, and as many again for its searches: 5,000 by default. */
  readonly time: number;
}

const DEFAULTS: Limits = {
  bodyBytes: 100_000,
  batch: 32,
  hitsPerPage: 200,
  depth: 1000,
  facetValues: 1000,
  queryLength: 512,
  patterns: 8,
  filters: 200,
  time: 5000,
};

/** The longest wait that a timer can hold. */
const LONGEST_TIMER = 2 ** 31 - 1;

export function readLimits(given: Partial<Limits> = {}): Limits {
  const stated = Object.entries(given).filter(([, value]) => value !== undefined);
  for (const [name, value] of stated) {
    if (!Object.hasOwn(DEFAULTS, name)) {
      throw new InvalidArgumentError(
        `There is no limit "${name}". The limits are: ${Object.keys(DEFAULTS).join(', ')}.`,
      );
    }
    if (!(value > 0 && (Number.isInteger(value) || value === Infinity))) {
      throw new InvalidArgumentError(`limits.${name} is a whole number above 0, or Infinity, not ${shown(value)}.`);
    }
  }
  return { ...DEFAULTS, ...Object.fromEntries(stated) };
}

/**
 * Runs work that must end in time. Waiting is cut short by a timer. Computing never lets a timer fire, so the work
 * calls `check` between its steps, which also stops it once it has been given up.
 */
export async function inTime<T>(
  milliseconds: number,
  late: () => RequestError,
  work: (check: () => void) => Promise<T>,
): Promise<T> {
  const end = performance.now() + milliseconds;
  const check = (): void => {
    if (performance.now() > end) throw late();
  };
  let timer: NodeJS.Timeout | undefined;
  const timeout = new Promise<never>((_, reject) => {
    timer = setTimeout(() => reject(late()), Math.min(milliseconds, LONGEST_TIMER));
  });
  try {
    return await Promise.race([timeout, work(check)]);
  } finally {
    clearTimeout(timer);
  }
}
