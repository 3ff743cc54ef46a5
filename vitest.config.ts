import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';
import { SkipReporter } from './test/support/skip-reporter.js';

const entry = (name: string): string => fileURLToPath(new URL(`packages/${name}/src/index.ts`, import.meta.url));

export default defineConfig({
  resolve: {
    alias: [
      { find: /^xapling$/, replacement: entry('schema') },
      { find: /^xapling\/(core|facets|opensearch|web|orm|nest)$/, replacement: entry('$1') },
      { find: 'xapling/internal', replacement: entry('schema').replace(/index\.ts$/, 'internal.ts') },
      { find: 'xapling/core/internal', replacement: entry('core').replace(/index\.ts$/, 'internal.ts') },
      { find: 'xapling/web/browser', replacement: entry('web').replace(/index\.ts$/, 'browser.ts') },
    ],
  },
  test: {
    include: ['{packages,examples,test,bench}/**/*.test.ts'],
    globalSetup: 'test/support/global-setup.ts',
    reporters: ['default', new SkipReporter()],
    // Vitest's default leaves one core idle, which on two cores is half the machine.
    maxWorkers: '100%',
    testTimeout: 60_000,
    hookTimeout: 60_000,
  },
});
