import { readdirSync } from 'node:fs';
import { dirname } from 'node:path';
import { gzipSync } from 'node:zlib';
import { defineSchema, IndexerConnection } from 'xapling';
import { Database } from 'xapling/core';
import { describe, expect, test } from 'vitest';
import { PostgresServer } from '../support/postgres.js';
import { describeWith } from '../support/requirements.js';
import { temporaryFile } from '../support/temporary-folder.js';
import { ENTITIES, SCHEMA, table } from './books.js';
import { exported, file, indexed, Interrupted, json, jsonLines, output, xapling } from './command.js';

const schemaFile = file('schema.json', JSON.stringify(SCHEMA));
const index = (db: string, content: string | Buffer, ...flags: string[]) =>
  xapling(['index', file('data', content), '--db', db, ...flags]);

describe('bad input is reported with its line, and leaves no file', () => {
  test.each([
    ['id,title,price\r\n1,"a\r\nb",5\r\n\r\n2,c,cheap\r\n', 'line 5: price has "cheap", which is not a number'],
    ['Stock\n\nid,title,price\n1,a,5\n2,b, c,5\n', 'line 5: the row has 4 cells, but the header has 3'],
    ['id,title\n1,a\n2,b\n1,c\n', 'line 4: the id "1" is also on line 2'],
    ['id,title\n1,a\n,b\n', 'line 3: there is no id'],
    ['id,title\n9.78014E+12,a\n', 'line 2: id has "9.78014E+12", which is an id that a spreadsheet has rounded'],
    ['id,title\n1,a\n2,"b\n3,c\n', 'line 3: a quote is opened and never closed'],
    ['id,title\n1,"a\n2,"b"\n', 'line 2: a quote is left open'],
    ['id,published\n1,2023-02-29\n', 'line 2: published has "2023-02-29", which is not a date'],
    [
      'id,published\n1,13/01/2024\n2,01/13/2024\n',
      'line 3: published has "01/13/2024", which is not a date with the day first, as in "13/01/2024" on line 2',
    ],
    ['id,price\n1,$5\n2,€5\n', 'line 3: price has "€5", which is in €, but line 2 is in $'],
    ['id,in_stock\n1,perhaps\n', 'line 2: in_stock has "perhaps"'],
    ['{"id":1}\n{"id":2,"title":"a\n{"id":3}\n', 'line 2: this is not valid JSON'],
    ['{"id":1}\n{"id":2,"title":{"a":1}}\n', 'line 2: title has {"a":1}, which is not text'],
    ['[\n{"id":1},\n7,\n{"id":2}]', 'line 3: a record is a JSON object, not 7'],
    ['[\n{"id":1},\n{"id":2,\n"a" 1}]', 'line 4: this is not valid JSON'],
    ['[\n{"id":1},\n{"id":2', 'line 3: the file ends before its closing "}"'],
    ['[{"id":1}', 'the file ends before its closing "]"'],
    ['colour,shape\nred,round\n', "has none of the schema's fields"],
    ['id,title\n', 'has no rows below its header'],
    ['', 'is empty'],
    [gzipSync(table()).subarray(0, 60), 'the gzip data is cut short'],
    [Buffer.from('PK\x03\x04rest'), 'is an Excel workbook or a zip archive'],
  ])('case %#', async (content, message) => {
    const db = temporaryFile();
    expect(await index(db, content, '--schema', schemaFile)).toMatchObject({
      code: 1,
      stdout: '',
      stderr: expect.stringContaining(message),
    });
    expect(readdirSync(dirname(db))).toEqual([]);
  });
});

test('--skip-bad-rows reports each bad row and indexes the others', async () => {
  const rows = Array.from({ length: 30 }, (_, i) => `${i},${i % 2 ? 'x' : i}`);
  const { entities, stderr } = await indexed(
    'a.csv',
    `id,n\n${rows.join('\n')}`,
    '--type',
    'n=number',
    '--skip-bad-rows',
  );
  expect(entities.map(({ n }) => n)).toEqual(Array.from({ length: 15 }, (_, i) => i * 2));
  expect(stderr.match(/is not a number/g)).toHaveLength(15);
});

test('--keep-last keeps the later of two rows with one id', async () => {
  expect((await indexed('a.csv', 'id,v\n1,a\n1,b\n', '--keep-last')).entities).toEqual([{ id: 1, v: 'b' }]);
});

test('a schema with a fault names its file', async () => {
  const broken = await index(temporaryFile(), table(), '--schema', file('s.json', '{\n"fields": {\n"a" 1}}'));
  expect(broken.stderr).toMatch(/s\.json, line 3: the schema is not valid JSON/);
  const misspelt = await index(
    temporaryFile(),
    table(),
    '--schema',
    file('s.json', '{"fields": {"a": {"FACETS": true}}}'),
  );
  expect(misspelt.stderr).toMatch(/s\.json: .*no setting "FACETS"/);
});

