import type { Query, QueryNode } from 'xapling/core';
import { childrenOf } from 'xapling/core/internal';

/** By the root of the query that was made of it. */
const texts = new WeakMap<QueryNode, string>();
/** By the root's first operand, which is left when a builder joins the root with another of its kind. */
const textsByOperand = new WeakMap<QueryNode, string>();

/** Notes the text that a query was made of, by which a search finds the rule for it. */
export function madeOf(text: string, query: Query): Query {
  const { node } = query;
  if (node.kind === 'nothing' || node.kind === 'all') return query;
  texts.set(node, text);
  const first = childrenOf(node).at(0);
  if (first) textsByOperand.set(first, text);
  return query;
}

/** The text that the whole query was made of, if it was. */
export function textOf({ node }: Query): string | undefined {
  return texts.get(node);
}

/** The first text among the parts of a query that are searched for, and not only filtered by. */
export function searchedText(node: QueryNode): string | undefined {
  const own = texts.get(node) ?? textsByOperand.get(node);
  if (own !== undefined) return own;
  const isLed = node.kind === 'filter' || node.kind === 'andNot' || node.kind === 'andMaybe';
  for (const child of childrenOf(node)) {
    const text = searchedText(child);
    if (text !== undefined || isLed) return text;
  }
  return undefined;
}
