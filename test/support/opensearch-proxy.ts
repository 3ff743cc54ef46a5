import { once } from 'node:events';
import { createServer, type IncomingMessage, type Server, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { text } from 'node:stream/consumers';
import { HOST } from './loopback-server.js';

/** A request on its way to the server. */
export interface Passing {
  readonly method: string;
  readonly path: string;
  readonly body: string;
  /** Sends it on, with another body if one is given. */
  readonly forward: (body?: string) => Promise<Reply>;
}

/** What the client is told. */
export interface Reply {
  readonly status: number;
  readonly body: string;
}

/** Decides what becomes of a request. With `'cut'`, the connection ends without an answer. */
export type Meddler = (request: Passing) => Promise<Reply | 'cut'> | Reply | 'cut';

/** Stands between a client and a test's own OpenSearch, to lose, delay and refuse requests. */
export class OpenSearchProxy implements AsyncDisposable {
  /** Without one, every request passes. */
  meddler: Meddler | undefined;
  readonly #server: Server;

  private constructor(upstream: string) {
    this.#server = createServer((request, response) => {
      this.#serve(upstream.replace(/^opensearch\+/, ''), request, response).catch(() => response.destroy());
    });
  }

  static async before(upstream: string): Promise<OpenSearchProxy> {
    const proxy = new OpenSearchProxy(upstream);
    await once(proxy.#server.listen(0, HOST), 'listening');
    return proxy;
  }

  get url(): string {
    return `opensearch+http://${HOST}:${(this.#server.address() as AddressInfo).port}`;
  }

  /** Holds the next request that passes a test. It resolves, once that has arrived, to the way to let it go on. */
  hold(test: (request: Passing) => boolean): Promise<() => void> {
    return new Promise((arrived) => {
      this.meddler = async (request) => {
        if (!test(request)) return request.forward();
        this.meddler = undefined;
        await new Promise<void>((release) => arrived(release));
        return request.forward();
      };
    });
  }

  async [Symbol.asyncDispose](): Promise<void> {
    this.#server.closeAllConnections();
    await once(this.#server.close(), 'close');
  }

  async #serve(upstream: string, request: IncomingMessage, response: ServerResponse): Promise<void> {
    const { method = 'GET', url: path = '/' } = request;
    const own = await text(request);
    const forward = async (body = own): Promise<Reply> => {
      const headers = { 'content-type': request.headers['content-type'] ?? 'application/json' };
      const answer = await fetch(upstream + path, { method, headers, body: body || null });
      return { status: answer.status, body: await answer.text() };
    };
    const reply = await (this.meddler?.({ method, path, body: own, forward }) ?? forward());
    if (reply === 'cut') response.destroy();
    else response.writeHead(reply.status, { 'content-type': 'application/json' }).end(reply.body);
  }
}
