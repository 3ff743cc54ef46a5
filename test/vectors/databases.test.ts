import { expect, test, vi } from 'vitest';
import { defineSchema, IndexerConnection, SearchConnection, TableSync, type Embed } from 'xapling';
import { onEveryDatabase } from '../storage/databases.js';
import { createApplication } from '../sync/notes.js';
import { temporaryFile } from '../support/temporary-folder.js';
import { bruteForce, idsOf, itemSchema, sampler } from './sample.js';

const note = defineSchema({
  name: 'note',
  fields: {
    text: { INDEX_FREETEXT: true },
    stars: { type: 'number', SORTABLE: true },
    photo: { VECTOR: { dimensions: 2, metric: 'l2' } },
    meaning: { VECTOR: { dimensions: 1, metric: 'l2', from: ['text'] } },
  },
});
const NOTES = [
  'create table note (id integer primary key, text text, stars integer, photo text)',
  "insert into note values (1, 'a', 0, '[0,0]'), (2, 'bb', 0, '[5,5]'), (3, 'cccc', 0, null)",
];

async function nearest(target: string, field: 'photo' | 'meaning', vector: number[]) {
  await using conn = await SearchConnection.open(target, note);
  return idsOf(await conn.search(conn.queryVector(field, vector)));
}

onEveryDatabase('Vectors', ({ newTarget }) => {
  test('are searched through clusters after deletions, a merge, a backup and a rebuild', async () => {
    const { vector, item } = sampler(11, 8);
    const [target, backup, schema] = [await newTarget(), temporaryFile(), itemSchema('cosine', 8)];
    const all = Array.from({ length: 10_400 }, (_, id) => item(id));
    const items = all.slice(200);
    const targets = Array.from({ length: 5 }, vector);
    const truths = targets.map((one) => bruteForce(items, 'cosine', one, 10));
    const check = async (place: string) => {
      await using conn = await SearchConnection.open(place, schema);
      let right = 0;
      for (const [i, one] of targets.entries()) {
        const found = idsOf(await conn.search(conn.queryVector('v', one, { k: 10 })));
        right += found.filter((id) => truths[i].includes(id as number)).length;
      }
      expect(right).toBeGreaterThanOrEqual(48);
      expect(idsOf(await conn.search(conn.queryVector('v', targets[0], { k: 10, exact: true })))).toEqual(truths[0]);
    };
    await using indexer = await IndexerConnection.open(target, schema);
    await indexer.addAll(all.slice(0, 10_000));
    await indexer.flush();
    await indexer.addAll(all.slice(10_000));
    for (let id = 0; id < 200; id++) await indexer.delete(id);
    await indexer.flush();
    await check(target);
    await indexer.compact();
    await indexer.backup(backup);
    await check(backup);
    await indexer.rebuild(schema);
    await check(target);
    expect((await indexer.check()).faults).toEqual([]);
  });

  test('follow a table, and embed is called outside any lock and only for changed text', async () => {
    const { target, db, run, open } = await createApplication(newTarget, ...NOTES);
    await using other = await IndexerConnection.open(target, note);
    const texts: string[][] = [];
    const embed: Embed = async (some) => {
      // This would wait for ever if the sync held the index's lock.
      await other.setMetadata('calls', String(texts.push(some)));
      await other.flush();
      return some.map(({ length }) => [length]);
    };
    const sync = await open({ embed }, note);
    expect(texts.splice(0)).toEqual([['a', 'bb', 'cccc']]);
    expect(await nearest(target, 'meaning', [9])).toEqual([3, 2, 1]);

    await run('update note set stars = 1', "update note set photo = '[9,9]' where id = 1");
    await run("update note set text = 'bbbbbbbb' where id = 2", 'delete from note where id = 3');
    await sync.drain();
    expect(texts.splice(0)).toEqual([['bbbbbbbb']]);
    expect(await nearest(target, 'meaning', [9])).toEqual([2, 1]);
    expect(await nearest(target, 'photo', [0, 0])).toEqual([2, 1]);

    await run("update note set photo = '[1,1]' where id = 1");
    await sync.drain();
    expect(await nearest(target, 'photo', [0, 0])).toEqual([1, 2]);
    expect(await sync.check()).toMatchObject({ ok: true });
    await (await TableSync.rebuild(db, note, { table: 'note', embed })).close();
    expect(texts).toEqual([]);
    expect(await nearest(target, 'meaning', [9])).toEqual([2, 1]);
  });

  test('a row that embed fails for keeps its document, holds up no other, and is tried again', async () => {
    const { target, run, open, errors } = await createApplication(newTarget, ...NOTES);
    let refused = /poison/;
    const embed: Embed = async (texts) => {
      if (texts.some((text) => refused.test(text))) throw new Error('Refused.');
      return texts.map(({ length }) => [length]);
    };
    const sync = await open({ embed }, note);
    await run("update note set text = 'a poison' where id = 1", "insert into note (id, text) values (4, 'ddddd')");
    await expect(sync.drain()).rejects.toMatchObject({ code: 'EMBEDDING_FAILED', id: 1 });
    expect([await sync.pending(), await nearest(target, 'meaning', [9])]).toEqual([1, [4, 3, 2, 1]]);

    sync.start({ interval: 5 });
    await run('delete from note where id = 2');
    await vi.waitFor(async () => expect(await nearest(target, 'meaning', [9])).toEqual([4, 3, 1]), 30_000);
    await sync.close();
    expect(errors).toMatchObject([{ id: 1 }]);

    refused = /^$/;
    const again = await open({ embed }, note);
    expect([await again.pending(), await nearest(target, 'meaning', [9])]).toEqual([0, [1, 4, 3]]);

    refused = /./;
    await run(
      `insert into note (id, text) values ${Array.from({ length: 150 }, (_, i) => `(${i + 10}, 'e${i}')`).join()}`,
    );
    await expect(again.drain()).rejects.toMatchObject({ code: 'EMBEDDING_FAILED' });
    expect(await again.pending()).toBe(150);
    refused = /^$/;
    expect(await again.drain()).toMatchObject({ indexed: 150 });
  });
});
