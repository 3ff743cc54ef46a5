// The program of `WordThread`. After changing it, run scripts/build-workers.js.
import { workerData, type MessagePort } from 'node:worker_threads';
import { WordTable } from './word-table.js';

/** Nobody tells it when a batch is dropped, so it ends by itself once it has nothing to do. */
const IDLE_MS = 10_000;

const { port, seed } = workerData as { port: MessagePort; seed: number };
const table = new WordTable(seed);
const idle = setTimeout(() => port.close(), IDLE_MS);
port.on('close', () => clearTimeout(idle));
port.on('message', ({ text, count }: { text: Uint8Array; count: number }) => {
  const words = table.number(Buffer.from(text.buffer, text.byteOffset, text.length), count);
  port.postMessage(words, [words.numbers.buffer]);
  idle.refresh();
});
