import { writeFileSync } from 'node:fs';
import { PassThrough, Readable } from 'node:stream';
import { expect } from 'vitest';
// eslint-disable-next-line xapling/package-imports -- the command has a bin, and no entry to import
import { Interrupted, run } from '../../packages/cli/src/run.js';
import { temporaryFile } from '../support/temporary-folder.js';

export { Interrupted };

export interface Settings {
  stdin?: string | Buffer | Readable;
  /** Whether standard output and standard error are terminals. */
  terminal?: boolean;
  env?: Record<string, string>;
  signal?: AbortSignal;
  /** Called with each piece of either output as it is written. */
  onOutput?: (text: string) => void;
}

/** Runs the command in this process. */
export async function xapling(args: string[], settings: Settings = {}) {
  const { stdin = '', terminal, env = {}, signal = new AbortController().signal, onOutput } = settings;
  const [out, err] = [0, 1].map(() => {
    const chunks: Buffer[] = [];
    const stream = Object.assign(new PassThrough(), { isTTY: terminal, columns: 80 });
    stream.on('data', (chunk: Buffer) => {
      chunks.push(chunk);
      onOutput?.(String(chunk));
    });
    return { stream, chunks };
  });
  const input = stdin instanceof Readable ? stdin : Readable.from([Buffer.from(stdin)]);
  const code = await run(args, {
    stdin: input,
    stdout: out.stream,
    stderr: err.stream,
    env,
    catchInterrupt: () => signal,
  });
  const bytes = Buffer.concat(out.chunks);
  return { code, bytes, stdout: String(bytes), stderr: String(Buffer.concat(err.chunks)) };
}

/** The standard output of a run that must succeed. */
export async function output(...args: string[]): Promise<string> {
  const { code, stdout, stderr } = await xapling(args);
  expect(code, stderr).toBe(0);
  return stdout;
}

export async function json(...args: string[]) {
  return JSON.parse(await output(...args, '--json'));
}

/** Writes a file into a folder of its own. */
export function file(name: string, content: string | Buffer): string {
  const path = temporaryFile(name);
  writeFileSync(path, content);
  return path;
}

export function jsonLines(records: unknown[]): string {
  return records.map((record) => `${JSON.stringify(record)}\n`).join('');
}

export async function exported(db: string, ...flags: string[]) {
  const lines = (await output('export', '--db', db, ...flags)).split('\n');
  return lines.filter(Boolean).map((line) => JSON.parse(line));
}

/** Indexes a file into a new database, and reads back what is there. */
export async function indexed(name: string, content: string | Buffer, ...flags: string[]) {
  const db = temporaryFile();
  const { code, stderr } = await xapling(['index', file(name, content), '--db', db, ...flags]);
  expect(code, stderr).toBe(0);
  return { db, stderr, entities: await exported(db), schema: await json('inspect', 'schema', '--db', db) };
}
