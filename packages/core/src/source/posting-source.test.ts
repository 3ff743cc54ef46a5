import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import {
  AgeDecayPostingSource,
  ContractError,
  Document,
  Enquire,
  FixedWeightPostingSource,
  InvalidArgumentError,
  PostingSource,
  Query,
  Registry,
  ValueMapPostingSource,
  ValuePostingSource,
  ValueWeightPostingSource,
  WritableDatabase,
  type Database,
  type SourceSegment,
  type Value,
} from '../index.js';

/** Ids 0 to 299 in three segments, without 3. Each has its id in slot `n`, but for the multiples of 10. */
const IDS = Array.from({ length: 300 }, (_, id) => id).filter((id) => id !== 3);
const VALUED = IDS.filter((id) => id % 10 !== 0);
let writer: WritableDatabase;
let db: Database;

beforeAll(async () => {
  writer = await WritableDatabase.open(':memory:');
  for (let id = 0; id < 300; id++) {
    const doc = new Document().addTerm(id % 2 ? 'odd' : 'even').addTerm('word', 1 + (id % 5));
    if (id % 50 === 7) doc.addTerm('rare');
    if (id % 10 !== 0) doc.setValue('n', id);
    if (id < 5) doc.setValue('mixed', [-2, 'text', [4, 9], Infinity, 0][id]);
    await writer.addDocument(doc, id);
    if (id === 219 || id === 279) await writer.commit();
  }
  await writer.deleteDocument(3);
  await writer.commit();
  db = await writer.reader();
});
afterAll(() => Promise.all([db.close(), writer.close()]));

const hits = async (query: Query, size = 300) =>
  (await new Enquire(db, query).getMSet(0, size)).items.map(({ id, weight }) => [id, weight]);

/** Weighs documents by a function of their id, with only the methods that a source must have. */
class ById extends PostingSource {
  override readonly needsIds = true;
  segment!: SourceSegment;
  doc = -1;

  constructor(
    readonly weigh: (id: number) => number | undefined,
    readonly bound: number,
  ) {
    super();
  }
  init(segment: SourceSegment) {
    Object.assign(this, { segment, doc: -1, maxWeight: this.bound });
  }
  next() {
    while (++this.doc < this.segment.size)
      if (this.weigh(Number(this.segment.id(this.doc))) !== undefined) return this.doc;
    return undefined;
  }
  override weight() {
    return this.weigh(Number(this.segment.id(this.doc)))!;
  }
}

describe('the built-in sources', () => {
  test('a value weight ranks by the number, and skips documents without one', async () => {
    const query = Query.source(new ValueWeightPostingSource('n'));
    const expected = VALUED.map((id) => [id, id]).reverse();
    expect(await hits(query)).toEqual(expected);
    expect(await hits(query, 4)).toEqual(expected.slice(0, 4));
    expect(await hits(Query.source(new ValueWeightPostingSource('unused')))).toEqual([]);
  });

  test('a negative number or a string weighs 0, and of several values the lowest counts', async () => {
    expect(await hits(Query.source(new ValueWeightPostingSource('mixed')))).toEqual([
      [2, 4],
      [0, 0],
      [1, 0],
      [4, 0],
    ]);
  });

  test('a value map gives its default to values that it does not list', async () => {
    const source = new ValueMapPostingSource(
      'n',
      new Map([
        [291, 2],
        [7, 3],
        [1, 0],
      ]),
      { defaultWeight: 1 },
    );
    expect(await hits(Query.source(source), 3)).toEqual([
      [7, 3],
      [291, 2],
      [2, 1],
    ]);
  });

  test('a fixed weight matches every live document', async () => {
    expect(await hits(Query.source(new FixedWeightPostingSource(2)))).toEqual(IDS.map((id) => [id, 2]));
  });

  test('age halves the weight with each half-life, and the future weighs no more than now', async () => {
    const source = new AgeDecayPostingSource('n', { now: new Date(255), halfLife: 100, weight: 8 });
    const weights = new Map((await hits(Query.source(source))) as [number, number][]);
    expect([299, 255, 155, 55].map((id) => weights.get(id))).toEqual([8, 8, 4, 2]);
    expect(() => new AgeDecayPostingSource('n', { halfLife: 0 })).toThrow(InvalidArgumentError);
    expect(() => new AgeDecayPostingSource('n', { halfLife: 1, now: new Date(NaN) })).toThrow(InvalidArgumentError);
  });
});

