import type { SearchIndex } from 'xapling/core/internal';
import type { QueryInput } from './query-input.js';
import type { SearchConnection } from './search-connection.js';
import type { SearchModel } from './search-model.js';

/** What the packages above may use of a connection, and applications may not. */
export interface ConnectionInternals<T extends object> {
  /** The model for the current revision. Throws `ClosedError`. */
  readonly model: SearchModel;
  readonly index: SearchIndex;
  /** A connection to this revision as if it held only the matches of a filter. See `Database.within`. */
  within(filter: QueryInput): Promise<SearchConnection<T>>;
}

/** The way into a connection. */
export function internalsOf<T extends object>(conn: SearchConnection<T>): ConnectionInternals<T> {
  return { model: conn.model, index: conn.database, within: (filter) => conn.within(filter) };
}
