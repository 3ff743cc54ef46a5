import { emptyBitset, listBits, setBit } from '../codec/bitset.js';
import { WHOLE_LENGTH } from '../database/lengths.js';
import type { QueryNode, ValueRangeNode } from '../query/node.js';
import type { Column } from '../segment/column.js';
import type { Postings } from '../segment/postings.js';
import { booleanPostings } from '../segment/postings-union.js';
import { TermGroup, type TermPart } from './term-group.js';

// An OR of thousands of exact values, such as an access list, is planned as one posting list and not as a list for each.

/** In a shorter OR each operand stays a part of its own, which explanations and percentages tell apart. */
const FEWEST_AS_ONE = 1000;

/** A load step may plan a query many times, and naming so many terms is slow. */
const groups = new WeakMap<readonly QueryNode[], TermGroup>();

function unscaled(node: QueryNode): QueryNode {
  return node.kind === 'scale' ? node.child : node;
}

/** The terms of a long OR, if its operands are all terms that add no weight. */
export function weightlessTerms(operands: readonly QueryNode[], factor: number): TermGroup | undefined {
  if (operands.length < FEWEST_AS_ONE) return undefined;
  const isWeightless = (operand: QueryNode): boolean =>
    factor === 0 || (operand.kind === 'scale' && operand.factor === 0);
  if (!operands.every(isWeightless)) return undefined;
  if (groups.has(operands)) return groups.get(operands);
  const parts: TermPart[] = [];
  for (const node of operands.map(unscaled)) {
    if (node.kind !== 'term') return undefined;
    parts.push({ term: node.term, factor: 0 });
  }
  return groups.set(operands, new TermGroup(parts, WHOLE_LENGTH)).get(operands);
}

/** The ranges of a long OR, if its operands are all ranges in one slot and one order. */
export function rangesInOneSlot(operands: readonly QueryNode[]): readonly ValueRangeNode[] | undefined {
  if (operands.length < FEWEST_AS_ONE) return undefined;
  const nodes = operands.map(unscaled);
  const [first] = nodes;
  if (first.kind !== 'valueRange') return undefined;
  const isAlike = (node: QueryNode): node is ValueRangeNode =>
    node.kind === 'valueRange' && node.slot === first.slot && node.locale === first.locale;
  return nodes.every(isAlike) ? nodes : undefined;
}

/** The documents with an ordinal in any of some ranges, each from its first number up to its second. */
export function inAnyRange(column: Column, ranges: readonly (readonly [number, number])[]): Postings {
  const { ordinals, starts, size, values } = column;
  // How many ranges hold each ordinal, after an entry for no value.
  const depth = new Int32Array(values.length + 2);
  for (const [from, to] of ranges) {
    if (from >= to) continue;
    depth[from + 1]++;
    depth[to + 1]--;
  }
  for (let i = 1; i < depth.length; i++) depth[i] += depth[i - 1];
  const bits = emptyBitset(size);
  for (let doc = 0; doc < size; doc++) {
    for (let at = starts ? starts[doc] : doc, end = starts ? starts[doc + 1] : doc + 1; at < end; at++) {
      if (depth[ordinals[at] + 1] > 0) setBit(bits, doc);
    }
  }
  return booleanPostings(listBits(bits), size);
}