describe('a second run', () => {
  test('replaces by id, adds the rest, and reads the file by the stored schema', async () => {
    const { db } = await indexed('a.csv', table());
    const { stdout } = await index(db, 'ID,Title,Tags,Pages\n012,1984,"war, peace",10\n99,New,x,20\n', '--json');
    expect(JSON.parse(stdout)).toMatchObject({ added: 1, replaced: 1, documents: 5 });
    expect((await exported(db)).slice(3)).toEqual([
      { id: '012', title: '1984', tags: ['war, peace'], pages: 10 },
      { id: '99', title: 'New', tags: ['x'], pages: 20 },
    ]);
  });

  test("keeps to an application's schema and its type of id", async () => {
    const db = temporaryFile();
    const indexer = await IndexerConnection.open(
      db,
      defineSchema({ name: 'user', fields: { fullName: { INDEX_FREETEXT: true } } }),
    );
    await indexer.add({ id: 1, fullName: 'Ann' });
    await indexer.close();
    expect((await index(db, 'id,Full name,secret\n1,Ann Lee,x\n')).stderr).toContain('left out: secret');
    expect(await exported(db)).toEqual([{ id: 1, fullName: 'Ann Lee' }]);
  });

  test('asks before it doubles rows that have no ids', async () => {
    const content = 'name,size\noak,1\nash,2\n';
    const { db, entities } = await indexed('a.csv', content);
    expect(await index(db, content)).toMatchObject({ code: 1, stderr: expect.stringMatching(/--append.*--overwrite/) });
    await index(db, content, '--append');
    expect((await exported(db)).map(({ id }) => id)).toEqual([1, 2, 3, 4]);
    await index(db, content, '--overwrite');
    expect(await exported(db)).toEqual(entities);
  });

  test('asks before it mixes in another kind of file', async () => {
    const { db } = await indexed('a.csv', table());
    const films = 'id,director,minutes\n007,Young,110\n';
    expect(await index(db, films)).toMatchObject({ code: 1, stderr: expect.stringContaining('--name') });
    await index(db, films, '--name', 'films');
    expect(await exported(db, '--name', 'default')).toEqual(ENTITIES);
    expect(await exported(db, '--name', 'films')).toEqual([{ id: '007', director: 'Young', minutes: 110 }]);
    expect(await xapling(['search', '--db', db])).toMatchObject({
      code: 2,
      stderr: expect.stringContaining('default, films'),
    });
  });

  test('needs --overwrite for a schema that the documents do not fit', async () => {
    const { db, schema } = await indexed('a.csv', table());
    schema.fields.price = { type: 'string', FACET: true };
    const edited = file('s.json', JSON.stringify(schema));
    expect(await index(db, table(), '--schema', edited)).toMatchObject({
      code: 1,
      stderr: expect.stringMatching(/"price"[^.]*\. Pass --overwrite/),
    });
    expect(await index(db, table(), '--type', 'price=string')).toMatchObject({ code: 2 });
    await index(db, table(), '--schema', edited, '--overwrite');
    await index(db, table(), '--overwrite');
    expect((await exported(db))[0].price).toBe('9.5');
  });

  test.each([[[]], [['--overwrite']], [['--name', 'other']]])(
    'changes nothing if a row is bad, with %j',
    async (flags) => {
      const { db } = await indexed('a.csv', table());
      const before = await json('inspect', '--db', db);
      expect((await index(db, 'id,title,fresh\n007,a,b\n8,c,d\n8,e,f\n', ...flags)).code).toBe(1);
      expect(await json('inspect', '--db', db)).toEqual(before);
    },
  );
});

test.each(['Reading', 'Saving'])('an interruption while %s commits nothing', async (step) => {
  const { db } = await indexed('a.csv', table());
  const fresh = temporaryFile();
  const data = file(
    'a.jsonl',
    jsonLines(Array.from({ length: 3000 }, (_, i) => ({ id: `n${i}`, title: 'word '.repeat(20) }))),
  );
  for (const target of [db, fresh]) {
    const controller = new AbortController();
    const onOutput = (text: string) => text.includes(step) && controller.abort(new Interrupted(130));
    const { code } = await xapling(['index', data, '--db', target, '--memory', '1'], {
      terminal: true,
      signal: controller.signal,
      onOutput,
    });
    expect(code).toBe(130);
  }
  expect(await exported(db)).toEqual(ENTITIES);
  expect(readdirSync(dirname(fresh))).toEqual([]);
});

test('--db may be repeated for shards', async () => {
  const shards = ['--db', temporaryFile(), '--db', temporaryFile()];
  await output('index', file('a.csv', table()), ...shards);
  expect((await json('search', 'salt', ...shards)).matchesEstimated).toBe(2);
});

describeWith('postgres', 'on PostgreSQL', () => {
  test('a failed load leaves no index, and a good one can be searched and copied', async () => {
    const server = await PostgresServer.create();
    try {
      const url = await server.createDatabase();
      expect((await index(url, 'id,v\n1,a\n1,b\n')).code).toBe(1);
      expect(await Database.list(url)).toEqual([]);
      expect((await index(url, table())).code).toBe(0);
      expect((await json('search', 'dragon', '--db', url)).matchesEstimated).toBe(2);
      const copy = temporaryFile();
      await xapling(['restore', '--db', copy], {
        stdin: (await xapling(['export', '--db', url, '--format', 'backup'])).bytes,
      });
      expect(await exported(copy)).toEqual(ENTITIES);
    } finally {
      await server.destroy();
    }
  });
});
