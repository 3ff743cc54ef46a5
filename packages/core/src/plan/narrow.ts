import { emptyBitset, subtract, type Bitset } from '../codec/bitset.js';
import { openPlan } from './open.js';
import type { PlanNode } from './plan-node.js';

/** Removes from a set of a segment's documents those that a plan does not match, or with `excludes` those that it does. */
export function narrow(bits: Bitset, plan: PlanNode, segment: number, excludes: boolean): void {
  const list = openPlan(plan, segment);
  if (!excludes) return list ? list.restrict(bits) : void bits.fill(0);
  const excluded = emptyBitset(32 * bits.length);
  list?.fill(excluded);
  subtract(bits, excluded);
}
