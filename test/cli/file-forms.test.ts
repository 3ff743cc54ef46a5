import { gzipSync } from 'node:zlib';
import iconv from 'iconv-lite';
import { beforeAll, describe, expect, test } from 'vitest';
import { temporaryFile } from '../support/temporary-folder.js';
import { ENTITIES, HEADER, RECORDS, ROWS, SCHEMA, table } from './books.js';
import { exported, file, indexed, jsonLines, xapling } from './command.js';

const CSV = table();
const JSONL = jsonLines(RECORDS);
const ARRAY = JSON.stringify(RECORDS, undefined, 2);

/** The table with other spellings in one column. */
function respelt(column: string, cells: string[], delimiter = ','): string {
  return table([HEADER, ...ROWS.map((row, i) => row.with(HEADER.indexOf(column), cells[i] ?? ''))], delimiter);
}

const TABLES: Record<string, string | Buffer> = {
  'a byte-order mark': `\ufeff${CSV}`,
  'UTF-16 with tabs, as Excel saves it': iconv.encode(table(undefined, '\t').replaceAll('\n', '\r\n'), 'utf-16'),
  'big-endian UTF-16': iconv.encode(CSV, 'utf-16be', { addBOM: true }),
  'UTF-16 without a mark': iconv.encode(CSV, 'utf-16le'),
  'UTF-32': iconv.encode(CSV, 'utf-32'),
  'a Windows code page': iconv.encode(CSV, 'windows-1252'),
  'decomposed accents': CSV.normalize('NFD'),
  'gzip, whatever the name': gzipSync(CSV),
  'CRLF line ends': CSV.replaceAll('\n', '\r\n'),
  'CR line ends': CSV.replaceAll('\n', '\r'),
  'no last line end': CSV.trimEnd(),
  pipes: table(undefined, '|'),
  'a sep= line': `sep=;\r\n${table(undefined, ';')}`,
  'semicolons and decimal commas': respelt('price', ['9,5', '1234,75', '-12'], ';'),
  'points between thousands': respelt('price', ['9,50 €', '1.234,75 €', '-12,00 €'], ';'),
  'spaces between thousands': respelt('price', ['9,5', '1\u00a0234,75', '−12'], ';'),
  "an accountant's numbers": respelt('price', ['$9.50', '$1,234.75', '($12.00)']),
  'a placeholder for no value': respelt('price', ['9.5', '1.23475E+3', '12-', 'N/A']),
  'the day first': respelt('published', ['04/03/2021', '23/11/2019', '15/01/2024', '30/07/2020']),
  'the month first': respelt('published', ['3/4/21', '11/23/19', '1/15/24', '7/30/20']),
  'dates with dots': respelt('published', ['04.03.2021', '23.11.2019', '15.1.2024', '30.07.2020']),
  'names of months': respelt('published', ['4 Mar 2021', 'November 23rd, 2019', '15-Jan-24', '30. Juli 2020']),
  'dates with times': respelt('published', [
    '2021/03/04 0:00',
    '11/23/2019 12:00 AM',
    '2024-01-15T01:00+01:00',
    'Thu, 30 Jul 2020 00:00:00 GMT',
  ]),
  'serial dates': respelt('published', ['44259', '43792', '45306', '44042']),
  'other words for true': respelt('in_stock', ['TRUE', 'No', 'yes', 'FALSCH']),
  'ids guarded from Excel': CSV.replace(/^(0\d\d)/gm, '="$1"'),
  'lists with commas': respelt('tags', ['dragons, magic', 'sea, war', 'magic', 'food']),
  'lists as Python prints them': respelt('tags', ["['dragons', 'magic']", '["sea","war"]', "['magic']", "['food']"]),
  'a title above the header': `Stock list, spring\n\n${CSV}`,
  'a padded title and details': table([
    ['Stock', ...Array(7).fill('')],
    ['Exported:', '2024-03-05'],
    [],
    HEADER,
    ...ROWS,
  ]),
  'comments above the header': `# Source: the shop\n# Rows: 4\n${CSV}`,
  'group names above the header': table([['Book', '', '', 'Sale', '', '', 'Text', ''], HEADER, ...ROWS]),
  'units and totals': table([
    HEADER,
    ['', '', '', '(€)', '', '', '', ''],
    ...ROWS,
    ['Total', '', '', '1232.25', '', '', '', ''],
  ]),
  'empty rows': table([[], HEADER, ROWS[0], ['  '], Array(8).fill(''), ...ROWS.slice(1), [], Array(8).fill('')]),
  'two files joined': `${table([HEADER, ...ROWS.slice(0, 2)])}\ufeff${table([HEADER, ...ROWS.slice(2)])}`,
  'other spellings in the header': table([HEADER.map((name) => ` ${name.toUpperCase().replace('_', ' ')} `), ...ROWS]),
  'padded cells': [HEADER, ...ROWS]
    .map((row) => row.map((cell) => ` "${cell.replaceAll('"', '""')}" `).join(','))
    .join('\n'),
  'empty columns at the end': table([HEADER, ...ROWS].map((row) => [...row, '', ''])),
  'a separator at the end of data rows only': table([HEADER, ...ROWS.map((row) => [...row, ''])]),
  'a code fence': `\`\`\`csv\n${CSV}\`\`\`\n`,
  'JSON Lines under the name of a table': JSONL,
};

