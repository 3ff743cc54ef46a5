import type { QueryNode } from './node.js';

/** The sum of the terms' wqf. As in Xapian, a pattern counts as one term, and so does match-all. */
export function queryLength(node: QueryNode): number {
  switch (node.kind) {
    case 'term':
    case 'blend':
      return node.wqf;
    case 'wildcard':
    case 'editDistance':
    case 'all':
      return 1;
    case 'scale':
      return queryLength(node.child);
    default: {
      let length = 0;
      if ('children' in node) for (let i = 0; i < node.children.length; i++) length += queryLength(node.children[i]);
      return length;
    }
  }
}

/** The distinct terms, by position and then from left to right. */
export function queryTerms(root: QueryNode): string[] {
  const found: { readonly term: string; readonly position?: number }[] = [];
  const visit = (node: QueryNode): void => {
    if (node.kind === 'term') found.push(node);
    else if (node.kind === 'blend') for (const part of node.parts) found.push(part);
    else if (node.kind === 'scale') visit(node.child);
    else if ('children' in node) node.children.forEach(visit);
  };
  visit(root);
  found.sort((a, b) => (a.position ?? 0) - (b.position ?? 0));
  return [...new Set(found.map(({ term }) => term))];
}
