import { once } from 'node:events';
import { createServer, type Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { parse } from 'node:path';
import { XaplingError, type SearchConnection } from 'xapling';
import { createPageHandler, toNodeListener, type PageOptions } from 'xapling/web';
import { InputError } from '../errors.js';
import { readJsonFile } from '../input/json-file.js';
import { Source } from '../input/source.js';
import { describeTarget, withConnection, type TargetOptions } from '../target.js';
import { isObject } from '../values/objects.js';
import { counted, oneLine } from '../values/printable.js';
import type { Terminal } from '../terminal/terminal.js';
import { pageOptionsOf, type PageFlags } from './page-flags.js';

export interface ServeOptions extends TargetOptions, PageFlags {
  readonly host: string;
  readonly port?: number;
  readonly title?: string;
  /** The path of a file. */
  readonly words?: string;
}

const DEFAULT_PORT = 3000;
const PORTS_TO_TRY = 20;
const REFRESH_MS = 1000;

/** Without a chosen port, it takes the first free one from the default on. */
async function listen(server: Server, { host, port }: ServeOptions): Promise<number> {
  for (let next = port ?? DEFAULT_PORT; ; next++) {
    try {
      await once(server.listen(next, host), 'listening');
      return (server.address() as AddressInfo).port;
    } catch (cause) {
      const { code, message } = cause as NodeJS.ErrnoException;
      if (code === 'EADDRINUSE' && port === undefined && next < DEFAULT_PORT + PORTS_TO_TRY) continue;
      const problem = code === 'EADDRINUSE' ? 'the port is in use. Choose another with --port' : message;
      throw new XaplingError('LISTEN', `Cannot listen on ${host}, port ${next}: ${problem}.`, { cause });
    }
  }
}

function readWords(path: string, terminal: Terminal, signal: AbortSignal): Promise<PageOptions['words']> {
  return Source.with(path, terminal.surroundings.stdin, signal, async (source) => {
    const words = await readJsonFile(source, 'the translation', (note) => terminal.tell(`Note: ${note}`));
    if (isObject(words)) return words;
    throw new InputError(`${source.label}: a translation is one object, such as { "search": "Suchen" }.`);
  });
}

/** `xapling serve`. It runs until it is interrupted, and follows new commits. */
export function serve(options: ServeOptions, terminal: Terminal): Promise<void> {
  const { host } = options;
  const hostInUrl = host.includes(':') ? `[${host}]` : host;
  const isLoopback = /^(?:localhost|127(?:\.\d+){3}|::1)$/i.test(host);
  const run = async (conn: SearchConnection): Promise<void> => {
    const signal = terminal.surroundings.catchInterrupt();
    const handler = createPageHandler(conn, {
      ...pageOptionsOf(options, conn),
      words: options.words === undefined ? undefined : await readWords(options.words, terminal, signal),
      title:
        options.title ?? (conn.name === 'default' ? parse(describeTarget(options.db.slice(0, 1))).name : conn.name),
      // Another site can point its own name at this address, and the browser would let its scripts read the answers.
      hosts: isLoopback ? ['localhost', '127.0.0.1', '[::1]', hostInUrl] : undefined,
      onError: (error) => terminal.tell(`A request failed: ${error instanceof Error ? error.message : String(error)}`),
    });
    const server = createServer(toNodeListener(handler));
    const url = `http://${hostInUrl}:${await listen(server, options)}${(options.path ?? '').replace(/\/?$/, '/')}`;
    try {
      if (!isLoopback)
        terminal.tell('Note: Anyone who can reach this address can search the index. There is no login.');
      const documents = await conn.getDoccount();
      const greeting = options.json
        ? JSON.stringify({ url, name: conn.name, documents })
        : `Serving ${counted(documents, 'document')} at ${url} until Ctrl-C.`;
      await terminal.print(oneLine(greeting));
      if (!signal.aborted) await once(signal, 'abort');
    } finally {
      const closed = once(server.close(), 'close');
      server.closeAllConnections();
      await closed;
    }
  };
  return withConnection(options, run, { refresh: REFRESH_MS });
}
