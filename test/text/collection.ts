import { onTestFinished } from 'vitest';
import { defineSchema, IndexerConnection, type FreetextOptions, type Query, type SearchConnection } from 'xapling';

/** Indexes titles under ids from 0, each with a `shop` if one is given. It is closed when the test ends. */
export async function titles(
  rows: readonly (string | { title: string; shop: string })[],
  options: FreetextOptions = {},
): Promise<SearchConnection> {
  const fields = { title: { INDEX_FREETEXT: { language: 'en', ...options } }, shop: { INDEX_EXACT: true } } as const;
  const indexer = await IndexerConnection.open(':memory:', defineSchema({ name: 'item', fields }));
  await indexer.addAll(rows.map((row, id) => ({ id, ...(typeof row === 'string' ? { title: row } : row) })));
  await indexer.flush();
  const conn = await indexer.searcher();
  onTestFinished(() => conn.close().then(() => indexer.close()));
  return conn as unknown as SearchConnection;
}

/** The titles that a query finds, best first, with their matches in square brackets. */
export async function marked(conn: SearchConnection, query: Query): Promise<string[]> {
  const { hits } = await conn.search(query);
  return hits.map((hit) => hit.highlight('title', { before: '[', after: ']' }));
}
