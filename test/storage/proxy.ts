import { once } from 'node:events';
import { connect, createServer, type AddressInfo, type Socket } from 'node:net';

/** What to do with a statement: pass it on, or drop its connection before the server has it or has answered. */
export type Verdict = 'pass' | 'loseRequest' | 'loseAnswer';

/** Stands between a client and a test's own PostgreSQL server, and drops connections at chosen statements. */
export class DroppingProxy {
  /** Called with the bytes of each statement, as text. */
  judge: (statement: string) => Verdict = () => 'pass';
  /** While it is set, connections are refused. */
  down = false;
  url = '';
  /** The server that new connections go to. */
  port = 0;
  readonly #sockets = new Set<Socket>();
  readonly #listener = createServer();

  static async before(url: string): Promise<DroppingProxy> {
    const proxy = new DroppingProxy();
    const address = new URL(url);
    const host = address.hostname;
    proxy.port = Number(address.port);
    proxy.#listener.on('connection', (client) =>
      proxy.down ? client.resetAndDestroy() : proxy.#relay(client, connect(proxy.port, host)),
    );
    await once(proxy.#listener.listen(0, host), 'listening');
    address.port = String((proxy.#listener.address() as AddressInfo).port);
    proxy.url = address.href;
    return proxy;
  }

  /** Loses the answer to the next COMMIT, or the COMMIT itself, and then perhaps stays down. */
  breakNextCommit(verdict: Verdict, { stayDown = false } = {}): void {
    this.judge = (statement) => {
      if (!statement.endsWith('commit\0')) return 'pass';
      this.judge = () => (this.down ? 'loseRequest' : 'pass');
      this.down = stayDown;
      return verdict;
    };
  }

  async [Symbol.asyncDispose](): Promise<void> {
    for (const socket of this.#sockets) socket.destroy();
    await once(this.#listener.close(), 'close');
  }

  #relay(client: Socket, server: Socket): void {
    let held = Buffer.alloc(0);
    let started = false;
    let deaf = false;
    for (const socket of [client, server]) {
      this.#sockets.add(socket.setNoDelay());
      socket.on('error', () => undefined).on('close', () => [client, server].forEach((end) => end.destroy()));
    }
    server.on('data', (bytes) => (deaf ? server.destroy() : client.write(bytes)));
    client.on('data', (bytes) => {
      held = Buffer.concat([held, bytes]);
      const end = started ? statementEnd(held) : held.length;
      if (end === 0) return;
      const verdict = started ? this.judge(held.toString('latin1', 0, end)) : 'pass';
      if (verdict === 'loseRequest') client.destroy();
      else server.write(held.subarray(0, end));
      [started, deaf, held] = [true, verdict === 'loseAnswer', held.subarray(end)];
    });
  }
}

/** Each message is a letter and a length. A statement ends with Q (a simple query), S (sync) or X (goodbye). */
function statementEnd(bytes: Buffer): number {
  for (let at = 0; at + 5 <= bytes.length;) {
    const letter = String.fromCharCode(bytes[at]);
    at += 1 + bytes.readUInt32BE(at + 1);
    if ('QSX'.includes(letter) && at <= bytes.length) return at;
  }
  return 0;
}
