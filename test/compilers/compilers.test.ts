import { execFile } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import ts from 'typescript';
import { expect, it } from 'vitest';
import * as xapling from 'xapling';
import { ROOT } from '../support/requirements.js';
import * as underVitest from './model.js';

const expected = {
  name: 'book',
  id: 'isbn',
  fields: {
    title: { type: 'string', INDEX_FREETEXT: { weight: 5, language: 'en' } },
    author: { type: 'string', INDEX_EXACT: true, FACET: true, COLLAPSE: true },
    tags: { type: 'string', FACET: true },
    price: { type: 'number', SORTABLE: true, FACET: true },
    published: { type: 'date', SORTABLE: true },
    popularity: { type: 'number', WEIGHT: true },
    pages: {},
    'publisher.city': { type: 'string', FACET: true },
    isFree: { type: 'boolean', FACET: true },
  },
};

function underTsc(options: ts.CompilerOptions) {
  const source = readFileSync(join(import.meta.dirname, 'model.ts'), 'utf8');
  const compilerOptions = { ...options, target: ts.ScriptTarget.ES2022, module: ts.ModuleKind.CommonJS };
  const exports = {};
  new Function('require', 'exports', ts.transpileModule(source, { compilerOptions }).outputText)(
    () => xapling,
    exports,
  );
  return exports as typeof underVitest;
}

it.each([
  ['vitest', () => underVitest],
  ['tsc with legacy decorators', () => underTsc({ experimentalDecorators: true })],
  ['tsc with decorator metadata', () => underTsc({ experimentalDecorators: true, emitDecoratorMetadata: true })],
  ['tsc with standard decorators', () => underTsc({})],
])('gives the same schema, and a working model, under %s', async (_, compile) => {
  const { Book } = compile();
  expect(xapling.schemaOf(Book)).toEqual(expected);
  await using indexer = await xapling.IndexerConnection.open(':memory:', Book);
  await indexer.add({ isbn: '1', title: 'Dune', price: 0 });
  expect(await indexer.getDocument('1')).toBeInstanceOf(Book);
  expect({ ...(await indexer.getDocument('1')) }).toEqual({ isbn: '1', title: 'Dune', price: 0, isFree: true });
});

it.each([
  ['legacy', 'tsconfig.json'],
  ['standard', 'test/compilers/tsconfig.standard.json'],
])('gives the same schema under tsx with %s decorators', async (_, tsconfig) => {
  const env = { ...process.env, TSX_TSCONFIG_PATH: join(ROOT, tsconfig) };
  const command = ['--import', 'tsx', join(import.meta.dirname, 'print-schema.ts')];
  const { stdout } = await promisify(execFile)(process.execPath, command, { cwd: ROOT, env });
  expect(JSON.parse(stdout)).toEqual(expected);
});

it('takes a type that is not stated from design:type, where the compiler emits that', () => {
  const minutes = (options: ts.CompilerOptions) => xapling.schemaOf(underTsc(options).Film).fields.minutes.type;
  expect(minutes({ experimentalDecorators: true, emitDecoratorMetadata: true })).toBe('number');
  expect(minutes({ experimentalDecorators: true })).toBe('string');
});
