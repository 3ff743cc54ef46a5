import type { Query } from 'xapling/core';
import type { SearchIndex } from 'xapling/core/internal';
import type { QueryInput } from './query-input.js';
import { searchResults, type SearchResults } from './results.js';
import { connections, type SearchConnection } from './search-connection.js';
import type { SearchModel } from './search-model.js';

/** What the packages above may use of a connection, and applications may not. */
export interface ConnectionInternals<T extends object> {
  /** The model for the current revision. */
  readonly model: SearchModel;
  readonly index: SearchIndex;
  /** A connection to this revision as if it held only the matches of a filter. See `Database.within`. */
  within(filter: QueryInput): Promise<SearchConnection<T>>;
}

/** The query that found some results, in which any typed text has its reading. */
export function searchedQuery<T extends object>(results: SearchResults<T>): Query {
  return searchResults.pageOf(results as SearchResults).query;
}

/** The way into a connection. Throws `ClosedError`. */
export function internalsOf<T extends object>(conn: SearchConnection<T>): ConnectionInternals<T> {
  const { model, index } = connections.sessionOf(conn);
  return { model, index, within: (filter) => connections.within(conn, filter) };
}
