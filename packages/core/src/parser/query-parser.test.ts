import { describe, expect, test } from 'vitest';
import { Random } from '../../../../test/support/random.js';
import { SimpleStopper } from '../analysis/index.js';
import { InvalidArgumentError, QueryLimitError, QuerySyntaxError } from '../errors.js';
import { Query, QUERY_LIMITS } from '../query/index.js';
import {
  DateRangeProcessor,
  NumberRangeProcessor,
  QueryParser,
  RangeProcessor,
  type QueryParserOptions,
} from './index.js';
import { DEFAULT_FLAGS } from './options.js';

const synonyms = new Map([
  ['car', ['auto']],
  ['red wine', ['claret']],
]);
const database = {
  synonyms: (key: string) => synonyms.get(key) ?? [],
  synonymKeys: (prefix = '') => [...synonyms.keys()].filter((key) => key.startsWith(prefix)),
  getSpellingSuggestion: async (word: string) => (word === 'hous' ? 'house' : undefined),
};

const parser = (options: QueryParserOptions = {}) =>
  new QueryParser({ database, ...options })
    .addPrefix('title', 'S')
    .addPrefix('any', 'S')
    .addPrefix('any', 'A')
    .addPrefix('echo', (text) => Query.term(`<${text}>`))
    .addBooleanPrefix('site', 'XH')
    .addBooleanPrefix('tag', 'K', { grouping: '' })
    .addBooleanPrefix('year', (text) => Query.valueRange(1, Number(text) || 0, Number(text) || 0))
    .addRangeProcessor(new NumberRangeProcessor(0, { prefix: '$', repeated: true }))
    .addRangeProcessor(new DateRangeProcessor(2))
    .addRangeProcessor(new RangeProcessor(3, { prefix: 'by:' }));
const tree = (text: string, options?: QueryParserOptions) =>
  String(parser(options).parseQuery(text)).slice(6, -1).replace(/@\d+/g, '');

describe('syntax', () => {
  test.each<[string, string, QueryParserOptions?]>([
    ['', ''],
    ['a OR b XOR c AND d', '(a OR (b XOR (c AND d)))'],
    ['+a b -c', '((a AND_MAYBE b) AND_NOT c)'],
    ['a AND -b', '(a AND_NOT b)'],
    ['-a', 'a'],
    ['NOT a', '(<alldocuments> AND_NOT a)', { flags: { pureNot: true } }],
    ['a and b', '(a AND b)', { flags: { booleanAnyCase: true } }],
    ['a NEAR/3 b', '(a NEAR 4 b)'],
    ['a ADJ b', '(a PHRASE 11 b)'],
    ['"a b"', '(a AND b)', { flags: { positions: false } }],
    ['e-mail c++ +x', '(x AND_MAYBE ((e PHRASE 2 mail) OR c++))'],
    ['any:"a b"', '((Sa PHRASE 2 Sb) OR (Aa PHRASE 2 Ab))'],
    ['cats Dogs "birds"', '(Zcat OR dogs OR birds)', { stemmer: 'en' }],
    ['a site:x site:Y tag:p tag:q', '(a FILTER ((XHx OR XH:Y) AND Kp AND Kq))'],
    ['site:"a ""b"""', '0 * "XHa \\"b\\""'],
    ['echo:Two-Words echo:"a" year:2020', '((<Two-Words> OR <a>) FILTER VALUE_RANGE 1 2020 2020)'],
    ['ca*', 'WILDCARD SYNONYM ca', { flags: { wildcard: true } }],
    ['ca', '(WILDCARD SYNONYM ca OR ca)', { flags: { partial: true } }],
    [
      'word~ title:word~1',
      '(EDIT_DISTANCE SYNONYM word~2 OR EDIT_DISTANCE SYNONYM Sword~1)',
      { flags: { fuzzy: true } },
    ],
    ['~car car', '((car SYNONYM auto) OR car)', { flags: { synonym: true } }],
    ['red wine', '((red OR wine) SYNONYM claret)', { flags: { autoMultiwordSynonyms: true } }],
    ['$-5..$1e2', '0 * VALUE_RANGE 0 -5 100'],
    ['1/1/69..', '0 * VALUE_GE 2 "20690101"'],
    ['1/2/20..1/13/20', '0 * VALUE_RANGE 2 "20200102" "20200113"'],
    ['by:..m', '0 * VALUE_LE 3 "m"'],
    ['constructor:a __proto__', '((constructor PHRASE 2 a) OR __proto__)'],
  ])('%s', (text, expected, options) => expect(tree(text, options)).toBe(expected));

  test.each(['a AND', 'OR a', 'NOT a', 'a OR -b', 'a..b', '31/2/20..1/4/20'])('%s is an error', (text) => {
    expect(() => tree(text)).toThrow(QuerySyntaxError);
  });
});

