import type { QueryNode } from './node.js';
import { childrenOf } from './walk.js';

/** What else a document must match, or must not, for a part of the query to count in it. */
export interface Condition {
  readonly node: QueryNode;
  readonly excludes: boolean;
}

/** The conditions that an operator sets on one of its operands, or `undefined` if that operand only excludes. */
export function conditionsOn(parent: QueryNode, index: number): Condition[] | undefined {
  const siblings = childrenOf(parent);
  if (parent.kind === 'and' || parent.kind === 'filter')
    return siblings.flatMap((node, i) => (i === index ? [] : { node, excludes: false }));
  if (parent.kind === 'andNot')
    return index > 0 ? undefined : siblings.slice(1).map((node) => ({ node, excludes: true }));
  return parent.kind === 'andMaybe' && index > 0 ? [{ node: siblings[0], excludes: false }] : [];
}
