import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { InvalidArgumentError, Query, QUERY_LIMITS, QueryLimitError, QuerySyntaxError } from 'xapling/core';
import { Random } from '../../../../test/support/random.js';
import { defineSchema, IndexerConnection, takeDirectives, type Schema, type SearchConnection } from '../index.js';

const schema: Schema = defineSchema({
  name: 'book',
  id: 'id',
  fields: {
    title: { INDEX_FREETEXT: { language: 'en', stop: true } },
    blurb: { INDEX_FREETEXT: true },
    notes: { INDEX_FREETEXT: { searchByDefault: false } },
    author: { INDEX_EXACT: true, SORTABLE: true },
    tags: { type: 'string[]', FACET: true },
    shelf: { FACET: { separator: '/' } },
    price: { type: 'number', SORTABLE: true },
    published: { type: 'date', SORTABLE: true },
    inPrint: { type: 'boolean', INDEX_EXACT: true },
    'publisher.city': { INDEX_EXACT: true },
  },
});

// prettier-ignore
const books = [
  { id: 1, title: 'Red dragons', blurb: 'fire over the desert hill', author: 'Ann Lee', tags: ['myth', 'unread'], shelf: 'fiction/myth', price: 5, published: new Date('2020-06-01T00:00Z'), inPrint: true, publisher: { city: 'Oslo' } },
  { id: 2, title: 'The dragon car', blurb: 'red wine and php', notes: 'secret', author: 'Bo "B" Ek', tags: ['myth'], shelf: 'fiction', price: 20, published: new Date('2021-12-31T18:00Z'), inPrint: false },
  { id: 3, title: 'Dune automobile', blurb: 'claret in Portland OR elsewhere', author: 'Cy', tags: ['../x'], shelf: 'fact', price: -2, published: new Date('2024-06-11T23:00Z') },
  { id: 4, title: 'Cheap pills', blurb: 'open the red box by dune', tags: ['spam'], price: 0, published: new Date('2024-03-31T18:00Z') },
];

let indexer: IndexerConnection;
let conn: SearchConnection;
beforeAll(async () => {
  indexer = await IndexerConnection.open(':memory:', schema);
  await indexer.addAll(books);
  await indexer.addSynonym('car', 'automobile');
  await indexer.addSynonym('red wine', 'claret');
  await indexer.addSynonym('claret', 'red wine');
  await indexer.addSynonym('desert hill', 'dune', { field: 'title' });
  await indexer.addSynonym('legend', 'myth', { field: 'tags' });
  await indexer.flush();
  conn = await indexer.searcher({ clock: () => new Date('2024-06-12T09:00Z') });
});
afterAll(async () => {
  await conn.close();
  await indexer.close();
});

async function ids(text: string, options?: object, searcher = conn): Promise<string> {
  const { hits } = await searcher.search(searcher.queryParse(text, options));
  return hits
    .map(({ id }) => id)
    .sort()
    .join('');
}

const or = { defaultOp: 'or' };

