import { checkOptions, checkParameter } from '../parameter.js';
import { probabilisticIdf } from './relevance-odds.js';
import { SaturatingWeight, type CollectionStatistics, type DocumentScorer, type TermStatistics } from './weight.js';

/** The five parameters of BM25, with Xapian's defaults. */
export interface BM25Options {
  /** How much the wdf counts; 0 ignores it. Default 1. */
  readonly k1?: number;
  /** How much short documents are favoured, apart from their terms. Default 0. */
  readonly k2?: number;
  /** How much the wqf counts; 0 ignores it. Default 1. */
  readonly k3?: number;
  /** From 0 to 1: how far the wdf is corrected for the document's length. Default 0.5. */
  readonly b?: number;
  /** A document shorter than this fraction of the average counts as that long. Default 0.5. */
  readonly minNormLength?: number;
}

/** The parameters' names, in the order that a `Registry` reads them. */
export const BM25_PARAMETERS = ['k1', 'k2', 'k3', 'b', 'minNormLength'] as const;

/**
 * Okapi BM25, the default of `Enquire`. An RSet reweights its terms.
 *
 * @example
 * new Enquire(db, query, { weight: new BM25Weight({ k1: 1.2, b: 0.75 }) });
 */
export class BM25Weight extends SaturatingWeight {
  readonly k1: number;
  readonly k2: number;
  readonly k3: number;
  readonly b: number;
  readonly minNormLength: number;
  readonly normKey: string;

  constructor(options: BM25Options = {}) {
    super();
    const { k1 = 1, k2 = 0, k3 = 1, b = 0.5, minNormLength = 0.5 } = checkOptions('BM25', options, BM25_PARAMETERS);
    this.k1 = checkParameter('BM25', 'k1', k1);
    this.k2 = checkParameter('BM25', 'k2', k2);
    this.k3 = checkParameter('BM25', 'k3', k3);
    this.b = checkParameter('BM25', 'b', b, 1);
    this.minNormLength = checkParameter('BM25', 'minNormLength', minNormLength);
    this.normKey = `bm25 ${k1} ${b} ${minNormLength}`;
  }

  scale(statistics: TermStatistics): number {
    return probabilisticIdf(statistics) * wqfFactor(this.k3, statistics.wqf) * (this.k1 + 1);
  }

  norm(length: number, averageLength: number): number {
    return this.k1 * (this.#normalised(length, averageLength) * this.b + (1 - this.b));
  }

  override documentScorer({ queryLength, averageLength }: CollectionStatistics): DocumentScorer | undefined {
    if (this.k2 === 0) return undefined;
    const most = 2 * this.k2 * queryLength;
    return {
      maxWeight: most / (1 + this.minNormLength),
      weight: (length: number): number => most / (1 + this.#normalised(length, averageLength)),
    };
  }

  override toString(): string {
    return `bm25 ${BM25_PARAMETERS.map((name) => this[name]).join(' ')}`;
  }

  #normalised(length: number, averageLength: number): number {
    return Math.max(averageLength > 0 ? length / averageLength : 0, this.minNormLength);
  }
}

/** What a term's weight is multiplied by when the query has it `wqf` times. */
export function wqfFactor(k3: number, wqf: number): number {
  return k3 === 0 ? 1 : ((k3 + 1) * wqf) / (k3 + wqf);
}
