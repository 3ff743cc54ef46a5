import { InvalidArgumentError, type SearchConnection } from 'xapling';
import { createHandler, type Handler } from '../http/handler.js';
import { failure, wrongMethod } from '../http/responses.js';
import { checkOptionNames, WEB_OPTIONS } from '../options.js';
import { RequestError, shown } from '../request-error.js';
import { assetResponse } from './assets.js';
import { chooseLayout } from './choose-layout.js';
import { pageHtml } from './html.js';
import { PAGE_OPTIONS, type PageOptions } from './page-options.js';

const HEADERS = {
  'content-type': 'text/html; charset=utf-8',
  'cache-control': 'no-cache',
  'x-content-type-options': 'nosniff',
  'referrer-policy': 'same-origin',
  'content-security-policy':
    "default-src 'none'; script-src 'self'; style-src 'self'; connect-src 'self'; img-src data:; base-uri 'none'; " +
    "form-action 'self'; frame-ancestors 'self'",
};

/**
 * Serves a faceted search page that is laid out from the index's schema, with its scripts and its API. Nothing comes
 * from another host.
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
  const html = (): string =>
    pageHtml(chooseLayout(conn as SearchConnection, options as PageOptions, `${base}api`), base);
  html(); // refuses bad options now, and not at the first visit

  async function answer(request: Request): Promise<Response> {
    const { pathname, hostname } = new URL(request.url);
    if (hosts && !hosts.some((host) => host.toLowerCase() === hostname)) {
      throw new RequestError('UNKNOWN_HOST', `This server does not answer to the name ${shown(hostname)}.`);
    }
    if (pathname === `${base}api`) return api(request);
    if (request.method !== 'GET' && request.method !== 'HEAD') return wrongMethod('GET, HEAD');
    if (pathname === base || `${pathname}/` === base) {
      return new Response(request.method === 'HEAD' ? null : html(), { headers: HEADERS });
    }
    const assets = `${base}assets/`;
    const asset = pathname.startsWith(assets) ? await assetResponse(pathname.slice(assets.length), request) : undefined;
    if (asset) return asset;
    throw new RequestError('NOT_FOUND', `There is nothing at ${shown(pathname)}. The page is at ${base}.`);
  }

  return (request) => answer(request).catch((error: unknown) => failure(error, options));
}
