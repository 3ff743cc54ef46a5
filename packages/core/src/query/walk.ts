import type { QueryNode } from './node.js';

const NO_CHILDREN: readonly QueryNode[] = [];

/**
 * A node's operands; none for a leaf. Every walk of the operator tree goes through this function, which does not
 * compile until a new kind of node is listed in it, so an operator cannot be taken for a leaf.
 */
export function childrenOf(node: QueryNode): readonly QueryNode[] {
  switch (node.kind) {
    case 'and':
    case 'or':
    case 'andNot':
    case 'xor':
    case 'andMaybe':
    case 'filter':
    case 'synonym':
    case 'max':
    case 'phrase':
    case 'near':
    case 'eliteSet':
    case 'hybrid':
      return node.children;
    case 'scale':
    case 'nested':
    case 'feedback':
      return [node.child];
    case 'term':
    case 'blend':
    case 'valueRange':
    case 'within':
    case 'wildcard':
    case 'editDistance':
    case 'similar':
    case 'vector':
    case 'alike':
    case 'text':
    case 'ids':
    case 'changedSince':
    case 'source':
    case 'all':
    case 'nothing':
      return NO_CHILDREN;
  }
}

/** A node whose operands are of another type. */
export type MappedNode<T> = QueryNode extends infer Node
  ? Node extends { readonly children: unknown }
    ? Omit<Node, 'children'> & { readonly children: readonly T[] }
    : Node extends { readonly child: unknown }
      ? Omit<Node, 'child'> & { readonly child: T }
      : Node
  : never;

/**
 * A copy of a node with each operand replaced by what `map` makes of it; a leaf is returned as it is. To transform a
 * whole tree, call it from `map`.
 *
 * @example
 * const weightless = (node: QueryNode): QueryNode =>
 *   node.kind === 'scale' ? { ...node, factor: 0 } : mapChildren(node, weightless);
 */
export function mapChildren<T>(node: QueryNode, map: (child: QueryNode) => T): MappedNode<T> {
  const children = childrenOf(node);
  if (children === NO_CHILDREN) return node as MappedNode<T>;
  const mapped = children.map((child) => map(child));
  return (
    Object.hasOwn(node, 'child') ? { ...node, child: mapped[0] } : { ...node, children: mapped }
  ) as MappedNode<T>;
}

/** Whether any node of a tree passes a test. Nodes are met from the root down and from left to right. */
export function someNode(node: QueryNode, test: (node: QueryNode) => boolean): boolean {
  return test(node) || childrenOf(node).some((child) => someNode(child, test));
}

/** Visits every node of a tree, from the root down and from left to right. */
export function eachNode(node: QueryNode, visit: (node: QueryNode) => void): void {
  visit(node);
  for (const child of childrenOf(node)) eachNode(child, visit);
}
