import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { DEBIAN_PYTHON } from '../support/locations.js';

/**
 * Runs a Python script from this folder, which reads one JSON value from its input and prints one. Xapian is under the
 * GPL, so it only ever runs in a process of its own. Starting one takes a while: ask all questions in one call.
 */
export function askXapian<Answer>(script: string, question: unknown): Answer {
  const run = spawnSync(DEBIAN_PYTHON, ['-B', fileURLToPath(new URL(script, import.meta.url))], {
    input: JSON.stringify(question),
    encoding: 'utf8',
    env: { ...process.env, PYTHONUTF8: '1' },
    maxBuffer: 2 ** 29,
  });
  if (run.status !== 0) throw new Error(`${script} failed: ${run.stderr || String(run.error ?? run.signal)}`);
  return JSON.parse(run.stdout) as Answer;
}
