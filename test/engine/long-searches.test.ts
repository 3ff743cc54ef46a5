import { afterAll, afterEach, beforeAll, expect, test, vi } from 'vitest';
import {
  Enquire,
  Query,
  ValueWeightPostingSource,
  WritableDatabase,
  type Database,
  type EnquireOptions,
} from 'xapling/core';
import { Random } from '../support/random.js';
import { randomChange, type Model } from './modelled-index.js';
import { randomQuery } from './random-data.js';

// A small index stands in for a large one: every plan is made to look costly, and the clocks are made to run fast.
const costs = vi.hoisted(() => ({ factor: 1 }));
vi.mock('../../packages/core/src/plan/cost.js', async (original) => {
  // eslint-disable-next-line xapling/package-imports -- the type of the module that is mocked
  const { planCost } = await original<typeof import('../../packages/core/src/plan/cost.js')>();
  return { planCost: (...given: Parameters<typeof planCost>) => costs.factor * planCost(...given) };
});

function hurry(millisecondsPerLook: number) {
  let [date, now] = [Date.now(), 0];
  vi.spyOn(Date, 'now').mockImplementation(() => (date += millisecondsPerLook));
  vi.spyOn(performance, 'now').mockImplementation(() => (now += millisecondsPerLook));
}

let writer: WritableDatabase;
let db: Database;
beforeAll(async () => {
  const random = new Random(8);
  const model: Model = new Map();
  writer = await WritableDatabase.open(':memory:');
  for (const changes of [500, 60]) {
    for (let change = 0; change < changes; change++) await randomChange(random, writer, model, 800);
    await writer.commit();
  }
  db = await writer.reader();
});
afterAll(() => Promise.all([db.close(), writer.close()]));
afterEach(() => {
  costs.factor = 1;
  vi.restoreAllMocks();
});

async function outcome(reader: Database, query: Query, options: EnquireOptions) {
  const enquire = new Enquire(reader, query, options);
  const { items, matchesEstimated } = await enquire.getMSet(0, 10);
  return [matchesEstimated, await enquire.count(), items.map(({ id, weight }) => [id, weight])];
}

test('matching by windows, and loading with pauses and no cache, change no result', async () => {
  const random = new Random(9);
  await using uncached = await writer.reader({ cacheSize: 0 });
  for (let run = 0; run < 40; run++) {
    const query = randomQuery(random, random.int(1, 3));
    const options = random.pick<EnquireOptions>([
      {},
      { sort: [{ slot: 'price' }] },
      { percentCutoff: 40 },
      { collapse: { slot: 'name' } },
      { refinements: new Map([['only', randomQuery(random, 1)]]) },
    ]);
    const expected = await outcome(db, query, options);
    costs.factor = 1e5;
    hurry(4);
    expect(await outcome(run % 4 ? db : uncached, query, options), String(query)).toEqual(expected);
    costs.factor = 1;
    vi.restoreAllMocks();
  }
});

const PHRASES = Query.or(['w1', 'w2', 'w3'].map((word) => Query.phrase(['w0', word])));

test.each<[string, (enquire: Enquire, signal: AbortSignal) => Promise<unknown>]>([
  ['a page', (enquire, signal) => enquire.getMSet(0, 10, { signal })],
  ['a count', (enquire, signal) => enquire.count({ signal })],
])('a long match for %s lets the event loop turn, and its signal stops it', async (_, search) => {
  const enquire = new Enquire(db, PHRASES);
  await enquire.count();
  costs.factor = 1e6;
  hurry(10);
  const controller = new AbortController();
  setImmediate(() => controller.abort());
  await expect(search(enquire, controller.signal)).rejects.toMatchObject({ code: 'ABORTED' });
});

test('a time limit stops a long match, whose bounds still hold', async () => {
  const total = await new Enquire(db, PHRASES).count();
  costs.factor = 1e6;
  hurry(10);
  const mset = await new Enquire(db, PHRASES, { timeLimit: 50 }).getMSet(0, 1000);
  expect(mset.timedOut).toBe(true);
  expect(mset.size).toBeLessThan(total);
  expect(mset.matchesLowerBound <= total && total <= mset.matchesUpperBound).toBe(true);
});

test('a time limit stops a long load, and then any document may have matched', async () => {
  await using cold = await writer.reader();
  hurry(10);
  const mset = await new Enquire(cold, Query.wildcard('w', { combiner: 'or' }), { timeLimit: 5 }).getMSet(0, 10);
  expect([mset.timedOut, mset.size, mset.matchesUpperBound]).toEqual([true, 0, cold.documentCount]);
});

test('a posting source is asked about each document no more often, into however many windows the match is cut', async () => {
  let asked = 0;
  class Counting extends ValueWeightPostingSource {
    override check(doc: number) {
      return (asked++, super.check(doc));
    }
  }
  const query = Query.source(new Counting('boost'));
  const page = async () => (await new Enquire(db, query).getMSet(0, 3)).items.map(({ id, weight }) => [id, weight]);
  const expected = await page();
  costs.factor = 1e5;
  hurry(30);
  asked = 0;
  expect(await page()).toEqual(expected);
  expect(asked).toBeLessThan(3 * db.documentCount);
});
