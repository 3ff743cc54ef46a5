/** How many values of a facet a reader is taken to look at. */
const SHOWN = 7;

/** A value of one document names a result more than it groups any, so it is worth only this much. */
const SINGLETON = 0.25;

/**
 * How well a facet splits `total` results, given the counts of its values or ranges: the entropy, in bits, of its seven
 * largest. It is 0 when no choice would narrow the results, and low when most have no value or a value of their own.
 *
 * @example
 * splitScore([50, 50], 100); // 1
 */
export function splitScore(counts: Iterable<number>, total: number): number {
  const shown = [...counts]
    .filter((count) => count > 0 && count < total)
    .sort((a, b) => b - a)
    .slice(0, SHOWN);
  let bits = 0;
  let covered = 0;
  for (const count of shown) {
    bits += (count === 1 ? SINGLETON : 1) * (count / total) * Math.log2(total / count);
    covered += count / total;
  }
  // Values that share documents tell less than their sum.
  return bits / Math.max(1, covered);
}