const JSON_FORMS: Record<string, [name: string, content: string | Buffer]> = {
  'an array': ['b.json', ARRAY],
  'an array on one line, gzipped': ['b.JSON.gz', gzipSync(JSON.stringify(RECORDS))],
  'an array in UTF-16': ['b.json', iconv.encode(ARRAY, 'utf-16')],
  'an array under the name of lines': ['b.jsonl', ARRAY],
  'an array in an object': ['b.json', JSON.stringify({ count: 4, notes: ['x'], data: RECORDS, next: { page: 2 } })],
  'comments and trailing commas': [
    'b.json',
    `// [books]\n${ARRAY.replace(/\n {2}\}/g, ', /* "} */ }').replace(/\n\]$/, ',]')}`,
  ],
  'lines with a mark, CRLF and gaps': ['b.ndjson', `\ufeff${JSONL.replaceAll('\n', '\r\n \r\n')}`],
  'lines under the name of an array': ['b.json', JSONL],
  'indented objects, as jq prints them': [
    'b.jsonl',
    RECORDS.map((book) => JSON.stringify(book, undefined, 2)).join('\n'),
  ],
  'numbers as text, and null': [
    'b.jsonl',
    jsonLines(RECORDS.map((book) => ({ ...book, price: book.price?.toString() ?? null }))),
  ],
};

describe('a file as people save it gives the same index as a clean one', () => {
  const schemaFile = file('schema.json', `\ufeff${JSON.stringify(SCHEMA)}`);
  let clean: Awaited<ReturnType<typeof indexed>>;
  beforeAll(async () => {
    clean = await indexed('b.csv', CSV);
  });

  test('the clean file', () => expect(clean.entities).toEqual(ENTITIES));

  const tables = Object.entries(TABLES).map(([form, content]) => [form, ['b.csv', content]] as const);
  test.each([...tables, ...Object.entries(JSON_FORMS)])('%s', async (_, [name, content]) => {
    const { entities, schema } = await indexed(name, content);
    expect(entities).toEqual(ENTITIES);
    expect(schema).toEqual(clean.schema);
    expect((await indexed(name, content, '--schema', schemaFile)).entities).toEqual(ENTITIES);
  });

  test.each([CSV, table(undefined, '\t'), JSONL, gzipSync(ARRAY)])('standard input %#', async (stdin) => {
    const db = temporaryFile();
    expect((await xapling(['index', '-', '--db', db], { stdin })).code).toBe(0);
    expect(await exported(db)).toEqual(ENTITIES);
  });
});

test.each([
  ['windows-1252', 'Größe señor œuvre “£5” ½ m² 20°C'],
  ['windows-1250', 'Zażółć gęślą jaźń w Łodzi'],
  ['windows-1250', 'Antonín Dvořák píše příliš hezky'],
  ['windows-1252', 'Françoise Müllerová-Ångström'],
  ['windows-1251', 'Анна Каренина'],
  ['macintosh', 'Größe und Café für Müller'],
  ['cp850', 'Größe und Café für Müller'],
  ['windows-1251', 'Мастер и Маргарита, роман Булгакова'],
  ['windows-1253', 'Καλημέρα κόσμε από την Αθήνα'],
  ['windows-1254', 'Işık ve yağmur İstanbul sokaklarında'],
])('%s is recognised by its words: %s', async (encoding, title) => {
  const { entities, stderr } = await indexed('a.csv', iconv.encode(`id;title\n1;${title}\n`, encoding));
  expect(entities).toEqual([{ id: 1, title }]);
  expect(stderr).toContain(encoding);
});

