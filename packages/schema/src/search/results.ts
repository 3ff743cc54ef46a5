import { inspect, type InspectOptions } from 'node:util';
import type { EnquireOptions, MSet } from 'xapling/core';
import { ownEngine, someNode, type ResultPage } from 'xapling/core/internal';
import {
  suggestedFacets,
  topTags,
  type CloudTag,
  type ExpandOptions,
  type ExpandTerm,
  type FacetPlan,
  type FacetResults,
  type SuggestedFacet,
  type SuggestOptions,
  type TagCloudOptions,
} from '../faceting/index.js';
import type { AnyEntity, FieldValues } from '../model/types.js';
import type { Cursors } from './cursor.js';
import { hitOf, type Hit, type HitContext } from './hit.js';
import type { FacetName } from './options.js';
import type { SearchModel } from './search-model.js';

/** What the rest of the library may do with results, and applications may not. */
export interface ResultsAccess {
  create(context: HitContext, page: ResultPage, plan: FacetPlan | undefined, cursors: Cursors): SearchResults;
  pageOf(results: SearchResults): ResultPage;
}

/** The library's way into results. `SearchResults` fills it in, since only a class can reach its private members. */
export let searchResults: ResultsAccess;

/** One page of the results of a search. `K` is the facets that were counted. */
export class SearchResults<T extends object = AnyEntity, K extends FacetName<T> = FacetName<T>> {
  readonly hits: Hit<T>[];
  readonly #page: ResultPage;
  readonly #model: SearchModel;
  readonly #plan: FacetPlan | undefined;
  readonly #matching: EnquireOptions;
  readonly #cursors: Cursors;

  static {
    searchResults = {
      create: (context, page, plan, cursors): SearchResults => new SearchResults(context, page, plan, cursors),
      pageOf: (results): ResultPage => results.#page,
    };
    // It is set here, and not declared, so that the class's type does not need Node's.
    Object.defineProperty(this.prototype, inspect.custom, {
      value(this: SearchResults, _depth: number, options: InspectOptions): string {
        return `SearchResults ${inspect(this.toJSON(), { ...options, depth: Math.max(4, options.depth ?? Infinity) })}`;
      },
    });
  }

  private constructor(context: HitContext, page: ResultPage, plan: FacetPlan | undefined, cursors: Cursors) {
    const { items } = page;
    this.hits = new Array<Hit<T>>(items.length);
    for (let i = 0; i < items.length; i++) this.hits[i] = hitOf(items[i], context);
    this.#page = page;
    this.#model = context.model;
    this.#plan = plan;
    this.#matching = context.matching;
    this.#cursors = cursors;
  }

  /** The engine's own view of the results. OpenSearch has none. */
  get mset(): MSet {
    ownEngine(this.#page.database, "the engine's own view of results (mset)");
    return this.#page as MSet;
  }

  /** About how many documents match, after collapsing. Facets, sorting and `checkAtLeast` make it exact. */
  get matchesEstimated(): number {
    return this.#page.matchesEstimated;
  }

  /** At least this many match. */
  get matchesLowerBound(): number {
    return this.#page.matchesLowerBound;
  }

  /** At most this many match. */
  get matchesUpperBound(): number {
    return this.#page.matchesUpperBound;
  }

  get estimateIsExact(): boolean {
    return this.#page.matchesLowerBound === this.#page.matchesUpperBound;
  }

  /** Whether there is another hit after this page. It is exact even when the total is not. */
  get moreMatches(): boolean {
    return this.#page.hasMore;
  }

  /** The cursor for the next page, to give as `after`. It is `undefined` on the last page, and on one with no hits. */
  get next(): string | undefined {
    const position = this.moreMatches ? this.#page.position : undefined;
    return position && this.#cursors.write(position);
  }

  /** Whether `queryText` had to drop words to find anything. Each hit's `missingWords` says which it lacks. */
  get relaxed(): boolean {
    return someNode(this.#page.query.node, (node) => node.kind === 'text' && node.reading === 'relaxed');
  }

  /** The revision of the index that was searched. */
  get revision(): number {
    return this.#page.database.revision;
  }

  /** The counts of the facets that the search asked for. */
  get facets(): FacetResults<FieldValues<T>, K> {
    return (this.#plan?.facets() ?? {}) as FacetResults<FieldValues<T>, K>;
  }

  /** Of the facets that were counted, those that best split these results. */
  suggestedFacets(options?: SuggestOptions<FieldValues<T>>): SuggestedFacet<FieldValues<T>>[] {
    return suggestedFacets(this.#plan, options as object) as unknown as SuggestedFacet<FieldValues<T>>[];
  }

  /** The most frequent values, among the matches, of a field named in the search's `tags`. */
  topTags<F extends FacetName<T>>(field: F, maxTags?: number): { value: FieldValues<T>[F]; count: number }[] {
    return topTags(this.#plan, field, maxTags) as { value: FieldValues<T>[F]; count: number }[];
  }

  /** The words that best tell the top hits from the rest of the index (their ESet), to widen or narrow the query. */
  expand(options?: ExpandOptions<FieldValues<T>>): Promise<ExpandTerm<FacetName<T>>[]> {
    return this.#model.expansion.expand(this.#page, options as object, this.#matching) as Promise<
      ExpandTerm<FacetName<T>>[]
    >;
  }

  /** Like `expand`, with weights on a logarithmic scale from 0 to 1. */
  tagCloud(options?: TagCloudOptions<FieldValues<T>>): Promise<CloudTag<FacetName<T>>[]> {
    return this.#model.expansion.tagCloud(this.#page, options as object, this.#matching) as Promise<
      CloudTag<FacetName<T>>[]
    >;
  }

  [Symbol.iterator](): IterableIterator<Hit<T>> {
    return this.hits.values();
  }

  toJSON(): object {
    const { hits, matchesEstimated, matchesLowerBound, matchesUpperBound, estimateIsExact, moreMatches } = this;
    const totals = { matchesEstimated, matchesLowerBound, matchesUpperBound, estimateIsExact, moreMatches };
    return {
      hits,
      ...totals,
      next: this.next,
      ...(this.relaxed && { relaxed: true }),
      revision: this.revision,
      facets: this.facets,
    };
  }
}
