import type { TermStatistics } from './weight.js';

type Counts = Pick<TermStatistics, 'documentCount' | 'termFrequency' | 'rsetSize' | 'relevantFrequency'>;

/** Robertson and Spärck Jones's odds ratio: how much likelier a term is in relevant documents than in the others. */
export function relevanceOdds({ documentCount, termFrequency, rsetSize, relevantFrequency }: Counts): number {
  const othersWith = Math.max(0, termFrequency - relevantFrequency);
  const othersWithout = Math.max(0, documentCount - rsetSize - othersWith);
  const relevantWithout = Math.max(0, rsetSize - relevantFrequency);
  return ((relevantFrequency + 0.5) * (othersWithout + 0.5)) / ((relevantWithout + 0.5) * (othersWith + 0.5));
}

/** The logarithm of the odds. Odds below 2 are squeezed into 1 to 2, so that a very common term still weighs a little. */
export function probabilisticIdf(counts: Counts): number {
  const odds = relevanceOdds(counts);
  return Math.log(odds < 2 ? odds / 2 + 1 : odds);
}
