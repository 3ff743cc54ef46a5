import { InvalidArgumentError } from 'xapling';
import { Pace } from 'xapling/core/internal';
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

/** The time that one call has, and its ways to keep within it. */
export interface Allowance {
  /** Aborted once the call has been given up. Every search takes it. */
  readonly signal: AbortSignal;
  /** Throws if the call has been given up, or has run out of time. */
  readonly checkTime: () => void;
  /** Does the same, after letting other callers have a turn if this one has had a long one. */
  readonly pause: () => Promise<void>;
}

/**
 * Runs work that must end in time, or when `outer` is aborted. A timer cuts the wait short and aborts the signal, which
 * stops the work at its next pause. Computing never lets a timer fire, so `checkTime` also reads the clock.
 */
export async function inTime<T>(
  milliseconds: number,
  late: () => RequestError,
  work: (allowance: Allowance) => Promise<T>,
  outer?: AbortSignal,
): Promise<T> {
  const end = performance.now() + milliseconds;
  const controller = new AbortController();
  const { signal } = controller;
  const pace = new Pace();
  const checkTime = (): void => {
    if (signal.aborted || performance.now() > end) throw late();
  };
  const pause = async (): Promise<void> => {
    if (pace.due) await pace.rest();
    checkTime();
  };
  let giveUp = (): void => undefined;
  const givenUp = new Promise<never>((_, reject) => {
    giveUp = (): void => {
      reject(late());
      controller.abort();
    };
  });
  const timer = setTimeout(giveUp, Math.min(milliseconds, LONGEST_TIMER));
  if (outer?.aborted) giveUp();
  outer?.addEventListener('abort', giveUp);
  try {
    return await Promise.race([givenUp, work({ signal, checkTime, pause })]);
  } finally {
    clearTimeout(timer);
    outer?.removeEventListener('abort', giveUp);
  }
}
