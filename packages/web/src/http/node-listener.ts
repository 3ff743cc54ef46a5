import type { IncomingMessage, ServerResponse } from 'node:http';
import { RequestError } from '../request-error.js';
import type { BodySource } from './body.js';
import { bodyHandlers, type Handler } from './handler.js';
import { failure, JSON_HEADERS, refusal } from './responses.js';

/** Cancelling it leaves the socket alone, so that the refusal can still be sent. */
function bodyOf(incoming: IncomingMessage): BodySource {
  const chunks = incoming.iterator({ destroyOnReturn: false }) as AsyncIterator<Uint8Array, undefined>;
  return {
    declaredLength: incoming.headers['content-length'],
    next: async () => (await chunks.next()).value,
    cancel: () => undefined,
  };
}

function streamOf(body: BodySource): ReadableStream<Uint8Array> {
  return new ReadableStream(
    {
      async pull(controller): Promise<void> {
        const value = await body.next();
        if (value) controller.enqueue(value);
        else controller.close();
      },
    },
    { highWaterMark: 0 },
  );
}

function hasBody({ method = 'GET' }: IncomingMessage): boolean {
  return method !== 'GET' && method !== 'HEAD';
}

function toRequest(incoming: IncomingMessage, signal: AbortSignal): Request | undefined {
  const { method = 'GET', url = '/', headers, socket } = incoming;
  try {
    const { origin } = new URL(`${'encrypted' in socket ? 'https' : 'http'}://${headers.host ?? 'localhost'}`);
    const pairs = Object.entries(headers).flatMap(([name, value = []]) => [value].flat().map((one) => [name, one]));
    return new Request(origin + (url.startsWith('/') ? url : `/${url}`), {
      method,
      headers: pairs,
      body: hasBody(incoming) ? streamOf(bodyOf(incoming)) : null,
      duplex: 'half',
      signal,
    });
  } catch {
    return undefined;
  }
}

/**
 * Mounts a handler in `node:http`, or in Express ahead of any body parser. A search stops if its caller hangs up.
 *
 * @example
 * createServer(toNodeListener(createHandler(conn))).listen(3000, '127.0.0.1');
 */
export function toNodeListener(handler: Handler): (incoming: IncomingMessage, outgoing: ServerResponse) => void {
  const bodyHandler = bodyHandlers.get(handler);

  async function answer(incoming: IncomingMessage, signal: AbortSignal): Promise<string | Response> {
    if (bodyHandler && incoming.method === 'POST') return bodyHandler(bodyOf(incoming), signal);
    const request = toRequest(incoming, signal);
    if (request) return handler(request);
    return refusal(new RequestError('BAD_REQUEST', 'The method, address or headers of the request cannot be read.'));
  }

  async function respond(incoming: IncomingMessage, outgoing: ServerResponse): Promise<void> {
    const caller = new AbortController();
    outgoing.once('close', () => outgoing.writableEnded || caller.abort());
    const response = await answer(incoming, caller.signal).catch((error: unknown) => failure(error, {}));
    if (typeof response === 'string') {
      for (const [name, value] of Object.entries(JSON_HEADERS)) outgoing.appendHeader(name, value);
      outgoing.end(response);
      return;
    }
    const body = Buffer.from(await response.arrayBuffer());
    outgoing.statusCode = response.status;
    for (const [name, value] of response.headers) outgoing.appendHeader(name, value);
    // The rest of a refused body is not worth reading, and must not be taken for the next request.
    if (!incoming.complete && hasBody(incoming)) outgoing.setHeader('connection', 'close');
    outgoing.end(body);
  }

  return (incoming, outgoing) => void respond(incoming, outgoing).catch(() => outgoing.destroy());
}
