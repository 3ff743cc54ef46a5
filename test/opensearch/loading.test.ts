// The built package loads the engine and its client only for a target that names them.
import { beforeAll, expect, test } from 'vitest';
import { linkedProject } from '../packaging/project.js';
import { freePort, HOST } from '../support/loopback-server.js';
import { outputOf } from '../support/programs.js';

let project: string;
beforeAll(() => void (project = linkedProject()), 180_000);

/** Opens a target in a process of its own, and reports the failure, if any, and which of the two it has loaded. */
async function opening(target: string, before = ''): Promise<unknown> {
  const script = `${before}
    const { defineSchema, IndexerConnection, SearchConnection } = require('xapling');
    const target = ${JSON.stringify(target)};
    const model = defineSchema({ name: 'note', fields: { text: { INDEX_FREETEXT: true } } });
    const opened = target === ':memory:' ? IndexerConnection.open(target, model).then((indexer) => indexer.searcher()) : SearchConnection.open(target, model);
    opened.then(() => '', (error) => error.message).then((failure) => {
      const has = (pattern) => Object.keys(require.cache).some((file) => pattern.test(file));
      console.log(JSON.stringify({ failure, engine: has(/lib.opensearch(\\.part)?\\.cjs$/), client: has(/node_modules.@opensearch-project/) }));
      process.exit();
    });`;
  return JSON.parse(
    await outputOf(process.execPath, ['--no-experimental-require-module', '-e', script], { cwd: project }),
  );
}

test('an index in SQL loads neither', async () => {
  expect(await opening(':memory:')).toEqual({ failure: '', engine: false, client: false });
});

test('a URL of OpenSearch loads both', async () => {
  const found = await opening(`opensearch+http://${HOST}:${await freePort()}`);
  expect(found).toEqual({ failure: expect.stringContaining('did not answer'), engine: true, client: true });
});

test('without the client, the error says what to install', async () => {
  const hiding = `
    const Module = require('node:module'), load = Module._load;
    Module._load = (name, ...rest) => load(name.startsWith('@opensearch-project/') ? 'not-installed' : name, ...rest);`;
  expect(await opening(`opensearch+http://${HOST}:${await freePort()}`, hiding)).toMatchObject({
    failure: expect.stringContaining('npm install @opensearch-project/opensearch'),
  });
});