describe('the deliberate differences from Xapian', () => {
  test.each<[string, string, QueryParserOptions?]>([
    ['x a NEAR b y', '(x OR (a NEAR 11 b) OR y)'],
    ['any:(a NEAR b)', '((Sa NEAR 11 Sb) OR (Aa NEAR 11 Ab))'],
    ['a b "c d"', '((a NEAR 11 b) AND (c PHRASE 2 d))', { defaultOp: 'near' }],
    ['title:"a b', '(Sa PHRASE 2 Sb)'],
    ['a -$5..10', '(a AND_NOT VALUE_RANGE 0 5 10)'],
    ['"5..10"', '(5 PHRASE 2 10)'],
    ['$9..1 $1..2', '0 * VALUE_RANGE 0 1 2'],
    ['tag:a +tag:b', '0 * (Ka AND Kb)'],
    ['+~a b', '(a AND_MAYBE b)'],
    ['a b 搜索 c', '(a OR b OR (搜 AND 搜索 AND 索) OR c)'],
    ['搜', 'Z搜', { stemmer: 'en', stemStrategy: 'allZ' }],
    ['Gâteau', 'gateau'],
  ])('%s', (text, expected, options) => expect(tree(text, options)).toBe(expected));
});

test('the stop list, the unstemmed words and the corrected query', async () => {
  const stopper = new SimpleStopper(['the']);
  const parsed = parser({ stemmer: 'en', stopper }).parse('the cats cat "Hous" title:hous');
  expect(parsed.stopList).toEqual(['the']);
  expect(parsed.unstem('Zcat')).toEqual(['cats', 'cat']);
  expect(await parsed.correctedQuery()).toBe('the cats cat "house" title:hous');
  expect(await parser().parse('cat').correctedQuery()).toBeUndefined();
});

test('expansion limits and a default prefix reach the query', () => {
  const limited = parser({ wildcardExpansion: { limit: 3, onLimit: 'first' } });
  const { node } = limited.parseQuery('ca*', { flags: { wildcard: true }, defaultPrefix: 'S' });
  expect(node).toMatchObject({ pattern: 'Sca', limit: 3, onLimit: 'first' });
});

test('a date processor has its own order and epoch', () => {
  const american = new DateRangeProcessor(0, { prefer: 'monthFirst', epochYear: 1930 });
  expect(american.check('02/01/30', '02/01/29')?.node).toMatchObject({ begin: '19300201', end: '20290201' });
});

test('a set-up that cannot work is refused', () => {
  expect(() => parser().addBooleanPrefix('title', 'T')).toThrow(InvalidArgumentError);
  expect(() => parser({ flags: { wildcards: true } as never })).toThrow(/"wildcards"/);
  expect(() => parser({ defaultOp: 'xor' as never })).toThrow(InvalidArgumentError);
  expect(() => parser().parseQuery(undefined as never)).toThrow(InvalidArgumentError);
});

describe('hostile input', () => {
  test('large queries are read, and larger ones refused', () => {
    const words = Array.from({ length: 10_000 }, (_, i) => `w${i}`);
    for (const operator of [' ', ' OR ', ' AND ', ' NOT ']) {
      expect(parser().parseQuery(words.join(operator)).length).toBe(10_000);
    }
    expect(parser().parseQuery('a' + ' AND b NOT c'.repeat(2000)).length).toBe(4001);
    for (const text of ['a'.repeat(QUERY_LIMITS.length + 1), 'a '.repeat(200_000), '('.repeat(100_000) + 'a']) {
      expect(() => parser().parseQuery(text)).toThrow(QueryLimitError);
    }
  });

  test('any string gives a query or a typed error', () => {
    const random = new Random(1);
    const pieces = [
      ...'  ()"“+-~*:./\\@$\0\u0301\ud800搜😀',
      ...[
        'a',
        'the',
        'Car',
        'car',
        'red wine',
        '5',
        '..',
        '1/2/03',
        ' AND ',
        ' OR ',
        ' NOT ',
        ' XOR ',
        ' NEAR ',
        ' ADJ/2 ',
      ],
      ...['title:', 'any:', 'site:', 'echo:', 'year:', 'by:', '""'],
    ];
    let read = 0;
    for (let i = 0; i < 5000; i++) {
      const text = random.array(random.int(1, 12), () => random.pick(pieces)).join('');
      const flags = Object.fromEntries(Object.keys(DEFAULT_FLAGS).map((name) => [name, random.chance(0.7)]));
      const defaultOp = random.pick(['or', 'and', 'near', 'phrase', 'eliteSet', 'synonym', 'max'] as const);
      try {
        parser({ flags, defaultOp, stemmer: 'en', stopper: new SimpleStopper(['the']) }).parseQuery(text);
        read++;
      } catch (error) {
        expect(error, JSON.stringify(text)).toBeInstanceOf(QuerySyntaxError);
      }
    }
    expect(read).toBeGreaterThan(2500);
  });
});
