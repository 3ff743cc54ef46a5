import type { Query, SearchConnection } from 'xapling';
import { DEPTH, ndcg } from '../relevance/ndcg.js';
import type { Task } from '../relevance/tasks.js';

/** The mean nDCG@10 of a task's questions. */
export async function meanGain<T extends object>(
  conn: SearchConnection<T>,
  { questions }: Task,
  queryOf: (input: string) => Query,
): Promise<number> {
  let sum = 0;
  for (const { input, relevant } of questions) {
    const { hits } = await conn.search(queryOf(input), { limit: DEPTH, select: [] });
    const ranking = hits.map(({ id }) => String(id));
    sum += ndcg(ranking, relevant);
  }
  return sum / questions.length;
}
