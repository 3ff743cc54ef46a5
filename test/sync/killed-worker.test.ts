import { expect, it } from 'vitest';
import { SearchConnection, TableSync } from 'xapling';
import { startChild } from '../storage/child.js';
import { applicationDb, countRows, onEveryDatabase, rawSql } from '../storage/databases.js';
import { noteModel } from '../storage/note-model.js';
import { Random } from '../support/random.js';

const ROWS = 3000;

onEveryDatabase('A table-sync worker', ({ newTarget }) => {
  it('loses no row and no change when it is killed during a backfill or a drain', async () => {
    const target = await newTarget();
    await rawSql(target, 'create table note (id integer primary key, text text)');
    await rawSql(target, `insert into note values ${Array.from({ length: ROWS }, (_, id) => `(${id}, 'first')`)}`);
    const random = new Random(1);
    const kill = async (times: number) => {
      for (let i = 0; i < times; i++) {
        const delay = random.int(30, 150);
        const child = startChild('crash-syncer.ts', [target], () => setTimeout(() => child.process.kill(9), delay));
        expect(await child.ended).toEqual({ status: 'SIGKILL', stderr: '' });
      }
    };
    await kill(3);
    await using sync = await TableSync.open(applicationDb(target), noteModel(0), { table: 'note' });
    await sync.backfill();
    await kill(3);
    while ((await countRows(target, 'note', "text = 'changed'")) === 0) await kill(1);
    await sync.drain();

    await using conn = await SearchConnection.open(target, noteModel(0));
    for (const text of ['first', 'changed']) {
      const rows = await rawSql<{ id: number }>(target, `select id from note where text = '${text}' order by id`);
      const { hits } = await conn.search(conn.queryParse(text), { limit: ROWS });
      expect(hits.map(({ id }) => Number(id)).sort((a, b) => a - b)).toEqual(rows.map(({ id }) => id));
    }
    expect((await conn.check()).faults).toEqual([]);
  });
});
