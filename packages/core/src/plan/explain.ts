import type { Address } from '../database/snapshot.js';
import type { Slot } from '../document/value.js';
import { describeNode } from '../query/describe.js';
import type { TextPlan } from '../text/index.js';
import { openPlan } from './open.js';
import { weightedChildren, type LeafPlan, type PlanNode, type SourcePlan } from './plan-node.js';

/** What one part of a query gave a document. */
export interface ExplanationPart {
  readonly description: string;
  /** The terms that were weighted together as this part. The document has at least one. */
  readonly terms: readonly string[];
  readonly weight: number;
  /** The slot whose vectors or values were compared. */
  readonly slot?: Slot;
  readonly wdf?: number;
  readonly termFrequency?: number;
  readonly length?: number;
}

/** A document's weight, and the parts that add up to it. */
export interface Explanation {
  readonly weight: number;
  readonly parts: readonly ExplanationPart[];
}

/** A leaf or source that matches a document, and what it adds to its weight. */
export interface Contribution {
  readonly node: LeafPlan | SourcePlan | TextPlan;
  readonly weight: number;
}

function weightOf(node: PlanNode, { segment, doc }: Address): number | undefined {
  const list = openPlan(node, segment);
  return list?.check(doc, 0) ? list.weight() : undefined;
}

export function contributions(node: PlanNode, address: Address): Contribution[] {
  const weight = weightOf(node, address);
  if (weight === undefined) return [];
  if (node.kind === 'leaf' || node.kind === 'source' || node.kind === 'text') return [{ node, weight }];
  const heaviest = node.kind === 'max' ? node.children.find((child) => weightOf(child, address) === weight) : undefined;
  return weightedChildren(node).flatMap((child) => {
    const found = contributions(child, address);
    return !heaviest || child === heaviest ? found : found.map((part) => ({ ...part, weight: 0 }));
  });
}

/** Every leaf and source that can take part in a match. */
export function leavesOf(node: PlanNode): Contribution['node'][] {
  return node.kind === 'leaf' || node.kind === 'source' || node.kind === 'text'
    ? [node]
    : weightedChildren(node).flatMap(leavesOf);
}

/** Whether a leaf is outside filters. */
export function counts(node: Contribution['node']): boolean {
  return node.kind === 'source' ? node.factor > 0 : node.counts;
}

/** How many parts of a query count towards percentages: all, or those that a document matches. A MAX is one part. */
export function countParts(node: PlanNode, address?: Address): number {
  if (address && weightOf(node, address) === undefined) return 0;
  if (node.kind === 'leaf' || node.kind === 'source') return Number(counts(node));
  if (node.kind === 'text') return Number(node.counts) * (address ? node.shareOf(address) : 1);
  if (node.kind === 'range') return Number(node.counts);
  const parts = weightedChildren(node).reduce((sum, child) => sum + countParts(child, address), 0);
  return node.kind === 'max' ? Math.min(1, parts) : parts;
}

export function describePart(
  { node, weight }: Contribution,
  { segment, doc }: Address,
): ExplanationPart | ExplanationPart[] {
  if (node.kind === 'text') return weight > 0 ? node.explain({ segment, doc }) : [];
  if (node.kind === 'source') return { description: node.source.toString(), terms: [], ...node.about, weight };
  const list = node.lists[segment];
  const length = node.weighting?.columns[segment].lengths?.number(doc);
  return {
    description: describeNode(node.query),
    terms: node.terms,
    weight,
    wdf: list.wdfs[list.indexOf(doc)],
    termFrequency: node.frequency.upper,
    ...(length === undefined ? {} : { length }),
  };
}
