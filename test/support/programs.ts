import { execFile, execFileSync, type ExecFileOptions } from 'node:child_process';
import { join } from 'node:path';
import { ROOT } from './locations.js';

export interface Outcome {
  /** The exit code, or the signal or system error that ended the program. */
  code: number | string;
  stdout: string;
  stderr: string;
}

/** Runs a program to its end, with nothing on its standard input. A failure is an outcome, not an exception. */
export function runProgram(program: string, args: readonly string[], options: ExecFileOptions = {}): Promise<Outcome> {
  return new Promise((resolve) => {
    const settings = { timeout: 55_000, maxBuffer: 2 ** 26, ...options, encoding: 'utf8' } as const;
    const child = execFile(program, args, settings, (error, stdout, stderr) => {
      resolve({ code: error ? (error.code ?? error.signal ?? 1) : 0, stdout, stderr });
    });
    child.stdin?.end();
  });
}

/** Runs a program that must succeed, and returns its standard output. */
export async function outputOf(program: string, args: readonly string[], options?: ExecFileOptions): Promise<string> {
  const { code, stdout, stderr } = await runProgram(program, args, options);
  if (code !== 0) throw new Error(`${[program, ...args].join(' ')} ended with ${code}:\n${stdout}${stderr}`);
  return stdout;
}

/** Brings dist/ up to date for a suite that was started without `npm test`. It does nothing if dist/ is current. */
export function buildPackage(): void {
  execFileSync(process.execPath, [join(ROOT, 'scripts', 'build.js')], { stdio: 'inherit' });
}
