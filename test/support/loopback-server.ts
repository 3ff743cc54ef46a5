import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { createServer, type AddressInfo } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';

/** The only address that a test's server listens on. */
export const HOST = '127.0.0.1';

/** Database servers refuse to run as root. */
export function serverAccount(): { uid?: number; gid?: number } {
  if (process.getuid?.() !== 0) return {};
  const id = (flag: string): number => Number(execFileSync('id', [flag, 'nobody'], { encoding: 'utf8' }));
  return { uid: id('-u'), gid: id('-g') };
}

/** A loopback port that nothing listens on. */
export async function freePort(): Promise<number> {
  const listener = createServer().listen(0, HOST);
  await once(listener, 'listening');
  const { port } = listener.address() as AddressInfo;
  await once(listener.close(), 'close');
  return port;
}

/** Waits for a server to get somewhere, or throws the text of `failure`. */
export async function until(ready: () => Promise<boolean>, failure: () => string): Promise<void> {
  const deadline = Date.now() + 50_000;
  while (!(await ready())) {
    if (Date.now() > deadline) throw new Error(failure());
    await sleep(25);
  }
}
