import { report, type WebOptions } from '../options.js';
import { RequestError } from '../request-error.js';

/** An answer may depend on who asks, so nothing may keep it. */
export const JSON_HEADERS = {
  'content-type': 'application/json; charset=utf-8',
  'cache-control': 'no-store',
  'x-content-type-options': 'nosniff',
};

export function json(body: object, status = 200, headers: Record<string, string> = {}): Response {
  return new Response(JSON.stringify(body), { status, headers: { ...JSON_HEADERS, ...headers } });
}

export function refusal({ code, message, status }: RequestError, headers?: Record<string, string>): Response {
  return json({ code, message, status }, status, headers);
}

export function wrongMethod(allow: string): Response {
  return refusal(new RequestError('METHOD_NOT_ALLOWED', `This address takes only ${allow}.`), { allow });
}

/** Only a `RequestError` is told. Any other message may name a path, a hidden field or another caller's document. */
export function failure(error: unknown, options: Pick<WebOptions, 'onError'>): Response {
  if (error instanceof RequestError) return refusal(error);
  report(options, error);
  return json({ code: 'SERVER_ERROR', message: 'The search failed on the server.', status: 500 }, 500);
}
