import type { IncomingMessage, ServerResponse } from 'node:http';
import { RequestError } from '../request-error.js';
import type { Handler } from './handler.js';
import { failure, refusal } from './responses.js';

/** Cancelling it leaves the socket alone, so that the refusal can still be sent. */
function bodyOf(incoming: IncomingMessage): ReadableStream<Uint8Array> {
  const chunks = incoming.iterator({ destroyOnReturn: false }) as AsyncIterator<Uint8Array, undefined>;
  return new ReadableStream(
    {
      async pull(controller): Promise<void> {
        const { value } = await chunks.next();
        if (value) controller.enqueue(value);
        else controller.close();
      },
    },
    { highWaterMark: 0 },
  );
}

function toRequest(incoming: IncomingMessage): Request | undefined {
  const { method = 'GET', url = '/', headers, socket } = incoming;
  try {
    const { origin } = new URL(`${'encrypted' in socket ? 'https' : 'http'}://${headers.host ?? 'localhost'}`);
    const pairs = Object.entries(headers).flatMap(([name, value = []]) => [value].flat().map((one) => [name, one]));
    return new Request(origin + (url.startsWith('/') ? url : `/${url}`), {
      method,
      headers: pairs,
      body: method === 'GET' || method === 'HEAD' ? null : bodyOf(incoming),
      duplex: 'half',
    });
  } catch {
    return undefined;
  }
}

/**
 * Mounts a handler in `node:http`, or in Express ahead of any body parser.
 *
 * @example
 * createServer(toNodeListener(createHandler(conn))).listen(3000, '127.0.0.1');
 */
export function toNodeListener(handler: Handler): (incoming: IncomingMessage, outgoing: ServerResponse) => void {
  async function respond(incoming: IncomingMessage, outgoing: ServerResponse): Promise<void> {
    const request = toRequest(incoming);
    const response = request
      ? await (async (): Promise<Response> => handler(request))().catch((error: unknown) => failure(error, {}))
      : refusal(new RequestError('BAD_REQUEST', 'The method, address or headers of the request cannot be read.'));
    const body = Buffer.from(await response.arrayBuffer());
    outgoing.statusCode = response.status;
    for (const [name, value] of response.headers) outgoing.appendHeader(name, value);
    // The rest of a refused body is not worth reading, and must not be taken for the next request.
    if (!incoming.complete && request?.body) outgoing.setHeader('connection', 'close');
    outgoing.end(body);
  }

  return (incoming, outgoing) => void respond(incoming, outgoing).catch(() => outgoing.destroy());
}
