import type { QueryNode } from 'xapling/core';

/** The leaves of a query that say what a document should have, and not what it must lack. */
export function wantedLeaves(node: QueryNode): QueryNode[] {
  if (node.kind === 'scale') return wantedLeaves(node.child);
  if (node.kind === 'andNot') return wantedLeaves(node.children[0]);
  return 'children' in node ? node.children.flatMap(wantedLeaves) : [node];
}
