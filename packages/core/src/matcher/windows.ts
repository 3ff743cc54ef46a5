import { END, setBit, type Bitset } from '../codec/bitset.js';
import { planCost } from '../plan/cost.js';
import { openPlan } from '../plan/open.js';
import type { PlanNode } from '../plan/plan-node.js';
import type { Steps } from '../store/pace.js';
import type { Deadline } from './deadline.js';

/** A plan that could cost more nanoseconds than this is matched a window at a time. */
export const MOST_IN_ONE_STEP = 30e6;
/** What a window should take. */
const WINDOW_MS = 8;

/**
 * Cuts a segment into runs of documents that each take a few milliseconds to match. A posting-list tree cannot be
 * stopped in the middle of a move, so a costly plan is opened anew for each window, with its leaves ending where the
 * window does. The cut changes no result.
 */
export class Windows {
  from = 0;
  /** The first document after the window; `END` in the last. */
  to = 0;
  readonly #size: number;
  #length: number;
  /** When the window was entered, and how long its tree took to open. */
  #started = 0;
  #opening = 0;

  /** `cost` is that of the whole match, in nanoseconds. */
  constructor(size: number, cost: number) {
    this.#size = size;
    this.#length = cost <= MOST_IN_ONE_STEP ? Infinity : Math.ceil((size * WINDOW_MS * 1e6) / cost);
  }

  /** Moves to the next window, if there is one. */
  next(): boolean {
    if (this.to === END) return false;
    this.from = this.to;
    if (this.#length < this.#size) this.#started = Date.now();
    this.to = this.from + this.#length < this.#size ? this.from + this.#length : END;
    return true;
  }

  /** Takes the window's tree. One that is slow to open gets longer windows, or opening would take all the time. */
  opened<T>(list: T): T {
    if (this.to !== END) this.#opening = Date.now() - this.#started;
    return list;
  }

  /** Ends a window that is not the last, and fits the next one's length to the time that this one took. */
  *rest(): Steps {
    const took = Date.now() - this.#started - this.#opening;
    const wanted = Math.max(WINDOW_MS, this.#opening);
    if (took < wanted) this.#length *= 4 * took < wanted ? 4 : 2;
    else if (took > 3 * wanted) this.#length = Math.ceil(this.#length / 2);
    yield;
  }
}

/** `PostList.fill` for a costly plan, in steps. Past the deadline it stops, having added only true matches. */
export function* fillInSteps(
  plan: PlanNode,
  segment: number,
  { size, documents }: { readonly size: number; readonly documents: number },
  bits: Bitset,
  deadline: Deadline | undefined,
): Steps {
  const cost = planCost(plan, documents);
  if (cost <= MOST_IN_ONE_STEP) return openPlan(plan, segment)?.fill(bits);
  // A window is walked a document at a time, so a segment whose own share is one step is far quicker to fill whole.
  if ((cost * size) / documents <= MOST_IN_ONE_STEP) {
    if (!deadline?.reachedNow()) openPlan(plan, segment)?.fill(bits);
    return yield;
  }
  if (plan.kind === 'or' || plan.kind === 'max') {
    for (const child of plan.children) {
      yield* fillInSteps(child, segment, { size, documents }, bits, deadline);
      if (deadline?.reachedNow()) return;
      yield;
    }
    return;
  }
  for (const windows = new Windows(size, cost); windows.next();) {
    const { from, to } = windows;
    const list = windows.opened(openPlan(plan, segment, to));
    if (!list) return;
    for (let doc = list.skipTo(from, 0); doc < to; doc = list.skipTo(doc + 1, 0)) setBit(bits, doc);
    if (to === END || deadline?.reachedNow()) return;
    yield* windows.rest();
  }
}
