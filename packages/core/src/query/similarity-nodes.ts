// The queries for nearness and likeness, with the checks of what their builders take.
import { amount, bounded, choice, flag, list, record, refuse, text, whole } from '../argument.js';
import { checkId, checkSlot, isValue, type DocumentId, type Slot, type Value } from '../document/value.js';
import { checkSpace, checkVector, type VectorSpace } from '../document/vector.js';
import { scopeOf } from './leaves.js';
import type { QueryNode, Scope } from './node.js';

/** How many neighbours a vector query finds if it does not say. */
export const DEFAULT_NEIGHBOURS = 100;

/** The `k` documents nearest to the mean of some vectors, among those that the filters around the node let through. */
export interface VectorNode extends VectorSpace {
  readonly kind: 'vector';
  readonly vectors: readonly (readonly number[])[];
  /** Documents whose own vectors count too. Ids that are not found, or have no vector, are ignored. */
  readonly ids: readonly DocumentId[];
  /** Texts that a connection's `embed` turns into more vectors. The engine cannot run a query that still has any. */
  readonly texts: readonly string[];
  readonly k?: number;
  /** Compares every vector, instead of using the approximate index. */
  readonly exact: boolean;
}

/** A weighted sum of operands, each measured against its own best match, which so weighs 1. */
export interface HybridNode {
  readonly kind: 'hybrid';
  readonly children: readonly QueryNode[];
  /** One for each operand. With a negative share, an operand gives that much to what does not match it, and less to what does. */
  readonly shares: readonly number[];
  /** A document must match one of the first so many operands. The others only change its weight. */
  readonly choosing: number;
  /** Documents that never count as a best match, such as the sources of a search for similar ones. */
  readonly outliers: readonly DocumentId[];
}

/** The child's matches, with more weight for the words that best tell its best matches from the rest of the index. */
export interface FeedbackNode {
  readonly kind: 'feedback';
  readonly child: QueryNode;
  readonly scope: Scope;
  /** How many of the best matches are read. */
  readonly documents: number;
  readonly maxTerms: number;
  /** The added words' share of the weight of those matches. */
  readonly ratio: number;
  /** Words, without prefix, that are never chosen. */
  readonly stopWords: readonly string[];
}

/** Documents that resemble the sources in one respect: they share labels, or have a number or a place nearby. */
export interface AlikeNode {
  readonly kind: 'alike';
  readonly by: 'label' | 'number' | 'place';
  /** For labels, the prefixes of their terms. Otherwise the one slot of the values. */
  readonly where: readonly Slot[];
  /** Indexed sources. Ids that are not found are ignored. */
  readonly ids: readonly DocumentId[];
  /** Sources that are not indexed, each as its terms or its values. */
  readonly examples: readonly (readonly Value[])[];
}

/** The kinds of node in this file. */
export type SimilarityNode = VectorNode | HybridNode | FeedbackNode | AlikeNode;

/** What `Query.vector` takes. */
export interface VectorOptions extends VectorSpace {
  readonly vectors?: Iterable<ArrayLike<number>> | undefined;
  readonly ids?: Iterable<DocumentId> | undefined;
  readonly texts?: Iterable<string> | undefined;
  /** 100 by default. */
  readonly k?: number | undefined;
  readonly exact?: boolean | undefined;
}

/** What `Query.hybrid` takes. By default, every operand chooses. */
export type HybridOptions = Pick<HybridNode, 'shares'> & Partial<Pick<HybridNode, 'choosing' | 'outliers'>>;

/** What `Query.feedback` takes. The defaults are 3 documents, 30 terms and a ratio of 0.25. */
export type FeedbackOptions = Pick<FeedbackNode, 'scope'> & Partial<Omit<FeedbackNode, 'kind' | 'child' | 'scope'>>;

/** What `Query.alike` takes. */
export type AlikeOptions = Pick<AlikeNode, 'by' | 'where'> & Partial<Pick<AlikeNode, 'ids' | 'examples'>>;

/** Whether a node is of one of the kinds in this file. */
export function isSimilarityNode(node: QueryNode): node is SimilarityNode {
  return node.kind === 'vector' || node.kind === 'hybrid' || node.kind === 'feedback' || node.kind === 'alike';
}

/** The node of `Query.vector`. */
export function vectorNode(options: VectorOptions): VectorNode {
  const space = checkSpace(record('The options', options));
  const { vectors = [], ids = [], texts = [], k, exact = false } = options;
  return {
    kind: 'vector',
    ...space,
    vectors: list('vectors', vectors, (vector) => frozenCopy(checkVector('The vector', vector, space))),
    ids: list('ids', ids, checkId),
    texts: list('texts', texts, (one) => text('A text', one)),
    ...(k !== undefined && { k: whole('k', k, 1) }),
    exact: flag('exact', exact),
  };
}

/** By a loop, since spreading a typed array takes several times as long. */
function frozenCopy(vector: Float32Array): readonly number[] {
  const numbers = new Array<number>(vector.length);
  for (let i = 0; i < vector.length; i++) numbers[i] = vector[i];
  return Object.freeze(numbers);
}

/** The node of `Query.hybrid`. */
export function hybridNode(children: readonly QueryNode[], options: HybridOptions): HybridNode {
  const { choosing = children.length, outliers = [] } = record('The options', options);
  const shares = list('shares', options.shares, (share) => bounded('A share', share, -1e6, 1e6));
  if (shares.length !== children.length) refuse('The number of shares', 'that of the operands', shares.length);
  bounded('choosing', whole('choosing', choosing), 0, children.length);
  for (const share of shares.slice(0, choosing)) amount('The share of an operand that chooses', share);
  const checked = { shares, choosing, outliers: list('outliers', outliers, checkId) };
  return { kind: 'hybrid', children: Object.freeze(children), ...checked };
}

/** The node of `Query.feedback`. */
export function feedbackNode(child: QueryNode, options: FeedbackOptions): FeedbackNode {
  const { scope, documents = 3, maxTerms = 30, ratio = 0.25, stopWords = [] } = record('The options', options);
  return {
    kind: 'feedback',
    child,
    scope: scopeOf(scope),
    documents: bounded('documents', whole('documents', documents, 1), 1, 1000),
    maxTerms: whole('maxTerms', maxTerms, 1),
    ratio: bounded('ratio', ratio, 0, 1),
    stopWords: list('stopWords', stopWords, (word) => text('A stop word', word)),
  };
}

/** The node of `Query.alike`. */
export function alikeNode(options: AlikeOptions): AlikeNode {
  const { by, where, ids = [], examples = [] } = record('The options', options);
  const value = (one: Value): Value => (isValue(one) ? one : refuse('A value', 'a string or a number', one));
  return {
    kind: 'alike',
    by: choice('by', by, ['label', 'number', 'place'] as const),
    where: list('where', where, checkSlot),
    ids: list('ids', ids, checkId),
    examples: list('examples', examples, (example) => list('An example', example, value)),
  };
}
