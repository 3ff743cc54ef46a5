import { expect, it } from 'vitest';
import { checkIndex, Database, Document, Enquire, Query, WritableDatabase, type DocumentId } from 'xapling/core';
import { onBothDatabases } from '../storage/databases.js';
import { all } from '../storage/notes.js';
import { Random } from '../support/random.js';
import { temporaryFile } from '../support/temporary-folder.js';
import { randomChange, type Model } from './modelled-index.js';
import { randomDocument, toDocument } from './random-data.js';

const contents = (document: Document) => [document.data, document.termList(), [...document.values].sort()];

async function expectHolds(db: Database, model: Model, random: Random): Promise<void> {
  const inOrder = await new Enquire(db, Query.matchAll()).getMSet(0, Infinity);
  expect(inOrder.items.map(({ id }) => id)).toEqual([...model.keys()]);
  expect(new Set(await all(db.ids()))).toEqual(new Set(model.keys()));
  for (const plain of random.sample([...model.values()], 15)) {
    expect(contents(await db.getDocument(plain.id))).toEqual(contents(toDocument(plain)));
  }
  const frequencies = new Map<string, number>();
  for (const { words, labels } of model.values()) {
    for (const term of new Set([...words, ...labels])) frequencies.set(term, (frequencies.get(term) ?? 0) + 1);
  }
  const terms = [...frequencies.keys()].sort();
  expect(await all(db.allTerms())).toEqual(terms.map((term) => ({ term, termFrequency: frequencies.get(term) })));
  expect((await db.statistics()).totalLength).toBe(
    [...model.values()].reduce((sum, { words }) => sum + words.length, 0),
  );
}

function counter(count: number): Document {
  return Object.assign(new Document().addTerm('counter'), { data: String(count) });
}

onBothDatabases('a writer', ({ kind, newTarget }) => {
  it.each([
    { seed: 1, shards: 1, memoryBudget: 1e9, cacheSize: 1e8 },
    { seed: 2, shards: 1, memoryBudget: 8000, cacheSize: 0 },
    { seed: 3, shards: 2, memoryBudget: 20000, cacheSize: 30000 },
  ])(
    'equals a model through commits, spills, views, cancels and merges ($shards shards, budget $memoryBudget)',
    async ({ seed, shards, ...options }) => {
      const random = new Random(seed);
      const target = await Promise.all(random.array(shards, newTarget));
      const writer = await WritableDatabase.open(target, options);
      const reader = await Database.open(target, options);
      let committed: Model = new Map();
      for (let round = 0; round < (kind === 'SQLite' ? 30 : 12); round++) {
        const model = new Map(committed);
        for (let changes = random.pick([1, 5, 80]); changes > 0; changes--) {
          await randomChange(random, writer, model, 250);
          if (random.chance(0.01)) await expectHolds(await writer.view(), model, random);
        }
        if (random.chance(0.15)) {
          await writer.cancel();
        } else {
          await (random.chance(0.1) ? writer.compact() : writer.commit());
          await expectHolds(reader, committed, random);
          committed = model;
        }
        await reader.reopen();
      }
      await expectHolds(reader, committed, random);
      expect((await checkIndex(reader)).faults).toEqual([]);
      await Promise.all([writer.close(), reader.close()]);
    },
  );

  it('keeps a file that is larger than its upload size whole, through a spill and a merge', async () => {
    const random = new Random(4);
    const path = await newTarget();
    const model: Model = new Map();
    await using writer = await WritableDatabase.open(path, { memoryBudget: 10e6, retention: 0 });
    for (let id = 0; id < 1500; id++) {
      const plain = {
        ...randomDocument(random, id),
        data: random.array(700, () => random.next().toString(36).slice(2, 9)).join(''),
      };
      model.set(id, plain);
      await writer.addDocument(toDocument(plain), id);
    }
    await writer.commit();
    await randomChange(random, writer, model, 1000);
    await writer.compact();
    await using reader = await Database.open(path);
    expect((await reader.statistics()).bytes).toBeGreaterThan(4e6);
    expect((await reader.getStored([...model.keys()])).map((stored) => stored?.data)).toEqual(
      [...model.values()].map(({ data }) => data),
    );
    await expectHolds(reader, model, random);
  });

  it('lists more terms than one batch holds, from segments that interleave', async () => {
    await using writer = await WritableDatabase.open(await newTarget());
    const terms = Array.from({ length: 5000 }, (_, i) => `t${i}`);
    for (const part of [0, 1]) {
      await writer.addDocument(
        new Document().addWords({ prefix: '', words: terms.filter((_, i) => i % 2 === part), wdf: 1 }),
      );
      await writer.commit();
    }
    expect((await all((await writer.view()).allTerms('t'))).map(({ term }) => term)).toEqual(terms.sort());
  });

  it('keeps the number of segments logarithmic', async () => {
    await using writer = await WritableDatabase.open(await newTarget());
    for (let commit = 0; commit < 255; commit++)
      await writer.transaction((batch) => batch.addDocument(counter(commit)));
    const db = await writer.view();
    expect((await db.statistics()).segments).toBeLessThanOrEqual(9);
    expect(await all(db.ids())).toEqual(Array.from({ length: 255 }, (_, i) => i + 1));
  });
});

