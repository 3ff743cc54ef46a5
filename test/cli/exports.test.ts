// Files as shops, spreadsheets and other programs export them, indexed with no flags.
import { copyFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import writeWorkbook from 'write-excel-file/node';
import { SearchConnection } from 'xapling';
import { ROOT } from '../support/locations.js';
import { temporaryFile } from '../support/temporary-folder.js';
import { table } from './books.js';
import { exported, file, indexed, json, jsonLines, output, xapling } from './command.js';

const ids = async (db: string, ...query: string[]) =>
  (await json('search', ...query, '--db', db)).hits.map((hit: { id: unknown }) => hit.id);
const column = (name: string, cells: string[]) => table([['id', name], ...cells.map((cell, i) => [String(i), cell])]);
const valuesOf = async (name: string, cells: string[], ...flags: string[]) =>
  (await indexed('a.csv', column(name, cells), ...flags)).entities.map((entity) => entity[name]);

describe('lists that most rows hold one item of', () => {
  const single = ['Ann Lee', 'Bo Chen', 'Cy Diaz', 'Ann Lee', 'Bo Chen', 'Ann Lee'];

  test('are known by items that stand alone in other rows', async () => {
    const { db } = await indexed('a.csv', column('by', [...single, 'Ann Lee, Bo Chen', 'Cy Diaz, Ann Lee']));
    const { facets } = await json('search', '--facet', 'by', '--db', db);
    expect(facets.by.values[0]).toMatchObject({ value: 'Ann Lee', count: 5 });
  });

  test('a surname before its comma, and a suffix after one, stay with their name', async () => {
    const cells = [...single, 'Ann Lee, Bo Chen', 'Lee, Ann', 'Al King, Jr., Cy Diaz'];
    expect((await valuesOf('authors', cells)).slice(-3)).toEqual([
      ['Ann Lee', 'Bo Chen'],
      ['Lee, Ann'],
      ['Al King, Jr.', 'Cy Diaz'],
    ]);
  });

  test.each([
    ['by', ['Lee, Ann', 'Chen, Bo', 'Homer']],
    ['maker', ['Acme', 'Acme, Inc.', 'Borealis']],
    ['location', ['London', 'UK', 'London, UK']],
  ])('%s of %j is no list', async (name, cells) => {
    expect(await valuesOf(name, cells)).toEqual(cells);
  });
});

describe('counts from 1970', () => {
  const dates = ['2016-11-14T23:00:00.000Z', '1984-02-19T00:53:20.000Z', '1972-05-13T23:00:00.000Z'];
  const seconds = [1479164400, 446000000, 74646000];

  test.each([
    ['date', 1],
    ['createdAt', 1000],
    ['start_time', 1],
    ['ts', 1e6],
  ])('under %s, times %d, are dates however near to 1970', async (key, factor) => {
    const { entities } = await indexed('a.jsonl', jsonLines(seconds.map((n, id) => ({ id, [key]: n * factor }))));
    expect(entities.map((entity) => entity[key])).toEqual(dates);
  });

  test('--type reads them under any name, and before 1970', async () => {
    expect(await valuesOf('v', [...seconds, -86400].map(String), '--type', 'v=date')).toEqual([
      ...dates,
      '1969-12-31T00:00:00.000Z',
    ]);
  });

  test('durations stay numbers', async () => {
    expect(await valuesOf('run_time', ['45000', '52000'])).toEqual([45000, 52000]);
  });
});

describe('a last row named Total', () => {
  const firms = (last: number) => `company,revenue\nAcme,380\nBorealis,240\nTotal,${last}\n`;

  test('is kept if it is no sum', async () => {
    const { entities, stderr } = await indexed('a.csv', firms(260));
    expect(entities.at(-1)).toMatchObject({ company: 'Total', revenue: 260 });
    expect(stderr).toContain('Line 4 looks like a row of totals, but it is no sum');
  });

  test('is skipped if it is one, unless a flag keeps it', async () => {
    expect((await indexed('a.csv', firms(620))).entities).toHaveLength(2);
    expect((await indexed('a.csv', firms(620), '--keep-totals')).entities).toHaveLength(3);
  });
});

const OUTLINE =
  'Bureau,,,\n,,,\n,Kinds of work,,\n,,,\nMajor,Minor,Detail,\n,,,\nA-0,,,Cooks\n,A-10,,Head cooks\n,,A-11,Chefs\n';

test('an indented title above an outline is not its header', async () => {
  const { entities, stderr } = await indexed('a.csv', OUTLINE);
  expect(stderr).toContain('Line 5 is the header');
  expect(entities[1]).toEqual({ id: 2, minor: 'A-10', column_4: 'Head cooks' });
});

describe('rows that continue a product', () => {
  const header = ['Handle', 'Title', 'Body (HTML)', 'Option1 Name', 'Option1 Value', 'Option2 Name', 'Option2 Value'];
  const rows = [
    [...header, 'Variant Price', 'Image Src'],
    [
      'tee',
      'Tee',
      '<p class="lead">Soft caf&eacute; cotton</p>',
      'Colour',
      'Red',
      'Size',
      'S',
      '9.50',
      'https://a.example/1.jpg',
    ],
    ['tee', '', '', '', 'Blue', '', 'L', '11', 'https://a.example/2.jpg'],
    ['tee', '', '', '', '', '', '', '', 'https://a.example/3.jpg'],
    ['mug', 'Mug', '<ul><li>Holds tea</li></ul>', 'Title', 'Default Title', '', '', '4', ''],
  ];

  test('are its variants and pictures, and its HTML is read as text', async () => {
    const { db, entities, schema } = await indexed('a.csv', table(rows));
    expect(entities).toEqual([
      {
        handle: 'tee',
        title: 'Tee',
        body_html: rows[1][2],
        image_src: [1, 2, 3].map((n) => `https://a.example/${n}.jpg`),
        variants: [
          { colour: 'Red', size: 'S', price: 9.5 },
          { colour: 'Blue', size: 'L', price: 11 },
        ],
      },
      { handle: 'mug', title: 'Mug', body_html: rows[4][2], variants: [{ price: 4 }] },
    ]);
    expect(schema.scoped).toEqual(['variants']);
    expect(await ids(db, '--refine', 'variants.colour=Red', '--refine', 'variants.size=S')).toEqual(['tee']);
    expect(await ids(db, '--refine', 'variants.colour=Red', '--refine', 'variants.size=L')).toEqual([]);
    expect([await ids(db, 'café'), await ids(db, 'lead'), await ids(db, 'li')]).toEqual([['tee'], [], []]);
    expect(await output('search', 'tea', '--db', db)).not.toContain('<');
  });

  test('a later file with one row for each product, and the printed schema, give the same shape', async () => {
    const { db, entities } = await indexed('a.csv', table(rows));
    await output('index', file('b.csv', table([rows[0], ['cap', ...rows[1].slice(1)]])), '--db', db);
    expect((await exported(db)).at(-1)).toMatchObject({
      image_src: ['https://a.example/1.jpg'],
      variants: [{ colour: 'Red', size: 'S', price: 9.5 }],
    });
    const schema = file('s.json', await output('index', file('a.csv', table(rows)), '--dry-run'));
    expect((await indexed('a.csv', table(rows), '--schema', schema)).entities).toEqual(entities);
  });

  test('need no special headings, and may repeat the title', async () => {
    const content = 'product_id,name,brand,size,price\n7,Boot,Acme,M,50\n7,Boot,Acme,L,55\n8,Sock,Acme,M,3\n';
    expect((await indexed('a.csv', content)).entities[0]).toEqual({
      product_id: 7,
      name: 'Boot',
      brand: 'Acme',
      variants: [
        { size: 'M', price: 50 },
        { size: 'L', price: 55 },
      ],
    });
    expect((await indexed('a.csv', content, '--no-id')).entities).toHaveLength(3);
  });
});

test('a key with spaces can be named in a query', async () => {
  const films = ['Horror', 'Adventure'].map((genre, id) => ({ id, Title: 'Film', 'Major Genre': genre }));
  const { db } = await indexed('a.json', JSON.stringify(films));
  expect([await ids(db, 'major_genre:Horror'), await ids(db, '"Major Genre":Horror')]).toEqual([[0], [0]]);
});

test('a typed code or year finds its row, and an amount does not', async () => {
  const content =
    'id,name,document_no,year,price\n70001,Acme,3000269947,1997,2001\n70002,Borealis,3000269950,2001,1997\n';
  const { db } = await indexed('a.csv', content);
  for (const query of ['3000269947', 'acme 1997', '1997', 'year:1990..1999', '70001']) {
    expect(await ids(db, query), query).toEqual([70001]);
  }
  expect(await ids((await indexed('a.csv', 'isbn,title\n0141439513,Emma\n')).db, '0141439513')).toEqual(['0141439513']);
});

test('years are found under any name', async () => {
  const { db } = await indexed('a.csv', column('crowned', ['1558', '1603', '1625', '1660', '1685']));
  expect(await ids(db, '1603')).toEqual([1]);
});

test('several addresses in a cell are a list, but a comma inside one address parts nothing', async () => {
  const [a, b] = ['a', 'b'].map((name) => `https://pictures.example/uploads/2024/${name}.jpg`);
  expect(await valuesOf('images', [`${a}, ${b}`, a])).toEqual([[a, b], [a]]);
  const sized = ['https://pictures.example/w_100,h_100/a.jpg', a];
  expect(await valuesOf('images', sized)).toEqual(sized);
});

test.each(['objectID', '_id', 'uuid', 'itemId', 'uid'])('%s is the id', async (key) => {
  const records = ['x7', 'x2'].map((id) => ({ name: 'Airport', [key]: id }));
  expect((await indexed('a.json', JSON.stringify(records))).schema.id).toBe(key);
});

test('0 and 1 are flags under a name that says so, or in many rows, unless they count something', async () => {
  const many = Array.from({ length: 30 }, (_, i) => String(i % 2));
  expect(await valuesOf('in_stock', ['1', '0'])).toEqual([true, false]);
  expect((await valuesOf('vegan', many)).slice(0, 2)).toEqual([false, true]);
  expect((await valuesOf('review_count', many)).slice(0, 2)).toEqual([0, 1]);
  expect(await valuesOf('is_new', ['1', '0', '2'])).toEqual([1, 0, 2]);
});

describe('places', () => {
  const [oslo, lima] = [
    { lat: 59.91, lon: 10.75 },
    { lat: -12.05, lon: -77.04 },
  ];
  const each = (shape: (place: typeof oslo) => object) => [oslo, lima].map((place, id) => ({ id, ...shape(place) }));
  const point = ({ lat, lon }: typeof oslo) => ({ type: 'Point', coordinates: [lon, lat] });
  const features = each((place) => ({ type: 'Feature', properties: { name: 'Town' }, geometry: point(place) }));

  test.each([
    ['place', 'id,Latitude,Longitude\n0,59.91,10.75\n1,-12.05,-77.04\n2,,\n'],
    ['pickup_place', 'id;pickup_lat;pickup_lng\n0;59,91;10,75\n1;-12,05;-77,04\n'],
    ['location', 'id,location\n0,"59.91, 10.75"\n1,POINT (-77.04 -12.05)\n'],
    ['_geoloc', jsonLines(each(({ lat, lon }) => ({ _geoloc: { lat, lng: lon } })))],
    ['address.place', jsonLines(each((place) => ({ address: { street: 'High St', ...place } })))],
    ['geometry', JSON.stringify({ type: 'FeatureCollection', features })],
  ])('%s', async (name, content) => {
    await using conn = await SearchConnection.open((await indexed('data', content)).db);
    const { hits } = await conn.search(conn.queryWithin(name, { ...lima, radius: 1000 }));
    expect(hits.map((hit) => hit.id)).toEqual([1]);
  });

  test('numbers that are not degrees stay numbers', async () => {
    const { schema } = await indexed('a.csv', 'id,lat,lon\n1,6640000,262000\n');
    expect(Object.keys(schema.fields)).toEqual(['id', 'lat', 'lon']);
  });
});

test('long arrays of numbers are vectors, unless their lengths differ', async () => {
  const vector = (axis: number) => Array.from({ length: 16 }, (_, i) => (i === axis ? 1 : 0.25));
  const records = [0, 1, 2].map((id) => ({ id, v: vector(id), series: [...vector(id), ...vector(0).slice(0, id)] }));
  const asCsv = table([['id', 'v'], ...records.map(({ id, v }) => [String(id), JSON.stringify(v)])]);
  expect((await indexed('a.jsonl', jsonLines(records))).schema.fields.series.type).toBe('number[]');
  for (const content of [jsonLines(records), asCsv]) {
    await using conn = await SearchConnection.open((await indexed('data', content)).db);
    expect((await conn.search(conn.queryVector('v', vector(1), { k: 1 }))).hits.map((hit) => hit.id)).toEqual([1]);
  }
});

test('names that look like the stop words of a language do not choose it', async () => {
  const towns = ['Eli', 'Oli', 'Olen', 'Ovat', 'Se', 'Ne', 'Me', 'Jos', 'Villa de Leyva', 'Aix en Provence', 'York'];
  const { schema } = await indexed('a.csv', column('name', towns));
  expect(schema.fields.name.INDEX_FREETEXT).toEqual({ weight: 3 });
});

describe('a workbook', () => {
  const day = { value: new Date('2024-03-31T00:00:00Z'), format: 'dd/mm/yyyy' };
  const stock = [
    ['Stock list'],
    [],
    ['SKU', 'Name', 'Price', 'Added', 'Sold out'],
    ['007', 'Oak "table",\nlarge', 0.1 + 0.2, day, true],
    ['008', '=Stool', 1200, null, false],
  ];
  const workbook = (sheets: Record<string, unknown[][]>) =>
    writeWorkbook(Object.entries(sheets).map(([sheet, data]) => ({ sheet, data })) as never).toBuffer();

  test('is read like its CSV', async () => {
    const csv =
      'SKU,Name,Price,Added,Sold out\n007,"Oak ""table"",\nlarge",0.3,2024-03-31,true\n008,=Stool,1200,,false\n';
    const [fromSheet, fromCsv] = [
      await indexed('a.xlsx', await workbook({ Stock: stock })),
      await indexed('a.csv', csv),
    ];
    expect(fromCsv.entities).toHaveLength(2);
    expect([fromSheet.entities, fromSheet.schema]).toEqual([fromCsv.entities, fromCsv.schema]);
  });

  test('is read from its first table, past a cover sheet', async () => {
    const covered = await workbook({ About: [['Stock report'], ['Exported on Monday']], Stock: stock });
    const plain = await workbook({ Stock: stock });
    expect((await indexed('a.xlsx', covered)).entities).toEqual((await indexed('a.xlsx', plain)).entities);
  });

  test('with several sheets says which was read, and --sheet chooses', async () => {
    const bytes = await workbook({ Stock: stock, Staff: [['name'], ['Ann']] });
    expect((await indexed('a.xlsx', bytes)).stderr).toContain('"Stock", "Staff", "Stock" was read');
    expect((await indexed('a.xlsx', bytes, '--sheet', 'staff')).entities).toEqual([{ id: 1, name: 'Ann' }]);
    expect((await xapling(['index', file('a.xlsx', bytes), '--dry-run', '--sheet', 'x'])).stderr).toContain(
      'has no sheet "x". It has: "Stock", "Staff".',
    );
  });
});

test('an index that the first release made goes on reading its file by the same rules', async () => {
  const fixture = (name: string) => join(ROOT, 'test', 'fixtures', name);
  const db = temporaryFile();
  copyFileSync(fixture('first-rules.sqlite'), db);
  const before = await exported(db);
  expect(before.map(({ authors }) => authors).at(-1)).toEqual(['Lee', 'Ann']);
  for (let run = 0; run < 2; run++) {
    await output('index', fixture('first-rules.csv'), '--db', db);
    expect(await exported(db)).toEqual(before);
  }
});
