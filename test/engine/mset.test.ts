import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import {
  ContractError,
  Document,
  Enquire,
  InvalidArgumentError,
  PostingSource,
  Query,
  Stem,
  TermGenerator,
  WritableDatabase,
  type Database,
  type EnquireOptions,
  type MatchSpy,
  type SourceSegment,
} from 'xapling/core';
import { Random } from '../support/random.js';
import type { BruteForce, PlainDocument } from './brute-force.js';
import { modelledIndex } from './modelled-index.js';

let db: Database;
let truth: BruteForce;
beforeAll(async () => void ({ db, truth } = await modelledIndex(12, 900)));
afterAll(() => db.close());

const TERMS = ['w1', 'w2', 'w3', 'w4', 'w5', 'w10', 'w11', 'w20', 'absent'];
const query = Query.or(['w1', 'w3', 'w10']);
const ranking = (of: Query) => [...truth.weights(of.node)].sort((a, b) => b[1] - a[1]);

test('cut-offs come before the sort and the collapse, and percentages follow the heaviest match', async () => {
  const random = new Random(1);
  for (let run = 0; run < 100; run++) {
    const terms = random.sample(TERMS, random.int(2, 4));
    const ranked = ranking(Query.or(terms));
    const [best, most] = ranked[0];
    const share = terms.filter((term) => best.words.includes(term)).length / terms.length;
    const percent = (weight: number) => Math.max(1, Math.floor((100 * share * weight) / most + 1e-9));
    const [percentCutoff, weightCutoff] = [random.pick([0, 20, 45, 100]), random.pick([0, 0, 1.5, 99])];
    const price = ({ values }: PlainDocument) => Number(values.price[0] ?? 1000);
    const matches = ranked
      .filter(([, weight]) => percent(weight) >= percentCutoff && weight >= weightCutoff)
      .sort(([a], [b]) => price(a) - price(b));
    const name = (at: number) => matches[at][0].values.name.at(0);
    const kept = matches.filter(
      (_, i) => name(i) === undefined || !matches.some((_, j) => j < i && name(j) === name(i)),
    );

    const options: EnquireOptions = { sort: [{ slot: 'price' }, 'relevance'], collapse: { slot: 'name' } };
    const mset = await new Enquire(db, Query.or(terms), { ...options, percentCutoff, weightCutoff }).getMSet(0, 20);
    expect(mset.items.map((item) => [item.id, item.percent, item.collapseKey, ...item.sortValues])).toEqual(
      kept.slice(0, 20).map(([{ id, values }, weight]) => [id, percent(weight), values.name[0], values.price[0]]),
    );
    expect([mset.matchesLowerBound, mset.matchesUpperBound]).toEqual([kept.length, kept.length]);
    expect([mset.uncollapsedMatchesLowerBound, mset.uncollapsedMatchesUpperBound]).toEqual([
      matches.length,
      matches.length,
    ]);
    expect(mset.maxAttained).toBeCloseTo(matches.length > 0 ? most : 0, 8);
  }
});

test('an MSet knows its terms, and each item those that it has', async () => {
  const mset = await new Enquire(db, query).getMSet(3, 20);
  const byId = new Map(truth.documents.map((document) => [document.id, document]));
  for (const term of query.terms()) {
    const alone = ranking(Query.term(term));
    expect(mset.termFrequency(term)).toBe(alone.length);
    expect(mset.termWeight(term)).toBeGreaterThanOrEqual(alone[0][1]);
  }
  const outside = truth.documents.filter(({ words }) => words.includes('w2')).length;
  expect([mset.firstItem, mset.termFrequency('w2'), mset.termWeight('w2')]).toEqual([3, outside, 0]);
  for (const item of mset) {
    expect(item.matchingTerms().sort()).toEqual(
      query
        .terms()
        .filter((t) => byId.get(item.id)!.words.includes(t))
        .sort(),
    );
  }
  expect(() => mset.items[0].stored).toThrow(/prefetch/);
  await mset.prefetch();
  expect(mset.items.map(({ stored }) => stored.data)).toEqual(mset.items.map(({ id }) => byId.get(id)!.data));
});

test('replaced weights give the order, the ranks, the maxima and the percentages', async () => {
  const mset = await new Enquire(db, Query.term('w1')).getMSet(2, 4);
  const [a, b, c, d] = mset.items.map(({ id }) => id);
  expect(() => mset.replaceWeights([1])).toThrow(InvalidArgumentError);
  expect(() => mset.replaceWeights([1, 2, 3, NaN])).toThrow(InvalidArgumentError);
  mset.replaceWeights([50, 200, 0, 100]);
  mset.sortByRelevance();
  expect(mset.items.map(({ id, rank, weight, percent }) => [id, rank, weight, percent])).toEqual([
    [b, 2, 200, 100],
    [d, 3, 100, 50],
    [a, 4, 50, 25],
    [c, 5, 0, 0],
  ]);
  expect([mset.maxAttained, mset.maxPossible, mset.convertToPercent(20)]).toEqual([200, 200, 10]);
});

