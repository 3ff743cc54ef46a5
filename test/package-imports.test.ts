import { ESLint } from 'eslint';
import { expect, test } from 'vitest';
import { ROOT } from './support/locations.js';

const eslint = new ESLint({ cwd: ROOT });
const IMPORTS = ['xapling/package-imports'];
const FOLDERS = ['xapling/folder-order'];

test.each([
  ['packages/schema/src/a.ts', "export { Query } from 'xapling/core';", []],
  ['packages/core/src/query/a.ts', "export * from '../errors.js';", []],
  ['packages/core/src/a.ts', "export * from 'xapling';", IMPORTS],
  ['packages/facets/src/a.ts', "await import('xapling/web');", IMPORTS],
  ['packages/core/src/a.ts', "export type A = import('xapling/facets').A;", IMPORTS],
  ['packages/core/src/a.ts', "import 'xapling/core';", IMPORTS],
  ['packages/schema/src/a.ts', "import '../../core/src/errors.js';", IMPORTS],
  ['packages/schema/src/a.ts', "import 'xapling/core/errors.js';", IMPORTS],
  ['packages/schema/src/a.ts', "import 'xapling/core/internal';", []],
  ['packages/web/src/a.ts', "import 'xapling/internal';", []],
  ['packages/core/src/a.ts', "import 'xapling/internal';", IMPORTS],
  ['packages/core/src/matcher/a.ts', "import '../database/a.js';", []],
  ['packages/core/src/database/a.ts', "export type { A } from '../matcher/a.js';", FOLDERS],
  ['packages/core/src/a.ts', "await import('./codec/a.js');", FOLDERS],
  ['packages/core/src/codec/a.ts', "import '../index.js';", FOLDERS],
  ['packages/core/src/segment/format/a.ts', "import '../merging/a.js';", FOLDERS],
  ['packages/core/src/unlisted/a.ts', "import '../errors.js';", FOLDERS],
  ['examples/a.ts', "import 'xapling/core/internal';", IMPORTS],
  ['examples/a.ts', "import '../packages/schema/src/index.js';", IMPORTS],
  [
    'packages/core/src/a.ts',
    'function one() { return 1; } one();',
    ['@typescript-eslint/explicit-function-return-type'],
  ],
  ['packages/core/src/a.test.ts', 'function one() { return 1; } one();', []],
])('the linter, in %s, on %s', async (filePath, code, rules) => {
  const [{ messages }] = await eslint.lintText(code, { filePath });
  expect(messages.map((message) => message.ruleId)).toEqual(rules);
});
