import { describe, expect, test } from 'vitest';
import { defineSchema, type Query, type SearchConnection } from 'xapling';
import { ndcg } from '../../../bench/relevance/ndcg.js';
import { judgedTasks, type Question } from '../../../bench/relevance/tasks.js';
import { describeWith, sharedData } from '../../support/requirements.js';
import { inBothEngines } from './engines.js';

/** Every so many of a collection's questions are asked, unless `XAPLING_CONFORMANCE` asks for more cases. */
const thinned = (questions: readonly Question[], step: number) =>
  questions.filter((_, i) => i % (process.env.XAPLING_CONFORMANCE ? 1 : step) === 0);

type Ask = (conn: SearchConnection, input: string) => Query;
const parse: Ask = (conn, text) => conn.queryParse(text, { defaultOp: 'or' });
const type: Ask = (conn, text) => conn.queryText(text);
const expand: Ask = (conn, text) => conn.queryExpand(parse(conn, text));
const resemble: Ask = (conn, id) => conn.querySimilar([id], { excludeSources: true });

describeWith(['opensearch', 'shared'], 'nDCG@10 on three shards is within 3% of our own engine', () => {
  for (const [name, ways] of [
    [
      'cranfield',
      { queryParse: [parse, 1], queryText: [type, 3], queryExpand: [expand, 3], querySimilar: [resemble, 6] },
    ],
    ['shop', { queryParse: [parse, 4], queryText: [type, 4] }],
  ] as const) {
    describe(name, () => {
      const [searches, sources] = judgedTasks(name, sharedData(`${name}.json.gz`));
      const text = { INDEX_FREETEXT: { language: 'en' } };
      const engines = inBothEngines(defineSchema({ name, fields: { title: text, body: text } }), (indexer) =>
        indexer.addAll(searches.documents.map(({ id, title, body }) => ({ id, title, body }))),
      );

      test.for(Object.entries(ways))('%s', { timeout: 900_000 }, async ([way, [ask, step]]) => {
        const questions = thinned((ask === resemble ? sources : searches).questions, step);
        const [sql, server] = await Promise.all(
          [engines.sql, engines.server].map(async (conn) => {
            let sum = 0;
            for (const { input, relevant } of questions) {
              const { hits } = await conn.search(ask(conn, input), { select: [] });
              sum += ndcg(
                hits.map(({ id }) => String(id)),
                relevant,
              );
            }
            return sum / questions.length;
          }),
        );
        console.log(
          `${name}, ${way}, ${questions.length} questions: ${sql.toFixed(3)} in SQL, ${server.toFixed(3)} on OpenSearch`,
        );
        expect(sql).toBeGreaterThan(0.3);
        expect(server / sql).toBeGreaterThan(0.97);
      });
    });
  }
});