describe('sound strings', () => {
  test.each<[string, string, object?]>([
    ['red dragon', '12'],
    ['pills fire', '14', or],
    ['+red pills', '124', or],
    ['red -fire', '24'],
    ['red NOT fire php', '2'],
    ['red AND NOT (fire OR php)', '4'],
    ['red XOR dragon', '4'],
    ['pills OR red fire', '14'],
    ['-red', '3'],
    ['NOT red', '3'],
    ['fire OR -red', '13'],
    ['red (-fire)', '24', or],
    ['"desert hill"', '1'],
    ['“hill desert”', ''],
    ['"fire desert"~2', '1'],
    ['"fire desert"~1', ''],
    ['desert NEAR/3 fire', '1'],
    ['desert NEAR/2 fire', ''],
    ['desert ADJ fire', ''],
    ['drag*', '12'],
    ['"desert hi"*', '1'],
    ['dargon~', '2'],
    ['title:red', '1'],
    ['Title:red', '1'],
    ['title:(red OR pills) fire', '1'],
    ['title:(red blurb:fire)', '1'],
    ['title:(red) fire', '1'],
    ['secret', ''],
    ['notes:secret', '2'],
    ['notes:*', '2'],
    ['author:"Ann Lee"', '1'],
    ['author:Ann', ''],
    ['author:Ann*', '1'],
    ['author:"Bo ""B"" Ek"', '2'],
    ['author:"Ann Lee".."C"', '12'],
    ['-author:*', '4'],
    ['tags:myth tags:unread', '1'],
    ['tags:myth tags:spam', '124', or],
    ['red pills tags:myth', '12', or],
    ['tags:(spam OR unread)', '14'],
    ['tags:../x', '3'],
    ['shelf:fiction', '12'],
    ['inPrint:false', '2'],
    ['publisher.city:Oslo', '1'],
    ['publisher.city:O*', '1'],
    ['id:3', '3'],
    ['price:0', '4'],
    ['price:5..20', '12'],
    ['price:-2..0', '34'],
    ['price:>5', '2'],
    ['price:>=5', '12'],
    ['price:..0', '34'],
    ['price:>0 price:<20', '1', or],
    ['price:(<0 OR >5)', '23'],
    ['red price:20..5', '', or],
    ['published:2020..2021', '12'],
    ['published:>2021', '34'],
    ['published:2024-01..2024-03-31', '4'],
    ['published:2024-03-31T18:00Z', '4'],
    ['published:(last march)..today', '34'],
    ['on:yesterday', '3'],
    ['after:yesterday', ''],
    ['before:(last march)', '12'],
    ['after:2020 before:2024', '2', or],
    ['during:2024', '34'],
    ['the pills', '4'],
    ['the dragon', '12'],
    ['+the automobile', ''],
    ['the', '124'],
    ['car', '23'],
    ['cars', '23'],
    ['"car"', '2'],
    ['car', '2', { synonyms: false }],
    ['red wine', '23'],
    ['claret', '23'],
    ['desert hill', '13'],
    ['title:(desert hill)', '3'],
    ['blurb:(desert hill)', '1'],
    ['tags:legend', '12'],
    ['red dra', '12', { partial: true }],
    ['red dra ', '', { partial: true }],
    ['dra red', '', { partial: true }],
    ['red -fi', '124', { partial: true }],
    ['title:"red dra', '1', { partial: true }],
    ['red pils', '4', { fuzzy: true }],
    ['red -pils', '124', { fuzzy: true }],
    ['red', '1', { defaultAllow: 'title' }],
    ['red', '24', { defaultDeny: ['title'] }],
    ['secret', '2', { defaultAllow: ['notes'] }],
  ])('%s finds %s %j', async (text, expected, options) => {
    expect(await ids(text, options)).toBe(expected);
    expect(await ids(text, { ...options, strict: !/"red dra$/.test(text) })).toBe(expected);
  });

  test('filters add no weight, and a repeated word counts each time', async () => {
    const weight = async (text) => (await conn.search(conn.queryParse(text))).hits[0].weight;
    expect(await weight('fire price:5 author:"Ann Lee" inPrint:yes')).toBe(await weight('fire'));
    expect(await weight('Fire fire.')).toBeCloseTo(2 * (await weight('fire')), 9);
  });

  test('queryField reads operators but no field names', async () => {
    expect(await conn.count(conn.queryField('title', 'dragon -red'))).toBe(1);
    expect(await conn.count(conn.queryField('title', 'blurb:fire'))).toBe(0);
  });
});

describe('stray syntax', () => {
  test.each<[string, string, object?]>([
    ['php:', '2'],
    ['php:wine', '2'],
    ['"open', '4'],
    ['fire AND', '1'],
    ['OR fire', '1'],
    ['fire NOT', '1'],
    ['fire NEAR', '1'],
    ['fire NEAR price:5', '1'],
    ['OR', '3'],
    ['((', ''],
    ['((fire', '1'],
    ['fire) red', '1'],
    ['red (fire OR php', '12'],
    ['fire ()', '1'],
    ['title:', ''],
    ['price:cheap', ''],
    ['fire price:cheap', '14', or],
    ['notes:secret', '', { deny: 'notes' }],
    ['price:5', '', { allow: ['title'] }],
    ['on:yesterday', '', { deny: 'published' }],
    ['id:3', '', { allow: 'title' }],
  ])('%s finds %s, or is an error under strict', async (text, expected, options) => {
    expect(await ids(text, options)).toBe(expected);
    expect(() => conn.queryParse(text, { ...options, strict: true })).toThrow(QuerySyntaxError);
  });

  test.each(['', '  ', '%%%', '~', '*', '-', '""', '-%%%', 'NOT %'])('%j matches nothing', (text) => {
    expect(conn.queryParse(text)).toBe(Query.matchNothing());
  });

  test('a strict error names the place', () => {
    expect(() => conn.queryParse('red price:cheap', { strict: true })).toThrow(
      /character 5.*"price".*numbers.*"cheap"/,
    );
  });

  test('any string gives a query that can be searched', async () => {
    const random = new Random(1);
    const pieces = [
      ...'   ()"“+-~*:.<>=/\0\u0301\ud800搜😀',
      ...['red', 'the', 'car', 'wine', '5', '2020', '..', 'today', '~2', '__proto__', 'constructor:'],
      ...[' AND ', ' OR ', ' NOT ', ' XOR ', ' NEAR ', ' ADJ/0 '],
      ...['title:', 'author:', 'price:', 'published:', 'tags:', 'shelf:', 'before:', 'inPrint:', 'id:'],
    ];
    for (let i = 0; i < 2500; i++) {
      const text = random.array(random.int(1, 10), () => random.pick(pieces)).join('');
      const options = { partial: random.chance(0.3), fuzzy: random.chance(0.2), ...(i % 2 ? or : {}) } as object;
      const query = conn.queryParse(text, options);
      if (i % 8 === 0) await conn.count(query);
      let strict = query;
      try {
        strict = conn.queryParse(text, { ...options, strict: true });
      } catch (error) {
        expect(error, text).toBeInstanceOf(QuerySyntaxError);
      }
      expect(String(strict), text).toBe(String(query));
    }
  });

  test('large queries are read, and larger ones refused', async () => {
    expect(await ids(Array.from({ length: 10_000 }, (_, i) => `id:${i * 2}`).join(' OR '))).toBe('24');
    expect(await ids('('.repeat(50_000) + 'fire')).toBe('1');
    expect(await ids('NOT '.repeat(50_000) + 'fire')).toBe('1');
    const nested = '('.repeat(1000) + 'a' + ')'.repeat(1000);
    for (const text of [
      'a'.repeat(QUERY_LIMITS.length + 1),
      'a '.repeat(200_000),
      '搜'.repeat(200_000),
      'on:x '.repeat(1001),
      nested,
    ]) {
      expect(() => conn.queryParse(text)).toThrow(QueryLimitError);
    }
  });
});

test('random boolean expressions find what set algebra does', async () => {
  const random = new Random(2);
  const leaves = { red: 0b1011, fire: 0b0001, dragon: 0b0011, 'price:<5': 0b1100, 'tags:spam': 0b1000, dune: 0b1100 };
  const expression = (depth: number): [string, number] => {
    if (depth === 0 || random.chance(0.2)) return random.pick(Object.entries(leaves));
    const [[a, x], [b, y]] = [expression(depth - 1), expression(depth - 1)];
    return random.pick<[string, number]>([
      [`(${a} ${b})`, x & y],
      [`(+${a} AND ${b})`, x & y],
      [`(${a} OR ${b})`, x | y],
      [`(${a} XOR ${b})`, x ^ y],
      [`(${a} NOT ${b})`, x & ~y],
      [`(-${a} OR ${b})`, ~x | y],
      [`(-${a} -${b})`, ~x & ~y],
    ]);
  };
  for (let i = 0; i < 300; i++) {
    const [text, set] = expression(3);
    expect(await ids(text), text).toBe([1, 2, 3, 4].filter((id) => set & (1 << (id - 1))).join(''));
  }
});

describe("an application's own syntax", () => {
  const settings = {
    aliases: { any: ['title', 'notes', 'tags'], by: 'author' },
    macros: {
      'is:unread': 'tags:unread',
      'is:junk': 'tags:spam',
      'is:cheap': 'price:<10 -is:unread',
      '*': Query.matchAll(),
      'under:': (value: string) => (Number(value) ? `price:<${Number(value)}` : undefined),
      'loop:': (value: string) => `loop:${value}`,
      'grow:': (value: string) => `grow:${value}x`,
    },
    defaultExclusions: { tags: ['spam'] },
  };

  test.each<[string, string, object?]>([
    ['any:secret OR any:unread', '12'],
    ['any:secret', '', { deny: 'notes' }],
    ['by:Cy', '3'],
    ['is:unread', '1'],
    ['is:unread', '1', { allow: 'title' }],
    ['red -is:unread', '2'],
    ['red is:unread', '1', or],
    ['is:cheap', '3', or],
    ['is:(unread OR junk)', '14'],
    ['"is:unread"', ''],
    ['under:10', '13'],
    ['under:much', ''],
    ['*', '123'],
    ['pills', ''],
    ['pills', '4', { defaultExclusions: false }],
    ['pills "tags:spam"', '', or],
    ['pills tags:spam', '4'],
    ['pills is:junk', '4'],
    ['any:spam', '4'],
    ['mine', '1', { macros: { mine: 'red is:unread' } }],
    ['mine', '', { macros: { mine: 'notes:secret' }, deny: 'notes' }],
  ])('%s finds %s %j', async (text, expected, options) => {
    await using searcher = await indexer.searcher(settings);
    expect(await ids(text, options, searcher)).toBe(expected);
  });

  test('cycles and runaway macros are refused', async () => {
    await expect(indexer.searcher({ macros: { 'is:a': 'x is:b', 'is:b': '-is:a' } })).rejects.toThrow(
      /is:a → is:b → is:a/,
    );
    const doubling = Object.fromEntries(Array.from({ length: 40 }, (_, i) => [`m${i}`, `m${i + 1} OR m${i + 1}`]));
    expect(() => conn.queryParse('m0', { macros: doubling })).toThrow(QueryLimitError);
    await using searcher = await indexer.searcher(settings);
    expect(() => searcher.queryParse('loop:a')).toThrow(InvalidArgumentError);
    expect(() => searcher.queryParse('grow:a')).toThrow(QueryLimitError);
  });

  test.each([
    [{ aliases: { x: 'nope' } }, /no field "nope"/],
    [{ macros: { 'a b': 'x' } }, /could never be typed/],
    [{ macros: { 'is:x': 'tgas:x' } }, /"is:x" cannot be read.*"tgas"/],
    [{ dateField: 'price' }, /cannot be the dateField/],
    [{ defaultExclusions: { tags: 'spam' } }, /are an array/],
  ])('%j is refused when the connection opens', async (bad, message) => {
    await expect(indexer.searcher(bad as object)).rejects.toThrow(message);
  });

  test.each([
    ['a limit:5 b', 'a b', { limit: '5' }],
    ['limit:5 AND a', 'a', { limit: '5' }],
    ['a AND limit:5', 'a', { limit: '5' }],
    ['a AND limit:5 AND b', 'a AND b', { limit: '5' }],
    ['a OR limit:5 b', 'a OR b', { limit: '5' }],
    ['limit:1 sort:-price limit:"2"', '', { limit: '2', sort: '-price' }],
    ['"a limit:5" by:"limit:6" nolimit:7', '"a limit:5" by:"limit:6" nolimit:7', {}],
  ])('directives are taken out of %s', (given, text, directives) => {
    expect(takeDirectives(given, ['limit', 'sort'])).toEqual({ text, directives });
  });
});

test('spellCorrect changes words, and leaves syntax and values alone', async () => {
  const typed = 'Desret AND "red wnie" notes:secert tags:desret -(title:chaep) desre* price:5..';
  expect(await conn.spellCorrect(typed)).toBe(
    'Desert AND "red wine" notes:secret tags:desret -(title:cheap) desre* price:5..',
  );
});
