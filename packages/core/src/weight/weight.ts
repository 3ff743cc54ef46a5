/** Statistics that cost something to gather. A scheme declares those it uses; the others are given as 0. */
export type Statistic = 'collectionFrequency' | 'uniqueTerms' | 'highestWdf' | 'bounds';

/** Statistics of the whole index, over live documents in all segments and shards. */
export interface CollectionStatistics {
  readonly documentCount: number;
  readonly averageLength: number;
  /** The sum of the query's wqf. */
  readonly queryLength: number;
  /** How many documents of the RSet are in the index. */
  readonly rsetSize: number;
  /** No document is shorter. Needs `'bounds'`. */
  readonly lengthLowerBound: number;
  /** No document is longer. Needs `'bounds'`. */
  readonly lengthUpperBound: number;
  /** No document has fewer unique terms. Needs `'bounds'` and `'uniqueTerms'`. */
  readonly uniqueTermsLowerBound?: number;
  /** No document has more unique terms. Needs `'bounds'` and `'uniqueTerms'`. */
  readonly uniqueTermsUpperBound?: number;
}

/** Statistics of one query term, or of several that are weighted as one. */
export interface TermStatistics extends CollectionStatistics {
  /** How many documents have the term; at least 1. */
  readonly termFrequency: number;
  /** How many documents of the RSet have it. */
  readonly relevantFrequency: number;
  /** The sum of its wdf. Needs `'collectionFrequency'`. */
  readonly collectionFrequency: number;
  /** No document has a higher wdf. Needs `'bounds'`. */
  readonly wdfUpperBound: number;
  readonly wqf: number;
}

/** Weighs one term in each document that has it. */
export interface TermScorer {
  /** No call of `weight` returns more. The tighter it is, the more the matcher can skip. */
  readonly maxWeight: number;
  /**
   * Never negative. The wdf of a blend or synonym can be a fraction, or above the length. `uniqueTerms` and
   * `highestWdf`, which is that of the document's commonest term, need the statistics of those names.
   */
  weight(wdf: number, length: number, uniqueTerms: number, highestWdf?: number): number;
}

/** The part of a weight that is added once to each matching document. */
export interface DocumentScorer {
  readonly maxWeight: number;
  weight(length: number, uniqueTerms: number, highestWdf?: number): number;
}

/** A weighting scheme. It is immutable, so one instance serves any number of searches. */
export abstract class Weight {
  readonly needs: readonly Statistic[] = [];

  /** The scorer for one term. The matcher applies SCALE_WEIGHT itself. */
  abstract termScorer(statistics: TermStatistics): TermScorer;

  /** Define it for a part that does not depend on the terms. */
  documentScorer?(statistics: CollectionStatistics): DocumentScorer | undefined;

  /** The name and parameters, as a `Registry` reads them: `'bm25 1 0 1 0.5 0.5'`. */
  toString(): string {
    return this.constructor.name;
  }
}

/** The smallest norm: it makes a wdf of 0 weigh 0, where a norm of 0 would divide 0 by 0. */
export const MIN_NORM = 1e-300;

/**
 * A scheme of the form `scale × wdf / (wdf + norm(length)) + offset`, as BM25 and IneB2 are. The matcher runs these in
 * its fastest loops and works out their bounds itself.
 */
export abstract class SaturatingWeight extends Weight {
  /** Equal for two schemes only if their `norm` is the same function; tables of norms are kept under it. */
  abstract readonly normKey: string;

  /** What a term's weight approaches as its wdf grows, apart from the offset. */
  abstract scale(statistics: TermStatistics): number;

  /** The wdf at which a document of this length gets half the scale. */
  abstract norm(length: number, averageLength: number): number;

  /** Define it for a floor that every occurrence gets, as in BM25+. */
  offset?(statistics: TermStatistics): number;

  termScorer(statistics: TermStatistics): TermScorer {
    const scale = this.scale(statistics);
    const offset = this.offset?.(statistics) ?? 0;
    return {
      maxWeight: scale + offset,
      weight: (wdf: number, length: number): number =>
        scale * (wdf / (wdf + Math.max(MIN_NORM, this.norm(length, statistics.averageLength)))) + offset,
    };
  }
}
