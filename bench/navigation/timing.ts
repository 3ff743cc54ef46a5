/** The timed queries run in batches of this many. */
export const BATCH = 100;

/** What one engine gave for one kind of query. */
export interface Timing {
  /** Microseconds for a query, in each batch. */
  readonly batches: readonly number[];
  /** For each timed query, a number by which engines can be compared. */
  readonly answers: readonly number[];
}

/** Warms up on the second half of the queries, and then times the first half, each of which is met only once. */
export async function timeQueries<Query>(
  queries: readonly Query[],
  answer: (query: Query) => Promise<number>,
  { warmUp = 3000, batch = BATCH } = {},
): Promise<Timing> {
  const half = queries.length / 2;
  for (let i = 0, warm = performance.now() + warmUp; performance.now() < warm; i++) {
    await answer(queries[half + (i % half)]);
  }
  const [batches, answers]: number[][] = [[], []];
  for (let first = 0; first < half; first += batch) {
    const start = performance.now();
    for (let i = first; i < first + batch; i++) answers.push(await answer(queries[i]));
    batches.push(((performance.now() - start) * 1000) / batch);
  }
  return { batches, answers };
}
