#!/usr/bin/env node
import { constants } from 'node:os';
import { Interrupted, run } from './run.js';

/** The first signal asks the command to undo its work. A second one ends the process at once. */
function catchInterrupt(): AbortSignal {
  const controller = new AbortController();
  for (const name of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const) {
    process.once(name, () => controller.abort(new Interrupted(128 + constants.signals[name])));
  }
  return controller.signal;
}

process.exitCode = await run(process.argv.slice(2), {
  get stdin() {
    return process.stdin;
  },
  stdout: process.stdout,
  stderr: process.stderr,
  env: process.env,
  catchInterrupt,
});
