import { InvalidArgumentError, type SearchConnection } from 'xapling';
import { checkOptionNames } from 'xapling/core/internal';
import { createHandler, type Handler } from '../http/handler.js';
import { failure, wrongMethod } from '../http/responses.js';
import { Attributes } from '../instantsearch/attributes.js';
import { WEB_OPTIONS } from '../options.js';
import { RequestError, shown } from '../request-error.js';
import { assetResponse } from './assets.js';
import { chooseLayout } from './choose-layout.js';
import { pageHtml } from './html.js';
import type { Layout } from './layout.js';
import { PAGE_OPTIONS, type PageOptions } from './page-options.js';
import { Sampler } from './sample.js';

const HEADERS = {
  'content-type': 'text/html; charset=utf-8',
  'cache-control': 'no-cache',
  'x-content-type-options': 'nosniff',
  'referrer-policy': 'same-origin',
};

/** Pictures are all that may come from another host, and only on a page that shows them. */
function securityPolicy({ picture }: Layout): string {
  const pictures = picture === undefined ? 'data:' : 'data: http: https:';
  return (
    `default-src 'none'; script-src 'self'; style-src 'self'; connect-src 'self'; img-src ${pictures}; ` +
    "base-uri 'none'; form-action 'self'; frame-ancestors 'self'"
  );
}

/**
 * Serves a faceted search page that is laid out for the index's fields, with its scripts and its API. Nothing but
 * the documents' pictures comes from another host.
 *
 * @example
 * createServer(toNodeListener(createPageHandler(conn, { title: 'Books' }))).listen(3000, '127.0.0.1');
 */
export function createPageHandler<T extends object>(
  conn: SearchConnection<T>,
  options: PageOptions<NoInfer<T>> = {},
): Handler {
  checkOptionNames('createPageHandler', options, [...PAGE_OPTIONS, ...WEB_OPTIONS]);
  const { path = '/', hosts } = options;
  if (!/^\/(?!\/)[\w./~%-]*$/.test(path)) throw new InvalidArgumentError(`path is like "/search", not ${shown(path)}.`);
  const base = path.endsWith('/') ? path : `${path}/`;
  const api = createHandler(conn, {
    ...Object.fromEntries(Object.entries(options).filter(([name]) => WEB_OPTIONS.includes(name))),
    forgiving: options.forgiving ?? true,
  });
  const index = conn as SearchConnection;
  const settings = options as PageOptions;
  const sampler = new Sampler(index);
  // Refuses bad options now, and not at the first visit.
  chooseLayout(index, new Attributes(index, settings), settings, { api: '' });

  async function page(request: Request): Promise<Response> {
    const attributes = new Attributes(index, settings);
    // Under a filter no document is read, or one tenant's documents would shape the page of another.
    const sample = options.filter ? undefined : await sampler.of(attributes.all);
    const layout = chooseLayout(index, attributes, settings, { api: `${base}api`, sample });
    const headers = { ...HEADERS, 'content-security-policy': securityPolicy(layout) };
    return new Response(request.method === 'HEAD' ? null : pageHtml(layout, base), { headers });
  }

  async function answer(request: Request): Promise<Response> {
    const { pathname, hostname } = new URL(request.url);
    if (hosts && !hosts.some((host) => host.toLowerCase() === hostname)) {
      throw new RequestError('UNKNOWN_HOST', `This server does not answer to the name ${shown(hostname)}.`);
    }
    if (pathname === `${base}api`) return api(request);
    if (request.method !== 'GET' && request.method !== 'HEAD') return wrongMethod('GET, HEAD');
    if (pathname === base || `${pathname}/` === base) return page(request);
    const assets = `${base}assets/`;
    const asset = pathname.startsWith(assets) ? await assetResponse(pathname.slice(assets.length), request) : undefined;
    if (asset) return asset;
    throw new RequestError('NOT_FOUND', `There is nothing at ${shown(pathname)}. The page is at ${base}.`);
  }

  return (request) => answer(request).catch((error: unknown) => failure(error, options));
}
