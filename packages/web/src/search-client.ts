import { randomUUID } from 'node:crypto';
import { InvalidArgumentError, Query, type AnyEntity, type SearchConnection } from 'xapling';
import { checkOptionNames } from 'xapling/core/internal';
import { WEB_OPTIONS, type WebOptions } from './options.js';
import type { SearchClient } from './protocol.js';
import { shown } from './request-error.js';
import { Service } from './service.js';

/** The options of `createSearchClient`. */
export interface SearchClientOptions<T = AnyEntity> extends WebOptions<T> {
  /** The client answers as if the index held only the matches of this query. */
  readonly filter?: Query;
}

/**
 * An InstantSearch `searchClient` that searches in this process, for rendering on a server or for a desktop
 * application. A browser needs `createHandler` and `createBrowserClient` instead. A bad request gets a `RequestError`.
 *
 * @example
 * const { results } = await createSearchClient(conn).search([{ indexName: 'book', params: { query: 'drag' } }]);
 */
export function createSearchClient<T extends object>(
  conn: SearchConnection<T>,
  options: SearchClientOptions<NoInfer<T>> = {},
): SearchClient {
  checkOptionNames('createSearchClient', options, WEB_OPTIONS);
  const { filter } = options;
  if ('filter' in options && !(filter instanceof Query)) {
    throw new InvalidArgumentError(`filter is a Query, not ${shown(filter)}. For every document, give queryAll().`);
  }
  const service = new Service(conn as SearchConnection, options as WebOptions);
  const visit = randomUUID();
  const call = (method: string, requests: unknown): Promise<never[]> =>
    service.answer({ method, requests, visit, filter }) as Promise<never[]>;
  return {
    search: async (requests) => ({ results: await call('search', requests) }),
    searchForFacetValues: (requests) => call('searchForFacetValues', requests) as Promise<never>,
    getRecommendations: async (requests) => ({ results: await call('getRecommendations', requests) }),
    sendClick: async (click) => void (await call('sendClick', [click])),
  };
}
