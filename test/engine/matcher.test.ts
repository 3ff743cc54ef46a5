import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import {
  compareValues,
  Enquire,
  Query,
  ValueCountMatchSpy,
  WritableDatabase,
  type Database,
  type EnquireOptions,
  type MSetItem,
  type SortKey,
} from 'xapling/core';
import { onBothDatabases, type TestDatabase } from '../storage/databases.js';
import { Random } from '../support/random.js';
import { BruteForce, type PlainDocument } from './brute-force.js';
import { indexOf, randomChange, type Model } from './modelled-index.js';
import { randomQuery } from './random-data.js';

const LAYOUTS = [
  { seed: 1, changes: 12, commits: 4, shards: 1, queries: 150 },
  { seed: 2, changes: 400, commits: 30, shards: 1, queries: 250 },
  { seed: 3, changes: 1200, commits: 7, shards: 3, queries: 120 },
  { seed: 4, changes: 9000, commits: 11, shards: 1, queries: 120 },
];

const pairs = (items: readonly MSetItem[]) => items.map(({ id, weight }) => [id, weight]);

onBothDatabases('the matcher', (database) => {
  // Matching is the same code on either database, so the second is given only the first of the queries.
  const share = database.kind === 'SQLite' ? 1 : 1 / 5;
  describe.each(LAYOUTS)('after $changes changes in $commits commits and $shards shards', (layout) => {
    matcherSuite({ ...layout, queries: layout.queries * share }, database);
  });
});

