import type { DocumentId, Slot, Value } from '../document/value.js';
import type { PostingSource } from '../source/posting-source.js';
import type { ElementScope, WithinNode } from './navigation-nodes.js';
import type { SimilarityNode } from './similarity-nodes.js';
import type { TextNode } from './text-node.js';

/** A slot that holds the length of one part of each document, and how much that part counts. */
export interface LengthPart {
  readonly slot: Slot;
  readonly factor: number;
  /**
   * How the terms of this part start. If they are given, a saturating scheme corrects the wdf of those terms by the
   * length of this part alone, so that the other parts' lengths do not count against them.
   */
  readonly prefixes?: readonly string[];
}

/** Parts of a document that are searched as one text. */
export interface Scope {
  /** A word is looked up under each prefix, and its wdf there is multiplied by the factor. */
  readonly prefixes: readonly { readonly prefix: string; readonly factor: number }[];
  /** The document's length is the weighted sum of these slots; with none, its whole length. */
  readonly lengths: readonly LengthPart[];
}

/** Documents that hold a term. */
export interface TermNode {
  readonly kind: 'term';
  readonly term: string;
  /** Within-query frequency. */
  readonly wqf: number;
  /** Place in the query string, from 1; 0 if it has none. */
  readonly position: number;
}

/** Several terms weighted as one, whose wdf is the weighted sum of theirs (BM25F). */
export interface BlendNode {
  readonly kind: 'blend';
  readonly parts: readonly { readonly term: string; readonly factor: number }[];
  readonly lengths: readonly LengthPart[];
  readonly wqf: number;
}

/** Operators with any number of children. `andNot`, `andMaybe` and `filter` set the first against the rest. */
export interface GroupNode {
  readonly kind: 'and' | 'or' | 'andNot' | 'xor' | 'andMaybe' | 'filter' | 'synonym' | 'max';
  readonly children: readonly QueryNode[];
}

/** Children within `window` positions: in order for `phrase`, in any order for `near`. */
export interface PositionalNode {
  readonly kind: 'phrase' | 'near';
  readonly children: readonly QueryNode[];
  readonly window: number;
}

/** OR of the `size` children that can weigh the most. */
export interface EliteSetNode {
  readonly kind: 'eliteSet';
  readonly children: readonly QueryNode[];
  readonly size: number;
}

/** Documents with a value in the range. A missing end is open; an end is included unless marked. */
export interface ValueRangeNode {
  readonly kind: 'valueRange';
  readonly slot: Slot;
  readonly begin?: Value;
  readonly end?: Value;
  readonly excludeBegin?: boolean;
  readonly excludeEnd?: boolean;
  /** Compares strings by this locale's collation. */
  readonly locale?: string;
}

/** The child, with its weights multiplied. */
export interface ScaleNode {
  readonly kind: 'scale';
  readonly child: QueryNode;
  readonly factor: number;
}

/** Documents in which one element matches all of the child. The child's weights are those of the whole document. */
export interface NestedNode {
  readonly kind: 'nested';
  readonly scope: ElementScope;
  readonly child: QueryNode;
}

/** How a pattern becomes terms. */
export interface Expansion {
  /** The most words to expand to; 0 leaves only the engine's own limit. */
  readonly limit: number;
  /** Past the limit: refuse, keep the first in order (the nearest, for edit distance), or keep the most frequent. */
  readonly onLimit: 'error' | 'first' | 'mostFrequent';
  readonly combiner: 'synonym' | 'or' | 'max';
  /** Without a scope, the pattern is compared with whole terms. */
  readonly scope?: Scope;
}

/** Every word that starts with `pattern`. */
export interface WildcardNode extends Expansion {
  readonly kind: 'wildcard';
  readonly pattern: string;
  /** Makes `pattern` a whole word, in which `*` stands for any characters and `?` for one. */
  readonly glob?: boolean;
}

/** Every word within `distance` insertions, deletions, substitutions and transpositions of `word`. */
export interface EditDistanceNode extends Expansion {
  readonly kind: 'editDistance';
  readonly word: string;
  readonly distance: number;
  /** How many leading characters must be the same. */
  readonly fixedPrefix: number;
  /** Also matches words that only begin with something that near. */
  readonly partial: boolean;
}

/** Documents that share the most telling words of the sources. */
export interface SimilarNode {
  readonly kind: 'similar';
  /** Indexed sources. Ids that are not found are ignored. */
  readonly ids: readonly DocumentId[];
  /** Sources that are not indexed, each as its terms. */
  readonly examples: readonly (readonly { readonly term: string; readonly wdf: number }[])[];
  readonly scope: Scope;
  /** Where the scope holds stems: for each of its prefixes, that of the same words as written. */
  readonly formPrefixes?: readonly string[];
  readonly maxTerms: number;
  /** Words, without prefix, that are never chosen. */
  readonly stopWords: readonly string[];
}

/** The documents with these ids. */
export interface IdsNode {
  readonly kind: 'ids';
  readonly ids: readonly DocumentId[];
}

/** Documents whose last change came after `revision`. */
export interface ChangedSinceNode {
  readonly kind: 'changedSince';
  readonly revision: number;
}

/** The documents and weights of a posting source. */
export interface SourceNode {
  readonly kind: 'source';
  readonly source: PostingSource;
}

/** Every document, or none. */
export interface ConstantNode {
  readonly kind: 'all' | 'nothing';
}

/** The operator tree: immutable data, with no link to any index. */
export type QueryNode =
  | TermNode
  | BlendNode
  | GroupNode
  | PositionalNode
  | EliteSetNode
  | ValueRangeNode
  | WithinNode
  | ScaleNode
  | NestedNode
  | WildcardNode
  | EditDistanceNode
  | SimilarNode
  | SimilarityNode
  | TextNode
  | IdsNode
  | ChangedSinceNode
  | SourceNode
  | ConstantNode;
