import { defineSchema, IndexerConnection, type Query } from 'xapling';
import { DEPTH, ndcg } from './ndcg.js';
import type { Task } from './tasks.js';

/** Mean nDCG@10, over all of a task's questions and over each half of them. */
export interface Score {
  readonly all: number;
  readonly halves: readonly number[];
}

const schema = defineSchema({
  name: 'text',
  id: 'id',
  fields: {
    title: { INDEX_FREETEXT: { language: 'en' } },
    body: { INDEX_FREETEXT: { language: 'en' } },
  },
});

const mean = (numbers: readonly number[]): number => numbers.reduce((a, b) => a + b, 0) / numbers.length;

/** Stands for the default weighting, with a search's words read by `queryText` and not as a query string. */
export const TYPED = 'queryText';

/** Scores a task through the public API, once for each weighting; `undefined` stands for the default. */
export async function evaluate(task: Task, weightings: readonly (string | undefined)[]): Promise<Score[]> {
  await using indexer = await IndexerConnection.open(':memory:', schema);
  await indexer.addAll(task.documents.map(({ id, title, body }) => ({ id, title, body })));
  await indexer.flush();
  await using conn = await indexer.searcher();

  const scores: Score[] = [];
  for (const column of weightings) {
    const weighting = column === TYPED ? undefined : column;
    const read = (text: string): Query =>
      column === TYPED ? conn.queryText(text) : conn.queryParse(text, { defaultOp: 'or' });
    const halves: number[][] = [[], []];
    for (const { input, relevant, half } of task.questions) {
      const query = task.kind === 'search' ? read(input) : conn.querySimilar([input], { excludeSources: true });
      const { hits } = await conn.search(query, { limit: DEPTH, select: [], weighting });
      halves[half].push(
        ndcg(
          hits.map(({ id }) => String(id)),
          relevant,
        ),
      );
    }
    scores.push({ all: mean(halves.flat()), halves: halves.map(mean) });
  }
  return scores;
}
