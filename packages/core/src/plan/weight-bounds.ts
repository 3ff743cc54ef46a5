import { openPlan } from './open.js';
import { weightedChildren, type PlanNode } from './plan-node.js';

/**
 * A weight that `count` matches of a plan reach, deleted ones included, or 0 if none is known. A ranking that starts
 * with it as its threshold need not work its way up from the first matches that it meets.
 */
export function weightOfBest(node: PlanNode, count: number, known = 0): number {
  if (node.kind === 'andMaybe') return weightOfBest(node.children[0], count, known);
  if (node.kind === 'or' || node.kind === 'max') {
    for (const child of node.children) known = weightOfBest(child, count, known);
  } else if (node.kind === 'leaf' && node.weighting?.norms && !node.weighting.scored) {
    const { norms, scale, offset, ceiling } = node.weighting;
    for (let segment = 0; segment < norms.length && ceiling > known; segment++) {
      const own = norms[segment];
      if (!own || node.lists[segment].size < count) continue;
      const { highest } = own.bounds(node.lists[segment]);
      if (count <= highest.length) known = Math.max(known, scale * own.shrink * highest[count - 1] + offset);
    }
  }
  return known;
}

/** The most that a plan can weigh in one segment. Unlike a posting list's `maxWeight`, it depends on nothing cached. */
export function mostWeight(node: PlanNode, segment: number): number {
  const list = openPlan(node, segment);
  if (!list) return 0;
  if (node.kind === 'leaf' && node.weighting && !node.weighting.scored) {
    const { norms, scale, offset } = node.weighting;
    return scale * (norms?.[segment]?.highestUnit(node.lists[segment]) ?? 0) + offset;
  }
  const weights = weightedChildren(node).map((child) => mostWeight(child, segment));
  if (weights.length === 0) return list.maxWeight;
  // An operator adds its operands in an order of its own, which may round up further.
  const rounding = weights.length > 2 ? 1 + weights.length * Number.EPSILON : 1;
  return node.kind === 'max' ? weights.reduce((a, b) => Math.max(a, b)) : rounding * weights.reduce((a, b) => a + b);
}
