import { tmpdir } from 'node:os';
import { join } from 'node:path';

/** Where scripts/install-stacks.js puts the tarball, the example applications and the runtimes. */
export const STACKS = process.env.XAPLING_STACKS ?? join(tmpdir(), 'xapling-stacks');
export const TARBALL = join(STACKS, 'xapling.tgz');

/** A program of the packages that these tests install. */
export const tool = (name: string): string => join(import.meta.dirname, 'node_modules', '.bin', name);

/** The environment of a user's shell. What npm and Vitest say about this checkout must not reach another project. */
export const USER_ENV: NodeJS.ProcessEnv = {
  ...Object.fromEntries(
    Object.entries(process.env).filter(
      ([key]) => !/^(npm_package|npm_config_local|NODE_PATH|VITEST|FORCE_COLOR)/.test(key),
    ),
  ),
  NO_COLOR: '1',
  npm_config_prefer_offline: 'true',
  npm_config_audit: 'false',
  npm_config_fund: 'false',
  // Without these, Prisma downloads its migration engine, which `generate` does not use, and looks for updates.
  PRISMA_SCHEMA_ENGINE_BINARY: '/bin/false',
  CHECKPOINT_DISABLE: '1',
  DENO_NO_UPDATE_CHECK: '1',
  DO_NOT_TRACK: '1',
};
