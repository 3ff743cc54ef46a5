import { expect, test } from 'vitest';
import { Random } from '../../../../test/support/random.js';
import { InvalidArgumentError, QueryLimitError, QuerySyntaxError } from '../errors.js';
import { FixedWeightPostingSource, PostingSource, ValueMapPostingSource } from '../source/index.js';
import { Registry } from '../weight/registry.js';
import { Query } from './query.js';

const scope = { prefixes: [{ prefix: 'S', factor: 2 }], lengths: [{ slot: 'n', factor: 2 }] };
const everything = Query.or([
  Query.and([Query.term('__proto__', { wqf: 2, position: 1 }), Query.matchAll(), '\ud800']),
  Query.blend([{ term: 'a', factor: 0.5 }], { lengths: scope.lengths })
    .andNot('b')
    .andNot('c'),
  Query.xor(['a', Query.max(['b', Query.synonym([Query.and(['c', 'd'])])])])
    .filter('e')
    .adjust('f')
    .scale(0),
  Query.phrase(['a', Query.wildcard('b', { scope, limit: 5, onLimit: 'first' })], { window: 4 }),
  Query.near(['a', Query.editDistance('word', { distance: 1, partial: true })]),
  Query.eliteSet(['a', 'b'], { size: 1 }),
  Query.valueRange('price', -Infinity, Infinity, { excludeEnd: true }),
  Query.valueRange(0, 'Infinity', null, { locale: 'sv' }),
  Query.similar({ ids: [0, '0'], examples: [[{ term: 'Sa', wdf: 1 }]], scope, stopWords: ['a'], formPrefixes: ['W'] }),
  Query.ids([1, '1']),
  Query.changedSince(7),
  Query.source(new FixedWeightPostingSource(2)),
  Query.source(new ValueMapPostingSource(1, [[Infinity, 3]])),
]);

class Custom extends PostingSource {
  constructor(readonly parameters: unknown) {
    super();
  }
  init() {}
  next() {
    return undefined;
  }
}

test('every kind of node comes back from a string and from JSON', () => {
  expect(Query.unserialise(everything.serialise()).node).toEqual(everything.node);
  expect(Query.fromJSON(JSON.parse(JSON.stringify(everything))).node).toEqual(everything.node);
  expect(Query.unserialise(Query.matchNothing().serialise())).toBe(Query.matchNothing());
});

test("a source of one's own needs serialise and a registry", () => {
  const parameters = JSON.parse('{"$number": "x", "$$a": [1], "__proto__": {"b": null}}');
  parameters.far = -Infinity;
  const source = new Custom(parameters);
  expect(() => Query.source(source).serialise()).toThrow(InvalidArgumentError);
  source.serialise = () => ({ name: 'custom', parameters });
  const text = Query.source(source).serialise();
  expect(() => Query.unserialise(text)).toThrow(/No posting source is named "custom"/);
  const { node } = Query.unserialise(
    text,
    new Registry().registerSource('custom', (given) => new Custom(given)),
  );
  expect(node).toMatchObject({ source: { parameters } });
});

test('a fault is named with its place', () => {
  const json = { kind: 'and', children: [{ kind: 'all' }, { kind: 'term', term: 'a', wfq: 2 }] };
  expect(() => Query.fromJSON(json)).toThrow(/at \$\.children\[1\].*"wfq"/);
  expect(() => Query.unserialise('{')).toThrow(QuerySyntaxError);
  expect(() => Query.fromJSON({ kind: 'constructor' })).toThrow(QuerySyntaxError);
});

test('deep, circular and exponential data are refused', () => {
  const deep = '{"kind":"scale","factor":2,"child":'.repeat(50_000) + '{"kind":"all"}' + '}'.repeat(50_000);
  expect(() => Query.unserialise(deep)).toThrow(QueryLimitError);
  const circle = { kind: 'or', children: [] as unknown[] };
  circle.children.push(circle);
  expect(() => Query.fromJSON(circle)).toThrow(QueryLimitError);
  expect(() => Query.fromJSON({ kind: 'source', name: 'fixedWeight', parameters: circle })).toThrow(QueryLimitError);
  let shared: object = { kind: 'nothing' };
  for (let i = 0; i < 60; i++) shared = { kind: 'or', children: [shared, shared] };
  expect(() => Query.fromJSON(shared)).toThrow(QueryLimitError);
});

test('damaged JSON gives a query that round-trips, or a typed error', () => {
  const random = new Random(1);
  const junk = [
    null,
    undefined,
    -1,
    0,
    1.5,
    1e308,
    '',
    'or',
    'phrase',
    '\0',
    true,
    [],
    [null],
    [[]],
    {},
    { $number: 1 },
  ];
  const places = (data) =>
    typeof data === 'object' && data ? Object.keys(data).flatMap((key) => [[data, key], ...places(data[key])]) : [];
  const outcomes = { read: 0, refused: 0 };
  for (let i = 0; i < 1500; i++) {
    const json = JSON.parse(JSON.stringify(random.pick(everything.toJSON().children as unknown[])));
    for (const [owner, key] of random.sample<[object, string]>(places(json), random.int(1, 2)))
      owner[key] = random.pick(junk);
    let query: Query;
    try {
      query = Query.fromJSON(json);
    } catch (error) {
      expect(['QUERY_SYNTAX', 'QUERY_LIMIT'], JSON.stringify(json)).toContain(error.code);
      outcomes.refused++;
      continue;
    }
    expect(Query.unserialise(query.serialise()).node).toEqual(query.node);
    outcomes.read++;
  }
  expect(Math.min(outcomes.read, outcomes.refused)).toBeGreaterThan(100);
});