describe("a user's source", () => {
  const sevens = () => Query.source(new ById((id) => (id % 7 === 0 ? id % 11 : undefined), 10));

  test('is a whole ranking', async () => {
    const expected = IDS.filter((id) => id % 7 === 0)
      .map((id) => [id, id % 11])
      .sort((a, b) => b[1] - a[1]);
    expect(await hits(sevens())).toEqual(expected);
    expect(await hits(sevens(), 5)).toEqual(expected.slice(0, 5));
  });

  test('is a filter, an exclusion and a boost', async () => {
    const odd = Query.term('odd');
    const plain = (await hits(odd)) as [number, number][];
    expect(await hits(odd.filter(sevens()))).toEqual(plain.filter(([id]) => id % 7 === 0));
    expect(await hits(odd.andNot(sevens()))).toEqual(plain.filter(([id]) => id % 7 !== 0));
    const boosted = plain.map(([id, weight]) => [id, weight + (id % 7 === 0 ? 2 * (id % 11) : 0)]);
    expect(await hits(odd.adjust(sevens().scale(2)), 6)).toEqual(boosted.sort((a, b) => b[1] - a[1]).slice(0, 6));
  });

  test('can stand twice in one query', async () => {
    const source = sevens();
    expect(await hits(source.and(source), 1)).toEqual([[21, 20]]);
  });

  test('is only checked when a rarer list leads', async () => {
    let tested = 0;
    class Checked extends ById {
      override check(doc: number) {
        this.doc = doc;
        return this.weigh(Number(this.segment.id(doc))) !== undefined;
      }
    }
    const source = new Checked((id) => (tested++, id === 207 ? 0 : undefined), 0);
    expect((await hits(Query.term('rare').filter(Query.source(source)))).map(([id]) => id)).toEqual([207]);
    expect(tested).toBeLessThan(30);
  });

  test('ends the match early by lowering its bound', async () => {
    let steps = 0;
    class Falling extends ById {
      override next() {
        steps++;
        const doc = super.next();
        if (doc !== undefined) this.maxWeight = this.weight();
        return doc;
      }
    }
    // A small index is always counted in full, so this needs a larger one.
    await using large = await WritableDatabase.open(':memory:');
    for (let id = 0; id < 5000; id++) await large.addDocument(new Document(), id);
    const query = Query.source(new Falling((id) => 5000 - id, 5000));
    const { items } = await new Enquire(await large.view(), query).getMSet(0, 2);
    expect(items.map(({ weight }) => weight)).toEqual([5000, 4999]);
    expect(steps).toBeLessThan(100);
  });

  test('survives serialising, given a registry that knows it', async () => {
    class Nearness extends ValuePostingSource {
      constructor(readonly target: number) {
        super('n');
      }
      weigh(value: Value) {
        return 1 / (1 + Math.abs(Number(value) - this.target));
      }
      override serialise() {
        return { name: 'nearness', parameters: this.target };
      }
    }
    const text = Query.source(new Nearness(225)).serialise();
    const registry = new Registry().registerSource('nearness', (target) => new Nearness(Number(target)));
    expect(await hits(Query.unserialise(text, registry), 3)).toEqual([
      [225, 1],
      [224, 0.5],
      [226, 0.5],
    ]);
    expect(() => Query.unserialise(text)).toThrow(/nearness/);
  });
});

describe('a source that breaks its contract', () => {
  const broken = (changes: object & ThisType<ById>) => Object.assign(new ById(() => 1, 1), changes);
  const listing = (...docs: number[]) =>
    broken({
      next() {
        return docs[++this.doc];
      },
      weight: () => 1,
    });

  test.each([
    ['goes backwards', listing(5, 2)],
    ['stands still', listing(4, 4)],
    ['gives a fraction', listing(1.5)],
    ['gives a negative document', listing(-4)],
    ['gives a document that is not there', listing(1000)],
    ['has a negative weight', broken({ weight: () => -1 })],
    ['has no number for a weight', broken({ weight: () => NaN })],
    ['exceeds its bound', broken({ weight: () => 1.01 })],
    ['has a negative bound', broken({ bound: -1 })],
    ['has no number for a bound', broken({ bound: NaN })],
  ])('is named when it %s', async (_, source) => {
    for (const query of [Query.source(source), Query.term('word').adjust(Query.source(source))]) {
      const error = await hits(query).catch((thrown) => thrown);
      expect(error).toBeInstanceOf(ContractError);
      expect(error.message).toContain('ById');
    }
    expect(await hits(Query.term('rare'))).toHaveLength(6);
  });

  test('is named when skipTo stops short', async () => {
    const source = broken({ skipTo: () => 0, weight: () => 1 });
    await expect(hits(Query.term('rare').and(Query.source(source)))).rejects.toThrow(ContractError);
  });
});
