import { expect, test } from 'vitest';
import { defineSchema, IndexerConnection } from 'xapling';
import { checkIndex, WritableDatabase } from 'xapling/core';
import { Random } from '../support/random.js';
import { temporaryFile } from '../support/temporary-folder.js';
import { startChild } from './child.js';
import { rawSql } from './databases.js';
import { noise, note } from './notes.js';

test.each([
  ['nothing', true],
  ['exit', true],
  ['commit', false],
  ['cancel', false],
])('a process that writes and then does %s warns: %s', async (then, warns) => {
  const { status, stderr } = await startChild('unflushed-writer.ts', [temporaryFile(), then], () => undefined).ended;
  expect(status).toBe(0);
  expect(stderr).toMatch(warns ? /XAPLING_UNFLUSHED.* unflushed writes to index "notes"/ : /^$/);
});

const model = defineSchema({
  name: 'page',
  fields: { text: { INDEX_FREETEXT: true }, tags: { INDEX_EXACT: true }, extra: { STORE_CONTENT: true } },
});

test('an entity of 100 MB is refused before it is analysed, and the batch goes on', async () => {
  await using indexer = await IndexerConnection.open(':memory:', model);
  await indexer.add({ id: 1, text: 'small' });
  await expect(indexer.add({ id: 2, text: 'word '.repeat(2e7) })).rejects.toMatchObject({
    code: 'DOCUMENT_TOO_LARGE',
    message: expect.stringMatching(/2, whose largest field is "text".* maxDocumentSize/),
  });
  expect(await indexer.getDoccount()).toBe(1);
});

test('the limit counts every kind of value, on every way in, and can be raised', async () => {
  await using indexer = await IndexerConnection.open(':memory:', model, { maxDocumentSize: 1000 });
  const text = 'word '.repeat(300);
  await indexer.add({ id: 1, text: 'small' });
  for (const write of [
    () => indexer.replace({ id: 1, tags: text.split(' ') }),
    () => indexer.add({ extra: { deep: [text] } }),
    () => indexer.update(1, { text }),
    () => indexer.transaction((batch) => batch.addAll([{ text }])),
  ]) {
    await expect(write()).rejects.toMatchObject({ code: 'DOCUMENT_TOO_LARGE' });
  }
  await using roomy = await IndexerConnection.open(':memory:', model, { maxDocumentSize: 2000 });
  expect(await roomy.add({ id: 3, text })).toBe(3);
  await using engine = await WritableDatabase.open(':memory:', { maxDocumentSize: 1000 });
  await expect(engine.addDocument(note(text.trim()))).rejects.toMatchObject({ code: 'DOCUMENT_TOO_LARGE' });
});

test('changes to large maps store about what they change, and the maps equal their models', async () => {
  const file = temporaryFile();
  const stored = async () => Number((await rawSql(file, 'select sum(length(bytes)) as n from xapling_pages'))[0].n);
  await using db = await WritableDatabase.open(file);
  const metadata = new Map<string, string>();
  const set = (key: string, value: string) => (metadata.set(key, value), db.setMetadata(key, value));
  for (let i = 0; i < 5000; i++) {
    await set(`k${i}`, noise(`k${i}`, 9));
    await db.addSynonym(`w${i}`, noise(`w${i}`, 9));
  }
  await db.commit();
  const whole = await stored();
  await using reader = await db.reader();
  const random = new Random(5);
  for (let i = 0; i < 100; i++) {
    const key = `k${random.int(0, 6000)}`;
    await set(key, i % 3 === 0 ? '' : noise(key + i, 30));
    await (i % 2 === 0 ? db.clearSynonyms(`w${i}`) : db.addSynonym(`w${i}`, '~'));
    await db.commit();
    await reader.reopen();
    expect(reader.getMetadata(key) ?? '').toBe(metadata.get(key));
  }
  expect((await stored()) - whole).toBeLessThan(2 * whole);
  await using fresh = await db.reader();
  const kept = [...metadata].filter(([, value]) => value !== '');
  expect(fresh.metadataKeys().map((key) => [key, fresh.getMetadata(key)])).toEqual(
    kept.sort(([a], [b]) => (a < b ? -1 : 1)),
  );
  expect([fresh.synonymKeys().length, fresh.synonyms('w2'), fresh.synonyms('w3')]).toEqual([
    4950,
    [],
    [noise('w3', 9), '~'],
  ]);
  expect((await checkIndex(db)).faults).toEqual([]);
});
