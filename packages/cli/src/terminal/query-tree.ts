import { Query, type QueryNode } from 'xapling/core';
import { childrenOf } from 'xapling/core/internal';
import { oneLine } from '../values/printable.js';

const LONG_FACTOR = /\d+\.\d{5,}(?= \* )/g;

function rounded(factor: number): number {
  return Number(factor.toPrecision(4));
}

function lines(node: QueryNode): string[] {
  const children = childrenOf(node);
  const whole = String(Query.fromJSON(node)).slice('Query('.length, -1);
  if (children.length === 0)
    return [oneLine(whole.replace(LONG_FACTOR, (factor) => String(rounded(+factor)))) || '<nothing>'];
  const operator = node.kind.replace(/[A-Z]/g, '_$&').toUpperCase();
  const amount =
    node.kind === 'scale' ? rounded(node.factor) : 'window' in node ? node.window : 'size' in node ? node.size : '';
  const branches = children.flatMap((child, i) => {
    const [first, rest] = i === children.length - 1 ? ['└─ ', '   '] : ['├─ ', '│  '];
    return lines(child).map((line, j) => (j === 0 ? first : rest) + line);
  });
  return [`${operator} ${amount}`.trim(), ...branches];
}

/** A query's operators and terms, one to a line. */
export function formatQueryTree(query: Query): string {
  return lines(query.node).join('\n');
}
