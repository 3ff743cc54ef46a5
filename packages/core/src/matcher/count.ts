import { countBits, emptyBitset, intersect, withSpareSet, type Bitset } from '../codec/bitset.js';
import { openPlan } from '../plan/open.js';
import type { Steps } from '../store/pace.js';
import type { Search } from './search.js';
import { fillInSteps, MOST_IN_ONE_STEP } from './windows.js';

function countLive(bits: Bitset, live: Bitset | undefined): number {
  if (live) intersect(bits, live);
  return countBits(bits);
}

/** How many live documents match. */
export function* countMatches({ plan, snapshot, cost }: Search): Steps<number> {
  if (plan.frequency.lower === plan.frequency.upper) return plan.frequency.upper;
  let total = 0;
  for (let segment = 0; segment < snapshot.views.length; segment++) {
    const { size, live } = snapshot.views[segment];
    if (cost <= MOST_IN_ONE_STEP) {
      const list = openPlan(plan, segment);
      if (!list) continue;
      total += withSpareSet((size + 31) >>> 5, (bits) => {
        list.fill(bits);
        return countLive(bits, live);
      });
    } else {
      const bits = emptyBitset(size);
      yield* fillInSteps(plan, segment, { size, documents: snapshot.documentCount }, bits, undefined);
      total += countLive(bits, live);
    }
  }
  return total;
}
