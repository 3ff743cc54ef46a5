// `npm run test:stacks`: the packed package in other people's stacks. Here `xapling` is the installed tarball.
import { defineConfig } from 'vitest/config';

export default defineConfig({
  root: import.meta.dirname,
  test: {
    include: ['**/*.check.ts'],
    globalSetup: ['../support/global-setup.ts', 'servers.ts'],
    maxWorkers: '100%',
    testTimeout: 240_000,
    hookTimeout: 240_000,
  },
});
