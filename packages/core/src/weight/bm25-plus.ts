import { BM25_PARAMETERS, BM25Weight, wqfFactor, type BM25Options } from './bm25.js';
import { checkOptions, checkParameter } from '../parameter.js';
import type { TermStatistics } from './weight.js';

/** The parameters of BM25, and one more. */
export interface BM25PlusOptions extends BM25Options {
  /** The floor, as a multiple of the term's idf. Default 1. */
  readonly delta?: number;
}

/** Lv and Zhai's BM25+: a term weighs at least a floor however long the document is. It ignores the RSet. */
export class BM25PlusWeight extends BM25Weight {
  readonly delta: number;

  constructor(options: BM25PlusOptions = {}) {
    const { delta = 1, ...bm25 } = checkOptions('BM25+', options, [...BM25_PARAMETERS, 'delta']);
    super(bm25);
    this.delta = checkParameter('BM25+', 'delta', delta);
  }

  override scale(statistics: TermStatistics): number {
    return this.#termWeight(statistics) * (this.k1 + 1);
  }

  override offset(statistics: TermStatistics): number {
    return this.#termWeight(statistics) * this.delta;
  }

  override toString(): string {
    return `bm25+ ${BM25_PARAMETERS.map((name) => this[name]).join(' ')} ${this.delta}`;
  }

  #termWeight({ documentCount, termFrequency, wqf }: TermStatistics): number {
    return Math.max(0, Math.log((documentCount + 1) / termFrequency)) * wqfFactor(this.k3, wqf);
  }
}