function matcherSuite(layout: (typeof LAYOUTS)[number], { newTarget }: TestDatabase): void {
  let writer: WritableDatabase;
  let db: Database;
  let compact: Database;
  let truth: BruteForce;

  beforeAll(async () => {
    const random = new Random(layout.seed);
    const model: Model = new Map();
    writer = await WritableDatabase.open(await Promise.all(random.array(layout.shards, newTarget)));
    for (let change = 0; change < layout.changes; change++) {
      await randomChange(random, writer, model, layout.changes * 1.5);
      if (random.chance(layout.commits / layout.changes)) await writer.commit();
    }
    await writer.commit();
    db = await writer.reader();
    truth = new BruteForce([...model.values()]);
    compact = await indexOf(model.values());
  });

  afterAll(() => Promise.all([db, compact, writer].map((open) => open.close())));

  /** Every match with the engine's own weights, once those are shown to be the true ones. */
  async function allMatches(query: Query): Promise<Map<PlainDocument, number>> {
    const expected = truth.weights(query.node);
    const found = new Map<unknown, number>();
    for await (const { id, weight } of new Enquire(db, query).matches()) found.set(id, weight);
    const wrong = [...expected].filter(
      ([{ id }, weight]) => !(Math.abs((found.get(id) ?? NaN) - weight) <= 1e-9 * weight),
    );
    expect({ size: found.size, wrong: wrong.slice(0, 1) }, String(query)).toEqual({ size: expected.size, wrong: [] });
    return new Map(truth.documents.filter((d) => expected.has(d)).map((d) => [d, found.get(d.id) as number]));
  }

  it('prunes without changing a result, however the index is cut', async () => {
    const random = new Random(layout.seed);
    for (let run = 0; run < layout.queries; run++) {
      const query = randomQuery(random, random.int(1, 3));
      const ranked = [...(await allMatches(query))].sort((a, b) => b[1] - a[1]).map(([{ id }, weight]) => [id, weight]);
      const [first, size, checkAtLeast] = [
        random.pick([0, 0, 3]),
        random.pick([0, 1, 2, 10, 50]),
        random.pick([0, 0, 200, Infinity]),
      ];
      for (const index of [db, compact]) {
        const mset = await new Enquire(index, query).getMSet(first, size, { checkAtLeast });
        expect(pairs(mset.items), String(query)).toEqual(ranked.slice(first, first + size));
        const bounds = [mset.matchesLowerBound, mset.matchesEstimated, mset.matchesUpperBound];
        expect(bounds).toEqual(
          ranked.length <= checkAtLeast && checkAtLeast > 0
            ? bounds.map(() => ranked.length)
            : bounds.toSorted((a, b) => a - b),
        );
        expect(bounds[0] <= ranked.length && ranked.length <= bounds[2], `${bounds.join()} ${String(query)}`).toBe(
          true,
        );
        expect(mset.maxAttained).toBe(ranked[0]?.[1] ?? 0);
        expect(mset.maxPossible).toBeGreaterThanOrEqual(mset.maxAttained);
        for (const item of mset.items.slice(0, 1)) {
          expect(item.explain().parts.reduce((sum, { weight }) => sum + weight, 0)).toBeCloseTo(item.weight, 9);
        }
      }
      expect(await new Enquire(db, query).count()).toBe(ranked.length);
    }
  });

  it('sorts, collapses, cuts off, decides, refines and counts as plain array code does', async () => {
    const random = new Random(layout.seed + 100);
    for (let run = 0; run < layout.queries / 2; run++) {
      const query = randomQuery(random, random.int(0, 2));
      const weights = await allMatches(query);
      const maybe = <T>(chance: number, make: () => T): T | undefined => (random.chance(chance) ? make() : undefined);
      const key = (slot: string): SortKey => ({ slot, descending: random.chance(0.5), locale: maybe(0.3, () => 'sv') });
      const sort = random.sample<SortKey>(['relevance', key('price'), key('name'), key('tags')], random.int(0, 3));
      const filters = new Map(random.array(random.int(0, 2), (i) => [`r${i}`, randomQuery(random, 0)]));
      const spy = new ValueCountMatchSpy('tags', { ignoring: 'r0' });
      const options: EnquireOptions = {
        sort,
        documentOrder: random.pick(['ascending', 'descending'] as const),
        collapse: maybe(0.4, () => ({ slot: random.pick(['name', 'price']), max: random.int(1, 2) })),
        weightCutoff: maybe(0.2, () => random.next()),
        decider: maybe(0.2, () => ({ slots: ['body'], accept: (d) => Number(d.value('body')) % 3 > 0 })),
        refinements: filters,
        spies: random.chance(0.6) ? [spy] : [],
      };

      const passes = [...filters.values()].map((filter) => truth.weights(filter.node));
      const base = [...weights.keys()].filter(
        (d) => (weights.get(d) ?? 0) >= (options.weightCutoff ?? 0) && (!options.decider || d.words.length % 3 > 0),
      );
      const matches = base.filter((d) => passes.every((pass) => pass.has(d)));
      if (options.documentOrder === 'descending') matches.reverse();
      for (const by of sort.toReversed())
        matches.sort(by === 'relevance' ? (a, b) => (weights.get(b) ?? 0) - (weights.get(a) ?? 0) : byValue(by));
      const seen = new Map<unknown, number>();
      const { slot = 'none', max = 1 } = options.collapse ?? {};
      const keyOf = (d: PlainDocument) => (options.collapse ? d.values[slot].at(0) : undefined);
      const kept = matches.filter(
        (d) => keyOf(d) === undefined || (seen.set(keyOf(d), (seen.get(keyOf(d)) ?? 0) + 1).get(keyOf(d)) ?? 0) <= max,
      );

      const [first, size] = [random.pick([0, 4]), random.pick([1, 10, 100])];
      const mset = await new Enquire(db, query, options).getMSet(first, size, { checkAtLeast: Infinity });
      expect(
        mset.items.map(({ id, weight, collapseCount }) => [id, weight, collapseCount]),
        `${String(query)} ${JSON.stringify(options)}`,
      ).toEqual(
        kept
          .slice(first, first + size)
          .map((d) => [d.id, weights.get(d), Math.max(0, (seen.get(keyOf(d)) ?? 0) - max)]),
      );
      expect([mset.matchesEstimated, mset.uncollapsedMatchesEstimated]).toEqual([kept.length, matches.length]);
      if (options.spies?.length === 0) continue;
      const spied = base.filter((d) => passes.slice(1).every((pass) => pass.has(d)));
      const tags = spied.flatMap((d) => d.values.tags);
      const { values, counts } = spy.tally();
      expect(values.map((value, i) => [value, counts[i]])).toEqual(
        [...new Set(tags)].sort(compareValues).map((tag) => [tag, tags.filter((t) => t === tag).length]),
      );
      expect([spy.total, ...spy.countGroups(1, (tag) => (tag < 'c' ? 0 : -1))]).toEqual([
        spied.length,
        spied.filter((d) => d.values.tags.some((tag) => tag < 'c')).length,
      ]);
    }
  });
}

function byValue({ slot, descending, locale }: Exclude<SortKey, 'relevance'>) {
  const collator = new Intl.Collator('sv');
  const ascending = (a, b) => (locale && typeof a === 'string' ? collator.compare(a, b) : a < b ? -1 : a > b ? 1 : 0);
  const compare = (a, b) => (descending ? ascending(b, a) : ascending(a, b));
  return (a: PlainDocument, b: PlainDocument) => {
    const [x, y] = [a, b].map((d) => d.values[slot].toSorted(compare).at(0));
    return x === undefined || y === undefined ? Number(x === undefined) - Number(y === undefined) : compare(x, y);
  };
}
