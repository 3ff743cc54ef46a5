import { readdirSync, readFileSync } from 'node:fs';
import { dirname } from 'node:path';
import Sqlite from 'better-sqlite3';
import { parse } from 'csv-parse/sync';
import { IndexerConnection } from 'xapling';
import { beforeAll, describe, expect, test } from 'vitest';
import manifest from '../../package.json' with { type: 'json' };
import { temporaryFile } from '../support/temporary-folder.js';
import { ENTITIES, SCHEMA, table } from './books.js';
import { exported, file, indexed, json, jsonLines, output, xapling } from './command.js';

const books = async () => (await indexed('a.csv', table(), '--schema', file('s.json', JSON.stringify(SCHEMA)))).db;
let db: string;
beforeAll(async () => {
  db = await books();
});

describe('search and similar', () => {
  test.each([
    ['search dragons --sort price', '013 007'],
    ['search --sort -price', '012 007 013 020'],
    ['search * --sort Price:desc --offset 1 -n 2', '007 013'],
    ['search dragon garden', '013'],
    ['search bread iron --any --sort published', '012 020'],
    ['search gard --partial', '013'],
    ['search gardon --fuzzy', '013'],
    ['search price:0..10', '007'],
    ['search --refine tags=war --refine tags=food --refine price=100..', '012'],
    ['search --refine in_stock=false --refine published=2020', '020'],
    ['search --collapse author --sort -price', '012 007'],
    ['similar 007 -n 1', '013'],
    ['similar 012 --filter tags:food', '020'],
  ])('%s', async (line, ids) => {
    const { hits } = await json(...line.split(' '), '--db', db);
    expect(hits.map(({ id }: { id: string }) => id).join(' ')).toBe(ids);
  });

  test('results are laid out for reading', async () => {
    expect(await output('search', 'dragon', '--db', db, '--facet', 'tags', '--sort', '-price', '-n', '1')).toBe(
      [
        '2 matches, showing 1 to 1.',
        '',
        '1. [007] The Café',
        '   A dragon opens a café, and it is "odd".',
        '   price: 9.5 · tags: dragons, magic · author: Zoë Adler · published: 2021-03-04 · in_stock: true',
        '',
        'tags',
        '  2  magic',
        '  1  dragons\n',
      ].join('\n'),
    );
    expect(await output('search', 'gardin', '--db', db)).toBe('No matches.\nDid you mean: garden\n');
  });

  test('JSON has the selected fields, the facets and the explanation', async () => {
    const { hits, facets } = await json(
      'search',
      'bread',
      '--db',
      db,
      '--select',
      'title',
      '--facet',
      'author',
      '--explain',
    );
    expect(hits[0].entity).toEqual({ id: '020', title: 'Bread' });
    expect(hits[0].explanation.weight).toBeCloseTo(hits[0].weight);
    expect(facets.author.values).toEqual([{ value: 'Ann Lee', count: 1, selected: false }]);
  });

  test('an id may be a number', async () => {
    const numbered = await indexed('a.csv', 'id,title\n0,oak table\n1,oak chair\n2,iron gate\n');
    expect((await json('similar', '0', '--db', numbered.db)).hits[0].id).toBe(1);
  });
});

test('inspect shows statistics, terms, a tree and a document', async () => {
  expect(await json('inspect', '--db', db)).toMatchObject({ name: 'book', documentCount: 4, schema: { id: 'id' } });
  expect(await output('inspect', 'statistics', '--db', db)).toMatch(/Documents +4\n/);
  expect(await json('inspect', 'terms', 'Dr', '--field', 'blurb', '--db', db)).toEqual([
    { field: 'blurb', term: 'dragon', documents: 2 },
  ]);
  expect(await output('inspect', 'terms', '--field', 'author', '-n', '1', '--db', db)).toMatch(/3 +author +Ann Lee\n$/);
  expect(await output('inspect', 'query', 'price:..5 OR price:100..', '--db', db)).toBe(
    'OR\n├─ VALUE_LE price 5\n└─ VALUE_GE price 100\n\nMatches: 2\n',
  );
  expect(JSON.parse(await output('inspect', 'document', '012', '--db', db))).toEqual(ENTITIES[1]);
});

