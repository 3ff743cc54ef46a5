import { Min } from 'class-validator';
import { CamelCasePlugin, ParseJSONResultsPlugin, sql } from 'kysely';
import { expect, it, onTestFinished, vi } from 'vitest';
import { defineSchema, Id, IndexFreetext, Searchable, SearchConnection, Sortable, TableSync } from 'xapling';
import { applicationDb, onEveryDatabase, rawSql } from '../storage/databases.js';
import { found } from './library.js';

onEveryDatabase('Tables of all kinds', ({ kind, newTarget }) => {
  const isPostgres = kind === 'PostgreSQL';

  it("gives SQL's values the model's types, under CamelCasePlugin and in any time zone", async () => {
    vi.stubEnv('TZ', 'Asia/Tokyo');
    onTestFinished(() => void vi.unstubAllEnvs());
    const target = await newTarget();
    const db = applicationDb(target, { plugins: [new CamelCasePlugin()] });
    const [json, list] = isPostgres ? ['jsonb', 'text[]'] : ['text', 'text'];
    const instant = kind === 'MariaDB' ? 'text' : 'timestamptz';
    await rawSql(
      target,
      `create table shop_item (item_id bigint primary key, in_stock boolean, unit_price numeric(8, 2), sold bigint,
        first_day date, seen_at ${instant}, tag_list ${list}, sizes ${json}, maker ${json}, extra ${json}, zip integer, title text)`,
    );
    const item = defineSchema({
      name: 'item',
      id: 'itemId',
      fields: {
        inStock: { type: 'boolean', FACET: true },
        unitPrice: { type: 'number', SORTABLE: true },
        sold: { type: 'number', SORTABLE: true },
        firstDay: { type: 'date', SORTABLE: true },
        seenAt: { type: 'date', SORTABLE: true },
        tagList: { FACET: true },
        sizes: { type: 'number[]', FACET: true },
        'maker.active': { type: 'boolean', INDEX_EXACT: true },
        extra: {},
        zip: { INDEX_EXACT: true },
        title: { INDEX_FREETEXT: true },
      },
    });
    const errors: Error[] = [];
    await using sync = await TableSync.open(db, item, { table: 'shopItem', onError: (error) => errors.push(error) });
    await sync.drain();
    await rawSql(
      target,
      `insert into shop_item values (1, true, 9.50, 5000000000, '2024-03-31', '2024-03-31 18:00:00+02',
        '${isPostgres ? '{a,b}' : '["a","b"]'}', '[1, 2]', '{"active": 0}', '{"k": [1]}', 1234, '["1"]')`,
    );
    const [huge, next] = ['9007199254740993', '9007199254740992'];
    await rawSql(target, `insert into shop_item (item_id, title) values (${huge}, 'big'), (${next}, 'big')`);
    await sync.drain();
    await using conn = await SearchConnection.open(db, item);
    expect(await conn.getDocument(1)).toEqual({
      ...{ itemId: 1, inStock: true, unitPrice: 9.5, sold: 5e9, tagList: ['a', 'b'], sizes: [1, 2] },
      ...{ firstDay: new Date('2024-03-31T00:00Z'), seenAt: new Date('2024-03-31T16:00Z') },
      ...{ maker: { active: false }, extra: { k: [1] }, zip: '1234', title: '["1"]' },
    });
    expect(await found(db, 'big')).toEqual([next, huge]);
    await rawSql(target, `delete from shop_item where item_id = ${huge}`);
    await sync.drain();
    expect([await found(db, 'big'), (await sync.check()).ok, errors]).toEqual([[next], true, []]);
  });

  it('quotes any identifier, takes any text as a key, and follows a table joined to itself', async () => {
    const db = applicationDb(await newTarget(), { plugins: [new ParseJSONResultsPlugin()] });
    // mysql2 takes any question mark for a parameter.
    const text = sql.raw(kind === 'MariaDB' ? 'varchar(20) character set utf8mb4' : 'text');
    const [table, key, parent] = [`it's "a" $$ \\ table${kind === 'MariaDB' ? '`' : '?'}`, 'select', `pa"r'ent $1`];
    await sql`create table ${sql.id(table)} (${sql.id(key)} ${text} primary key, ${sql.id(parent)} ${text}, name text)`.execute(
      db,
    );
    const keys = ['007', '7', '', '[1]', '__proto__', `'; --`, '木'];
    await db
      .insertInto(table)
      .values(keys.map((id) => ({ [key]: id, [parent]: '007', name: 'oak' })))
      .execute();
    const model = defineSchema({ name: `no'de "x"`, fields: { above: { INDEX_FREETEXT: true } } });
    await using sync = await TableSync.open(db, model, {
      ...{ table, key, batchSize: 2 },
      query: db
        .selectFrom(table)
        .leftJoin(`${table} as up`, `up.${key}`, `${table}.${parent}`)
        .select('up.name as above'),
      related: [[`${table}.${key}`, `${table}.${parent}`]],
    });
    await sync.drain();
    await db.updateTable(table).set({ name: 'elm' }).where(key, '=', '007').execute();
    await db
      .updateTable(table)
      .set({ [key]: 'constructor' })
      .where(key, '=', '7')
      .execute();
    await sync.drain();
    expect(new Set(await found(db, 'elm'))).toEqual(new Set(keys.with(1, 'constructor')));
    expect(await sync.check()).toMatchObject({ ok: true, rows: keys.length });
  });

  it("applies a class's validators and getters, and its type of id", async () => {
    @Searchable('person')
    class Person {
      @Id() @Sortable({ type: 'string' }) id!: string;
      @Sortable({ type: 'number' }) @Min(0) age!: number;
      first!: string;
      @IndexFreetext() get greeting(): string {
        return `hello ${this.first}`;
      }
    }
    const target = await newTarget();
    const db = applicationDb(target);
    await rawSql(target, 'create table person (no integer primary key, age bigint, first text)');
    await rawSql(target, "insert into person values (1, 30, 'Ann'), (2, -1, 'Bo')");
    const errors: Error[] = [];
    await using sync = await TableSync.open(db, Person, { table: 'person', key: 'no', onError: (e) => errors.push(e) });
    await sync.drain();
    expect([await found(db, 'hello'), await found(db, 'ann')]).toEqual([['1'], ['1']]);
    expect(errors).toMatchObject([{ id: '2', message: expect.stringMatching(/age must not be less than 0/) }]);
  });

  if (!isPostgres) return;
  it('syncs a partitioned table with UUID keys in another schema', async () => {
    const target = await newTarget();
    const db = applicationDb(target).withSchema('shop');
    await rawSql(target, 'create schema shop');
    await rawSql(target, 'create table shop.note (id uuid, year integer, body text) partition by list (year)');
    for (const year of [1, 2])
      await rawSql(target, `create table note${year} partition of shop.note for values in (${year})`);
    const model = defineSchema({ name: 'note', fields: { body: { INDEX_FREETEXT: true } } });
    await using sync = await TableSync.open(db, model, { table: 'note' });
    await sync.drain();
    await (await TableSync.open(db, model, { table: 'note' })).close();
    expect(await sync.pending()).toBe(0);
    const id = '123e4567-e89b-12d3-a456-426614174000';
    await rawSql(target, `insert into note1 values ('${id}', 1, 'oak')`);
    await sync.drain();
    await rawSql(target, "update shop.note set year = 2, body = 'elm'");
    await sync.drain();
    expect([await found(db, 'oak'), await found(db, 'elm')]).toEqual([[], [id]]);
  });
});
