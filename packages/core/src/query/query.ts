import { amount, flag, iterable, refuse, whole } from '../argument.js';
import type { DocumentId, Slot, Value } from '../document/value.js';
import type { Area } from '../geo/area.js';
import { PostingSource } from '../source/posting-source.js';
import type { Registry } from '../weight/registry.js';
import { absorbs, branch, isIdentity, requires, type Operator } from './algebra.js';
import { describeNode } from './describe.js';
import { filtersOf } from './filters-of.js';
import { parseJSON, readQuery } from './from-json.js';
import * as leaves from './leaves.js';
import { checkClauses, checkDepth } from './limits.js';
import { elementScope, withinNode, type ElementScope } from './navigation-nodes.js';
import type { BlendNode, Expansion, GroupNode, QueryNode } from './node.js';
import * as similarity from './similarity-nodes.js';
import { queryLength, queryTerms } from './terms.js';
import { textNode, type TextNode, type TextOptions } from './text-node.js';
import { nodeToJSON, type QueryJSON } from './to-json.js';
import { mapChildren } from './walk.js';

/** A query, or a string that stands for the query for that term. */
export type Subquery = Query | string;

const DEFAULTS = {};
const IDS_PER_CLAUSE = 100;
/** No weight overflows when it is multiplied by this. */
const MOST_GAIN = 1e100;

/**
 * An immutable tree of operators, with no link to any index. The builders simplify as they go: an OR drops an operand
 * that matches nothing, an AND with such an operand matches nothing, and so does any operator with no operands.
 *
 * @example
 * Query.and(['cat', Query.phrase(['grey', 'fur'])]).andNot('dog');
 */
export class Query {
  static readonly #all = new Query({ kind: 'all' });
  static readonly #nothing = new Query({ kind: 'nothing' });

  /** The tree, as frozen data. */
  readonly node: QueryNode;
  // Both are summed as the tree is built, so a shared subtree is counted without being walked.
  readonly #depth: number;
  readonly #clauses: number;
  /** The most that the scales below this node multiply a weight by; at least 1. */
  readonly #innerGain: number;

