import { InvalidArgumentError, Query, type AnyEntity, type SearchConnection } from 'xapling';
import { checkOptionNames } from 'xapling/core/internal';
import { isRecord, refuse } from '../instantsearch/parameters.js';
import { WEB_OPTIONS, type WebOptions } from '../options.js';
import { RequestError, shown } from '../request-error.js';
import { Service } from '../service.js';
import { bodyOfRequest, readBody, type BodySource } from './body.js';
import { failure, json, wrongMethod } from './responses.js';

/** A function from a standard `Request` to a `Response`, as Hono, Next.js and `toNodeListener` take. */
export type Handler = (request: Request) => Promise<Response>;

/** Answers a POST from its body alone: with the JSON of the results, or with the response to a failure. */
export type BodyHandler = (body: BodySource, signal: AbortSignal) => Promise<string | Response>;

/**
 * The handlers that need nothing of a request but its body. To make a `Request` and a `Response` takes as long as a
 * keystroke's search, so `toNodeListener` does without them where it can.
 */
export const bodyHandlers = new WeakMap<Handler, BodyHandler>();

type Verdict = Query | Response | null | undefined;

/** The options of `createHandler`. */
export interface HandlerOptions<T = AnyEntity> extends WebOptions<T> {
  /**
   * Says what the sender of a request may see. The request is answered as if the index held only the matches of the
   * query. A `Response` is sent as it is, and no result at all is a 403.
   */
  readonly filter?: ((request: Request) => Verdict | Promise<Verdict>) | undefined;
}

/**
 * Answers the requests of `createBrowserClient`, at whatever address it is mounted. It cannot write the index.
 *
 * @example
 * export const POST = createHandler(conn, {
 *   fields: ['title', 'tags'],
 *   filter: async (request) => conn.queryField('tenant', await tenantOf(request)),
 * });
 */
export function createHandler<T extends object>(
  conn: SearchConnection<T>,
  options: HandlerOptions<NoInfer<T>> = {},
): Handler {
  checkOptionNames('createHandler', options, WEB_OPTIONS);
  const { filter: decide } = options;
  if (decide !== undefined && typeof decide !== 'function') {
    throw new InvalidArgumentError(`filter is a function from a request to a query, not ${shown(decide)}.`);
  }
  const service = new Service(conn as SearchConnection, options as WebOptions);

  async function resultsFor(source: BodySource, signal: AbortSignal, filter?: Query): Promise<object> {
    const body = await readBody(source, service.limits);
    const call = Array.isArray(body)
      ? { requests: body }
      : isRecord(body)
        ? body
        : refuse('The body', 'an object', body);
    const { method = 'search', requests, visit } = call as Record<string, unknown>;
    return { results: await service.answer({ method, requests, visit, filter, signal }) };
  }

  async function answer(request: Request): Promise<Response> {
    if (request.method !== 'POST') return wrongMethod('POST');
    const filter = decide && (await decide(request));
    if (decide && !filter) throw new RequestError('FORBIDDEN', 'This request may not search the index.');
    if (filter && !(filter instanceof Query)) {
      // Frameworks have their own classes of response.
      if (typeof filter.arrayBuffer === 'function') return filter;
      throw new InvalidArgumentError(`The filter gave ${shown(filter)}. It must give a Query, a Response or nothing.`);
    }
    return json(await resultsFor(bodyOfRequest(request), request.signal, filter ?? undefined));
  }

  const failed = (error: unknown): Response => failure(error, options);
  const handler: Handler = (request) => answer(request).catch(failed);
  if (!decide) bodyHandlers.set(handler, (body, signal) => resultsFor(body, signal).then(JSON.stringify).catch(failed));
  return handler;
}
