import { afterAll, afterEach, beforeAll, describe, expect, test, vi } from 'vitest';
import {
  AbortedError,
  Enquire,
  Query,
  ValueCountMatchSpy,
  ValueWeightPostingSource,
  type Database,
  type EnquireOptions,
} from 'xapling/core';
import { Random } from '../support/random.js';
import type { BruteForce } from './brute-force.js';
import { modelledIndex } from './modelled-index.js';
import { randomQuery } from './random-data.js';

let db: Database;
let truth: BruteForce;
// Large enough that counts are estimated and the match prunes.
beforeAll(async () => void ({ db, truth } = await modelledIndex(11, 7000)));
afterAll(() => db.close());
afterEach(() => void vi.restoreAllMocks());

const weightsOf = (query: Query) => new Map([...truth.weights(query.node)].map(([{ id }, weight]) => [id, weight]));

describe('a threshold factor', () => {
  test('gives true weights, and loses only what is within the factor of the worst hit', async () => {
    const random = new Random(1);
    let lossy = 0;
    for (let run = 0; run < 150; run++) {
      const query = randomQuery(random, random.int(1, 2));
      const [thresholdFactor, size] = [random.pick([1.05, 1.3, 2]), random.pick([1, 5, 30])];
      const rest = weightsOf(query);
      const count = rest.size;
      const mset = await new Enquire(db, query, { thresholdFactor }).getMSet(0, size);
      expect(mset.size).toBe(Math.min(size, count));
      expect(mset.matchesLowerBound <= count && count <= mset.matchesUpperBound).toBe(true);
      for (const { id, weight } of mset) {
        expect(weight, String(query)).toBeCloseTo(rest.get(id)!, 8);
        rest.delete(id);
      }
      const [worst, bestLost] = [mset.items.at(-1)?.weight ?? 0, Math.max(0, ...rest.values())];
      expect(bestLost, String(query)).toBeLessThanOrEqual(worst * thresholdFactor + 1e-8);
      if (bestLost > worst + 1e-8) lossy++;
    }
    expect(lossy).toBeGreaterThan(10);
  });

  test('keeps no document of which a skipped operand was the heavier', async () => {
    const boost = Query.source(new ValueWeightPostingSource('boost'));
    for (const term of ['w10', 'w12', 'w20', 'w30']) {
      const query = Query.max([Query.term(term, { wqf: 2 }), boost]);
      const weights = weightsOf(query);
      for (const thresholdFactor of [1.1, 1.3, 2]) {
        const mset = await new Enquire(db, query, { thresholdFactor }).getMSet(0, 30);
        for (const { id, weight } of mset) expect(weight).toBeCloseTo(weights.get(id)!, 8);
      }
    }
  });

  test('leaves cut-offs, and the highest weight under a sort by value, exact', async () => {
    const query = Query.or(['w1', 'w2', 'w3', 'w10']);
    const rough = { thresholdFactor: 100, percentCutoff: 60, sort: [{ slot: 'price' }] };
    const mset = await new Enquire(db, query, rough).getMSet(0, 5);
    expect(mset.maxAttained).toBeCloseTo(Math.max(...weightsOf(query).values()), 8);
    expect(mset.matchesEstimated).toBe(await new Enquire(db, query, { percentCutoff: 60 }).count());
  });
});

describe('a time limit', () => {
  /** A clock that moves by a millisecond whenever it is read. */
  const tick = () => {
    let now = 0;
    vi.spyOn(performance, 'now').mockImplementation(() => now++);
  };

  test.each<[string, EnquireOptions]>([
    ['by relevance', {}],
    ['by value', { sort: [{ slot: 'price' }] }],
    ['with a decider', { decider: { accept: () => true } }],
    ['with collapsing', { collapse: { slot: 'price' } }],
  ])('%s, fills the page with true hits and keeps the bounds', async (_, options) => {
    const random = new Random(2);
    let cut = 0;
    tick();
    for (let run = 0; run < 25; run++) {
      const query = randomQuery(random, 1);
      const weights = weightsOf(query);
      const whole = await new Enquire(db, query, options).getMSet(0, 5, { checkAtLeast: Infinity });
      const mset = await new Enquire(db, query, { ...options, timeLimit: random.pick([0.5, 4]) }).getMSet(0, 5);
      for (const { id, weight } of mset) expect(weight).toBeCloseTo(weights.get(id)!, 8);
      expect(mset.matchesLowerBound).toBeLessThanOrEqual(whole.matchesEstimated);
      expect(mset.matchesUpperBound).toBeGreaterThanOrEqual(whole.matchesEstimated);
      expect(mset.uncollapsedMatchesLowerBound).toBeLessThanOrEqual(weights.size);
      expect(mset.uncollapsedMatchesUpperBound).toBeGreaterThanOrEqual(weights.size);
      expect(mset.size, String(query)).toBe(whole.size);
      if (mset.timedOut) cut++;
      else expect(mset.items.map(({ id }) => id)).toEqual(whole.items.map(({ id }) => id));
    }
    expect(cut).toBeGreaterThan(5);
  });

  test('stops a slow decider, and binds neither a count nor a listing', async () => {
    tick();
    const accept = vi.fn(() => true);
    const enquire = new Enquire(db, Query.matchAll(), { decider: { accept }, timeLimit: 2 });
    expect((await enquire.getMSet(0, 10)).timedOut).toBe(true);
    expect(accept.mock.calls.length).toBeLessThan(100);
    let listed = 0;
    for await (const item of enquire.matches()) listed = item.rank + 1;
    expect([listed, await enquire.count()]).toEqual([truth.documents.length, truth.documents.length]);
  });
});

describe('a signal', () => {
  test('stops a search that is under way, whose spies then see nothing, and keeps another from starting', async () => {
    const spy = new ValueCountMatchSpy('name');
    const controller = new AbortController();
    const accept = vi.fn(() => (controller.abort('enough'), true));
    const enquire = new Enquire(db, Query.ids([truth.documents[0].id]), { decider: { accept }, spies: [spy] });
    for (let attempt = 0; attempt < 2; attempt++) {
      await expect(enquire.getMSet(0, 10, controller)).rejects.toMatchObject({ code: 'ABORTED', cause: 'enough' });
    }
    expect([accept.mock.calls.length, spy.total]).toEqual([1, 0]);
  });

  test('ends a listing early', async () => {
    const controller = new AbortController();
    let last = 0;
    const list = async () => {
      for await (const { rank } of new Enquire(db, Query.matchAll()).matches(controller)) {
        controller.abort();
        last = rank;
      }
    };
    await expect(list()).rejects.toThrow(AbortedError);
    expect(last).toBeLessThan(1000);
  });
});
