import type { Readable, Writable } from 'node:stream';
import { wrapped } from './layout.js';
import { printable } from '../values/printable.js';

/** A stream that may be a terminal. */
export type Screen = Writable & { readonly isTTY?: boolean; readonly columns?: number };

/** What the command has of its process. */
export interface Surroundings {
  readonly stdin: Readable & { readonly isTTY?: boolean };
  readonly stdout: Screen;
  readonly stderr: Screen;
  readonly env: Readonly<Record<string, string | undefined>>;
  /** Takes over Ctrl-C, for a command that has something to undo. Until it is called, Ctrl-C ends the process. */
  catchInterrupt(): AbortSignal;
}

/** Thrown by `print` once the reader of standard output has gone, as `head` does. */
export class OutputClosed extends Error {}

const STYLES = { bold: [1, 22], dim: [2, 22], match: [33, 39], name: [36, 39] } as const;
const BAR_WIDTH = 24;
const REDRAW_MS = 100;

/** Results go to standard output. Notes, errors and progress go to standard error. */
export class Terminal {
  readonly surroundings: Surroundings;
  readonly #hasColour: boolean;
  #drawnAt: number | undefined;

  constructor(surroundings: Surroundings) {
    const { stdout, stderr, env } = (this.surroundings = surroundings);
    this.#hasColour = stdout.isTTY === true && !env.NO_COLOR && env.TERM !== 'dumb';
    // A failed write is reported to its callback. Without a listener it would also end the process.
    for (const stream of [stdout, stderr]) stream.on('error', () => undefined);
  }

  /** The columns to fill. Lines are not broken for a pipe. */
  get width(): number {
    const { isTTY, columns } = this.surroundings.stdout;
    return isTTY ? Math.min(columns || 80, 120) : Infinity;
  }

  style(name: keyof typeof STYLES, text: string): string {
    const [on, off] = STYLES[name];
    return this.#hasColour && text !== '' ? `\x1b[${on}m${text}\x1b[${off}m` : text;
  }

  /** Writes as it is, and waits until the reader has taken it. */
  write(data: string | Uint8Array): Promise<void> {
    this.clearProgress();
    return new Promise((resolve, reject) => {
      this.surroundings.stdout.write(data, (error?: NodeJS.ErrnoException | null) => {
        if (error) reject(error.code === 'EPIPE' ? new OutputClosed() : error);
        else resolve();
      });
    });
  }

  /** Writes a line, in which the caller has made users' text printable. */
  print(text: string): Promise<void> {
    return this.write(`${text}\n`);
  }

  printJson(value: unknown): Promise<void> {
    return this.print(printable(JSON.stringify(value, undefined, 2)));
  }

  /** Writes a message to standard error. It may hold any text. */
  tell(message: string): void {
    const { stderr } = this.surroundings;
    const width = stderr.isTTY ? stderr.columns || 80 : Infinity;
    const fitted = (line: string): string => (line.length > width ? wrapped(line, width, /^ */.exec(line)![0]) : line);
    this.clearProgress();
    stderr.write(`${printable(message).split('\n').map(fitted).join('\n')}\n`);
  }

  /** Shows how far a step has come, on a terminal only. Without a `fraction` there is no bar. */
  progress(label: string, fraction?: number, detail = ''): void {
    const { stderr, env } = this.surroundings;
    if (!stderr.isTTY || env.TERM === 'dumb') return;
    const now = performance.now();
    if (fraction !== undefined && this.#drawnAt !== undefined && now - this.#drawnAt < REDRAW_MS) return;
    this.#drawnAt = now;
    const done = Math.min(1, fraction ?? 0);
    const bar = `${'█'.repeat(Math.round(done * BAR_WIDTH)).padEnd(BAR_WIDTH, '░')} ${Math.floor(done * 100)}%`;
    const line = [label.padEnd(8), fraction === undefined ? '' : bar, detail].filter(Boolean).join('  ');
    stderr.write(`\r${line.slice(0, (stderr.columns || 80) - 1)}\x1b[K`);
  }

  clearProgress(): void {
    if (this.#drawnAt !== undefined) this.surroundings.stderr.write('\r\x1b[K');
    this.#drawnAt = undefined;
  }
}
