import type { LeafPlan, PlanNode } from '../plan/plan-node.js';

/** What planning a leaf again would give, with its factor multiplied by a number above 0. */
export function rescaledLeaf(leaf: LeafPlan, by: number): LeafPlan {
  const { weighting } = leaf;
  if (by === 1 || !weighting) return leaf;
  const { ceiling, scale, offset, norms, scored, columns } = weighting;
  return {
    ...leaf,
    weighting: {
      ceiling: by * ceiling,
      scale: by * scale,
      offset: by * offset,
      norms,
      scored: scored && { ...scored, factor: by * scored.factor },
      columns,
    },
  };
}

/** The same for any plan. It is `undefined` for one that has to be planned again. */
export function rescaled(plan: PlanNode, by: number): PlanNode | undefined {
  if (!(by > 0) || plan.kind === 'text') return undefined;
  if (plan.kind === 'leaf') return rescaledLeaf(plan, by);
  if (plan.kind === 'source') return { ...plan, factor: by * plan.factor };
  if (!('children' in plan)) return plan;
  const children = plan.children.map((child) => rescaled(child, by));
  return children.includes(undefined) ? undefined : ({ ...plan, children } as PlanNode);
}