describe('export', () => {
  test.each(['out.jsonl', 'out.json', 'out.csv', 'out.csv.gz'])('%s can be indexed again', async (name) => {
    const path = temporaryFile(name);
    await output('export', '--db', db, '--output', path);
    expect((await indexed(name, readFileSync(path))).entities).toEqual(ENTITIES);
    expect(readdirSync(dirname(path))).toEqual([name]);
  });

  test('CSV keeps formulas as text, and numbers as numbers', async () => {
    const texts = ['=1+1', '+1 more', '-x', '@SUM(A1)', "'=guarded", 'a;=1', '＝1'];
    const records = texts.map((title, id) => ({ id, title, n: -id - 1 }));
    const csv = await output(
      'export',
      '--db',
      (await indexed('a.jsonl', jsonLines(records))).db,
      '--format',
      'csv',
      '--bom',
    );
    expect(parse(csv, { bom: true }).map((row) => row.slice(1).join(' '))).toEqual([
      'title n',
      "'=1+1 -1",
      "'+1 more -2",
      "'-x -3",
      "'@SUM(A1) -4",
      "''=guarded -5",
      'a;=1 -6',
      "'＝1 -7",
    ]);
    expect(csv).toContain('"a;=1"');
    expect((await indexed('a.csv', csv)).entities).toEqual(records);
  });

  test('--query and --select narrow it', async () => {
    expect(await exported(db, '--query', 'flour', '--select', 'title')).toEqual([{ id: '020', title: 'Bread' }]);
  });

  test('--since gives deletions and changes, and the next revision to ask for', async () => {
    const own = await books();
    const since = String((await json('inspect', '--db', own)).revision);
    const indexer = await IndexerConnection.open(own);
    await indexer.delete('007');
    await indexer.replace({ id: '020', title: 'Rolls' });
    const revision = await indexer.flush();
    await indexer.close();
    expect(await exported(own, '--since', since)).toEqual([
      { type: 'deleted', id: '007', revision },
      { type: 'changed', id: '020', revision, entity: { id: '020', title: 'Rolls' } },
    ]);
    expect(
      await xapling(['export', '--db', own, '--since', since, '--format', 'csv', '--select', 'title']),
    ).toMatchObject({
      stdout: `_change,_revision,id,title\r\ndeleted,${revision},007,\r\nchanged,${revision},020,Rolls\r\n`,
      stderr: expect.stringContaining(`--since ${revision}`),
    });
  });

  test('a backup is restored whole or not at all', async () => {
    const [backup, copy] = [temporaryFile('b.backup'), temporaryFile()];
    await output('export', '--db', db, '-o', backup);
    expect((await xapling(['restore', '--db', copy], { stdin: readFileSync(backup).subarray(0, -9) })).code).toBe(1);
    expect(readdirSync(dirname(copy))).toEqual([]);
    expect((await xapling(['index', backup, '--db', copy])).stderr).toContain('xapling restore');
    await output('restore', backup, '--db', copy);
    expect((await json('search', 'salt', '--db', copy)).hits).toEqual((await json('search', 'salt', '--db', db)).hits);
    expect(await xapling(['restore', backup, '--db', copy])).toMatchObject({
      code: 1,
      stderr: expect.stringContaining('--overwrite'),
    });
    await output('restore', backup, '--db', copy, '--overwrite');
  });
});

test('compact merges, and check finds damage', async () => {
  const own = await books();
  await output('index', file('a.csv', 'id,title\n1,More\n'), '--db', own);
  expect(await json('compact', '--db', own, '--retention', '0')).toMatchObject({
    before: { segments: 2 },
    after: { segments: 1 },
  });
  expect(await json('check', '--db', own)).toMatchObject({ ok: true, documents: 5 });
  new Sqlite(own).exec('update xapling_pages set checksum = checksum + 1 where page = 0').close();
  const { code, stdout } = await xapling(['check', '--db', own, '--json']);
  expect([code, JSON.parse(stdout).ok]).toEqual([1, false]);
});

