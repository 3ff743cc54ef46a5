import js from '@eslint/js';
import { defineConfig, globalIgnores } from 'eslint/config';
import typescript from 'typescript-eslint';
import importRules from './scripts/eslint-imports.js';

export default defineConfig(
  globalIgnores(['dist/', '**/.cache/']),
  js.configs.recommended,
  typescript.configs.recommended,
  {
    plugins: { xapling: { rules: importRules } },
    rules: {
      eqeqeq: ['error', 'always', { null: 'ignore' }],
      '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_', ignoreRestSiblings: true }],
      'xapling/package-imports': 'error',
      'xapling/folder-order': 'error',
    },
  },
  {
    files: ['{packages,examples,bench}/**/*.ts'],
    ignores: ['**/*.test.ts'],
    rules: {
      '@typescript-eslint/explicit-function-return-type': 'error',
      '@typescript-eslint/explicit-module-boundary-types': 'error',
    },
  },
);
