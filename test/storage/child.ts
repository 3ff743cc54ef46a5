import { spawn, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { buildSync } from 'esbuild';
import { onTestFinished } from 'vitest';
import { ROOT } from '../support/locations.js';
import { temporaryFolder } from '../support/temporary-folder.js';

export interface Child {
  readonly process: ChildProcess;
  /** Resolves once all its lines have been handled, to its exit code or signal and its standard error. */
  readonly ended: Promise<{ status: number | string; stderr: string }>;
}

const bundles = new Map<string, string>();

/** One file starts several times faster than the sources, and the crash test starts hundreds. */
function bundle(program: string): string {
  const folder = temporaryFolder();
  const outfile = join(folder, 'program.mjs');
  symlinkSync(join(ROOT, 'node_modules'), join(folder, 'node_modules'));
  const entryPoints = [join(import.meta.dirname, program)];
  buildSync({
    entryPoints,
    outfile,
    bundle: true,
    platform: 'node',
    format: 'esm',
    target: 'node20',
    external: ['mysql2', 'better-sqlite3', 'pg', 'stopword', 'class-validator', 'chrono-node'],
  });
  bundles.set(program, outfile);
  return outfile;
}

/** Runs a program of this folder as a process of its own. */
export function startChild(program: string, args: readonly string[], onLine: (line: string) => void): Child {
  const child = spawn(process.execPath, [bundles.get(program) ?? bundle(program), ...args]);
  onTestFinished(() => void child.kill('SIGKILL'));
  let stderr = '';
  child.stderr.on('data', (text) => (stderr += text));
  createInterface({ input: child.stdout }).on('line', onLine);
  const ended = once(child, 'close').then(([code, signal]) => ({
    status: (code ?? signal) as number | string,
    stderr,
  }));
  return { process: child, ended };
}
