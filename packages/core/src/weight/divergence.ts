import { checkOptions, checkPositive } from '../parameter.js';
import { SaturatingWeight, Weight, type Statistic, type TermScorer, type TermStatistics } from './weight.js';

// Divergence from randomness (Amati and van Rijsbergen, 2002): a term weighs by how unlikely its wdf would be if its
// occurrences were scattered at random. Where a formula turns negative, the weight is 0.

/** The parameter of Amati's second length normalisation. */
export interface DivergenceOptions {
  /** The higher it is, the less a document's length counts against it. Default 1. */
  readonly c?: number;
}

function lengthParameter(scheme: string, options: DivergenceOptions): number {
  const { c = 1 } = checkOptions(scheme, options, ['c']);
  return checkPositive(scheme, 'c', c);
}

/** What the wdf is multiplied by to stand for that in a document of average length. */
export function lengthCorrection(c: number, length: number, averageLength: number): number {
  return length > 0 && averageLength > 0 ? Math.log1p((c * averageLength) / length) * Math.LOG2E : 1;
}

/** Bernoulli's after-effect: high for a term that tends to repeat in the documents that have it. */
function burstiness(termFrequency: number, collectionFrequency: number): number {
  return (collectionFrequency + 1) / termFrequency;
}

function information(documentCount: number, frequency: number): number {
  return Math.max(0, Math.log2((documentCount + 1) / (frequency + 0.5)));
}

/** The most that a term can weigh under IneB2. */
export function expectedInformation(documentCount: number, termFrequency: number, collectionFrequency: number): number {
  const expectedFrequency = -documentCount * Math.expm1(-collectionFrequency / documentCount);
  return burstiness(termFrequency, collectionFrequency) * information(documentCount, expectedFrequency);
}

/** The schemes in which the corrected wdf appears only as `wdf / (wdf + 1)`. */
abstract class SaturatingDivergenceWeight extends SaturatingWeight {
  readonly c: number;
  readonly normKey: string;
  readonly #name: string;

  constructor(name: string, options: DivergenceOptions) {
    super();
    this.c = lengthParameter(name, options);
    this.normKey = `h2 ${this.c}`;
    this.#name = name.toLowerCase();
  }

  norm(length: number, averageLength: number): number {
    return 1 / lengthCorrection(this.c, length, averageLength);
  }

  override toString(): string {
    return `${this.#name} ${this.c}`;
  }
}

/** Divergence from randomness by the expected term frequency, favouring terms that repeat where they occur. */
export class IneB2Weight extends SaturatingDivergenceWeight {
  override readonly needs: readonly Statistic[] = ['collectionFrequency'];

  constructor(options: DivergenceOptions = {}) {
    super('IneB2', options);
  }

  scale({ documentCount, termFrequency, collectionFrequency, wqf }: TermStatistics): number {
    return wqf * expectedInformation(documentCount, termFrequency, collectionFrequency);
  }
}

/** Divergence from randomness by the term frequency, favouring terms that repeat where they occur. */
export class InB2Weight extends SaturatingDivergenceWeight {
  override readonly needs: readonly Statistic[] = ['collectionFrequency'];

  constructor(options: DivergenceOptions = {}) {
    super('InB2', options);
  }

  scale({ documentCount, termFrequency, collectionFrequency, wqf }: TermStatistics): number {
    return wqf * burstiness(termFrequency, collectionFrequency) * information(documentCount, termFrequency);
  }
}

/** Divergence from randomness by the collection frequency. A term with more occurrences than documents weighs 0. */
export class IfB2Weight extends SaturatingDivergenceWeight {
  override readonly needs: readonly Statistic[] = ['collectionFrequency'];

  constructor(options: DivergenceOptions = {}) {
    super('IfB2', options);
  }

  scale({ documentCount, termFrequency, collectionFrequency, wqf }: TermStatistics): number {
    return wqf * burstiness(termFrequency, collectionFrequency) * information(documentCount, collectionFrequency);
  }
}

/** Divergence from randomness by the term frequency, with Laplace's after-effect. */
export class InL2Weight extends SaturatingDivergenceWeight {
  constructor(options: DivergenceOptions = {}) {
    super('InL2', options);
  }

  scale({ documentCount, termFrequency, wqf }: TermStatistics): number {
    return wqf * information(documentCount, termFrequency);
  }
}

/** Divergence from a Poisson distribution, with Laplace's after-effect. */
export class PL2Weight extends Weight {
  override readonly needs: readonly Statistic[] = ['collectionFrequency', 'bounds'];
  readonly c: number;

  constructor(options: DivergenceOptions = {}) {
    super();
    this.c = lengthParameter('PL2', options);
  }

  termScorer(statistics: TermStatistics): TermScorer {
    const { averageLength, wqf, wdfUpperBound, lengthLowerBound } = statistics;
    const mean = statistics.collectionFrequency / statistics.documentCount;
    if (mean === 0) return { maxWeight: 0, weight: (): number => 0 };
    // A blend's length can be a fraction, so a lower bound of 0 cannot be raised to 1.
    const shortest = Math.max(lengthLowerBound, 1e-9);
    const highest = wdfUpperBound * Math.max(1, lengthCorrection(this.c, shortest, averageLength));
    // Each of the formula's three parts at its highest; the last never reaches 1.
    const maxWeight = wqf * (Math.max(0, Math.log2(highest / mean)) + mean * Math.LOG2E + 1);
    return {
      maxWeight,
      weight: (wdf: number, length: number): number => {
        if (wdf === 0) return 0;
        const x = wdf * lengthCorrection(this.c, length, averageLength);
        const surprise = x * Math.log2(x / mean) + (mean - x) * Math.LOG2E + 0.5 * Math.log2(2 * Math.PI * x);
        return Math.min(maxWeight, Math.max(0, (wqf * surprise) / (x + 1)));
      },
    };
  }

  override toString(): string {
    return `pl2 ${this.c}`;
  }
}

/** Divergence from a hypergeometric distribution, with Popper's normalisation. It has no parameter. */
export class DPHWeight extends Weight {
  override readonly needs: readonly Statistic[] = ['collectionFrequency'];

  termScorer({ averageLength, documentCount, collectionFrequency, wqf }: TermStatistics): TermScorer {
    if (collectionFrequency === 0) return { maxWeight: 0, weight: (): number => 0 };
    const rarity = (averageLength * documentCount) / collectionFrequency;
    return {
      maxWeight: wqf * (Math.max(0, Math.log2(rarity)) + 1),
      weight: (wdf: number, length: number): number => {
        if (wdf === 0 || wdf >= length) return 0;
        const share = wdf / length;
        const surprise = wdf * Math.log2(share * rarity) + 0.5 * Math.log2(2 * Math.PI * wdf * (1 - share));
        return Math.max(0, (wqf * surprise * (1 - share) ** 2) / (wdf + 1));
      },
    };
  }

  override toString(): string {
    return 'dph';
  }
}
