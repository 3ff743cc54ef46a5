import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

const entry = (name: string): string => fileURLToPath(new URL(`packages/${name}/src/index.ts`, import.meta.url));

export default defineConfig({
  resolve: {
    alias: [
      { find: /^xapling$/, replacement: entry('schema') },
      { find: /^xapling\/(core|facets|web)$/, replacement: entry('$1') },
    ],
  },
  test: {
    include: ['{packages,examples,test,bench}/**/*.test.ts'],
    testTimeout: 60_000,
    hookTimeout: 60_000,
  },
});
