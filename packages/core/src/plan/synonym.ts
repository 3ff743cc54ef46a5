import { emptyBitset, hasBit, listBits } from '../codec/bitset.js';
import type { Postings } from '../segment/postings.js';
import { booleanPostings, filterPostings, unionPostings } from '../segment/postings-union.js';
import { openPlan } from './open.js';
import { weightedChildren, type PlanNode } from './plan-node.js';

/** Any subquery as one posting list: its matches, each with the summed wdf of the terms that took part. */
export function asPostings(node: PlanNode, segment: number, size: number): Postings {
  if (node.kind === 'leaf') return node.lists[segment];
  const matches = emptyBitset(size);
  openPlan(node, segment)?.fill(matches);
  const parts = [
    booleanPostings(listBits(matches), size),
    ...weightedChildren(node).map((child) => asPostings(child, segment, size)),
  ];
  const union = unionPostings(parts, size);
  return filterPostings(union, (doc) => hasBit(matches, doc), size);
}

/** The terms of a subquery that can take part in a match. */
export function termsOf(node: PlanNode): string[] {
  return node.kind === 'leaf' ? [...node.terms] : weightedChildren(node).flatMap(termsOf);
}
