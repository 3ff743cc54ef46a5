import { conditionsOn, type Condition } from '../query/conditions.js';
import type { QueryNode } from '../query/node.js';
import { isSimilarityNode } from '../query/similarity-nodes.js';
import { childrenOf, mapChildren, someNode } from '../query/walk.js';

/** By the copies that `withSurroundings` makes, since one node may stand in several places of a query. */
const surroundings = new WeakMap<QueryNode, readonly Condition[]>();

function isVector({ kind }: QueryNode): boolean {
  return kind === 'vector';
}

/** A tree that plans as the given one does, and whose similarity nodes know the conditions that the rest sets on them. */
export function withSurroundings(node: QueryNode, outer: readonly Condition[] = []): QueryNode {
  if (!someNode(node, isSimilarityNode)) return node;
  const children = [...childrenOf(node)];
  const done = children.map((child) => !someNode(child, isVector));
  // Two searches for neighbours cannot each wait for the other. So the operands that only filter go first, and each
  // sees the ones before it. A filter is never narrowed by what it filters.
  const order = node.kind === 'andMaybe' ? [...children.keys()] : [...children.keys()].reverse();
  for (const index of order) {
    const isKnown = ({ node: other }: Condition): boolean =>
      done[children.indexOf(other)] && !(node.kind === 'filter' && index > 0 && other === children[0]);
    const own = conditionsOn({ ...node, children } as QueryNode, index)?.filter(isKnown);
    // What is excluded is the same whatever else the query says.
    if (own) children[index] = withSurroundings(children[index], [...outer, ...own]);
    done[index] = true;
  }
  let next = 0;
  const copy = { ...mapChildren(node, () => children[next++]) } as QueryNode;
  surroundings.set(copy, outer);
  return copy;
}

/** The conditions on a node of such a tree; `undefined` for one that is excluded, or that is no part of the query. */
export function surroundingsOf(node: QueryNode): readonly Condition[] | undefined {
  return surroundings.get(node);
}
