import type { Slot } from '../document/value.js';
import type { Norms } from '../postlist/norms.js';
import type { PostList } from '../postlist/post-list.js';
import type { DocumentColumns } from '../postlist/scheme.js';
import type { OrdinalRange } from '../postlist/value-range.js';
import type { QueryNode } from '../query/node.js';
import type { PositionReader, Positions, Postings } from '../segment/postings.js';
import type { PostingSource, SourceSegment } from '../source/posting-source.js';
import type { TextPlan } from '../text/index.js';
import type { TermScorer, Weight } from '../weight/weight.js';

/** How many live documents a node matches. */
export interface Frequency {
  readonly lower: number;
  readonly estimate: number;
  readonly upper: number;
}

/** How a leaf is weighted: by `scale`, `offset` and norms, or by a scorer. */
export interface LeafWeighting {
  /** The most that it can weigh, whichever way the index is cut into segments. */
  readonly ceiling: number;
  readonly scale: number;
  readonly offset: number;
  readonly norms: readonly (Norms | undefined)[] | undefined;
  readonly scored: { readonly scorer: TermScorer; readonly scheme: Weight; readonly factor: number } | undefined;
  readonly columns: readonly DocumentColumns[];
}

/** One posting list in each segment: a term's own, or the union of several. */
export interface LeafPlan {
  readonly kind: 'leaf';
  readonly frequency: Frequency;
  /** The part of the query that it stands for. */
  readonly query: QueryNode;
  readonly terms: readonly string[];
  readonly lists: readonly Postings[];
  /** Whether it is outside filters, and so counts towards percentages. */
  readonly counts: boolean;
  readonly weighting: LeafWeighting | undefined;
}

export interface GroupPlan {
  readonly kind: 'and' | 'or' | 'xor' | 'max';
  readonly frequency: Frequency;
  readonly children: readonly PlanNode[];
}

export interface PairPlan {
  readonly kind: 'andNot' | 'andMaybe';
  readonly frequency: Frequency;
  readonly children: readonly [PlanNode, PlanNode];
}

export interface PositionalPlan {
  readonly kind: 'phrase' | 'near';
  readonly frequency: Frequency;
  /** The AND of its words. */
  readonly children: readonly [PlanNode];
  /** By word, then by segment. */
  readonly words: readonly {
    readonly lists: readonly Postings[];
    readonly positions: readonly (Positions | PositionReader)[];
  }[];
  readonly window: number;
}

export interface RangePlan {
  readonly kind: 'range';
  readonly frequency: Frequency;
  readonly ranges: readonly (OrdinalRange | undefined)[];
  /** Whether it is outside filters, and so counts towards percentages, though it weighs nothing. */
  readonly counts: boolean;
}

export interface SourcePlan {
  readonly kind: 'source';
  readonly frequency: Frequency;
  readonly source: PostingSource;
  readonly segments: readonly SourceSegment[];
  /** The terms or the slot that one of the engine's own sources stands for. */
  readonly about?: { readonly terms?: readonly string[]; readonly slot?: Slot };
  readonly factor: number;
}

/** A filter that makes its own posting lists, such as that of an area or of matching elements. */
export interface WeightlessPlan {
  readonly kind: 'weightless';
  readonly frequency: Frequency;
  open(segment: number, limit: number): PostList | undefined;
}

export interface AllPlan {
  readonly kind: 'all';
  readonly frequency: Frequency;
  readonly sizes: readonly number[];
}

export interface NothingPlan {
  readonly kind: 'nothing';
  readonly frequency: Frequency;
}

/**
 * A query bound to one revision: patterns are expanded, statistics gathered from all segments, and everything that the
 * match will read is in memory. Arrays have an entry for each segment.
 */
export type PlanNode =
  | LeafPlan
  | GroupPlan
  | PairPlan
  | PositionalPlan
  | RangePlan
  | SourcePlan
  | TextPlan
  | WeightlessPlan
  | AllPlan
  | NothingPlan;

export const NOTHING: NothingPlan = { kind: 'nothing', frequency: { lower: 0, estimate: 0, upper: 0 } };

/** The operands that can add weight. */
export function weightedChildren(node: PlanNode): readonly PlanNode[] {
  switch (node.kind) {
    case 'and':
    case 'or':
    case 'xor':
    case 'max':
    case 'andMaybe':
    case 'phrase':
    case 'near':
      return node.children;
    case 'andNot':
      return [node.children[0]];
    case 'leaf':
    case 'range':
    case 'source':
    case 'text':
    case 'weightless':
    case 'all':
    case 'nothing':
      return [];
  }
}
