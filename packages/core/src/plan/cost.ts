import type { PlanNode } from './plan-node.js';

// Rough nanoseconds for the worst case, in which nothing is pruned. They only decide when a match takes turns.
const POSTING = 4;
const SCORED_POSTING = 40;
const COLUMN_ENTRY = 2;
/** For each word, in each document that has all the words. */
const POSITIONS = { phrase: 30, near: 150 };
/** A list that is asked about a document by its operator. */
const OPERAND = 10;
/** Users' code, and leaves that rank in a way of their own. */
const OPAQUE_MATCH = 60;

/** About how many nanoseconds it could take to walk all the matches of a plan, in all segments. */
export function planCost(node: PlanNode, documents: number): number {
  switch (node.kind) {
    case 'leaf':
      return node.frequency.upper * (node.weighting?.scored ? SCORED_POSTING : POSTING);
    case 'and':
    case 'or':
    case 'xor':
    case 'max':
    case 'andNot':
    case 'andMaybe': {
      // Plain terms of an AND or OR run in one loop, which touches only their postings.
      const fused = node.kind === 'and' || node.kind === 'or';
      let cost = 0;
      for (const child of node.children) {
        cost += planCost(child, documents);
        if (!fused || child.kind !== 'leaf' || child.weighting?.scored) cost += OPERAND * node.frequency.upper;
      }
      return cost;
    }
    case 'phrase':
    case 'near':
      return planCost(node.children[0], documents) + POSITIONS[node.kind] * node.words.length * node.frequency.upper;
    case 'text':
      return node.cost;
    case 'weightless':
      return POSTING * node.frequency.upper;
    case 'source':
      // A source that cannot test one document would walk from the start in each window, so its plan is never cut.
      return node.source.check ? OPAQUE_MATCH * documents : -Infinity;
    case 'range':
    case 'all':
      return COLUMN_ENTRY * documents;
    default:
      return OPAQUE_MATCH * node.frequency.upper;
  }
}
