import { sql } from 'kysely';
import { expect, it } from 'vitest';
import { onEveryDatabase } from '../storage/databases.js';
import { found } from './library.js';
import { createApplication, NOTE_TABLE } from './notes.js';

onEveryDatabase('The joins of a table sync', ({ kind, newTarget }) => {
  /** Notes whose text is that of the tags that they join to, and then a change to the tag of note 1. */
  async function expectFollowed(types: [string, string], values: [string, string], join = 'tag.code = note.link') {
    const { db, run, open, errors } = await createApplication(
      newTarget,
      `create table tag (code ${types[0]}, text text)`,
      `create table note (id integer primary key, link ${types[1]})`,
      `insert into tag values (${values[0]}, 'oak')`,
      `insert into note values (1, ${values[1]}), (2, null)`,
    );
    const query = `select note.id, tag.text from note left join tag on ${join}`;
    const sync = await open({ query, related: [['tag.code', 'note.link']] });
    expect(await found(db, 'oak')).toEqual([1]);
    const update = "update tag set text = 'elm'";
    await run(kind === 'PostgreSQL' ? `do $$ begin set datestyle = 'SQL, DMY'; ${update}; end $$` : update);
    await sync.drain();
    expect([await found(db, 'elm'), errors]).toEqual([[1], []]);
  }

  const JOINS: Record<typeof kind, Parameters<typeof expectFollowed>[]> = {
    SQLite: [
      [
        ['text collate nocase', 'text'],
        ["'AB'", "'ab'"],
      ],
      [['text', 'text collate nocase'], ["'AB'", "'ab'"], 'note.link = tag.code'],
      [
        ['text collate rtrim', 'text'],
        ["'ab '", "'ab'"],
      ],
      [
        ['blob', 'blob'],
        ["x'00ff'", "x'00ff'"],
      ],
    ],
    PostgreSQL: [
      [['integer', 'bigint[]'], ['7', "'{5,7}'"], 'tag.code = any (note.link)'],
      [['text', 'text[]'], [`'a "b\\'`, `array['a "b\\']`], 'tag.code = any (note.link)'],
      [['integer[]', 'integer'], ["'{5,7}'", '7'], 'note.link = any (tag.code)'],
      [['text[]', 'text[]'], ["'{a,b}'", "'{b,c}'"], 'note.link && tag.code'],
      [
        ['date', 'date'],
        ["'2024-03-04'", "'2024-03-04'"],
      ],
      [
        ['timestamptz', 'timestamptz'],
        ["'2024-03-04 10:00Z'", "'2024-03-04 10:00Z'"],
      ],
    ],
    MariaDB: [
      [
        ['varchar(9) character set latin1', 'varchar(9) character set utf8mb4'],
        ["'É'", "'é'"],
      ],
      [
        ['binary(2)', 'binary(2)'],
        ["x'00ff'", "x'00ff'"],
      ],
      [
        ['date', 'date'],
        ["'2024-03-04'", "'2024-03-04'"],
      ],
    ],
  };
  it.each(JOINS[kind])('are followed on columns of types %j', expectFollowed);

  if (kind !== 'MariaDB') {
    it('are refused into a JSON value', async () => {
      const { open } = await createApplication(newTarget, NOTE_TABLE, 'create table shelf (ids json)');
      await expect(open({ related: [['shelf.ids', 'note.id']] })).rejects.toThrow('"shelf.ids" holds JSON');
    });
  }

  it('read each row once under a raw condition with an or', async () => {
    const rows = Array.from({ length: 30 }, (_, id) => `(${id}, '${['oak', 'elm', 'fir'][id % 3]}')`);
    const { db, open } = await createApplication(newTarget, NOTE_TABLE, `insert into note values ${rows}`);
    let read = 0;
    const query = db
      .selectFrom('note')
      .selectAll()
      .where(sql<boolean>`text = ${'oak'} or text = 'elm'`)
      .withPlugin({
        transformQuery: ({ node }) => node,
        transformResult: async ({ result }) => ((read += result.rows.length), result),
      });
    await open({ query, batchSize: 5 });
    expect([read, (await found(db, '*')).length]).toEqual([20, 20]);
  });

  it('are followed through cascades, however deep', async () => {
    const { db, open, errors } = await createApplication(
      newTarget,
      'create table shop (id integer primary key)',
      'create table shelf (id integer primary key, shop integer, foreign key (shop) references shop (id) on delete cascade)',
      'create table label (id integer primary key)',
      `create table note (id integer primary key, shelf integer, label integer, above integer,
        foreign key (shelf) references shelf (id) on delete cascade on update cascade,
        foreign key (label) references label (id) on delete set null,
        foreign key (above) references note (id) on delete cascade)`,
      'insert into shop values (1), (2)',
      'insert into shelf values (10, 1), (20, 2)',
      'insert into label values (5)',
      'insert into note values (1, 10, null, null), (2, 20, 5, null), (3, null, null, 1), (30, null, null, null)',
      ...Array.from({ length: 8 }, (_, i) => `insert into note values (${31 + i}, null, null, ${30 + i})`),
    );
    const sync = await open({ map: ({ shelf, label }: Record<string, unknown>) => ({ text: `s${shelf} l${label}` }) });
    const after = async (statement: string, text: string) => {
      await sql.raw(statement).execute(db);
      const pending = await sync.pending();
      await sync.drain();
      return [pending > 0, await found(db, text)];
    };
    expect(await after('delete from note where id = 30', '*')).toEqual([true, [1, 2, 3]]);
    expect(await after('update shelf set id = 21 where id = 20', 's21')).toEqual([true, [2]]);
    expect(await after('update shelf set shop = 2 where id = 21', 's21')).toEqual([false, [2]]);
    expect(await after('delete from label', 'l5')).toEqual([true, []]);
    expect(await after('delete from shop where id = 1', '*')).toEqual([true, [2]]);
    expect(errors).toEqual([]);
  });
});