onBothDatabases('two writers', ({ newTarget }) => {
  async function pair(): Promise<[WritableDatabase, WritableDatabase]> {
    const path = await newTarget();
    return [await WritableDatabase.open(path), await WritableDatabase.open(path)];
  }
  const dataOf = async (writer: WritableDatabase, ids: DocumentId[]) =>
    (await (await writer.view()).getStored(ids)).map((stored) => stored?.data);

  it('lose no update, whether it rewrites or patches, and whatever is merged meanwhile', async () => {
    const writers = await pair();
    const random = new Random(5);
    await writers[0].addDocument(Object.assign(counter(0), { annotation: '0' }), 'n');
    await writers[0].commit();
    for (let step = 0; step < 200; step++) {
      const writer = random.pick(writers);
      const rewrites = random.chance(0.5);
      await writer.modifyDocument('n', (old) => {
        const annotation = String(Number(old.annotation) + 1);
        return rewrites ? Object.assign(counter(0), { annotation }) : { annotation };
      });
      if (random.chance(0.4)) await (random.chance(0.3) ? writer.compact() : writer.commit());
    }
    for (const writer of writers) await writer.commit();
    const db = await writers[0].view();
    expect([db.documentCount, (await db.getStored(['n']))[0]?.annotation]).toEqual([1, '200']);
    for (const writer of writers) await writer.close();
  });

  it('refuse the later add of one id, and keep the rest of its batch', async () => {
    const [first, second] = await pair();
    await first.addDocument(counter(1), 'same');
    await second.addDocument(counter(2), 'same');
    await second.addDocument(counter(3), 'other');
    await first.commit();
    await expect(second.commit()).rejects.toMatchObject({ code: 'DUPLICATE_ID', ids: ['same'] });
    expect(await dataOf(first, ['other'])).toEqual([undefined]);
    await second.close();
    expect(await dataOf(first, ['same', 'other'])).toEqual(['1', '3']);
    await first.close();
  });

  it('replace and delete what the other committed after their batch began', async () => {
    const [first, second] = await pair();
    await second.replaceDocument('a', counter(2));
    await second.deleteDocument('b');
    for (const id of ['a', 'b', 'c']) await first.addDocument(counter(1), id);
    const before = await first.commit();
    const revision = await second.commit();
    const db = await first.view();
    expect([db.documentCount, ...(await dataOf(first, ['a', 'b', 'c']))]).toEqual([2, '2', undefined, '1']);
    expect(await all(db.deletedSince(before))).toEqual([{ id: 'b', revision }]);
    expect((await all(new Enquire(db, Query.changedSince(before)).matches())).map(({ id }) => id)).toEqual(['a']);
    await Promise.all([first.close(), second.close()]);
  });

  it('are never given the same number as an id', async () => {
    const writers = await pair();
    const random = new Random(6);
    const ids = [await writers[0].addDocument(counter(0), 7)];
    await writers[0].commit();
    for (let step = 0; step < 100; step++) {
      const writer = random.pick(writers);
      ids.push(await writer.addDocument(counter(step)));
      if (random.chance(0.2)) await writer.commit();
    }
    for (const writer of writers) await writer.close();
    expect(new Set(ids).size).toBe(101);
  });
});

it('a merge while a batch is open leaves the order of its documents, and runs no change again', async () => {
  const path = temporaryFile();
  await using writer = await WritableDatabase.open(path);
  await using other = await WritableDatabase.open(path);
  for (const id of ['a', 'b']) {
    await writer.addDocument(new Document().addTerm('old'), id);
    await writer.commit();
  }
  let calls = 0;
  await writer.modifyDocument('a', () => (calls++, new Document().addTerm('new')));
  await writer.addDocument(new Document().addTerm('new'), 'c');
  await other.compact();
  await writer.commit();
  await using db = await writer.reader();
  const { items } = await new Enquire(db, Query.matchAll()).getMSet(0, 10);
  expect([calls, ...items.map(({ id }) => id), await db.termFrequency('old')]).toEqual([1, 'b', 'a', 'c', 1]);
});