test('serve answers on loopback until it is interrupted', async () => {
  const controller = new AbortController();
  let serving!: ReturnType<typeof xapling>;
  const greeting = await new Promise<string>((onOutput) => {
    serving = xapling(['serve', '--db', db, '--port', '0', '--json'], { signal: controller.signal, onOutput });
  });
  try {
    const url = new URL(JSON.parse(greeting).url);
    expect(url.hostname).toBe('127.0.0.1');
    const body = JSON.stringify({ requests: [{ indexName: 'book', params: { query: 'dragon' } }] });
    const answer = await fetch(new URL('api', url), {
      method: 'POST',
      body,
      headers: { 'content-type': 'application/json' },
    });
    expect(await answer.json()).toMatchObject({ results: [{ nbHits: 2 }] });
    expect(await xapling(['serve', '--db', db, '--port', url.port])).toMatchObject({
      code: 1,
      stderr: expect.stringContaining('--port'),
    });
  } finally {
    controller.abort();
  }
  expect((await serving).code).toBe(0);
});

test('serve lays the page out as its flags say', async () => {
  const words = file('words.json', '\ufeff{ "filters": "Auswahl", } // German');
  const flags =
    '--heading Author --subheading title --no-summary --no-pictures --currency EUR --view grid --locale de ' +
    '--facets price,tags --ranges price=-5,10.5 --sorts published --labels tags=Themen --path /suche';
  const controller = new AbortController();
  let serving!: ReturnType<typeof xapling>;
  const greeting = await new Promise<string>((onOutput) => {
    const args = ['serve', '--db', db, '--port', '0', '--json', '--words', words, '--cloud', '', ...flags.split(' ')];
    serving = xapling(args, { signal: controller.signal, onOutput });
  });
  try {
    const { url } = JSON.parse(greeting);
    expect(url).toMatch(/\d\/suche\/$/);
    const [, escaped] = /data-layout="([^"]+)"/.exec(await (await fetch(url)).text())!;
    const layout = JSON.parse(escaped.replace(/&#(\d+);/g, (_, code) => String.fromCharCode(code)));
    expect(layout).toMatchObject({
      heading: 'author',
      subheading: 'title',
      currency: { code: 'EUR' },
      view: 'grid',
      locale: 'de',
      words: { filters: 'Auswahl' },
      facets: [{ name: 'price', edges: [-5, 10.5] }, { label: 'Themen' }],
      sorts: [{ name: 'published' }],
      cloud: [],
    });
    expect(layout).not.toHaveProperty('summary');
  } finally {
    controller.abort();
  }
  expect((await serving).code).toBe(0);
});

test.each([
  ['{ "filter": "Auswahl" }', 'no option "filter"'],
  ['{ "filters": 1 }', 'words.filters is a text'],
  ['["Auswahl"]', 'a translation is one object'],
  ['{\n"filters" "Auswahl" }', 'line 2: the translation is not valid JSON'],
])('serve refuses the translation %j', async (content, message) => {
  const { stderr } = await xapling(['serve', '--db', db, '--port', '0', '--words', file('words.json', content)]);
  expect(stderr).toContain(message);
});

