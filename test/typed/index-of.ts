import { onTestFinished } from 'vitest';
import { defineSchema, IndexerConnection } from 'xapling';

export const english = (options = {}) => ({ INDEX_FREETEXT: { language: 'en', ...options } });

/** An index of some documents, or of bare titles, that is closed with the test. Ids are their places, from 0. */
export async function indexOf(
  documents: readonly (string | object)[],
  fields: object = { title: english(), body: english() },
  synonyms: Record<string, string> = {},
  options = {},
) {
  const schema = defineSchema({ name: 'item', id: 'id', fields } as never);
  const indexer = await IndexerConnection.open<Record<string, unknown>>(':memory:', schema as never);
  await indexer.addAll(documents.map((one, id) => ({ id, ...(typeof one === 'string' ? { title: one } : one) })));
  for (const [word, synonym] of Object.entries(synonyms)) await indexer.addSynonym(word, synonym);
  await indexer.flush();
  const conn = await indexer.searcher(options);
  onTestFinished(async () => {
    await conn.close();
    await indexer.close();
  });
  const find = (text: string, reading = {}, search = {}) => conn.search(conn.queryText(text, reading), search);
  const titles = async (text: string, reading = {}, search = {}) =>
    (await find(text, reading, search)).hits.map(({ entity }) => entity.title);
  return { conn, indexer, find, titles };
}
