import { IsDate, IsDateString } from 'class-validator';
import { expect, it, onTestFinished, vi } from 'vitest';
import { defineSchema, Id, Searchable, SearchConnection, Sortable, type Model, type Target } from 'xapling';
import { applicationDb, onEveryDatabase } from '../storage/databases.js';
import { createApplication } from './notes.js';

async function documentOf(target: Target, model: Model<object>) {
  await using conn = await SearchConnection.open(target, model);
  return await conn.getDocument(1);
}

onEveryDatabase("A synced row's values", ({ kind, newTarget }) => {
  const clock = kind === 'MariaDB' ? 'datetime' : 'timestamp';

  it("are read in the field's zone, whatever the worker's is and whatever map calls them", async () => {
    vi.stubEnv('TZ', 'Europe/Berlin');
    onTestFinished(() => void vi.unstubAllEnvs());
    // Berlin's clocks skipped this time.
    const { db, open, errors } = await createApplication(
      newTarget,
      `create table note (id integer primary key, at ${clock}, day date)`,
      "insert into note values (1, '2024-03-31 02:30:00', '2024-07-01')",
    );
    const date = { type: 'date', SORTABLE: true } as const;
    const model = defineSchema({
      name: 'note',
      fields: { at: date, tokyo: { ...date, timeZone: 'Asia/Tokyo' }, first: { ...date, timeZone: 'America/Lima' } },
    });
    const query = db.selectFrom('note').select(['at', 'day as since']);
    await open({ query, map: ({ at, since }: Record<string, unknown>) => ({ at, tokyo: at, first: since }) }, model);
    expect([await documentOf(db, model), errors]).toEqual([
      {
        id: 1,
        at: new Date('2024-03-31T02:30Z'),
        tokyo: new Date('2024-03-30T17:30Z'),
        first: new Date('2024-07-01T05:00Z'),
      },
      [],
    ]);
  });

  it('reach validators as the dates or the text that they ask for', async () => {
    @Searchable('note')
    class Note {
      @Id() id!: number;
      @Sortable({ type: 'date' }) @IsDate() day!: Date;
      @Sortable({ type: 'date' }) @IsDate() at!: Date;
      @Sortable({ type: 'date' }) @IsDateString() spelt!: string;
    }
    const { db, open, errors } = await createApplication(
      newTarget,
      `create table note (id integer primary key, day date, at ${clock}, spelt date)`,
      "insert into note values (1, '2024-07-01', '2024-07-01 10:00:00', '2024-07-02')",
    );
    await open({}, Note);
    expect(errors).toEqual([]);
    expect(await documentOf(db, Note)).toMatchObject({
      day: new Date('2024-07-01'),
      at: new Date('2024-07-01T10:00Z'),
    });
  });

  it('come from columns that are spelt another way, and a field without a column is reported', async () => {
    const { db, open, errors } = await createApplication(
      newTarget,
      'create table note (note_id integer primary key, list_price integer, maker_name text)',
      "insert into note values (1, 9, 'Ann')",
    );
    const model = defineSchema({
      name: 'note',
      id: 'noteId',
      fields: { listPrice: { type: 'number', SORTABLE: true }, 'maker.name': { FACET: true }, colour: { FACET: true } },
    });
    await open({}, model);
    await using conn = await SearchConnection.open(db, model);
    const queries = [conn.queryRange('listPrice', 9, 9), conn.queryField('maker.name', 'Ann')];
    expect(await Promise.all(queries.map((query) => conn.count(query)))).toEqual([1, 1]);
    expect(errors).toMatchObject([{ message: expect.stringMatching(/no column for "colour", which.*list_price/) }]);
  });

  if (kind === 'MariaDB') {
    it('keep the instant of a TIMESTAMP, whatever the zones of the server and the worker', async () => {
      vi.stubEnv('TZ', 'Asia/Tokyo');
      onTestFinished(() => void vi.unstubAllEnvs());
      const { target, run, open } = await createApplication(
        newTarget,
        'create table note (id integer primary key, at timestamp(3) null)',
      );
      await run("set global time_zone = '-03:00'", "insert into note values (1, '2024-07-01 10:00:00.25')");
      const model = defineSchema({
        name: 'note',
        fields: { at: { type: 'date', SORTABLE: true, timeZone: 'Asia/Dubai' } },
      });
      await open({}, model, target);
      expect(await documentOf(target, model)).toEqual({ id: 1, at: new Date('2024-07-01T13:00:00.25Z') });
    });
  }
  if (kind !== 'PostgreSQL') return;

  it.each(['ISO', 'SQL, DMY'])('of arrays of any type are lists, under the DateStyle %s', async (style) => {
    vi.stubEnv('TZ', 'Europe/Berlin');
    onTestFinished(() => void vi.unstubAllEnvs());
    const { target, run, open, errors } = await createApplication(
      newTarget,
      "create type genre as enum ('myth', 'sea, salt')",
      'create extension citext',
      'create table note (id integer primary key, genres genre[], names citext[], title text, days date[], at timestamptz)',
      `insert into note values (1, '{myth,"sea, salt"}', '{A,b}', '{A,b}', '{2024-07-01,2024-01-02}', '2024-07-01 10:00Z')`,
    );
    await run(`alter database ${target.split('/').at(-1)} set datestyle = '${style}'`);
    const date = { type: 'date', SORTABLE: true } as const;
    const model = defineSchema({
      name: 'note',
      fields: {
        genres: { FACET: true },
        names: {},
        title: { FACET: true },
        days: { type: 'date[]', INDEX_EXACT: true },
        at: date,
      },
    });
    const sync = await open({}, model, applicationDb(target));
    const expected = {
      ...{ id: 1, genres: ['myth', 'sea, salt'], names: ['A', 'b'], title: '{A,b}', at: new Date('2024-07-01T10:00Z') },
      days: [new Date('2024-07-01'), new Date('2024-01-02')],
    };
    expect([await documentOf(target, model), errors]).toEqual([expected, []]);
    await run('alter table note drop column genres', "update note set title = 'x'");
    await sync.drain();
    expect(await documentOf(target, model)).toEqual({ ...expected, genres: undefined, title: 'x' });
  });
});
