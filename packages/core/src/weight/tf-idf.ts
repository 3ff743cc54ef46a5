import { InvalidArgumentError } from '../errors.js';
import { checkOptions } from '../parameter.js';
import { Weight, type Statistic, type TermScorer, type TermStatistics } from './weight.js';

type WdfNormalisation = (wdf: number, length: number, uniqueTerms: number) => number;

/** A blend can have a wdf below 1, where the logarithm would turn negative. This continues it down to 0. */
const damped = (wdf: number): number => (wdf < 1 ? wdf : 1 + Math.log(wdf));

/** Each rises with the wdf, and is highest for a document with no repeated term. The bound relies on both. */
const WDF = {
  n: (wdf: number): number => wdf,
  b: (wdf: number): number => (wdf > 0 ? 1 : 0),
  s: (wdf: number): number => wdf * wdf,
  l: damped,
  L: (wdf: number, length: number, uniqueTerms: number): number =>
    damped(wdf) / (length > uniqueTerms && uniqueTerms > 0 ? 1 + Math.log(length / uniqueTerms) : 1),
} satisfies Record<string, WdfNormalisation>;

const IDF = {
  n: (): number => 1,
  t: (documents: number, frequency: number): number => Math.log(documents / frequency),
  p: (documents: number, frequency: number): number => Math.log(Math.max(1, (documents - frequency) / frequency)),
  f: (_documents: number, frequency: number): number => 1 / frequency,
  s: (documents: number, frequency: number): number => Math.log(documents / frequency) ** 2,
};

/**
 * Three letters in the SMART notation. The wdf is taken as it is (`n`), as 0 or 1 (`b`), squared (`s`), by its
 * logarithm (`l`), or by that over the logarithm of the document's mean wdf (`L`). The idf is 1 (`n`), log(N/n) (`t`),
 * log((N − n)/n) (`p`), 1/n (`f`) or log²(N/n) (`s`). The product is not normalised (`n`).
 */
export type TfIdfNormalisations = `${'n' | 'b' | 's' | 'l' | 'L'}${'n' | 't' | 'p' | 'f' | 's'}n`;

/** The product of the wqf, a function of the wdf and a function of the term frequency. */
export class TfIdfWeight extends Weight {
  override readonly needs: readonly Statistic[];
  /** Default `'ntn'`. */
  readonly normalisations: TfIdfNormalisations;

  constructor(options: { readonly normalisations?: TfIdfNormalisations } = {}) {
    super();
    const { normalisations = 'ntn' } = checkOptions('TF-IDF', options, ['normalisations']);
    if (typeof normalisations !== 'string' || !/^[nbslL][ntpfs]n$/.test(normalisations)) {
      throw new InvalidArgumentError(
        `TF-IDF has no normalisations ${JSON.stringify(normalisations)}. ` +
          'Give one of n, b, s, l and L, then one of n, t, p, f and s, then n, as in "ltn".',
      );
    }
    this.normalisations = normalisations;
    this.needs = normalisations[0] === 'L' ? ['bounds', 'uniqueTerms'] : ['bounds'];
  }

  termScorer({ documentCount, termFrequency, wqf, wdfUpperBound }: TermStatistics): TermScorer {
    const normalise: WdfNormalisation = WDF[this.normalisations[0] as keyof typeof WDF];
    const scale = wqf * Math.max(0, IDF[this.normalisations[1] as keyof typeof IDF](documentCount, termFrequency));
    return {
      maxWeight: scale * normalise(wdfUpperBound, 1, 1),
      weight: (wdf: number, length: number, uniqueTerms: number): number => scale * normalise(wdf, length, uniqueTerms),
    };
  }

  override toString(): string {
    return `tfidf ${this.normalisations}`;
  }
}
