import { expect, test } from 'vitest';
import { checkIndex, WritableDatabase } from 'xapling/core';
import { Random } from '../support/random.js';
import { applicationDb, countRows, onEveryDatabase } from './databases.js';
import { all, contents, increment, note, put } from './notes.js';

onEveryDatabase('concurrent transactions of one writer', ({ newTarget, kind }) => {
  test('share commits, and each is a revision that is there whole or not at all', async () => {
    const target = await newTarget();
    await using db = await WritableDatabase.open(target);
    await db.transaction((batch) =>
      put(batch, { count: '0', ...Object.fromEntries([...'abcde'].map((id) => [id, id])) }),
    );
    const outcomes = await Promise.allSettled(
      Array.from({ length: 40 }, (_, n) =>
        db.transaction(async (batch) => {
          await put(batch, { [`own${n}`]: 'kept' });
          await increment(batch, 'count');
          if (n % 4 === 0) await batch.addDocument(note(`by ${n}`), 'contested');
          if (n % 8 === 1) await batch.deleteDocument('abcde'[(n - 1) / 8]);
          if (n % 4 === 3) throw new Error('The request failed.');
        }),
      ),
    );
    const succeeded = outcomes.flatMap(({ status }, n) => (status === 'fulfilled' ? n : []));
    const winners = succeeded.filter((n) => n % 4 === 0);
    expect([succeeded.length, winners.length]).toEqual([21, 1]);
    expect(await contents(target)).toEqual({
      count: '21',
      contested: `by ${winners[0]}`,
      ...Object.fromEntries(succeeded.map((n) => [`own${n}`, 'kept'])),
    });
    await using reader = await db.reader();
    const revisions = await Promise.all(succeeded.map((n) => reader.documentRevision(`own${n}`)));
    expect([reader.revision, new Set(revisions).size]).toEqual([22, 21]);
    const deleted = await all(reader.deletedSince(1));
    expect(deleted.map(({ id }) => id).sort()).toEqual([...'abcde']);
    expect(await countRows(target, 'xapling_files', "state = 'receipt'")).toBeLessThan(22);
    expect((await checkIndex(db)).faults).toEqual([]);
  });

  test("keep nothing of the application's transactions that roll back", async () => {
    const target = await newTarget();
    const app = applicationDb(target);
    await using db = await WritableDatabase.open(app, { cacheSize: kind === 'PostgreSQL' ? 20_000 : undefined });
    const random = new Random(3);
    const model: Record<string, string> = {};
    // Each client has ids of its own, so the order of the commits does not matter.
    const client = async (name: number) => {
      for (let n = 0; n < 15; n++) {
        const [id, text, fails] = [`${name}/${random.int(0, 2)}`, `text ${n}`, random.chance(0.4)];
        const request = app.transaction().execute(async (within) => {
          await db.transaction((batch) => batch.replaceDocument(id, note(text)), { within });
          if (fails) throw new Error('The request failed.');
        });
        await (fails ? expect(request).rejects.toThrow('The request failed.') : request.then(() => (model[id] = text)));
      }
    };
    await Promise.all(Array.from({ length: 8 }, (_, name) => client(name)));
    expect(await contents(target)).toEqual(model);
    expect((await checkIndex(db)).faults).toEqual([]);
  });
});
