import { EmbeddingError, InvalidArgumentError, type Query, type SearchConnection } from 'xapling';
import { optionReader } from 'xapling/core/internal';
import { internalsOf } from 'xapling/internal';
import { report, type HybridOptions, type WebOptions } from '../options.js';

const readOptions = optionReader<HybridOptions>('hybrid', { field: 0, ratio: 0, k: 0 });

/** Refuses the option when the handler is made, and not when the first visitor types. */
export function checkHybrid(conn: SearchConnection, { hybrid, forgiving }: WebOptions): void {
  if (hybrid === undefined) return;
  const { field, ratio, k } = readOptions(hybrid);
  conn.queryHybrid(conn.queryAll(), conn.queryVector(field as string, 'text', { k }), { ratio });
  if (!internalsOf(conn).model.embedder.embed) {
    throw new InvalidArgumentError('hybrid turns what is typed into a vector, so open the connection with embed.');
  }
  if (forgiving === false) {
    throw new InvalidArgumentError('hybrid reads the search box as plain text, so it cannot go with forgiving: false.');
  }
}

/**
 * The words' query, joined by the documents that are nearest to the text in meaning. `within` is what may match at all.
 * While `embed` fails, the words are searched alone.
 */
export async function withMeaning(
  { conn, options }: { readonly conn: SearchConnection; readonly options: WebOptions },
  { text, words, within }: { readonly text: string; readonly words: Query; readonly within: Query },
): Promise<Query> {
  const { field, ratio, k = 100 } = options.hybrid!;
  try {
    const nearest = await internalsOf(conn).model.embedder.ready(conn.queryVector(field, text, { k }));
    return conn.queryHybrid(words, within.node.kind === 'all' ? nearest : nearest.filter(within), { ratio });
  } catch (error) {
    if (!(error instanceof EmbeddingError)) throw error;
    report(options, error);
    return words;
  }
}