describe('the terminal', () => {
  const nasty = 'x\x1b]0;t\x07\x1b[2J\x9b1m\r\u202ey';
  // eslint-disable-next-line no-control-regex -- the subject of the test
  const CONTROL = /[\x00-\x08\x0b-\x1f\x7f-\x9f\u202e]/;

  test("users' control characters never reach it", async () => {
    const content = jsonLines([1, 2].map((n) => ({ id: nasty + n, title: `oak ${nasty}`, tags: [nasty], [nasty]: 1 })));
    const own = temporaryFile();
    const commands = [
      ['index', file('a.jsonl', content), '--name', nasty],
      ['index', file('a.csv', `id,title\n"${nasty}",a\n"${nasty}",b\n`)],
      ['search', 'oak', '--facet', 'tags', '--explain'],
      ['search', 'oak', '--json'],
      ['search', '--sort', `${nasty}z`],
      ['search', `--${nasty}`],
      ['similar', `${nasty}1`],
      ['inspect'],
      ['inspect', 'schema'],
      ['inspect', 'terms'],
      ['inspect', 'query', `id:"${nasty}"`],
      ['export'],
      ['export', '--format', 'csv'],
      ['check'],
      ['compact'],
    ];
    for (const args of commands) {
      const { stdout, stderr } = await xapling([...args, '--db', own], { terminal: true, env: { TERM: 'dumb' } });
      expect(stdout + stderr, args[0]).toMatch(/\\u/);
      expect(stdout + stderr, args[0]).not.toMatch(CONTROL);
    }
    expect((await json('search', 'oak', '--db', own)).hits[0].entity.tags).toEqual([nasty]);
  });

  test('it alone gets progress, colour and broken lines', async () => {
    const load = (terminal: boolean) =>
      xapling(['index', file('a.csv', table()), '--db', temporaryFile()], { terminal });
    expect((await load(true)).stderr).toMatch(/\rReading +█+ 100%/);
    expect((await load(false)).stderr).not.toMatch(CONTROL);
    expect((await xapling(['search', 'flour', '--db', db], { terminal: true })).stdout).toContain(
      '\x1b[33mflour\x1b[39m',
    );
    const { stdout } = await xapling(['search', '--db', db], { terminal: true, env: { NO_COLOR: '1' } });
    expect(stdout).not.toMatch(CONTROL);
    expect(stdout).not.toMatch(/.{81}/);
  });
});

describe('arguments', () => {
  test.each(['', 'index', 'search', 'similar', 'inspect', 'check', 'compact', 'export', 'restore', 'serve'])(
    'the help of "%s" has examples',
    async (name) => {
      expect(await output(...[name, '--help'].filter(Boolean))).toMatch(new RegExp(`Examples:\n  xapling ${name}`));
    },
  );

  test('--version, and the database from the environment', async () => {
    expect(await output('--version')).toBe(`${manifest.version}\n`);
    expect((await xapling(['search', 'flour'], { env: { XAPLING_DB: db } })).stdout).toContain('Bread');
  });

  test.each([
    ['serach', 2, 'Did you mean search?'],
    ['search oak', 2, '--db'],
    ['search --db DB --limit many', 2, 'whole number'],
    ['search --db DB --sort prise', 2, 'no field "prise"'],
    ['search --db DB --facet title', 2, 'FACET'],
    ['search --db DB --refine price=cheap', 2, '"cheap"'],
    ['search ( --db DB --strict', 2, 'bracket'],
    ['inspect shema --db DB', 2, 'schema'],
    ['export --db DB --output DB', 2, 'the database itself'],
    ['export --db DB --since 99', 2, 'is at revision'],
    ['serve --db DB --heading titel', 2, 'no field "titel"'],
    ['serve --db DB --rating title', 2, "cannot be the page's rating"],
    ['serve --db DB --ranges price=low,high', 2, 'price=10,50'],
    ['serve --db DB --ranges price=50,10', 2, 'ascend'],
    ['serve --db DB --words DB.absent', 1, 'no such file'],
    ['similar 999 --db DB', 1, '"999"'],
    ['search --db DB --name film', 1, 'It has: book'],
    ['search --db DB.absent', 1, 'no such database'],
    ['search --db DB.absent --json', 1, '{"error":{"code":"INDEX_NOT_FOUND"'],
    ['index DB.absent --db DB', 1, 'no such file'],
    ['index DB --db DB.other', 1, 'is a SQLite database'],
  ])('%s ends with %i', async (line, code, message) => {
    const args = line.split(' ').map((word) => word.replace('DB', db));
    expect(await xapling(args)).toMatchObject({ code, stdout: '', stderr: expect.stringContaining(message) });
  });
});

test('search --forgiving reads typed text, and says which words were dropped', async () => {
  const { db } = await indexed('a.csv', 'id,title\n1,Red wool scarf\n2,Rain coat\n');
  expect((await json('search', 'wool', 'scraf', '--forgiving', '--db', db)).hits).toMatchObject([{ id: 1 }]);
  expect(await output('search', 'warm red scarf', '--forgiving', '--db', db)).toMatch(
    /some were left out[^]*missing: warm/,
  );
  expect((await json('search', 'warm red scarf', '--db', db)).hits).toEqual([]);
});
