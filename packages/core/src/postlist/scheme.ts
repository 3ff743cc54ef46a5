import { ContractError } from '../errors.js';
import type { Column } from '../segment/column.js';
import type { DocumentScorer, TermScorer } from '../weight/weight.js';
import { SLACK, type PostList } from './post-list.js';
import { ReweightedPostList } from './reweighted.js';
import type { TermPostList } from './term.js';

/** What a scheme may ask of each document of a segment. */
export interface DocumentColumns {
  readonly lengths: Column | undefined;
  readonly uniqueTerms: Column | undefined;
  readonly highestWdfs: Int32Array | undefined;
}

/** Checks a weight from users' code against its bound. One above it by a rounding error only is taken as the bound. */
export function checkedWeight(weight: number, bound: number, who: object): number {
  if (typeof weight === 'number' && weight >= 0 && weight * SLACK <= bound && weight < Infinity)
    return Math.min(weight, bound);
  const fault =
    weight > bound ? `above its maxWeight of ${bound}` : 'and a weight is a finite number that is not negative';
  throw new ContractError(`${(who as { toString(): string }).toString()} gave the weight ${String(weight)}, ${fault}.`);
}

export function checkedBound(bound: number, who: object): number {
  if (typeof bound === 'number' && bound >= 0) return Math.min(bound, 1e300); // infinite bounds would cancel to NaN
  throw new ContractError(
    `${(who as { toString(): string }).toString()} has the maxWeight ${String(bound)}, and a bound is a number that is not negative.`,
  );
}

function uniqueTermsOf({ lengths, uniqueTerms }: DocumentColumns, doc: number): number {
  // Boolean terms are counted too, and could otherwise make it more than the length.
  return uniqueTerms ? Math.min(uniqueTerms.number(doc), lengths?.number(doc) ?? 0) : 0;
}

/** One posting list, weighted by any scheme. */
export class ScoredTermPostList extends ReweightedPostList {
  readonly #scorer: TermScorer;
  readonly #scheme: object;
  readonly #factor: number;
  readonly #columns: DocumentColumns;

  constructor(list: TermPostList, scorer: TermScorer, scheme: object, factor: number, columns: DocumentColumns) {
    super(list, factor * checkedBound(scorer.maxWeight, scheme));
    this.#scorer = scorer;
    this.#scheme = scheme;
    this.#factor = factor;
    this.#columns = columns;
  }

  protected innerNeeds(): number {
    return 0;
  }

  weight(): number {
    const { postings, at } = this.inner as TermPostList;
    const { doc } = this;
    const columns = this.#columns;
    const length = columns.lengths?.number(doc) ?? 0;
    const highestWdf = columns.highestWdfs?.[doc] ?? 0;
    const weight = this.#scorer.weight(postings.wdfs[at], length, uniqueTermsOf(columns, doc), highestWdf);
    return this.#factor * checkedWeight(weight, this.#scorer.maxWeight, this.#scheme);
  }
}

/** Adds a scheme's per-document part to every match of a query. */
export class ExtraWeightPostList extends ReweightedPostList {
  readonly #scorer: DocumentScorer;
  readonly #scheme: object;
  readonly #columns: DocumentColumns;

  constructor(inner: PostList, scorer: DocumentScorer, scheme: object, columns: DocumentColumns) {
    super(inner, inner.maxWeight + checkedBound(scorer.maxWeight, scheme));
    this.#scorer = scorer;
    this.#scheme = scheme;
    this.#columns = columns;
  }

  protected innerNeeds(minWeight: number): number {
    return minWeight * SLACK - this.#scorer.maxWeight;
  }

  extra(doc: number): number {
    const { lengths, highestWdfs } = this.#columns;
    const uniqueTerms = uniqueTermsOf(this.#columns, doc);
    const weight = this.#scorer.weight(lengths?.number(doc) ?? 0, uniqueTerms, highestWdfs?.[doc] ?? 0);
    return checkedWeight(weight, this.#scorer.maxWeight, this.#scheme);
  }

  weight(): number {
    return this.inner.weight() + this.extra(this.doc);
  }
}