test('a snippet takes the passage whose other words are rare in the index, however short they are', async () => {
  const stemmer = new Stem('en');
  const text = `Following statements mention oak nevertheless. ${'. '.repeat(40)}Elk gnu oak yak emu.`;
  for (const stemStrategy of ['some', 'allZ'] as const) {
    await using writer = await WritableDatabase.open(':memory:');
    for (const body of [text, ...Array<string>(9).fill('following statements mention nevertheless')]) {
      const document = new Document();
      new TermGenerator({ stemmer, stemStrategy }).indexText(document, body, { prefix: 'S' });
      await writer.addDocument(document);
    }
    const mset = await new Enquire(await writer.view(), Query.term('ZSoak')).getMSet(0, 1);
    const options = { length: 56, prefix: 'S', stemmer };
    expect(await mset.snippet(text, options)).toBe('...Elk gnu <b>oak</b> yak emu.');
    expect(await mset.snippet(text, { ...options, backgroundModel: false })).toMatch(/^Following/);
  }
});

describe("a user's spy and decider", () => {
  test('see each live match once, in document order, with its values', async () => {
    const seen: unknown[] = [];
    let count = 0;
    const spy: MatchSpy = {
      slots: ['tags'],
      observe(matches) {
        count += matches.count;
        matches.forEach((document) => seen.push(document.values('tags')));
      },
    };
    const asked: unknown[] = [];
    const mset = await new Enquire(db, query, {
      decider: { slots: ['price'], accept: (d) => asked.push(d.value('price')) > 0 && Number(d.value('price')) > 30 },
      spies: [spy],
      collapse: { slot: 'name' },
    }).getMSet(0, 1);
    const matches = [...truth.weights(query.node).keys()];
    const accepted = matches.filter(({ values }) => Number(values.price[0]) > 30);
    expect(asked).toEqual(matches.map(({ values }) => values.price[0]));
    expect(seen).toEqual(accepted.map(({ values }) => values.tags));
    expect([count, mset.uncollapsedMatchesEstimated]).toEqual([accepted.length, accepted.length]);
  });

  test.each<[string, EnquireOptions, RegExp]>([
    ['reads a slot that it did not declare', { decider: { accept: (d) => d.value('price') === 1 } }, /slots/],
    ['is async', { decider: { accept: (() => Promise.resolve(false)) as never } }, /cannot wait/],
  ])('get a ContractError if one %s', async (_, options, message) => {
    const error: unknown = await new Enquire(db, query, options).getMSet(0, 1).catch((thrown: unknown) => thrown);
    expect(error).toBeInstanceOf(ContractError);
    expect(String(error)).toMatch(message);
  });
});

describe("a user's posting source", () => {
  /** Lists the documents with a boost. It passes those that are too light, and lowers its bound as it goes. */
  class Boosts extends PostingSource {
    override readonly slots = ['boost'];
    boosts: (number | undefined)[] = [];
    doc = -1;

    init(segment: SourceSegment): void {
      this.boosts = Array.from({ length: segment.size }, (_, doc) => segment.value('boost', doc) as number);
      this.doc = -1;
      this.maxWeight = 5;
    }

    next(minWeight: number): number | undefined {
      while (++this.doc < this.boosts.length && !(this.boosts[this.doc]! >= minWeight));
      if (this.boosts.length - this.doc < 40)
        this.maxWeight = Math.max(0, ...this.boosts.slice(this.doc).map((b) => b ?? 0));
      return this.doc < this.boosts.length ? this.doc : undefined;
    }

    override weight(): number {
      return this.boosts[this.doc]!;
    }
  }

  test('that prunes changes no result, under any operator', async () => {
    const random = new Random(2);
    for (let run = 0; run < 150; run++) {
      const source = () => Query.source(new Boosts()).scale(random.pick([1, 0.1, 3]));
      const join = (a: Query, b: Query) =>
        random.pick([
          () => Query[random.pick(['and', 'or', 'xor', 'max'] as const)]([a, b]),
          () => Query[random.pick(['andMaybe', 'andNot', 'filter'] as const)](a, b),
          () => Query[random.pick(['andMaybe', 'andNot', 'filter'] as const)](b, a),
        ])();
      const tree = join(join(Query.term(random.pick(TERMS)), source()), random.pick([query, source()]));
      const mset = await new Enquire(db, tree).getMSet(0, 3);
      expect(
        mset.items.map(({ weight }) => weight),
        String(tree),
      ).toEqual(
        ranking(tree)
          .slice(0, 3)
          .map(([, weight]) => expect.closeTo(weight, 8) as number),
      );
    }
  });

  class Private extends Boosts {
    #walks = 0;
    override init(segment: SourceSegment): void {
      if (this.#walks++ === 0) super.init(segment);
    }
  }
  const changed = (changes: object) => Object.assign(new Boosts(), changes);

  test.each<[string, PostingSource, RegExp]>([
    ['has #private fields and no clone', new Private(), /needs a clone method/],
    [
      'is its own clone',
      changed({
        clone(this: Boosts) {
          return this;
        },
      }),
      /must give a new source/,
    ],
    ['starts asynchronously', changed({ init: () => Promise.resolve() }), /cannot wait/],
    [
      'raises its bound',
      changed({
        next(this: Boosts) {
          return this.maxWeight++ && ++this.doc;
        },
      }),
      /may only fall/,
    ],
    ['reads ids without saying so', changed({ init: (segment: SourceSegment) => segment.id(0) }), /needsIds/],
  ])('is told if it %s', async (_, source, message) => {
    await expect(new Enquire(db, Query.source(source)).getMSet(0, 1)).rejects.toMatchObject({
      code: 'CONTRACT_BROKEN',
      message: expect.stringMatching(message) as string,
    });
  });
});
