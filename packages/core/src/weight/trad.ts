import { checkOptions, checkParameter } from '../parameter.js';
import { probabilisticIdf } from './relevance-odds.js';
import { SaturatingWeight, type TermStatistics } from './weight.js';

/** The probabilistic formula that came before BM25. It ignores the wqf, and an RSet reweights its terms. */
export class TradWeight extends SaturatingWeight {
  /** How much the wdf and the document's length count; 0 ignores both. Default 1. */
  readonly k: number;
  readonly normKey: string;

  constructor(options: { readonly k?: number } = {}) {
    super();
    const { k = 1 } = checkOptions('TradWeight', options, ['k']);
    this.k = checkParameter('TradWeight', 'k', k);
    this.normKey = `trad ${k}`;
  }

  scale(statistics: TermStatistics): number {
    return probabilisticIdf(statistics);
  }

  norm(length: number, averageLength: number): number {
    return averageLength > 0 ? (this.k * length) / averageLength : 0;
  }

  override toString(): string {
    return `trad ${this.k}`;
  }
}
