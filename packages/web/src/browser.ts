// This file runs in browsers as it is, so it imports nothing but types.
import type { SearchClient } from './protocol.js';

export type * from './protocol.js';

/** The options of `createBrowserClient`. */
export interface BrowserClientOptions {
  /** Sent with every request. A function is called each time, so that it can renew a token. */
  readonly headers?: Record<string, string> | (() => Record<string, string> | Promise<Record<string, string>>);
  /** Whether cookies go to another origin, as for `fetch`. */
  readonly credentials?: 'omit' | 'same-origin' | 'include';
  /** Stands in for the global `fetch`. */
  readonly fetch?: (url: string, init: RequestInit) => Promise<Response>;
}

/** An answer from the server that is not a result. */
export class ResponseError extends Error {
  override readonly name = 'ResponseError';
  /** The HTTP status. */
  readonly status: number;
  /** The handler's stable code, or `BAD_RESPONSE` if something else answered. */
  readonly code: string;

  constructor(status: number, code: string, message: string) {
    super(message);
    this.status = status;
    this.code = code;
  }
}

/**
 * An InstantSearch `searchClient` that sends its searches to a `createHandler` at `url`.
 *
 * @example
 * instantsearch({ indexName: 'book', searchClient: createBrowserClient('/api/search') });
 */
export function createBrowserClient(url: string | URL, options: BrowserClientOptions = {}): SearchClient {
  const { headers, credentials, fetch: send = fetch } = options;
  // It ties the pages of a search together in a click log, and lasts only as long as this client.
  const visit = crypto.getRandomValues(new Uint32Array(4)).join('-');

  async function call<Answer>(method: string, requests: object): Promise<{ results: Answer[] }> {
    const response = await send(String(url), {
      method: 'POST',
      headers: { 'content-type': 'application/json', ...(typeof headers === 'function' ? await headers() : headers) },
      body: JSON.stringify({ method, requests, visit }),
      credentials,
      // A click is often the last thing that a page does.
      keepalive: method === 'sendClick',
    });
    const { status } = response;
    const body = Object(await response.json().catch(() => undefined)) as Record<string, unknown>;
    if (response.ok && Array.isArray(body.results)) return { results: body.results as Answer[] };
    if (typeof body.code === 'string') throw new ResponseError(status, body.code, String(body.message));
    throw new ResponseError(status, 'BAD_RESPONSE', `${url} answered with status ${status}, and no search results.`);
  }

  return {
    search: (requests) => call('search', requests),
    searchForFacetValues: async (requests) => (await call('searchForFacetValues', requests)).results as never,
    getRecommendations: (requests) => call('getRecommendations', requests),
    sendClick: async (click) => void (await call('sendClick', [click])),
  };
}
