import { expect, test } from 'vitest';
import { table } from './books.js';
import { file, indexed, json, jsonLines, output } from './command.js';

async function inferred(content: string, ...flags: string[]) {
  return JSON.parse(await output('index', file('data', content), '--dry-run', ...flags));
}

const column = (name: string, cells: string[]) => table([['id', name], ...cells.map((cell, i) => [String(i), cell])]);

test.each([
  ['v', ['1', '2.5', 'n/a'], 'number'],
  ['v', ['5 kg', '7 kg'], 'number'],
  ['v', ['5 kg', '7 g'], 'string'],
  ['v', ['02134', '90210'], 'string'],
  ['zip', ['12134', '90210'], 'string'],
  ['v', ['+4712345678', '+4787654321'], 'string'],
  ['v', ['1.2.10', '1.3.11'], 'string'],
  ['title', ['1984', '2666'], 'string'],
  ['v', ['Y', 'N'], 'boolean'],
  ['v', ['F', 'F'], 'string'],
  ['v', ['0', '1'], 'number'],
  ['created_at', ['1700000000', '1710000000'], 'date'],
  ['v', ['44259', '43792'], 'number'],
  ['v', ['a|b', 'c'], 'string[]'],
  ['v', ['red, blue', 'red', 'blue, green, red', 'green', 'blue, red'], 'string[]'],
  ['sizes', ['38,40', '42'], 'string[]'],
  ['v', ['Lee, Ann', 'Chen, Bo', 'Lee, Ann', 'Lee, Bo'], 'string'],
  ['v', ['[1, 2]', '[3]'], 'number[]'],
])('a column %s of %j holds %s', async (name, cells, type) => {
  expect((await inferred(column(name, cells))).fields[name].type).toBe(type);
});

test.each([
  ['name,ID\na,1\nb,2', 'id'],
  ['name,SKU\na,x1\nb,x2', 'sku'],
  ['order_id,user_id\n1,7\n2,8', 'order_id'],
  ['name,user_id\na,7\nb,8', 'id'],
  ['sku,name\nx,a\nx,b', 'id'],
])('the id of %j is %s', async (content, id) => {
  expect((await inferred(content)).id).toBe(id);
});

test('the language is found from the text', async () => {
  const text = 'Die Häuser stehen an der Straße, und wir sind nicht mit dem Zug gekommen.';
  const { db, schema } = await indexed('a.csv', column('body', [text]));
  expect(schema.fields.body.INDEX_FREETEXT).toEqual({ language: 'de' });
  expect((await json('search', 'haus', '--db', db)).matchesEstimated).toBe(1);
});

test('nested objects become dotted fields, and irregular ones are kept whole', async () => {
  const records = Array.from({ length: 60 }, (_, id) => ({
    id,
    shop: { city: id % 3 ? 'Oslo' : 'Köln', place: { floor: id } },
    staff: [{ role: 'cook' }, { role: id % 2 ? 'host' : 'clerk' }],
    scores: { [`player${id}`]: id },
    shape: [[id, 1]],
    either: id % 2 ? 'text' : { a: 1 },
  }));
  const { db, entities, schema } = await indexed('a.jsonl', jsonLines(records));
  expect(entities).toEqual(records);
  expect(Object.keys(schema.fields).join()).toBe('id,shop.city,shop.place.floor,staff.role,scores,shape,either');
  const found = await json('search', '--db', db, '--refine', 'shop.city=Köln', '--refine', 'staff.role=host');
  expect(found.matchesEstimated).toBe(10);
});

test('a late value or key shapes the schema, and nothing is lost', async () => {
  const early = Array.from({ length: 6000 }, (_, id) => ({ id, count: id, size: id, tag: 'a' }));
  const late = { id: 'last', count: 'many', size: 0.5, tag: ['a', 'b'], extra: true };
  const { entities, schema, stderr } = await indexed('a.jsonl', jsonLines([...early, late]));
  expect(entities.at(-1)).toEqual(late);
  expect(entities[5]).toEqual({ id: '5', count: '5', size: 5, tag: 'a' });
  expect(schema.fields.tag.type).toBe('string[]');
  expect(stderr).toMatch(/"count" is indexed as text, because line 6001 has "many".*--type count=number/);
});

test('flags overrule what would be inferred', async () => {
  const flags = ['--id', 'Name', '--type', 'n=string', '--time-zone', 'Europe/Oslo', '--type', 'l=number[]'];
  const { entities } = await indexed(
    'a.csv',
    'id,name,n,d,l\n1,a,5,2024-07-01 12:00,1/2\n',
    ...flags,
    '--list-separator',
    '/',
  );
  expect(entities).toEqual([{ name: 'a', id: '1', n: '5', d: '2024-07-01T10:00:00.000Z', l: [1, 2] }]);
});

test('the printed schema gives the same index when it is passed back', async () => {
  const content = 'Name,Tags,Price\nOak table,wood|large,5\nPine stool,wood,3\n';
  const first = await indexed('a.csv', content);
  const second = await indexed('a.csv', content, '--schema', file('s.json', JSON.stringify(await inferred(content))));
  expect(first.entities[0]).toEqual({ id: 1, name: 'Oak table', tags: ['wood', 'large'], price: 5 });
  expect([second.entities, second.schema]).toEqual([first.entities, first.schema]);
});

test('facet values that differ by a slip are pointed out', async () => {
  const { stderr } = await indexed('a.csv', column('genre', ['crime', 'crime', 'Crime']));
  expect(stderr).toContain('"crime" on line 2 and "Crime" on line 4');
});

test('short values that do not repeat are a facet only in a file too small to tell', async () => {
  const codes = (length: number) =>
    column(
      'v',
      Array.from({ length }, (_, i) => `k${i}`),
    );
  expect((await inferred(codes(3))).fields.v.FACET).toBe(true);
  expect((await inferred(codes(30))).fields.v.FACET).toBeUndefined();
});
