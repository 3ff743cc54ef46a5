import {
  CursorError,
  type EnquireOptions,
  type ESet,
  type ExpandOptions,
  type FetchOptions,
  type MSetOptions,
  type Query,
  type QueryNode,
  type RSet,
} from 'xapling/core';
import {
  buildESet,
  checkEnquireOptions,
  childrenOf,
  eachNode,
  hitsToDiversify,
  type Enquiry,
  type ResultItem,
  type ResultPage,
  type SearchIndex,
} from 'xapling/core/internal';
import { Compiler } from '../compile/compiler.js';
import { settleText } from '../compile/typed-text.js';
import { diversified } from './diversity.js';
import { findPage, type PageRequest } from './find-page.js';
import { pageOf, ServerItem, type FoundHits, type ServerPosition } from './results.js';
import { checkSupported, SearchPlan } from './search-plan.js';
import { ServerLookups } from './server-lookups.js';
import type { View } from './view.js';

function isUnsettled(node: QueryNode): boolean {
  return node.kind === 'text' && node.reading === undefined;
}

/** How many of the typed texts that have no reading yet must be matched by every match. */
function requiredTexts(node: QueryNode): number {
  if (isUnsettled(node)) return 1;
  const isLed = node.kind === 'andNot' || node.kind === 'andMaybe' || node.kind === 'scale' || node.kind === 'feedback';
  const children =
    node.kind === 'and' || node.kind === 'filter' ? childrenOf(node) : isLed ? childrenOf(node).slice(0, 1) : [];
  return children.reduce((sum, child) => sum + requiredTexts(child), 0);
}

/** Whether any match of the query shows that the strict reading of its typed texts is the right one. */
function hitsProveStrict(root: QueryNode): boolean {
  let texts = 0;
  eachNode(root, (node) => (texts += Number(isUnsettled(node))));
  return texts > 0 && texts === requiredTexts(root);
}

/** One query on one index of a cluster. */
export class ServerEnquiry implements Enquiry {
  readonly #index: SearchIndex;
  readonly #open: (signal: AbortSignal | undefined) => View;
  readonly #query: Query;
  readonly #options: EnquireOptions;

  constructor(
    index: SearchIndex,
    open: (signal: AbortSignal | undefined) => View,
    query: Query,
    options: EnquireOptions,
  ) {
    // A position of this engine has sort values that our own would not take.
    checkEnquireOptions({ ...options, after: undefined });
    checkSupported(options);
    this.#index = index;
    this.#open = open;
    this.#query = query;
    this.#options = options;
  }

  /** The stored text is loaded unless `prefetch` is false, since it cannot be had later. */
  async getMSet(first: number, maxItems: number, options: MSetOptions = {}): Promise<ResultPage> {
    const view = this.#open(options.signal);
    const { after } = this.#options;
    const { checkAtLeast = 0, prefetch = true } = options;
    if (after && after.lineage !== view.link.state.concrete)
      throw new CursorError('The cursor belongs to another index, or to this one before it was rebuilt.');
    const [start, end] = [first + (after?.rank ?? 0), first + (after?.rank ?? 0) + maxItems];
    const diversity = maxItems > 0 && this.#options.diversity?.amount ? this.#options.diversity : undefined;
    // A search always asks for one match past its page, so only a higher number says that less than all will do.
    const fetching = { withStored: prefetch, checkAtLeast: checkAtLeast > end + 1 ? checkAtLeast : undefined };
    const ranked = await this.#find(view, maxItems > 0, ({ order }) => {
      if (diversity) return { ...fetching, first: 0, count: hitsToDiversify(end), after: undefined };
      // Where sort values cannot say where a page ended, its rank has to.
      const keys = order.canResume && after?.last?.keys.length === order.sort.length ? after.last.keys : undefined;
      return { ...fetching, first: keys ? first : start, count: maxItems, after: keys };
    });
    const found = diversity ? await diversified(view, ranked, start, end, diversity) : ranked;
    const best = Math.max(found.best, (after as ServerPosition | undefined)?.best ?? 0);
    return pageOf({ ...found, best }, start, this.#index, view.link.state.concrete);
  }

  async count({ signal }: Pick<FetchOptions, 'signal'> = {}): Promise<number> {
    const wanted = { first: 0, count: 0, after: undefined, withStored: false, checkAtLeast: Infinity };
    return (await this.#find(this.#open(signal), false, () => wanted)).total.lower;
  }

  async *matches({ prefetch = false, signal }: FetchOptions = {}): AsyncIterable<ResultItem> {
    const view = this.#open(signal);
    const lookups = new ServerLookups(view);
    const plan = await this.#plan(view, lookups, false, { ...this.#options, sort: [], pinned: undefined }, true);
    const best = plan.isWeighted ? await lookups.settle(() => lookups.best(plan.matches, 1).at(0)?.weight ?? 0) : 0;
    const body = { ...plan.hitsBody(prefetch), track_scores: plan.isWeighted };
    let rank = 0;
    for await (const hits of view.pages(plan.counted, body, plan.isWeighted))
      for (const hit of hits) yield new ServerItem(hit, rank++, { plan, best });
  }

  async getESet(maxItems: number, rset: RSet, options: ExpandOptions = {}): Promise<ESet> {
    const lookups = new ServerLookups(this.#open(undefined));
    return lookups.settle(() => buildESet(lookups, this.#query.terms(), maxItems, rset, options));
  }

  /** Most typed text is matched strictly, so where hits would prove that, it is tried before anything is asked. */
  async #find(view: View, hasHits: boolean, wanted: (plan: SearchPlan) => PageRequest): Promise<FoundHits> {
    const lookups = new ServerLookups(view);
    for (let isStrict = hitsProveStrict(this.#query.node); ; isStrict = false) {
      const plan = await this.#plan(view, lookups, isStrict, this.#options, hasHits);
      const found = await findPage(view, plan, wanted(plan));
      if (!isStrict || found.uncollapsed > 0) return found;
    }
  }

  async #plan(
    view: View,
    lookups: ServerLookups,
    isStrict: boolean,
    options: EnquireOptions,
    hasHits: boolean,
  ): Promise<SearchPlan> {
    const settled = (query: Query, strictly: boolean): Promise<Query> =>
      lookups.settle(() => settleText(new Compiler(view.fields, lookups), query, strictly));
    const query = await settled(this.#query, isStrict);
    const refinements = new Map<string, Query>();
    for (const [name, filter] of options.refinements ?? []) refinements.set(name, await settled(filter, false));
    return lookups.settle(() => new SearchPlan(view, lookups, query, { ...options, refinements }, hasHits));
  }
}
