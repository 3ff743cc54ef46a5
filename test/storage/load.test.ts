import { expect, test, vi } from 'vitest';
import { checkIndex, Database, WritableDatabase } from 'xapling/core';
import { startChild } from './child.js';
import { onEveryDatabase } from './databases.js';
import { account, ACCOUNTS, operationsOf, WRITERS } from './load-workload.js';
import { contents, idsMatching } from './notes.js';

onEveryDatabase('four writer and four reader processes', ({ newTarget }) => {
  test('end equal to a model, and no reader sees part of a commit', { timeout: 240_000 }, async () => {
    const target = await newTarget();
    const first = await WritableDatabase.open(target);
    for (const name of ACCOUNTS) await first.addDocument(account(0), name);
    await first.close();

    const lines: string[] = [];
    const start = (role: string) =>
      Array.from({ length: WRITERS }, (_, i) =>
        startChild('load-process.ts', [target, role, String(i)], (line) => lines.push(line)),
      );
    const [writers, readers] = [start('writer'), start('reader')];
    await vi.waitFor(() => expect(lines).toHaveLength(2 * WRITERS), { timeout: 120_000 });
    for (const { process } of [...readers, ...writers]) process.stdin?.write('go\n');
    for (const { ended } of writers) expect(await ended).toEqual({ status: 0, stderr: '' });
    for (const { process } of readers) process.stdin?.end();
    for (const { ended } of readers) expect(await ended).toEqual({ status: 0, stderr: '' });
    const seen = lines.filter((line) => line.startsWith('saw')).map((line) => Number(line.slice(4)));
    expect(seen.filter((revisions) => revisions > 1)).toHaveLength(WRITERS);

    const operations = Array.from({ length: WRITERS }, (_, i) => operationsOf(i)).flat();
    const balances = ACCOUNTS.map((name) =>
      operations.reduce((sum, { from, to, amount }) => sum + (to === name ? amount : from === name ? -amount : 0), 0),
    );
    const notes = [...new Map(operations.map(({ note, text }) => [note, text]))].filter(([, text]) => text);
    await using db = await Database.open(target);
    expect((await db.getValues(ACCOUNTS, 'balance')).flat()).toEqual(balances);
    expect(
      Object.entries(await contents(db))
        .filter(([id]) => id.includes('/'))
        .sort(),
    ).toEqual(notes.sort());
    expect(new Set(await idsMatching(db, 'entry')).size).toBe(operations.length);
    expect(await db.spellings()).toEqual([{ word: 'entry', frequency: operations.length }]);
    expect([db.revision, (await checkIndex(db)).faults]).toEqual([operations.length + 1, []]);
  });
});
