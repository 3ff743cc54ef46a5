import type { QueryNode } from './node.js';
import { mapChildren } from './walk.js';

const ALL: QueryNode = Object.freeze({ kind: 'all' });

/** A tree with every document in place of each part that is weighted, such as its words. What is left only selects. */
export function filtersOf(node: QueryNode): QueryNode {
  switch (node.kind) {
    case 'filter':
    case 'andNot':
      return { kind: node.kind, children: [filtersOf(node.children[0]), ...node.children.slice(1)] };
    case 'andMaybe':
      return filtersOf(node.children[0]);
    case 'and':
    case 'nested':
      return mapChildren(node, filtersOf);
    case 'or':
    case 'xor':
    case 'max':
    case 'eliteSet':
      return { kind: 'or', children: node.children.map(filtersOf) };
    case 'scale':
      return node.factor === 0 ? node : filtersOf(node.child);
    case 'valueRange':
    case 'within':
    case 'ids':
    case 'changedSince':
    case 'nothing':
      return node;
    default:
      return ALL;
  }
}
