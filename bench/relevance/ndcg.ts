/** Results past this rank earn nothing. */
export const DEPTH = 10;

/** Normalised discounted cumulative gain with binary gains: 1 if the right answers come first, 0 if none is found. */
export function ndcg(ranking: readonly string[], relevant: ReadonlySet<string>): number {
  let gain = 0;
  let ideal = 0;
  for (let rank = 0; rank < DEPTH; rank++) {
    const discount = 1 / Math.log2(rank + 2);
    if (relevant.has(ranking[rank])) gain += discount;
    if (rank < relevant.size) ideal += discount;
  }
  return gain / ideal;
}
