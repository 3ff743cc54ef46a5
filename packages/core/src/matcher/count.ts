import { countBits, countShared, type Bitset } from '../codec/bitset.js';
import { openPlan } from '../plan/open.js';
import type { Steps } from '../store/pace.js';
import type { Search } from './search.js';
import { fillInSteps, MOST_IN_ONE_STEP } from './windows.js';

/** Room for the largest segment so far. It is taken while in use, since another count may start meanwhile. */
let spare: Bitset | undefined;

/** How many live documents match. It allocates no sets, since fresh memory can cost more than the count does. */
export function* countMatches({ plan, snapshot, cost }: Search): Steps<number> {
  if (plan.frequency.lower === plan.frequency.upper) return plan.frequency.upper;
  let room = spare;
  spare = undefined;
  let total = 0;
  for (let segment = 0; segment < snapshot.views.length; segment++) {
    const { size, live } = snapshot.views[segment];
    const words = (size + 31) >>> 5;
    if (room === undefined || room.length < words) room = new Int32Array(words);
    const bits = room.subarray(0, words).fill(0);
    if (cost <= MOST_IN_ONE_STEP) openPlan(plan, segment)?.fill(bits);
    else yield* fillInSteps(plan, segment, { size, documents: snapshot.documentCount }, bits, undefined);
    total += live ? countShared(bits, live) : countBits(bits);
  }
  spare = room;
  return total;
}
