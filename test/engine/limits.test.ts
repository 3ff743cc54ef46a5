import { afterAll, beforeAll, expect, test } from 'vitest';
import { Enquire, Query, QUERY_LIMITS, QueryLimitError, type Database } from 'xapling/core';
import type { BruteForce } from './brute-force.js';
import { modelledIndex } from './modelled-index.js';

let db: Database;
let truth: BruteForce;
beforeAll(async () => void ({ db, truth } = await modelledIndex(14, 40)));
afterAll(() => db.close());

/** Runs all that walks a query's tree, and checks that it matches what the plain query does. */
async function expectMatchesOf(query: Query, plain: Query): Promise<void> {
  const enquire = new Enquire(db, query);
  const mset = await enquire.getMSet(0, Infinity);
  const expected = [...truth.weights(plain.node).keys()].map(({ id }) => id);
  expect(expected).not.toEqual([]);
  expect(mset.items.map(({ id }) => id).sort()).toEqual(expected.sort());
  expect(await enquire.count()).toBe(expected.length);
  const [best] = mset.items;
  expect(best.percent).toBeGreaterThan(0);
  expect(best.explain().parts.reduce((sum, { weight }) => sum + weight, 0) / best.weight).toBeCloseTo(1, 8);
  expect(await mset.snippet('a w1')).toMatch(/^a /);
}

/** Each leaves the matches of a query for `w1` as they are. */
const WRAPPERS: Record<string, (inner: Query) => Query> = {
  and: (inner) => Query.and(['w1', inner]),
  or: (inner) => Query.or(['w1', inner]),
  xor: (inner) => Query.xor(['absent', inner]),
  max: (inner) => Query.max(['w1', inner]),
  synonym: (inner) => Query.synonym(['w1', inner]),
  filter: (inner) => Query.filter('w1', inner),
  andMaybe: (inner) => Query.andMaybe('w1', inner),
  andNot: (inner) => Query.andNot(inner, 'absent'),
  eliteSet: (inner) => Query.eliteSet(['w1', inner], { size: 2 }),
};

test.each([
  ['and', 'or'],
  ['xor', 'max'],
  ['andMaybe', 'andNot'],
  ['synonym', 'and'],
  ['synonym', 'or'],
  ['eliteSet', 'filter'],
  ['eliteSet', 'synonym'],
])('the deepest nesting of %s and %s is matched', async (...pair) => {
  let query = Query.term('w1');
  for (let level = 0; level < QUERY_LIMITS.depth; level++) query = WRAPPERS[pair[level % 2]](query);
  expect(() => query.scale(2)).toThrow(QueryLimitError);
  await expectMatchesOf(query, Query.term('w1'));
});

test.each([
  ['or', 1],
  ['max', 1],
  ['synonym', 1],
  ['phrase', 0],
  ['near', 0],
] as const)('the widest %s is matched', async (operator, size) => {
  const operands = Array<Query>(QUERY_LIMITS.clauses - 1).fill(Query.term('w1'));
  expect(() => Query[operator]([...operands, 'w1'])).toThrow(QueryLimitError);
  expect((await new Enquire(db, Query[operator](operands)).getMSet(0, 1)).size).toBe(size);
});
