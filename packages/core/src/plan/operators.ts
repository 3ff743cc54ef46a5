import { startSource } from '../source/start.js';
import { frequencyOfAll, frequencyOfAny, frequencyOfOdd, frequencyWithout } from './frequency.js';
import { NOTHING, weightedChildren, type GroupPlan, type PlanNode } from './plan-node.js';

/** The most that a node can weigh, whichever way the index is cut into segments. */
export function ceiling(node: PlanNode): number {
  if (node.kind === 'leaf') return node.weighting?.ceiling ?? 0;
  if (node.kind === 'text') return node.ceiling;
  if (node.kind === 'source') {
    const bounds = node.segments.map((segment) => startSource(node.source, segment).maxWeight);
    return node.factor * Math.max(0, ...bounds);
  }
  const combine = node.kind === 'max' ? Math.max : (a: number, b: number): number => a + b;
  return weightedChildren(node).reduce((all, child) => combine(all, ceiling(child)), 0);
}

function flattened(kind: 'and' | 'or', children: readonly PlanNode[]): PlanNode[] {
  const flat: PlanNode[] = [];
  for (const child of children) {
    if (child.kind === kind) for (const inner of child.children) flat.push(inner);
    else flat.push(child);
  }
  return flat;
}

function leafCeiling(node: PlanNode): number {
  return node.kind === 'leaf' ? (node.weighting?.ceiling ?? 0) : 0;
}

/** An operator over planned operands, among `total` documents. */
export function group(kind: GroupPlan['kind'], operands: readonly PlanNode[], total: number): PlanNode {
  if (operands.length <= 1) return operands.at(0) ?? NOTHING;
  if (kind === 'and') {
    const children = flattened(kind, operands);
    return { kind, frequency: frequencyOfAll(children, total), children };
  }
  if (kind === 'xor') return { kind, frequency: frequencyOfOdd(operands, total), children: operands };
  // Heaviest first: that is the order in which an OR stops reading terms, and so the one in which it must add them.
  const children = kind === 'or' ? flattened(kind, operands).sort((a, b) => leafCeiling(b) - leafCeiling(a)) : operands;
  return { kind, frequency: frequencyOfAny(children, total), children };
}

export function andNot(wanted: PlanNode, unwanted: PlanNode, total: number): PlanNode {
  return {
    kind: 'andNot',
    frequency: frequencyWithout(wanted.frequency, unwanted.frequency, total),
    children: [wanted, unwanted],
  };
}

export function andMaybe(required: PlanNode, optional: PlanNode): PlanNode {
  return { kind: 'andMaybe', frequency: required.frequency, children: [required, optional] };
}
