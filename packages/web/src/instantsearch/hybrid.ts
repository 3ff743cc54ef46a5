import { InvalidArgumentError, type AnyEntity, type FieldName, type Query, type SearchConnection } from 'xapling';
import { internalsOf, optionReader } from 'xapling/internal';

/** How the search box uses a vector field. The connection needs its `embed` function. */
export interface HybridOptions<T = AnyEntity> {
  readonly field: FieldName<T>;
  /** The vector's share of the weight, as in `queryHybrid`. */
  readonly ratio?: number | undefined;
  /** How many documents the vector adds to a search's matches at most: 100 by default. */
  readonly k?: number | undefined;
}

const readOptions = optionReader<HybridOptions>('hybrid', { field: 0, ratio: 0, k: 0 });

/** Refuses the option when the handler is made, and not when the first visitor types. */
export function checkHybrid(conn: SearchConnection, given: HybridOptions): void {
  const { field, ratio, k } = readOptions(given);
  conn.queryHybrid(conn.queryAll(), conn.queryVector(field, 'text', { k }), { ratio });
  if (!internalsOf(conn).model.embedder.embed) {
    throw new InvalidArgumentError('hybrid turns what is typed into a vector, so open the connection with embed.');
  }
}

/** The words' query, joined by the documents that are nearest to the text in meaning. `within` is what may match at all. */
export async function withMeaning(
  conn: SearchConnection,
  { field, ratio, k = 100 }: HybridOptions,
  { text, words, within }: { readonly text: string; readonly words: Query; readonly within: Query },
): Promise<Query> {
  const nearest = await internalsOf(conn).model.embedder.ready(conn.queryVector(field, text, { k }));
  return conn.queryHybrid(words, within.node.kind === 'all' ? nearest : nearest.filter(within), { ratio });
}
