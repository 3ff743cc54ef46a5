import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { toNodeListener, type Handler } from 'xapling/web';

export interface Site {
  /** Without a slash at the end. */
  readonly origin: string;
  close(): Promise<void>;
}

/** Serves a handler on a free port of the loopback interface. */
export async function serve(handler: Handler): Promise<Site> {
  const server = createServer(toNodeListener(handler)).listen(0, '127.0.0.1');
  await once(server, 'listening');
  return {
    origin: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
    async close() {
      server.closeAllConnections();
      await new Promise((resolve) => server.close(resolve));
    },
  };
}

/** Calls a handler as the browser client does. */
export function post(handler: Handler, body: unknown, headers: Record<string, string> = {}): Promise<Response> {
  return handler(new Request('http://localhost/api', { method: 'POST', body: JSON.stringify(body), headers }));
}
