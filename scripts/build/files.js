// How the steps of the build read, write and compile files. Paths are relative to the root of the checkout.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { dirname, join, posix, relative, sep } from 'node:path';
import process from 'node:process';

/** A fault in the sources. Its message says all, so it is shown without a stack. */
export class BuildError extends Error {}

export function filesIn(folder) {
  const paths = existsSync(folder) ? readdirSync(folder, { recursive: true }) : [];
  return paths.map((path) => join(folder, path)).filter((path) => statSync(path).isFile());
}

/** The text of every file in a folder, by its path there, with forward slashes. */
export function readFolder(folder) {
  const nameOf = (path) => relative(folder, path).replaceAll(sep, '/');
  return new Map(filesIn(folder).map((path) => [nameOf(path), readFileSync(path, 'utf8')]));
}

export function write(path, content) {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, content);
}

export const manifestOf = (folder) => JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));

/** The specifier by which the file `from` imports the file `to`. */
export const specifier = (from, to) => posix.relative(posix.dirname(from), to).replace(/^(?!\.)/, './');

/** Runs TypeScript on a project, and returns what it emits, as `readFolder` does. */
export async function compile(project) {
  const folder = mkdtempSync(join(tmpdir(), 'xapling-build-'));
  try {
    const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc');
    const compiler = spawn(process.execPath, [tsc, '--outDir', folder, '-p', project], { stdio: 'inherit' });
    const [status] = await once(compiler, 'exit');
    if (status !== 0) throw new BuildError(`${project} did not compile.`);
    return readFolder(folder);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
