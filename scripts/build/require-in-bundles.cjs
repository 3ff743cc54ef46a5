/* global require, process */
/* eslint-disable @typescript-eslint/no-require-imports */
// Every entry of the library runs this first. An ES module that esbuild has bundled has no `require`, so CommonJS
// code in it, such as Xapling and the database drivers, cannot reach Node's own modules. There, and only there, the
// first line throws, and we supply the global that esbuild looks for.
try {
  require('node:module');
} catch {
  const { createRequire } = process.getBuiltinModule('node:module');
  const { resolve } = process.getBuiltinModule('node:path');
  globalThis.require = createRequire(resolve(process.argv[1] ?? 'index.js'));
}
