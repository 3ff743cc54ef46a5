import { WHOLE_LENGTH } from '../database/lengths.js';
import type { Snapshot } from '../database/snapshot.js';
import { slotName } from '../document/value.js';
import { InvalidArgumentError } from '../errors.js';
import { ValueBuckets } from '../postlist/value-buckets.js';
import { estimateInRange, type OrdinalRange } from '../postlist/value-range.js';
import { describeNode } from '../query/describe.js';
import { checkClauses } from '../query/limits.js';
import type {
  EditDistanceNode,
  EliteSetNode,
  IdsNode,
  LengthPart,
  PositionalNode,
  QueryNode,
  SimilarNode,
  ValueRangeNode,
  WildcardNode,
} from '../query/node.js';
import type { SimilarityNode } from '../query/similarity-nodes.js';
import { childrenOf } from '../query/walk.js';
import { REVISION_COLUMN } from '../segment/column.js';
import { NO_POSTINGS, type Postings } from '../segment/postings.js';
import { booleanPostings } from '../segment/postings-union.js';
import { liveFrequency } from '../source/start.js';
import type { Loader } from '../store/loader.js';
import { TextPlan, type FieldNorms } from '../text/index.js';
import { ColumnAccess } from './column-access.js';
import { expandPattern, wordQueries } from './expansion.js';
import { between, exactly, frequencyOfSegments } from './frequency.js';
import { inAnyRange, rangesInOneSlot, weightlessTerms } from './long-lists.js';
import { NestedQueries } from './nested.js';
import { andMaybe, andNot, ceiling, group } from './operators.js';
import { orderedColumn, ordinalsIn } from './ordered-column.js';
import { planWithin } from './places.js';
import { NOTHING, type LeafPlan, type PlanNode } from './plan-node.js';
import { asPostings, termsOf } from './synonym.js';
import { TermGroup } from './term-group.js';
import type { Weigher } from './weigher.js';

/** The share of the documents with all of a phrase's words that is guessed to have the phrase. */
const PHRASE_SHARE = 0.25;
/** So many terms of patterns count as one clause towards a query's limit. */
const TERMS_PER_CLAUSE = 10;

/** Plans the nodes that depend on the whole search, and not only on what is below them. */
type PlanSimilarity = (node: SimilarityNode | SimilarNode, factor: number) => PlanNode;

/** Binds queries to a snapshot. It runs in the load step, so a plan is good only if the loader missed nothing. */
export class Planner {
  readonly #snapshot: Snapshot;
  readonly #loader: Loader;
  readonly #weigher: Weigher;
  readonly #planSimilarity: PlanSimilarity;
  readonly #total: number;
  #expanded = 0;
  #nested: NestedQueries | undefined;
  /** The operands that each elite set keeps. Choosing again would double the work at each level of nesting. */
  #chosen: Map<EliteSetNode, readonly QueryNode[]> | undefined;

  constructor(snapshot: Snapshot, loader: Loader, weigher: Weigher, planSimilarity: PlanSimilarity) {
    this.#snapshot = snapshot;
    this.#loader = loader;
    this.#weigher = weigher;
    this.#planSimilarity = planSimilarity;
    this.#total = snapshot.documentCount;
  }

