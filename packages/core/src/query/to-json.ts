import { InvalidArgumentError } from '../errors.js';
import { checkDepth } from './limits.js';
import type { QueryNode } from './node.js';
import { childrenOf, mapChildren } from './walk.js';

/** A query as plain data: its tree, with each posting source replaced by a name and parameters. */
export interface QueryJSON {
  readonly kind: QueryNode['kind'];
  readonly [property: string]: unknown;
}

export function nodeToJSON(node: QueryNode): QueryJSON {
  if (childrenOf(node).length > 0) return { ...mapChildren(node, nodeToJSON) };
  if (node.kind !== 'source') return encode(node, 0) as QueryJSON;
  if (!node.source.serialise) {
    throw new InvalidArgumentError(
      `The posting source ${node.source.toString()} cannot be serialised. Give it a serialise() method.`,
    );
  }
  const { name, parameters } = node.source.serialise();
  return { kind: 'source', name, parameters: encode(parameters, 0) };
}

/** JSON has no infinities, so they become `{ $number: 'Infinity' }`; a key that starts with `$` gains another. */
function encode(data: unknown, depth: number): unknown {
  if (typeof data === 'number' && !Number.isFinite(data)) return { $number: String(data) };
  if (typeof data !== 'object' || data === null) return data;
  checkDepth(depth);
  if (Array.isArray(data)) return data.map((item) => encode(item, depth + 1));
  if ('toJSON' in data && typeof data.toJSON === 'function') return encode(data.toJSON(), depth + 1);
  return Object.fromEntries(
    Object.entries(data).map(([key, item]) => [key.startsWith('$') ? `$${key}` : key, encode(item, depth + 1)]),
  );
}
