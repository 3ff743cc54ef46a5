import { availableParallelism } from 'node:os';
import { MessageChannel, receiveMessageOnPort, Worker, type MessagePort } from 'node:worker_threads';
import type { NumberedWords } from './word-table.js';
import { PROGRAM } from './word-thread.program.js';

/** A `WordTable` in a worker thread. It answers in order, or never: nothing may wait for it. */
export class WordThread {
  readonly #port: MessagePort;

  private constructor(port: MessagePort) {
    this.#port = port;
  }

  /** There is none where the process has one core, or may not start threads. */
  static start(seed: number): WordThread | undefined {
    try {
      if (availableParallelism() < 2) return undefined;
      const { port1, port2: port } = new MessageChannel();
      // It needs none of the loaders and agents that the process was started with.
      const options = { eval: true, execArgv: [], env: {}, workerData: { port, seed }, transferList: [port] };
      new Worker(PROGRAM, options).on('error', () => undefined).unref();
      return new WordThread(port1);
    } catch {
      return undefined;
    }
  }

  /** Sends a copy of a text, as `WordTable.number` takes it. */
  send(text: Buffer, count: number): void {
    this.#port.postMessage({ text, count });
  }

  /** The next answer, if it has come. */
  receive(): NumberedWords | undefined {
    return receiveMessageOnPort(this.#port)?.message as NumberedWords | undefined;
  }

  stop(): void {
    this.#port.close();
  }
}
