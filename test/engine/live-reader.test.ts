import { expect, test } from 'vitest';
import { Enquire, Query, WritableDatabase, type Database, type EnquireOptions } from 'xapling/core';
import { Random } from '../support/random.js';
import { BruteForce } from './brute-force.js';
import { modelledIndex, randomChange, type Model } from './modelled-index.js';
import { randomDocument, randomQuery, toDocument } from './random-data.js';

const SIZE = 4500;

async function page(db: Database, query: Query, options?: EnquireOptions) {
  const { items, maxPossible } = await new Enquire(db, query, options).getMSet(0, 8);
  return { hits: items.map(({ id, weight }) => [id, weight] as const), maxPossible };
}

// A reader carries bounds, live counts and buckets from one revision to the next. None of that may show.
test('a reader that follows commits answers as one that has just opened, and its old snapshots stay right', async () => {
  const random = new Random(4);
  const model: Model = new Map();
  await using writer = await WritableDatabase.open(':memory:');
  for (let id = 1; id <= SIZE; id++) {
    model.set(id, randomDocument(random, id));
    await writer.addDocument(toDocument(model.get(id)!), id);
  }
  await writer.commit();
  await using reader = await writer.reader();
  const queries = [Query.term('w3'), Query.or(['w0', 'w12', 'w40']), ...random.array(4, () => randomQuery(random, 1))];
  const first = { db: reader.snapshot(), pages: await Promise.all(queries.map((query) => page(reader, query))) };

  for (let commit = 0; commit < 16; commit++) {
    // Deleting the best hits takes away the documents that a list's bounds promise.
    const doomed = commit % 4 === 1 ? (await page(reader, queries[commit % 3])).hits : [];
    for (const [id] of doomed) if (model.delete(id)) await writer.deleteDocument(id);
    for (let change = commit === 9 ? 300 : 2; change > 0; change--) await randomChange(random, writer, model, SIZE);
    await writer.commit();
    await reader.reopen();
    await using opened = await writer.reader();
    const documents = [...model.values()];

    for (const query of queries) expect(await page(reader, query), String(query)).toEqual(await page(opened, query));
    const weights = [...new BruteForce(documents).weights(queries[1].node).values()].sort((a, b) => b - a);
    (await page(reader, queries[1])).hits.forEach(([, weight], rank) => expect(weight).toBeCloseTo(weights[rank], 9));
    for (const word of ['w0', 'w12', 'w40']) {
      const wdfs = documents.map(({ words }) => words.filter((each) => each === word).length);
      expect(await reader.termFrequency(word)).toBe(wdfs.filter(Boolean).length);
      expect(await reader.collectionFrequency(word)).toBe(wdfs.reduce((a, b) => a + b));
    }
    for (const descending of [true, false]) {
      const [low, high] = [random.int(-12, 40), random.int(40, 110)];
      const query = Query.or(['w0', 'w1']).filter(Query.valueRange('price', low, high));
      const { items, matchesEstimated } = await new Enquire(reader, query, {
        sort: [{ slot: 'price', descending }],
      }).getMSet(0, 40);
      const prices = documents
        .filter(({ words }) => words.includes('w0') || words.includes('w1'))
        .flatMap(({ values }) => values.price as number[])
        .filter((price) => price >= low && price <= high)
        .sort((a, b) => (descending ? b - a : a - b));
      expect([matchesEstimated, ...items.map(({ sortValues }) => sortValues[0])]).toEqual([
        prices.length,
        ...prices.slice(0, 40),
      ]);
      expect(await new Enquire(reader, Query.valueRange('price', low, high)).count()).toBe(
        documents.filter(({ values: { price } }) => price.some((each) => +each >= low && +each <= high)).length,
      );
    }
    expect(await page(first.db, queries[commit % 6])).toEqual(first.pages[commit % 6]);
  }
});

test('an OR with an optional OR is pruned to the best of all its matches', async () => {
  const random = new Random(7);
  const { db, truth } = await modelledIndex(7, 6000);
  const any = () =>
    Query.or(random.array(random.int(2, 9), () => Query.term(`w${random.int(0, 60)}`).scale(random.next())));
  for (let run = 0; run < 12; run++) {
    const query = Query.andMaybe(any(), any());
    const weights = [...truth.weights(query.node).values()].sort((a, b) => b - a);
    const { items } = await new Enquire(db, query).getMSet(0, Infinity);
    expect(items.map(({ weight }) => weight.toFixed(7))).toEqual(weights.map((weight) => weight.toFixed(7)));
    expect((await page(db, query)).hits).toEqual(items.slice(0, 8).map(({ id, weight }) => [id, weight]));
    expect(await new Enquire(db, query).count()).toBe(weights.length);
  }
  await db.close();
});

test('an OR of thousands of values is matched as each of them would be', async () => {
  const random = new Random(5);
  const documents = random.array(300, (id) => randomDocument(random, id));
  await using writer = await WritableDatabase.open(':memory:');
  for (const document of documents) await writer.addDocument(toDocument(document), document.id);
  await writer.commit();
  await using db = await writer.reader();

  const terms = Query.or(random.array(99_000, (n) => Query.term(`w${n + 3}`).scale(0)));
  const withTerm = documents.filter(({ words }) => words.some((word) => Number(word.slice(1)) >= 3));
  expect(await new Enquire(db, terms).count()).toBe(withTerm.length);
  const prices = Query.or(random.array(5000, (n) => Query.valueRange('price', 2 * n, 2 * n)));
  const withPrice = documents.filter(({ values }) => values.price.some((price) => +price >= 0 && +price % 2 === 0));
  expect(await new Enquire(db, prices).count()).toBe(withPrice.length);
});
