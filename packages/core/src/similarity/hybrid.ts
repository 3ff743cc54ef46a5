import type { Address } from '../database/snapshot.js';
import { SnapshotReader } from '../database/snapshot-reader.js';
import { resolveSimilar } from '../expand/similar.js';
import { openPlan } from '../plan/open.js';
import { andMaybe, group } from '../plan/operators.js';
import { NOTHING, type PlanNode } from '../plan/plan-node.js';
import type { QueryNode } from '../query/node.js';
import type { HybridNode } from '../query/similarity-nodes.js';
import { childrenOf } from '../query/walk.js';
import { bestMatches, isAmong } from './best-matches.js';
import { locateAll, type Selection, type Setting } from './setting.js';
import { surroundingsOf } from './surroundings.js';
import { ComputedWeights, ListedWeights } from './weight-sources.js';

/** Plans each operand once to find its best match, and again with the factor that gives that match its share. */
export function planHybrid(node: HybridNode, factor: number, setting: Setting): PlanNode {
  const { snapshot, loader, plan } = setting;
  const { shares, choosing } = node;
  const any = (plans: readonly PlanNode[]): PlanNode => group('or', plans, snapshot.documentCount);
  if (factor === 0) return any(node.children.slice(0, choosing).map((child) => plan(child, 0)));

  const children = node.children.map((child) =>
    child.kind === 'similar'
      ? resolveSimilar(child, new SnapshotReader(snapshot, loader))
      : (vectorWithin(child) ?? child),
  );
  const trials = children.map((child) => plan(child, 1));
  const outliers = locateAll(node.outliers, setting);
  const passing = setting.passing();
  if (!passing) return NOTHING;
  const parts = children.map((child, i) => {
    const scaled = normalised(child, trials[i], passing.all, outliers, setting);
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

/** Gives an operand's plan in which its best match weighs `share`. */
function normalised(
  child: QueryNode,
  trial: PlanNode,
  among: Selection,
  outliers: readonly Address[],
  { plan }: Setting,
): (share: number) => PlanNode {
  if (trial.kind === 'source' && trial.source instanceof ListedWeights) {
    // Neighbours all weigh nearly the same, so they are spread from the nearest down to the farthest, which gets nothing,
    // as does every document beyond it.
    const { source } = trial;
    const weights = source.passing.filter(({ segment, doc }) => !isAmong(outliers, segment, doc));
    const [most, least] = [weights.at(0)?.weight ?? 0, weights.at(-1)?.weight ?? 0];
    const spread = source.map((weight) => (most > least ? Math.max(0, weight - least) / (most - least) : 1));
    return (share) => spread.plan(share);
  }
  const best = bestMatches(trial, 1, among, outliers).at(0) ?? bestMatches(trial, 1, among, []).at(0);
  return (share) => plan(child, share / (best?.weight ?? 1));
}

/** Weighs 1 what a plan does not match, and less the more that it does. */
function opposite(unwanted: PlanNode, { snapshot }: Setting): ComputedWeights {
  return new ComputedWeights(snapshot, { description: 'UNLIKE' }, (segment) => {
    const list = openPlan(unwanted, segment);
    return (doc) => (list?.check(doc, 0) ? Math.max(0, 1 - list.weight()) : 1);
  });
}
