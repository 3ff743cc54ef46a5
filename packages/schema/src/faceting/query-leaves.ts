import type { QueryNode } from 'xapling/core';
import { childrenOf } from 'xapling/core/internal';

/** The leaves of a query that say what a document should have, and not what it must lack. */
export function wantedLeaves(node: QueryNode): QueryNode[] {
  if (node.kind === 'andNot') return wantedLeaves(node.children[0]);
  const children = childrenOf(node);
  return children.length > 0 ? children.flatMap(wantedLeaves) : [node];
}
