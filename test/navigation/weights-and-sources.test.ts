import { expect, test } from 'vitest';
import {
  ContractError,
  Document,
  Enquire,
  PostingSource,
  Query,
  Weight,
  WritableDatabase,
  type Database,
  type SourceSegment,
  type TermStatistics,
} from 'xapling/core';
import { Random } from '../support/random.js';

type Row = { id: number; words: string[]; stars: number };

/** Runs a check on an index with deletions, on a view of part of it, and after a merge. Odd seeds have shards. */
async function inEveryState(seed: number, size: number, check: (db: Database, rows: Row[]) => Promise<void>) {
  const random = new Random(seed);
  await using writer = await WritableDatabase.open(seed % 2 ? [':memory:', ':memory:'] : ':memory:');
  let rows = random.array(size, (id) => ({
    id,
    words: random.array(random.int(2, 12), () => random.zipf([...'abcdefgh'])),
    stars: random.int(0, 9),
  }));
  for (const { id, words, stars } of rows) {
    const document = new Document();
    for (const word of words) document.addTerm(word);
    document.setValue('stars', stars);
    await writer.replaceDocument(id, document);
    if (id === size >> 1) await writer.commit();
  }
  await writer.commit();
  for (const { id } of rows) if (id % 50 === 7) await writer.deleteDocument(id);
  rows = rows.filter(({ id }) => id % 50 !== 7);
  await writer.commit();
  const db = await writer.view();
  await check(db, rows);
  const some = rows.filter(({ words }) => words.includes('b'));
  await check(await db.within(Query.term('b')), some);
  await writer.compact();
  await check(await writer.view(), rows);
}

test.each([1, 2])('a scheme gets each document’s highest wdf, and bounds on unique terms (seed %i)', async (seed) => {
  class Augmented extends Weight {
    override readonly needs = ['highestWdf', 'uniqueTerms', 'bounds'] as const;
    bounds: (number | undefined)[] = [];
    termScorer({ uniqueTermsLowerBound, uniqueTermsUpperBound }: TermStatistics) {
      this.bounds = [uniqueTermsLowerBound, uniqueTermsUpperBound];
      return { maxWeight: 1, weight: (wdf: number, _: number, __: number, highest = 0) => wdf / highest };
    }
    override documentScorer() {
      return { maxWeight: 12, weight: (_: number, __: number, highest = 0) => highest };
    }
  }
  await inEveryState(seed, 200, async (db, rows) => {
    const weight = new Augmented();
    const { items } = await new Enquire(db, Query.term('c'), { weight }).getMSet(0, 1000);
    const expected = rows.flatMap(({ id, words }) => {
      const wdfOf = (word: string) => words.filter((other) => other === word).length;
      const highest = Math.max(...words.map(wdfOf));
      return words.includes('c') ? [[id, wdfOf('c') / highest + highest] as const] : [];
    });
    expect(new Map(items.map(({ id, weight }) => [id, weight]))).toEqual(new Map(expected));
    const unique = rows.map(({ words }) => new Set(words).size);
    expect(weight.bounds[0]).toBeOneOf(unique.includes(1) ? [1] : [1, 2]);
    expect(weight.bounds[1]).toBeOneOf([7, 8].filter((most) => most >= Math.max(...unique)));
  });
});

/** Lists the documents with five stars or more, and weighs them by their stars. */
class Starred extends PostingSource {
  override readonly slots = ['stars'];
  readonly minimums: number[] = [];
  stars: number[] = [];
  doc = -1;

  init(segment: SourceSegment) {
    this.stars = Array.from({ length: segment.size }, (_, doc) => segment.value('stars', doc) as number);
    this.doc = -1;
    this.maxWeight = 9;
  }
  next(minWeight: number) {
    while (++this.doc < this.stars.length) if (this.weight() >= Math.max(5, minWeight)) return this.doc;
    return undefined;
  }
  override check(doc: number, minWeight: number) {
    this.minimums.push(minWeight);
    this.doc = doc;
    return this.weight() >= Math.max(5, minWeight);
  }
  override weight() {
    return this.stars[this.doc];
  }
  override frequencyBounds() {
    const count = this.stars.filter((stars) => stars >= 5).length;
    return { lower: count, estimate: count, upper: count };
  }
}

test.each([1, 2])('a source’s frequencies bound the total, and its check may prune (seed %i)', async (seed) => {
  await inEveryState(seed, 7000, async (db, rows) => {
    const starred = rows.filter(({ stars }) => stars >= 5);
    const source = new Starred();
    const totals = await new Enquire(db, Query.source(source)).getMSet(0, 3);
    expect(totals.matchesLowerBound).toBeLessThanOrEqual(starred.length);
    expect(totals.matchesUpperBound).toBeGreaterThanOrEqual(starred.length);
    expect(totals.matchesUpperBound).toBeLessThan(3700);
    if (rows.length > 6800) expect(totals.matchesLowerBound).toBeGreaterThanOrEqual(starred.length - 140);

    const query = Query.source(source).scale(2).filter(Query.term('c'));
    const best = starred.filter(({ words, stars }) => words.includes('c') && stars === 9).slice(0, 5);
    const { items } = await new Enquire(db, query).getMSet(0, 5);
    expect(items.map(({ id, weight }) => [id, weight])).toEqual(best.map(({ id }) => [id, 18]));
    if (db.documentCount > 4096) expect(source.minimums.some((minimum) => minimum > 4 && minimum <= 9)).toBe(true);
  });
});

test('frequencies that cannot be true are a ContractError', async () => {
  class Boastful extends Starred {
    override frequencyBounds() {
      return { lower: 5, estimate: 2, upper: 1e6 };
    }
  }
  await inEveryState(2, 20, async (db) => {
    await expect(new Enquire(db, Query.source(new Boastful())).getMSet(0, 1)).rejects.toThrow(ContractError);
  });
});

test('an MSet describes itself, and fetches a range of its items', async () => {
  await inEveryState(2, 20, async (db, rows) => {
    const mset = await new Enquire(db, Query.matchAll()).getMSet(1, 2);
    const [count, second, third] = [rows.length, rows[1].id, rows[2].id];
    expect(String(mset)).toBe(`MSet(first 1, matches ${count} <= ${count} <= ${count}, [${second}: 0, ${third}: 0])`);
    await mset.prefetch(1, 2);
    expect(mset.items[1].stored.id).toBe(third);
  });
});
