import { afterEach, expect, test, vi } from 'vitest';
import { defineSchema, IndexerConnection, SearchConnection } from 'xapling';
import { WritableDatabase } from 'xapling/core';
import { temporaryFile } from '../support/temporary-folder.js';
import { contents, note, put } from './notes.js';

const model = defineSchema({ name: 'note', fields: { text: { INDEX_FREETEXT: true } } });
const entities = (count: number) => Array.from({ length: count }, (_, id) => ({ id, text: `note ${id}` }));
const INVALID = { id: 99, text: 7 as never };
type Indexer = IndexerConnection<{ id?: number | string; text?: string }>;

function* failingAfter(count: number) {
  yield* entities(count);
  throw new Error('The source failed.');
}

afterEach(() => void vi.restoreAllMocks());

/** How many documents an index of ten has after an overwrite, and whether that warned. */
async function afterOverwrite(work: (indexer: Indexer) => Promise<unknown>, ending: 'close' | 'dispose') {
  const warn = vi.spyOn(process, 'emitWarning').mockImplementation(() => undefined);
  const file = temporaryFile();
  {
    await using first = await IndexerConnection.open(file, model);
    await first.addAll(entities(10));
  }
  const indexer = (await IndexerConnection.open(file, model, { mode: 'overwrite' })) as Indexer;
  await work(indexer).catch(() => undefined);
  await (ending === 'close' ? indexer.close() : indexer[Symbol.asyncDispose]());
  await using conn = await SearchConnection.open(file, model);
  const warned = warn.mock.calls.length > 0;
  warn.mockRestore();
  return [await conn.getDoccount(), warned];
}

test.each<[string, (indexer: Indexer) => Promise<unknown>]>([
  ['a source that throws', (indexer) => indexer.addAll(failingAfter(2))],
  ['a source that throws at once', (indexer) => indexer.addAll(failingAfter(0))],
  ['something that is no source', (indexer) => indexer.addAll(undefined as never)],
  ['an entity that `addAll` refuses', (indexer) => indexer.addAll([...entities(2), INVALID])],
  ['`onProgress` that throws', (indexer) => indexer.addAll(entities(2), { onProgress: () => Promise.reject(1) })],
  ['a failed load and more', (indexer) => indexer.addAll(failingAfter(2)).catch(() => indexer.add({ text: 'a' }))],
  ['a last write that is refused', (indexer) => indexer.addAll(entities(2)).then(() => indexer.add(INVALID))],
  ['a duplicate id', (indexer) => indexer.add({ id: 1 }).then(() => indexer.add({ id: 1 }))],
  ['one of several writes at once', (indexer) => Promise.all([INVALID, ...entities(3)].map((one) => indexer.add(one)))],
])('after %s, an overwrite leaves the old index', async (_, work) => {
  expect(await afterOverwrite(work, 'close')).toEqual([10, true]);
  expect(await afterOverwrite(work, 'dispose')).toEqual([10, true]);
});

test.each<[string, (indexer: Indexer) => Promise<unknown>, number]>([
  ['a whole load', (indexer) => indexer.addAll(entities(3)), 3],
  ['an empty load', (indexer) => indexer.addAll([]), 0],
  ['a flush on purpose', (indexer) => indexer.addAll(failingAfter(2)).catch(() => indexer.flush()), 2],
  ['a refusal that the caller passes over', (indexer) => indexer.add(INVALID).catch(() => indexer.add({ id: 1 })), 1],
])('after %s, an overwrite is committed', async (_, work, count) => {
  expect(await afterOverwrite(work, 'dispose')).toEqual([count, false]);
});

test('only `close` empties an index without a write, since a block may have thrown before its first', async () => {
  expect(await afterOverwrite(() => Promise.resolve(), 'close')).toEqual([0, false]);
  expect(await afterOverwrite(() => Promise.resolve(), 'dispose')).toEqual([10, true]);
});

test("the engine's overwrite leaves the old index after a failed load", async () => {
  vi.spyOn(process, 'emitWarning').mockImplementation(() => undefined);
  const file = temporaryFile();
  await using first = await WritableDatabase.open(file);
  await first.transaction((batch) => put(batch, { a: 'old' }));
  const db = await WritableDatabase.open(file, { mode: 'overwrite' });
  const load = async () => {
    for (const { id, text } of failingAfter(2)) await db.addDocument(note(text), id);
  };
  await expect(db.attempt('load', load)).rejects.toThrow('The source failed.');
  await db.close();
  expect(await contents(file)).toEqual({ a: 'old' });
});
