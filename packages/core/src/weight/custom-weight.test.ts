import { afterAll, beforeAll, expect, test } from 'vitest';
import {
  BM25Weight,
  ContractError,
  Document,
  Enquire,
  Query,
  RSet,
  SaturatingWeight,
  Weight,
  WritableDatabase,
  type Database,
  type TermStatistics,
} from '../index.js';

const TEXTS = ['oak oak oak table', 'oak chair', 'pine table table leg leg leg', 'oak oak oak oak', 'ash'];
let writer: WritableDatabase;
let db: Database;

beforeAll(async () => {
  writer = await WritableDatabase.open(':memory:');
  for (const [id, text] of TEXTS.entries()) {
    await writer.addDocument(new Document().addWords({ prefix: '', words: text.split(' '), wdf: 1 }), id);
    if (id === 3) await writer.commit();
  }
  await writer.deleteDocument(3);
  await writer.commit();
  db = await writer.reader();
});
afterAll(() => Promise.all([db.close(), writer.close()]));

class Custom extends Weight {
  termScorer(_: TermStatistics) {
    return { maxWeight: 1, weight: () => 1 };
  }
}
const custom = (members: Partial<Weight>) => Object.assign(new Custom(), members);
const hits = async (query: Query, weight: Weight, options = {}) =>
  (await new Enquire(db, query, { weight, ...options }).getMSet(0, 10)).items.map(({ id, weight }) => [id, weight]);

test('a scheme is given the statistics of live documents in all segments', async () => {
  const seen: TermStatistics[] = [];
  const weight = custom({
    needs: ['collectionFrequency', 'bounds'],
    termScorer: (statistics) => (seen.push({ ...statistics }), { maxWeight: 1, weight: () => 1 }),
  });
  await hits(Query.or([Query.term('oak', { wqf: 2 }), 'ash']), weight, { rset: new RSet([0, 2, 3, 99]) });
  const oak = seen.find(({ wqf }) => wqf === 2)!;
  expect(oak).toMatchObject({
    ...{ documentCount: 4, averageLength: 13 / 4, queryLength: 3, rsetSize: 2 },
    ...{ termFrequency: 2, collectionFrequency: 4, relevantFrequency: 1 },
  });
  expect(oak.wdfUpperBound).toBeGreaterThanOrEqual(3);
  expect(oak.lengthLowerBound).toBeLessThanOrEqual(1);
  expect(oak.lengthUpperBound).toBeGreaterThanOrEqual(6);
});

test('the per-term parts are scaled and summed, and the per-document part is added once', async () => {
  const weight = custom({
    needs: ['uniqueTerms'],
    termScorer: () => ({ maxWeight: 999, weight: (wdf, length, unique) => 100 * wdf + 10 * length + unique }),
    documentScorer: () => ({ maxWeight: 1, weight: (length, unique) => unique / length }),
  });
  const query = Query.or(['oak', Query.scale('table', 2)]);
  expect(await hits(query, weight)).toEqual([
    [0, 342 + 2 * 142 + 0.5],
    [2, 2 * 263 + 0.5],
    [1, 122 + 1],
  ]);
  const [best] = await new Enquire(db, query, { weight }).getMSet(0, 1);
  expect(best.explain().parts.reduce((sum, part) => sum + part.weight, 0)).toBe(best.weight);
});

test('a saturating scheme weighs the same in the fast loops as through its scorer', async () => {
  class Rooted extends SaturatingWeight {
    normKey = 'rooted';
    scale = ({ termFrequency }: TermStatistics) => 4 / termFrequency;
    norm = (length: number, average: number) => Math.sqrt(length / average);
    override offset = () => 0.25;
  }
  const query = Query.or(['oak', 'table', 'ash']);
  for (const fast of [new Rooted(), new BM25Weight()]) {
    const plain = await hits(query, custom({ termScorer: (statistics) => fast.termScorer(statistics) }));
    expect(await hits(query, fast)).toEqual(plain.map(([id, weight]) => [id, expect.closeTo(weight as number, 12)]));
  }
});

test.each([
  ['a negative weight', { termScorer: () => ({ maxWeight: 1, weight: () => -1 }) }],
  ['a weight that is no number', { termScorer: () => ({ maxWeight: 1, weight: () => NaN }) }],
  ['a weight above its bound', { termScorer: () => ({ maxWeight: 1, weight: () => 2 }) }],
  ['a bound that is no number', { termScorer: () => ({ maxWeight: NaN, weight: () => 1 }) }],
  ['a negative document part', { documentScorer: () => ({ maxWeight: 1, weight: () => -1 }) }],
  ['a document part above its bound', { documentScorer: () => ({ maxWeight: 1, weight: () => 2 }) }],
])('a scheme with %s is named in an error', async (_, members) => {
  const error = await hits(Query.or(['oak', 'table']), custom(members)).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(ContractError);
  expect(error.message).toContain('Custom');
});

test('a saturating scheme with a scale that is negative or no number is refused too', async () => {
  for (const members of [{ scale: () => -1 }, { scale: () => NaN }]) {
    await expect(hits(Query.term('oak'), Object.assign(new BM25Weight(), members))).rejects.toThrow(ContractError);
  }
});