  /** What the nested queries that it plans have in common. */
  get nested(): NestedQueries {
    return (this.#nested ??= new NestedQueries(this.#snapshot, this.#loader, (node) => this.plan(node, 0)));
  }

  /** `factor` is the product of the scales above the node; at 0 it only filters, and nothing is loaded to weigh it. */
  plan(node: QueryNode, factor: number): PlanNode {
    const total = this.#total;
    switch (node.kind) {
      case 'term':
      case 'blend':
        return this.#termLeaf(node, this.#groupOf(node) as TermGroup, node.wqf, factor);
      case 'or':
        return this.#longList(node, node.children, factor) ?? group('or', this.#planEach(node.children, factor), total);
      case 'and':
      case 'xor':
      case 'max':
        return group(node.kind, this.#planEach(node.children, factor), total);
      case 'filter':
        return group(
          'and',
          node.children.map((child, i) => this.plan(child, i === 0 ? factor : 0)),
          total,
        );
      case 'andNot':
        return andNot(
          this.plan(node.children[0], factor),
          group('or', this.#planEach(node.children.slice(1), 0), total),
          total,
        );
      case 'andMaybe': {
        const required = this.plan(node.children[0], factor);
        return factor === 0
          ? required
          : andMaybe(required, group('or', this.#planEach(node.children.slice(1), factor), total));
      }
      case 'eliteSet':
        return group('or', this.#elite(node, factor), total);
      case 'scale':
        return this.plan(node.child, factor * node.factor);
      case 'synonym':
        return this.#synonym(node, node.children, factor);
      case 'wildcard':
      case 'editDistance':
        if (node.combiner === 'synonym' || factor === 0) return this.#termLeaf(node, this.#expand(node), 1, factor);
        return group(node.combiner, this.#planEach(wordQueries(node, this.#expand(node)), factor), total);
      case 'phrase':
      case 'near':
        return this.#positional(node, factor);
      case 'valueRange':
        return this.#range(slotName(node.slot), node, factor);
      case 'within':
        return planWithin(node, this.#snapshot, this.#loader);
      case 'nested': {
        const matches = this.nested.plan(node);
        return factor === 0 ? matches : andMaybe(matches, this.plan(node.child, factor));
      }
      case 'changedSince':
        return this.#range(REVISION_COLUMN, { begin: node.revision, excludeBegin: true }, 0);
      case 'text':
        return new TextPlan(node, this.#snapshot, this.#loader, this.#weigher.textScale(factor));
      case 'similar':
      case 'vector':
      case 'hybrid':
      case 'feedback':
      case 'alike':
        return this.#planSimilarity(node, factor);
      case 'ids':
        return this.#ids(node);
      case 'source': {
        const segments = this.#snapshot.views.map((view) => new ColumnAccess(view, node.source, this.#loader));
        const { views } = this.#snapshot;
        const frequency = frequencyOfSegments(
          this.#loader.incomplete ? [] : segments.map((own, i) => liveFrequency(node.source, own, views[i].liveCount)),
        );
        return { kind: 'source', frequency, source: node.source, segments, factor };
      }
      case 'all':
        return { kind: 'all', frequency: exactly(total), sizes: this.#snapshot.views.map(({ size }) => size) };
      case 'nothing':
        return NOTHING;
    }
  }

  #planEach(nodes: readonly QueryNode[], factor: number): PlanNode[] {
    return nodes.map((node) => this.plan(node, factor));
  }

  #longList(query: QueryNode, operands: readonly QueryNode[], factor: number): LeafPlan | undefined {
    const terms = weightlessTerms(operands, factor);
    if (terms) return this.#termLeaf(query, terms, 1, 0);
    const ranges = rangesInOneSlot(operands);
    if (!ranges) return undefined;
    const [{ slot, locale }] = ranges;
    const lists = this.#snapshot.views.map((view) => {
      const column = orderedColumn(view, slotName(slot), { locale, keep: 'all' }, this.#loader);
      return column
        ? inAnyRange(
            column,
            ranges.map((range) => ordinalsIn(column, range)),
          )
        : NO_POSTINGS;
    });
    return this.#leaf(query, [], lists, WHOLE_LENGTH, 1, 0);
  }

  #elite(node: EliteSetNode, factor: number): PlanNode[] {
    const known = this.#chosen?.get(node);
    if (known) return this.#planEach(known, factor);
    // A filter must choose the same operands as a weighted query would.
    const weighed = this.#planEach(node.children, factor || 1);
    const ceilings = this.#loader.incomplete ? [] : weighed.map(ceiling);
    const best = [...ceilings.keys()].sort((a, b) => ceilings[b] - ceilings[a]).slice(0, node.size);
    const chosen = best.map((i) => node.children[i]);
    (this.#chosen ??= new Map()).set(node, chosen);
    return factor === 0 ? this.#planEach(chosen, 0) : best.map((i) => weighed[i]);
  }

  #expand(node: WildcardNode | EditDistanceNode): TermGroup {
    const terms = expandPattern(node, this.#snapshot, this.#loader);
    // Each pattern is within its limit, and all of a query's together have one too.
    checkClauses((this.#expanded += terms.size) / TERMS_PER_CLAUSE);
    return terms;
  }

  /** The node as terms that are matched as one, if it is nothing more. */
  #groupOf(node: QueryNode): TermGroup | undefined {
    switch (node.kind) {
      case 'term':
        return new TermGroup([{ term: node.term, factor: 1 }], WHOLE_LENGTH);
      case 'blend':
        return new TermGroup(node.parts, node.lengths);
      case 'scale':
        return this.#groupOf(node.child);
      case 'or':
      case 'synonym':
        return this.#groupOfAll(node.children);
      case 'wildcard':
      case 'editDistance':
        return this.#expand(node);
      default:
        return undefined;
    }
  }

  #groupOfAll(nodes: readonly QueryNode[]): TermGroup | undefined {
    const groups = nodes.map((node) => this.#groupOf(node));
    if (!groups.every((found) => found !== undefined)) return undefined;
    return new TermGroup(
      groups.flatMap(({ parts }) => parts),
      groups.find(({ size }) => size > 0)?.lengths ?? WHOLE_LENGTH,
    );
  }

  #termLeaf(query: QueryNode, terms: TermGroup, wqf: number, factor: number): LeafPlan {
    const norms = factor > 0 ? this.#weigher.fieldNorms(terms.lengths) : undefined;
    const lists = this.#snapshot.views.map((view) => terms.postings(view, this.#loader, norms));
    // To name the thousands of terms of a pattern is wasted in a run that is thrown away.
    return this.#leaf(query, this.#loader.incomplete ? [] : terms.terms, lists, norms ?? terms.lengths, wqf, factor);
  }

  #leaf(
    query: QueryNode,
    terms: readonly string[],
    lists: readonly Postings[],
    lengths: readonly LengthPart[] | FieldNorms,
    wqf: number,
    factor: number,
  ): LeafPlan {
    const live = { size: 0, wdf: 0 };
    for (let segment = 0; segment < lists.length; segment++) {
      const { liveSize, liveWdf } = this.#snapshot.views[segment].countLive(lists[segment]);
      live.size += liveSize;
      live.wdf += liveWdf;
    }
    const weighting = this.#weigher.leaf(query, lists, live, lengths, wqf, factor);
    return { kind: 'leaf', frequency: exactly(live.size), query, terms, lists, counts: factor > 0, weighting };
  }

  #synonym(query: QueryNode, children: readonly QueryNode[], factor: number): PlanNode {
    const terms = this.#groupOfAll(children);
    if (terms) return this.#termLeaf(query, terms, 1, factor);
    const any = group('or', this.#planEach(children, 0), this.#total);
    if (factor === 0 || this.#loader.incomplete) return any;
    const lists = this.#snapshot.views.map(({ size }, segment) => asPostings(any, segment, size));
    return this.#leaf(query, termsOf(any), lists, firstLengths(query) ?? WHOLE_LENGTH, 1, factor);
  }

  #positional(node: PositionalNode, factor: number): PlanNode {
    const children = this.#planEach(node.children, factor);
    const all = group('and', children, this.#total);
    if (children.length < 2) return all;
    const { views } = this.#snapshot;
    const words = node.children.map((child, i) => {
      const terms = this.#groupOf(child);
      if (!terms)
        throw new InvalidArgumentError(
          `A phrase is made of terms and their alternatives, not of ${describeNode(child)}.`,
        );
      const planned = children[i];
      const lists = planned.kind === 'leaf' ? planned.lists : views.map((view) => terms.postings(view, this.#loader));
      return { lists, positions: views.map((view, segment) => terms.positions(view, lists[segment], this.#loader)) };
    });
    const frequency = between(0, PHRASE_SHARE * all.frequency.estimate, all.frequency.upper);
    return { kind: node.kind, frequency, children: [all], words, window: Math.max(node.window, words.length) };
  }

  #range(name: string, range: Omit<ValueRangeNode, 'kind' | 'slot'>, factor: number): PlanNode {
    let estimate = 0;
    let upper = 0;
    const ranges = this.#snapshot.views.map((view): OrdinalRange | undefined => {
      const column = orderedColumn(view, name, { locale: range.locale, keep: 'all' }, this.#loader);
      if (!column) return undefined;
      const [from, to] = ordinalsIn(column, range);
      if (from >= to) return undefined;
      estimate += estimateInRange({ column, from, to });
      upper += view.liveCount;
      return { column, from, to, buckets: ValueBuckets.of(column, view.segment.cache, this.#loader) };
    });
    return { kind: 'range', frequency: between(0, estimate, upper), ranges, counts: factor > 0 };
  }

  #ids(node: IdsNode): PlanNode {
    const { views } = this.#snapshot;
    const docs = views.map(() => new Set<number>());
    for (const id of node.ids) {
      const address = this.#snapshot.locate(id, this.#loader);
      if (address) docs[address.segment].add(address.doc);
    }
    const lists = views.map(({ size }, segment) => booleanPostings(Int32Array.from(docs[segment]).sort(), size));
    return this.#leaf(node, [], lists, WHOLE_LENGTH, 1, 0);
  }
}

/** The measure of length of a subquery's first blend. */
function firstLengths(node: QueryNode): readonly LengthPart[] | undefined {
  if (node.kind === 'blend') return node.lengths;
  const first = childrenOf(node).at(0);
  return first && firstLengths(first);
}
