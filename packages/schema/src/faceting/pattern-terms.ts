import type { EditDistanceNode, Query, WildcardNode } from 'xapling/core';
import { EditDistance, textLeaves } from 'xapling/core/internal';
import { wantedLeaves } from './query-leaves.js';

function testOf(node: WildcardNode | EditDistanceNode): (term: string) => boolean {
  const prefixes = node.scope?.prefixes.map(({ prefix }) => prefix) ?? [''];
  if (node.kind === 'wildcard') return (term) => prefixes.some((prefix) => term.startsWith(prefix + node.pattern));
  const measure = new EditDistance(node.word, node.distance, node);
  return (term) =>
    prefixes.some((prefix) => term.startsWith(prefix) && measure.to(term.slice(prefix.length)) !== undefined);
}

/** Tells the terms that a query's prefixes and near misses stand for. To list them instead could take seconds. */
export function patternTerms(query: Query): (term: string) => boolean {
  const tests = wantedLeaves(query.node)
    .flatMap((leaf) => (leaf.kind === 'text' ? textLeaves(leaf) : leaf))
    .flatMap((leaf) => (leaf.kind === 'wildcard' || leaf.kind === 'editDistance' ? testOf(leaf) : []));
  return (term) => tests.some((test) => test(term));
}
