import type { QueryNode } from './node.js';
import { textLeaves } from './text-leaves.js';
import { childrenOf, eachNode } from './walk.js';

/** The sum of the terms' wqf. As in Xapian, a pattern counts as one term, and so does match-all. */
export function queryLength(node: QueryNode): number {
  switch (node.kind) {
    case 'term':
    case 'blend':
      return node.wqf;
    case 'text':
      return node.words.length;
    case 'wildcard':
    case 'editDistance':
    case 'all':
      return 1;
    default: {
      let length = 0;
      const children = childrenOf(node);
      for (let i = 0; i < children.length; i++) length += queryLength(children[i]);
      return length;
    }
  }
}

/** The distinct terms, by position and then from left to right. */
export function queryTerms(root: QueryNode): string[] {
  const found: { readonly term: string; readonly position?: number }[] = [];
  eachNode(root, (node) => {
    if (node.kind === 'term') found.push(node);
    else if (node.kind === 'blend') for (const part of node.parts) found.push(part);
    else if (node.kind === 'text') for (const term of textLeaves(node).flatMap(queryTerms)) found.push({ term });
  });
  found.sort((a, b) => (a.position ?? 0) - (b.position ?? 0));
  return [...new Set(found.map(({ term }) => term))];
}
