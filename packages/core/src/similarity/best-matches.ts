import { END, hasBit } from '../codec/bitset.js';
import type { Address } from '../database/snapshot.js';
import { openPlan } from '../plan/open.js';
import type { PlanNode } from '../plan/plan-node.js';
import type { SimilaritySelection } from './setting.js';
import type { Weighed } from './weight-sources.js';

/** The few heaviest matches of a plan within a selection, heaviest first. Those that weigh nothing are left out. */
export function bestMatches(
  plan: PlanNode,
  count: number,
  among: SimilaritySelection,
  except: readonly Address[],
): Weighed[] {
  const best: Weighed[] = [];
  let least = 0;
  among.forEach((allowed, segment) => {
    const list = openPlan(plan, segment);
    if (!list || list.maxWeight === 0) return;
    for (let doc = list.skipTo(0, least); doc !== END; doc = list.next(least)) {
      if (allowed && !hasBit(allowed, doc)) continue;
      const weight = list.weight();
      if (weight <= least || isAmong(except, segment, doc)) continue;
      best.splice(best.findLastIndex((other) => other.weight >= weight) + 1, 0, { segment, doc, weight });
      if (best.length > count) best.pop();
      if (best.length === count) least = best[count - 1].weight;
    }
  });
  return best;
}

/** Whether a document is one of a few. */
export function isAmong(addresses: readonly Address[], segment: number, doc: number): boolean {
  return addresses.some((other) => other.segment === segment && other.doc === doc);
}

/** What a plan gives one document, which is 0 if it does not match. */
export function weightIn(plan: PlanNode, { segment, doc }: Address): number {
  const list = openPlan(plan, segment);
  return list?.check(doc, 0) ? list.weight() : 0;
}
