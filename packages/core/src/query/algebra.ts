import { InvalidArgumentError } from '../errors.js';
import type { EliteSetNode, GroupNode, PositionalNode, QueryNode } from './node.js';
import { someNode } from './walk.js';

export type Operator = (GroupNode | PositionalNode | EliteSetNode)['kind'];

/** Whether the whole matches nothing if the operand at `index` does. Any other such operand is left out. */
export function requires(operator: Operator, index: number): boolean {
  switch (operator) {
    case 'and':
    case 'filter':
    case 'phrase':
    case 'near':
      return true;
    case 'andNot':
    case 'andMaybe':
      return index === 0;
    default:
      return false;
  }
}

/** Whether an operand that has the same operator can be replaced by its own operands. */
export function absorbs(operator: Operator, index: number): boolean {
  switch (operator) {
    case 'phrase':
    case 'near':
    case 'eliteSet':
      return false;
    case 'andNot':
    case 'andMaybe':
    case 'filter':
      return index === 0;
    default:
      return true;
  }
}

/** Whether the operator changes nothing about its only operand. A synonym weighs a whole subquery as one term. */
export function isIdentity(operator: Operator, only: QueryNode): boolean {
  return operator !== 'synonym' || only.kind === 'term' || only.kind === 'blend' || only.kind === 'all';
}

/** Whether the node stands for one word of a text, and so can be part of a phrase. */
export function hasPositions(node: QueryNode): boolean {
  switch (node.kind) {
    case 'term':
    case 'blend':
    case 'wildcard':
    case 'editDistance':
      return true;
    case 'or':
    case 'synonym':
      return node.children.every(hasPositions);
    default:
      return false;
  }
}

/** Whether the weighting scheme decides what a query matches, as it does through an elite set. */
export function choosesByWeight(node: QueryNode): boolean {
  return someNode(node, ({ kind }) => kind === 'eliteSet');
}

/** An operator's node. `parameter` is the size of an elite set, or the window of a phrase or NEAR. */
export function branch(kind: Operator, children: readonly QueryNode[], parameter: number): QueryNode {
  if (kind === 'eliteSet') return { kind, children: Object.freeze(children), size: parameter };
  if (kind !== 'phrase' && kind !== 'near') return { kind, children: Object.freeze(children) };
  for (const child of children) {
    if (hasPositions(child)) continue;
    throw new InvalidArgumentError(
      `A ${kind} query cannot hold this "${child.kind}" query, which has no positions. ` +
        'Use terms, wildcards, edit distances, or an OR or SYNONYM of those.',
    );
  }
  return { kind, children: Object.freeze(children), window: Math.max(parameter, children.length) };
}
