// The `prepare` script, which is how npm gets a build when it installs from a git URL. pnpm also runs it after every
// `install` and `add` in this workspace, where a half-written source file must not fail the command; pnpm gets its
// build from `prepack` instead.
import { basename } from 'node:path';
import process from 'node:process';

if (!basename(process.env.npm_execpath ?? '').includes('pnpm')) {
  await import('./install.js');
  if (!process.exitCode) await import('./build.js');
}
