/**
 * Scales the weights of an ESet's items, or of any others, for a tag cloud: by their logarithm, from 0 for the lightest
 * to 1 for the heaviest. Equal weights all become 1. Items whose weight is not positive are left out.
 *
 * @example
 * tagCloud(await enquire.getESet(30, rset)); // [{ term: 'oak', weight: 1 }, ...]
 */
export function tagCloud<T extends { readonly weight: number }>(items: Iterable<T>): T[] {
  const weighty = [...items].filter(({ weight }) => weight > 0 && weight < Infinity);
  const logs = weighty.map(({ weight }) => Math.log(weight));
  const low = logs.reduce((a, b) => Math.min(a, b), Infinity);
  const span = logs.reduce((a, b) => Math.max(a, b), -Infinity) - low;
  // Weights that differ only by rounding must not be stretched over the whole scale.
  return weighty.map((item, i) => ({ ...item, weight: span > 1e-9 ? (logs[i] - low) / span : 1 }));
}
