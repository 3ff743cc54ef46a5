import { spawn, type ChildProcessByStdio } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { createInterface } from 'node:readline';
import type { Readable, Writable } from 'node:stream';
import type { Kind } from '../corpus/workload.js';
import type { Answer, Pass } from '../engines/protocol.js';

/** A running program that speaks engines/protocol.ts. */
export class EngineProcess {
  readonly #command: readonly string[];
  readonly #child: ChildProcessByStdio<Writable, Readable, null>;
  readonly #lines: AsyncIterator<string>;
  readonly #ended: Promise<string | number | null>;

  constructor(command: readonly string[]) {
    this.#command = command;
    this.#child = spawn(command[0], command.slice(1), { stdio: ['pipe', 'pipe', 'inherit'] });
    this.#lines = createInterface({ input: this.#child.stdout })[Symbol.asyncIterator]();
    this.#ended = new Promise((resolve) => {
      this.#child.once('error', (error) => resolve(error.message));
      this.#child.once('close', (code, signal) => resolve(signal ?? code));
    });
    // A broken pipe means that the program died, which the next read reports.
    this.#child.stdin.on('error', () => undefined);
  }

  /** Runs a command that prints one message and ends. */
  static async run<Message>(command: readonly string[]): Promise<Message> {
    const program = new EngineProcess(command);
    const message = await program.read<Message>();
    await program.close();
    return message;
  }

  async read<Message>(): Promise<Message> {
    const line = await this.#lines.next();
    if (line.done) throw await this.#failure();
    return JSON.parse(line.value) as Message;
  }

  time(kind: Kind, count: number, from = 0): Promise<Pass> {
    this.#child.stdin.write(`time ${kind} ${from} ${count}\n`);
    return this.read();
  }

  answer(kind: Kind, count: number): Promise<Answer[]> {
    this.#child.stdin.write(`answer ${kind} 0 ${count}\n`);
    return this.read();
  }

  async replace(row: readonly string[]): Promise<void> {
    this.#child.stdin.write(`replace ${row.join('\t')}\n`);
    await this.read();
  }

  /** The most memory that has been resident so far, where the system tells (Linux), or else NaN. */
  peakBytes(): number {
    if (process.platform !== 'linux') return NaN;
    return Number(/VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${this.#child.pid}/status`, 'utf8'))?.[1]) * 1024;
  }

  async close(): Promise<void> {
    this.#child.stdin.end();
    if ((await this.#ended) !== 0) throw await this.#failure();
  }

  async #failure(): Promise<Error> {
    return new Error(`This command ended with ${await this.#ended}: ${this.#command.join(' ')}`);
  }
}
