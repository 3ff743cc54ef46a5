import { describe, expect, test } from 'vitest';
import { InvalidArgumentError, QueryLimitError } from '../errors.js';
import { QUERY_LIMITS } from './limits.js';
import { Query } from './query.js';

const nothing = Query.matchNothing();
const all = Query.matchAll();

describe('the algebra', () => {
  test.each([
    [Query.and([]), ''],
    [Query.and(['a']), 'a'],
    [Query.and(['a', nothing]), ''],
    [Query.or(['a', nothing, 'b']), '(a OR b)'],
    [Query.xor([nothing, 'a']), 'a'],
    [Query.andNot(nothing, 'a'), ''],
    [Query.andNot('a', nothing), 'a'],
    [Query.andNot('a', all), ''],
    [Query.andMaybe(nothing, 'a'), ''],
    [Query.andMaybe('a', nothing), 'a'],
    [Query.filter('a', nothing), ''],
    [Query.phrase(['a', nothing]), ''],
    [Query.phrase(['a', 'b'], { window: 1 }), '(a PHRASE 2 b)'],
    [Query.near(['a', Query.or(['b', 'c'])], { window: 5 }), '(a NEAR 5 (b OR c))'],
    [Query.synonym(['a']), 'a'],
    [Query.synonym([Query.or(['a', 'b'])]), 'SYNONYM((a OR b))'],
    [Query.eliteSet([Query.or(['a', 'b']), 'c'], { size: 1 }), '((a OR b) ELITE_SET 1 c)'],
    [Query.scale(Query.scale('a', 2), 3), '6 * a'],
    [Query.scale(Query.scale('a', 2), 0.5), 'a'],
    [Query.scale(nothing, 2), ''],
    [Query.valueRange(0, 5, 1), ''],
    [Query.valueRange('p', 1, 5, { excludeEnd: true }), 'VALUE_RANGE p 1 <5'],
    [Query.valueRange(0, 'z', 'å', { locale: 'sv' }), 'VALUE_RANGE 0 "z" "å"'],
    [Query.ids([]), ''],
    [Query.term('a').andNot('b').filter('c', { exclude: true }), '(a AND_NOT b AND_NOT c)'],
    [Query.andNot('a', Query.andNot('b', 'c')), '(a AND_NOT (b AND_NOT c))'],
    [Query.term('a b', { wqf: 2, position: 3 }).filter('f').adjust('w'), '(("a b"#2@3 FILTER f) AND_MAYBE w)'],
  ])('%s', (query, description) => expect(String(query)).toBe(`Query(${description})`));

  test('length sums wqf, and terms come once, by position', () => {
    const query = Query.or([
      Query.term('b', { position: 2, wqf: 3 }),
      Query.scale(Query.term('a', { position: 1 }), 2),
      Query.term('b', { position: 4 }),
      Query.valueGe(0, 1),
    ]);
    expect([query.length, query.terms()]).toEqual([5, ['a', 'b']]);
  });
});

test('nothing that the caller holds can change a query', () => {
  const lengths = [{ slot: 'n', factor: 1 }];
  const parts = [{ term: 'a', factor: 1 }];
  const first = Query.blend(parts, { lengths });
  const before = first.serialise();
  lengths[0].factor = parts[0].factor = 2;
  expect(first.serialise()).toBe(before);
  expect(Query.blend(parts, { lengths }).node).toMatchObject({ lengths: [{ factor: 2 }] });

  const isFrozen = (data) => typeof data !== 'object' || (Object.isFrozen(data) && Object.values(data).every(isFrozen));
  const scope = { prefixes: [{ prefix: 'S', factor: 1 }], lengths };
  const similar = Query.similar({ ids: [1], examples: [[{ term: 'a', wdf: 1 }]], scope });
  expect(isFrozen(first.or(Query.wildcard('a', { scope }), Query.ids([1]), similar).node)).toBe(true);
});

test.each<[string, () => unknown]>([
  ['an empty term', () => Query.term('')],
  ['a fractional wqf', () => Query.term('a', { wqf: 0.5 })],
  ['a string for a list', () => Query.or('abc')],
  ['a missing operand', () => Query.and(['a', undefined as never])],
  ['a negative factor', () => Query.scale('a', -1)],
  ['factors that overflow', () => Query.scale('a', 1e200).scale(1e200)],
  ['nested factors that could', () => Query.scale('a', 1e60).or('b').scale(1e60)],
  ["a blend's factor that could", () => Query.blend([{ term: 'a', factor: 1e308 }])],
  ['NaN as a bound', () => Query.valueGe(0, NaN)],
  ['a malformed locale', () => Query.valueRange(0, 'a', 'b', { locale: 'not a tag' })],
  ['an AND in a phrase', () => Query.phrase(['a', Query.and(['b', 'c'])])],
  ['an unknown combiner', () => Query.wildcard('a', { combiner: 'and' as never })],
  ['too few formPrefixes', () => Query.similar({ ids: [1], formPrefixes: [] })],
])('%s is refused', (_, build) => expect(build).toThrow(InvalidArgumentError));

describe('limits', () => {
  test('a long chain of one operator stays one level deep', () => {
    let query = Query.term('t');
    for (let i = 0; i < 3000; i++) query = query.or(`t${i}`);
    expect(query.node).toEqual(Query.or(['t', ...Array.from({ length: 3000 }, (_, i) => `t${i}`)]).node);
    expect(Query.ids(Array.from({ length: 200_000 }, (_, i) => i)).node.kind).toBe('ids');
  });

  test('the deepest query can be described and read back, and one level more is refused', () => {
    let query = Query.term('t');
    for (let i = 0; i < QUERY_LIMITS.depth; i++) query = i % 2 ? query.or('a') : query.and('b');
    expect(String(Query.unserialise(query.serialise()))).toBe(String(query));
    expect(() => query.and('c')).toThrow(QueryLimitError);
  });

  test('a shared subtree counts each time that it is used', () => {
    let query = Query.term('t');
    expect(() => {
      for (let i = 0; i < 40; i++) query = Query.andMaybe(query.and('a'), query);
    }).toThrow(/clauses/);
  });

  test('an endless list of operands is refused', () => {
    function* endless() {
      for (;;) yield 'a';
    }
    expect(() => Query.or(endless())).toThrow(QueryLimitError);
  });
});
