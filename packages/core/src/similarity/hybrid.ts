import type { Address } from '../database/snapshot.js';
import { openPlan } from '../plan/open.js';
import { andMaybe, group } from '../plan/operators.js';
import { NOTHING, type PlanNode } from '../plan/plan-node.js';
import type { QueryNode } from '../query/node.js';
import type { HybridNode } from '../query/similarity-nodes.js';
import { childrenOf } from '../query/walk.js';
import { bestMatches, isAmong } from './best-matches.js';
import { rescaled } from './rescale.js';
import { locateAll, type SimilaritySelection, type Setting } from './setting.js';
import { surroundingsOf } from './surroundings.js';
import { ComputedWeights, ListedWeights } from './weight-sources.js';

/** An operand's range is measured from its best match down to this one. */
const DEPTH = 100;
/** Where that many matches weigh nearly the same, the neighbours still get this much of their share. */
const LEAST_RANGE = 0.5;

/** Plans each operand to find its best match, and scales it so that this match gets its share. */
export function planHybrid(node: HybridNode, factor: number, setting: Setting): PlanNode {
  const { snapshot, plan } = setting;
  const { shares, choosing } = node;
  const any = (plans: readonly PlanNode[]): PlanNode => group('or', plans, snapshot.documentCount);
  if (factor === 0) return any(node.children.slice(0, choosing).map((child) => plan(child, 0)));

  const children = node.children.map((child) => vectorWithin(child) ?? child);
  const trials = children.map((child) => plan(child, 1));
  const outliers = locateAll(node.outliers, setting);
  const passing = setting.passing();
  if (!passing) return NOTHING;
  const neighbours = trials.map(neighboursOf);
  // Neighbours are spread over the range that the leading operand's best matches have, or they would outweigh it.
  const leading = neighbours.some(Boolean) ? neighbours.findIndex((own, i) => !own && i < choosing) : -1;
  const weights = children.map((child, i) =>
    neighbours[i] || isNearness(child) ? [] : bestWeights(trials[i], i === leading ? DEPTH : 1, passing.all, outliers),
  );
  const [most, least] = [weights[leading]?.at(0) ?? 1, weights[leading]?.at(DEPTH - 1) ?? 0];
  const range = Math.max(LEAST_RANGE, 1 - least / most);
  const parts = children.map((child, i) => {
    const scaled = (share: number): PlanNode => {
      const by = share / (weights[i].at(0) ?? 1);
      return neighbours[i]
        ? spread(neighbours[i], outliers).plan(share * range)
        : (rescaled(trials[i], by) ?? plan(child, by));
    };
    return shares[i] < 0 ? opposite(scaled(1), setting).plan(-factor * shares[i]) : scaled(factor * shares[i]);
  });
  const chosen = any(parts.slice(0, choosing));
  return choosing < parts.length ? andMaybe(chosen, any(parts.slice(choosing))) : chosen;
}

/** The vector node that an operand only filters or scales. It chooses among what passes, so it can stand for the operand. */
function vectorWithin(node: QueryNode): QueryNode | undefined {
  if (node.kind === 'vector') return surroundingsOf(node) && node;
  const isWrapper = node.kind === 'filter' || node.kind === 'andNot' || (node.kind === 'scale' && node.factor > 0);
  return isWrapper ? vectorWithin(childrenOf(node)[0]) : undefined;
}

function neighboursOf(plan: PlanNode): ListedWeights | undefined {
  return plan.kind === 'source' && plan.source instanceof ListedWeights ? plan.source : undefined;
}

/** Such weights go from 0 to 1 as they are, and finding the best would take a look at every document. */
function isNearness(node: QueryNode): boolean {
  return node.kind === 'alike' && node.by !== 'label';
}

/** Heaviest first. The outliers count only if nothing else matches. */
function bestWeights(
  plan: PlanNode,
  count: number,
  among: SimilaritySelection,
  outliers: readonly Address[],
): number[] {
  const best = bestMatches(plan, count, among, outliers);
  return (best.length > 0 || outliers.length === 0 ? best : bestMatches(plan, 1, among, [])).map(
    ({ weight }) => weight,
  );
}

/**
 * Neighbours all weigh nearly the same, so they are spread from 1 for the nearest to 0 for the farthest, which is what
 * every document beyond it gets.
 */
function spread(neighbours: ListedWeights, outliers: readonly Address[]): ListedWeights {
  const weights = neighbours.passing.filter(({ segment, doc }) => !isAmong(outliers, segment, doc));
  const [most, least] = [weights.at(0)?.weight ?? 0, weights.at(-1)?.weight ?? 0];
  return neighbours.map((weight) => (most > least ? Math.max(0, weight - least) / (most - least) : 1));
}

/** Weighs 1 what a plan does not match, and less the more that it does. */
function opposite(unwanted: PlanNode, { snapshot }: Setting): ComputedWeights {
  return new ComputedWeights(snapshot, { description: 'UNLIKE' }, (segment) => {
    const list = openPlan(unwanted, segment);
    return (doc) => (list?.check(doc, 0) ? Math.max(0, 1 - list.weight()) : 1);
  });
}