  private constructor(node: QueryNode, depth = 0, clauses = 1, innerGain = 1) {
    checkDepth(depth);
    checkClauses(clauses);
    this.node = Object.freeze(node);
    this.#depth = depth;
    this.#clauses = clauses;
    this.#innerGain = innerGain;
    if (this.#gain > MOST_GAIN) refuse('The product of nested factors', `at most ${MOST_GAIN}`, this.#gain);
  }

  get #gain(): number {
    return this.node.kind === 'scale' ? Math.max(1, this.node.factor * this.#innerGain) : this.#innerGain;
  }

  /** Every document, with no weight. */
  static matchAll(): Query {
    return Query.#all;
  }

  /** No document. */
  static matchNothing(): Query {
    return Query.#nothing;
  }

  /** Documents that hold the term, exactly as it is given. */
  static term(term: string, options?: leaves.TermOptions): Query {
    return new Query(leaves.termNode(term, options ?? DEFAULTS));
  }

  /** Several terms weighted as one, whose wdf is the weighted sum of theirs: one word in several fields. */
  static blend(parts: BlendNode['parts'], options?: leaves.BlendOptions): Query {
    const node = leaves.blendNode(parts, options ?? DEFAULTS);
    return node.parts.length === 0 ? Query.#nothing : new Query(node);
  }

  /** Documents that match every operand. Weights add up. */
  static and(queries: Iterable<Subquery>): Query {
    return Query.#join('and', queries);
  }

  /** Documents that match any operand. Weights add up. */
  static or(queries: Iterable<Subquery>): Query {
    return Query.#join('or', queries);
  }

  /** Documents that match an odd number of operands. */
  static xor(queries: Iterable<Subquery>): Query {
    return Query.#join('xor', queries);
  }

  /** Like `or`, but only the heaviest operand counts. */
  static max(queries: Iterable<Subquery>): Query {
    return Query.#join('max', queries);
  }

  /** Like `or`, but the operands are weighted as if they were one term. */
  static synonym(queries: Iterable<Subquery>): Query {
    return Query.#join('synonym', queries);
  }

  /** Documents that match `query` and not `excluded`. */
  static andNot(query: Subquery, excluded: Subquery): Query {
    return Query.#join('andNot', [query, excluded]);
  }

  /** Documents that match `required`; `optional` only adds weight. */
  static andMaybe(required: Subquery, optional: Subquery): Query {
    return Query.#join('andMaybe', [required, optional]);
  }

  /** Documents that match both; `filter` adds no weight. */
  static filter(query: Subquery, filter: Subquery): Query {
    return Query.#join('filter', [query, filter]);
  }

  /** Words in order, within `window` positions. The window is never less than the number of words. */
  static phrase(queries: Iterable<Subquery>, options?: { readonly window?: number }): Query {
    return Query.#join('phrase', queries, whole('window', options?.window ?? 0));
  }

  /** Words in any order, within `window` positions. The window is never less than the number of words. */
  static near(queries: Iterable<Subquery>, options?: { readonly window?: number }): Query {
    return Query.#join('near', queries, whole('window', options?.window ?? 0));
  }

  /** The OR of the `size` operands that can weigh the most. The default size is 10. */
  static eliteSet(queries: Iterable<Subquery>, options?: { readonly size?: number }): Query {
    return Query.#join('eliteSet', queries, whole('size', options?.size ?? 10, 1));
  }

  /** Documents with a value from `begin` to `end`, with no weight. An end that is `null` is open. */
  static valueRange(slot: Slot, begin: Value | null, end: Value | null, options?: leaves.ValueRangeOptions): Query {
    const node = leaves.valueRangeNode(slot, begin, end, options ?? DEFAULTS);
    return node ? new Query(node) : Query.#nothing;
  }

  /** Documents with a value of at least `value`. */
  static valueGe(slot: Slot, value: Value): Query {
    return Query.valueRange(slot, value, null);
  }

  /** Documents with a value of at most `value`. */
  static valueLe(slot: Slot, value: Value): Query {
    return Query.valueRange(slot, null, value);
  }

  /** Documents with a place, as `encodePlace` gives it, in an area. They have no weight. */
  static within(slot: Slot, area: Area): Query {
    return new Query(withinNode(slot, area), 0, 'polygon' in area ? Math.ceil(area.polygon.length / 10) : 1);
  }

  /** Documents in which one element of a scope matches all of `query`. */
  static nested(scope: ElementScope, query: Subquery): Query {
    const child = Query.#from(query);
    if (child.node.kind === 'nothing') return child;
    const node = { kind: 'nested', scope: elementScope(scope), child: child.node } as const;
    return new Query(node, child.#depth + 1, child.#clauses + 1, child.#gain);
  }

  /** Multiplies weights by `factor`. With 0, the query only selects. */
  static scale(query: Subquery, factor: number): Query {
    const child = Query.#from(query);
    const { node } = child;
    if (amount('factor', factor) === 1 || node.kind === 'nothing') return child;
    if (node.kind !== 'scale') {
      return new Query({ kind: 'scale', child: node, factor }, child.#depth + 1, child.#clauses, child.#gain);
    }
    const inner = new Query(node.child, child.#depth - 1, child.#clauses, child.#innerGain);
    return Query.scale(inner, node.factor * factor);
  }

  /** Every term that starts with `pattern`, which is given without a star; or with `glob`, that fits it. */
  static wildcard(pattern: string, options?: Partial<Expansion> & { readonly glob?: boolean }): Query {
    return new Query(leaves.wildcardNode(pattern, options ?? DEFAULTS));
  }

  /** Every term within a few insertions, deletions, substitutions and transpositions of `word`. */
  static editDistance(word: string, options?: leaves.EditDistanceOptions): Query {
    return new Query(leaves.editDistanceNode(word, options ?? DEFAULTS));
  }

  /** Documents that share the most telling words of the sources. */
  static similar(options: leaves.SimilarOptions): Query {
    const node = leaves.similarNode(options ?? DEFAULTS);
    return node.ids.length + node.examples.length === 0 ? Query.#nothing : new Query(node, 0, 1 + node.maxTerms);
  }

  /** Words that someone typed, each with its forms. `queryText` of a connection makes these from a string. */
  static text(options: TextOptions): Query {
    const node = textNode(options);
    const clauses = node.words.reduce((sum, { forms }) => sum + forms.length, 1);
    return node.words.length === 0 || node.fields.length === 0 ? Query.#nothing : new Query(node, 0, clauses);
  }

  /** The `k` documents nearest to a vector, or to the mean of several, among those that pass the search's filters. */
  static vector(options: similarity.VectorOptions): Query {
    const node = similarity.vectorNode(options);
    const sources = node.vectors.length + node.texts.length + Math.ceil(node.ids.length / IDS_PER_CLAUSE);
    return sources === 0 ? Query.#nothing : new Query(node, 0, sources);
  }

  /** Documents that share labels with the sources, or have a number or a place near theirs. */
  static alike(options: similarity.AlikeOptions): Query {
    const node = similarity.alikeNode(options);
    const sources = node.ids.length + node.examples.length;
    return sources === 0 || node.where.length === 0 ? Query.#nothing : new Query(node, 0, sources);
  }

  /** A weighted sum of queries whose weights are on different scales. Each is measured against its own best match. */
  static hybrid(queries: Iterable<Subquery>, options: similarity.HybridOptions): Query {
    const operands = Array.from(iterable('The operands', queries), Query.#from);
    const children = operands.map(({ node }) => node);
    const node = similarity.hybridNode(children, options);
    const isEmpty = children.slice(0, node.choosing).every(({ kind }) => kind === 'nothing');
    return isEmpty ? Query.#nothing : Query.#above(node, operands);
  }

  /** The same matches, ranked also by the words that best tell the best of them from the rest of the index. */
  static feedback(query: Subquery, options: similarity.FeedbackOptions): Query {
    const child = Query.#from(query);
    const node = similarity.feedbackNode(child.node, options);
    return child.node.kind === 'nothing' ? child : Query.#above(node, [child], node.maxTerms);
  }

  /** This query with each of its vector nodes made again from the options that `change` gives for it. */
  mapVectors(change: (node: similarity.VectorNode) => similarity.VectorOptions): Query {
    const map = (node: QueryNode): QueryNode =>
      Object.freeze(
        node.kind === 'vector' ? similarity.vectorNode(change(node)) : (mapChildren(node, map) as QueryNode),
      );
    return new Query(map(this.node), this.#depth, this.#clauses, this.#innerGain);
  }

  /** The documents with these ids, with no weight. */
  static ids(ids: Iterable<DocumentId>): Query {
    const node = leaves.idsNode(ids);
    return node.ids.length === 0 ? Query.#nothing : new Query(node, 0, Math.ceil(node.ids.length / IDS_PER_CLAUSE));
  }

  /** Documents whose last change came after `revision`, with no weight. */
  static changedSince(revision: number): Query {
    return new Query({ kind: 'changedSince', revision: whole('revision', revision) });
  }

  /** The documents and weights of a posting source. */
  static source(source: PostingSource): Query {
    if (!(source instanceof PostingSource)) refuse('A source', 'a PostingSource', source);
    return new Query({ kind: 'source', source });
  }

  /** Reads what `toJSON` gave. The data may come from anywhere: a fault in it gives a `QuerySyntaxError`. */
  static fromJSON(json: unknown, registry?: Registry): Query {
    return readQuery(json, { build: Query, group: (operator, queries) => Query.#join(operator, queries) }, registry);
  }

  /** Reads what `serialise` gave. Pass a registry if the query has posting sources of your own. */
  static unserialise(text: string, registry?: Registry): Query {
    return Query.fromJSON(parseJSON(text), registry);
  }

  static #from(query: Subquery): Query {
    if (query instanceof Query) return query;
    return typeof query === 'string' ? Query.term(query) : refuse('A subquery', 'a Query or a term', query);
  }

  /** A node that plans its operands twice, so that nesting it doubles the work, and counts so. */
  static #above(node: QueryNode, operands: readonly Query[], ownClauses = 1): Query {
    const most = (of: (query: Query) => number): number => operands.reduce((a, query) => Math.max(a, of(query)), 1);
    const clauses = operands.reduce((sum, query) => sum + 2 * query.#clauses, ownClauses);
    return new Query(
      node,
      1 + most((query) => query.#depth),
      clauses,
      most((query) => query.#gain),
    );
  }

  static #join(kind: Operator, queries: Iterable<Subquery>, parameter = 0): Query {
    let children: QueryNode[] = [];
    let last = Query.#nothing;
    let index = 0;
    let kept = 0;
    let depth = 1;
    let clauses = 1;
    let gain = 1;
    let isEmpty = false;
    for (const operand of iterable('The operands', queries)) {
      const query = Query.#from(operand);
      const { node } = query;
      if (node.kind === 'nothing') {
        isEmpty ||= requires(kind, index);
      } else if (node.kind === 'all' && kind === 'andNot' && index > 0) {
        isEmpty = true;
      } else {
        const merged = node.kind === kind && absorbs(kind, index);
        depth = Math.max(depth, merged ? query.#depth : query.#depth + 1);
        clauses += merged ? query.#clauses - 1 : query.#clauses;
        gain = Math.max(gain, query.#gain);
        checkClauses(clauses);
        if (!merged) children.push(node);
        else if (kept === 0) children = [...(node as GroupNode).children];
        else for (const child of (node as GroupNode).children) children.push(child);
        last = query;
        kept++;
      }
      index++;
    }
    if (isEmpty || kept === 0) return Query.#nothing;
    if (kept === 1 && isIdentity(kind, last.node)) return last;
    return new Query(branch(kind, children, parameter), depth, clauses, gain);
  }

  /** This query AND the others. */
  and(...queries: Subquery[]): Query {
    return Query.and([this, ...queries]);
  }

  /** This query OR the others. */
  or(...queries: Subquery[]): Query {
    return Query.or([this, ...queries]);
  }

  /** This query without the documents that match `excluded`. */
  andNot(excluded: Subquery): Query {
    return Query.andNot(this, excluded);
  }

  /** Keeps the documents that match `filter`, or with `exclude` those that do not. Weights stay as they are. */
  filter(filter: Subquery, options?: { readonly exclude?: boolean }): Query {
    return flag('exclude', options?.exclude ?? false) ? Query.andNot(this, filter) : Query.filter(this, filter);
  }

  /** Adds the weight of `boost` to the documents that match it too. The matches stay as they are. */
  adjust(boost: Subquery): Query {
    return Query.andMaybe(this, boost);
  }

  /** Multiplies weights by `factor`. */
  scale(factor: number): Query {
    return Query.scale(this, factor);
  }

  /** This query with `text` in the first place that a text node of its own has. */
  replaceText(old: TextNode, text: TextOptions): Query {
    let next: QueryNode | undefined = textNode(text);
    const replace = (node: QueryNode): QueryNode => {
      if (node !== old) return next ? Object.freeze(mapChildren(node, replace) as QueryNode) : node;
      [node, next] = [next ?? node, undefined];
      return Object.freeze(node);
    };
    return new Query(replace(this.node), this.#depth, this.#clauses, this.#innerGain);
  }

  /** What is left of it without its words and other weighted parts: the conditions that every match must meet. */
  filters(): Query {
    return new Query(filtersOf(this.node), this.#depth, this.#clauses);
  }

  /** The sum of the terms' wqf, which some weighting schemes use. */
  get length(): number {
    return queryLength(this.node);
  }

  /** The distinct terms, in the order of their positions. A wildcard has none until it meets an index. */
  terms(): string[] {
    return queryTerms(this.node);
  }

  /** The tree, for people to read. Use `serialise` to store it. */
  toString(): string {
    return `Query(${describeNode(this.node)})`;
  }

  /** The tree as plain data, which `Query.fromJSON` reads. */
  toJSON(): QueryJSON {
    return nodeToJSON(this.node);
  }

  /** The tree as a string, which `Query.unserialise` reads. */
  serialise(): string {
    return JSON.stringify(this.toJSON());
  }
}