describe('what is ambiguous names the line, the value and the flag', () => {
  const sjis = iconv.encode('id,v\n1,x\n2,東京タワー\n', 'shift_jis');
  const stray = Buffer.concat([Buffer.from('id,v\r\n1,café\r\n2,caf'), Buffer.from([0xe9])]);
  test.each([
    [
      'id,v\n1,05/05/2024\n2,03/04/2024\n',
      /line 3.*"03\/04\/2024".*--date-order dmy/,
      '--date-order dmy',
      '2024-04-03T00:00:00.000Z',
    ],
    [
      'id,v\n1,05/05/2024\n2,03/04/2024\n',
      /--date-order mdy to read it as 2024-03-04/,
      '--date-order mdy',
      '2024-03-04T00:00:00.000Z',
    ],
    ['id;v\n1;7\n2;1.234\n', /line 3.*"1\.234".*--decimal comma/, '--decimal comma', 1234],
    ['id\tv\n1\t7\n2\t1,234\n', /line 3.*"1,234".*--decimal point/, '--decimal point', 1234],
    [sjis, /line 3.*--encoding shift_jis +"東京タワー"/s, '--encoding shift_jis', '東京タワー'],
    [stray, /line 3.*"caf\ufffd".*--encoding utf-8/, '--encoding utf-8', 'caf\ufffd'],
    ['1,2.5\n2,3.5\n', /line 1.*"1".*--columns/, '--columns id,v', 3.5],
    ['{"a": [{"v": 1}], "b": [{"v": 1}, {"v": 2}]}', /"a" and "b".*--records/, '--records b', 2],
    ['id\tv\n1\t"open\n2\tx\n', /line 2.*--no-quotes/, '--no-quotes', 'x'],
    ['id,v,w\n1,a,b\n2,c\n', /line 3.*2 cells.*--short-rows/, '--short-rows', 'c'],
  ])('case %#', async (content, message, flags, value) => {
    const { code, stderr } = await xapling(['index', file('data', content), '--db', temporaryFile()]);
    expect([code, stderr]).toEqual([1, expect.stringMatching(message)]);
    expect((await indexed('data', content, ...flags.split(' '))).entities[1].v).toBe(value);
  });

  test('a clue anywhere in the file settles it', async () => {
    const rows = Array.from({ length: 3000 }, (_, i) => `${i};03/04/2024;1.234;01/02/2024;1`);
    const { entities } = await indexed('a.csv', `id;a;b;c;d\n${rows.join('\n')}\n3000;13/04/2024;5;01/02/2024;0,5`);
    expect(entities[0]).toEqual({ id: 0, a: '2024-04-03T00:00:00.000Z', b: 1234, c: '2024-02-01T00:00:00.000Z', d: 1 });
  });
});

test('repeated, blank and reserved headings each get a field', async () => {
  const { entities } = await indexed(
    'a.csv',
    'id,Name,name,,__proto__,constructor,a,a.b,Price (€)\n1,p,q,r,s,t,u,v,5\n',
  );
  expect(JSON.stringify(entities[0])).toBe(
    '{"id":1,"name":"p","name_2":"q","__proto__":"s","constructor":"t","a":"u","a_b":"v","price":5,"column_4":"r"}',
  );
});

test.each(['Report, 2024\n', 'Shop,Oslo\n\n', 'Stock\nSpring\nOslo\nAll shelves\nDraft\n'])(
  'the header of a narrow table is found below %j',
  async (above) => {
    expect((await indexed('a.csv', `${above}name,price\noak,5\nash,6\n`)).entities[0]).toEqual({
      id: 1,
      name: 'oak',
      price: 5,
    });
  },
);

test.each([
  ['title\nHello, world\nOak\nAsh\n', { title: 'Hello, world' }],
  ['price\n1,5\n2,5\n', { price: 1.5 }],
  ['Exported,2024-03-05\nname,wood,price\na,oak,5\nb,ash,6\n', { name: 'a', wood: 'oak', price: 5 }],
  ['name,price\noak,unknown\nash,5\nelm,6\n', { name: 'oak', price: 'unknown' }],
  ['day\n05.04.2024\n', { day: '2024-04-05T00:00:00.000Z' }],
  ['day\n05.04.2024\n04.25.2024\n0000-00-00\n', { day: '2024-05-04T00:00:00.000Z' }],
  ['{"a.b": 1, "a": {"c": 2}}', { a: { b: 1, c: 2 } }],
])('%j starts with %j', async (content, first) => {
  expect((await indexed('data', content)).entities[0]).toEqual({ id: 1, ...first });
});

test('long numbers keep every digit', async () => {
  const entities = [{ id: '12345678901234567891', text: 'a:12345678901234567891' }];
  expect((await indexed('a.csv', `id,text\n${entities[0].id},${entities[0].text}`)).entities).toEqual(entities);
  expect((await indexed('a.json', `[{"id": ${entities[0].id}, "text": "${entities[0].text}"}]`)).entities).toEqual(
    entities,
  );
});

test('stray quotation marks are text', async () => {
  const { entities } = await indexed(
    'a.csv',
    'id,title\n1,A 5" disk\n2,"Hello" she said\n3,"""Hi""\nthere"\n4,[1984]\n',
  );
  expect(entities.map(({ title }) => title)).toEqual(['A 5" disk', '"Hello" she said', '"Hi"\nthere', '[1984]']);
});

test('characters and line ends are whole across the pieces of a large file', async () => {
  const records = Array.from({ length: 1500 }, (_, id) => ({ id, text: `${'é語😀'.repeat(20 + (id % 7))}\n"]}` }));
  const csv = table([['id', 'text'], ...records.map(({ id, text }) => [String(id), text])]).replaceAll('\n', '\r\n');
  const schema = file('s.json', '{ "fields": { "id": { "type": "number" }, "text": {} } }');
  for (const content of [csv, iconv.encode(csv, 'utf-16'), JSON.stringify(records)]) {
    expect((await indexed('data', content, '--schema', schema)).entities).toEqual(records);
  }
});
