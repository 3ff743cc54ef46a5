import { afterEach, describe, expect, test, vi } from 'vitest';
import { importIndex, IndexerConnection, Query, SearchConnection } from 'xapling';
import { internalsOf } from 'xapling/internal';
import { checkIndex, Document, Enquire, vectorPart, WritableDatabase } from 'xapling/core';
// eslint-disable-next-line xapling/package-imports -- Only its calls show whether an index was built again.
import { CentreFinder } from '../../packages/core/src/vector/centres.js';
import { temporaryFile } from '../support/temporary-folder.js';
import { bruteForce, idsOf, itemSchema, openItems, sampler, type Item } from './sample.js';

afterEach(() => void vi.restoreAllMocks());

describe.each([
  ['cosine', 7],
  ['dot', 16],
  ['l2', 1],
  ['l2', 1100],
] as const)('exact search by %s in %i dimensions', (metric, dimensions) => {
  test('equals brute force through writes, deletions, merges and filters', async () => {
    const { random, vector, item } = sampler(dimensions, dimensions);
    await using indexer = await openItems(metric, dimensions);
    const items = new Map<number, Item>();
    for (let round = 0; round < 8; round++) {
      for (let i = 0; i < 30; i++) {
        const next = item(Math.floor(random() * 150));
        const [old, choice] = [items.get(next.id), random()];
        if (old && choice < 0.15) {
          await indexer.relabel(old.id, { set: { group: (old.group = 'c') } });
          continue;
        }
        items.delete(next.id);
        if (choice > 0.85) await indexer.delete(next.id);
        else if (old && choice < 0.4)
          await indexer.update(old.id, { size: items.set(old.id, { ...old, size: 5 }) && 5 });
        else await indexer.replace(items.set(next.id, choice > 0.75 ? { ...next, v: undefined } : next).get(next.id)!);
      }
      await (round === 6 ? indexer.compact() : indexer.flush());
      await using conn = await indexer.searcher();
      const [target, k] = [vector(), 1 + Math.floor(random() * 20)];
      const near = conn.queryVector('v', target, { k });
      const truth = (test: (one: Item) => boolean) => bruteForce([...items.values()].filter(test), metric, target, k);
      const found = async (query: Query, options = {}) => idsOf(await conn.search(query, { limit: 50, ...options }));
      const [inA, small] = [conn.queryField('group', 'a'), conn.queryRange('size', 0, 400)];
      expect(await found(near)).toEqual(truth(() => true));
      expect(await found(Query.unserialise(near.serialise()))).toEqual(truth(() => true));
      expect(await found(conn.queryFilter(near, inA))).toEqual(truth(({ group }) => group === 'a'));
      expect(await found(small.and(near).andNot(inA))).toEqual(
        truth(({ group, size }) => group !== 'a' && size <= 400),
      );
      expect(await found(near, { refine: { group: 'b' } })).toEqual(truth(({ group }) => group === 'b'));
      expect(await conn.count(near, { refine: { group: 'b' } })).toBe(truth(({ group }) => group === 'b').length);
      expect(new Set(await found(near.filter(inA).or(near.andNot(inA))))).toEqual(
        new Set([...truth(({ group }) => group === 'a'), ...truth(({ group }) => group !== 'a')]),
      );
      await using tenant = await internalsOf(conn).within(inA);
      expect(idsOf(await tenant.search(near, { limit: 50 }))).toEqual(truth(({ group }) => group === 'a'));
    }
    for (const one of items.values()) expect((await indexer.getDocument(one.id)).v).toEqual(one.v);
    expect((await indexer.check()).faults).toEqual([]);
  });
});

test.each(['cosine', 'dot', 'l2'] as const)('a large index by %s finds nearly all the nearest', async (metric) => {
  const { vector, item } = sampler(3, 24);
  const all = Array.from({ length: 12_000 }, (_, id) => (id % 50 === 0 ? { ...item(id), v: undefined } : item(id)));
  await using indexer = await openItems(metric, 24);
  for (const [from, to] of [
    [0, 9000],
    [9000, 11_900],
    [11_900, 12_000],
  ]) {
    await indexer.addAll(all.slice(from, to));
    await indexer.flush();
  }
  for (let id = 1; id < 400; id += 2) await indexer.delete(id);
  const items = all.filter(({ id }) => id >= 400 || id % 2 === 0);
  const targets = Array.from({ length: 12 }, vector);
  const limits = [1000, 500, 120, 10];
  const truths = limits.map((most) =>
    targets.map((q) =>
      bruteForce(
        items.filter(({ size }) => size < most),
        metric,
        q,
        10,
      ),
    ),
  );
  const check = async (cacheSize?: number) => {
    await using conn = await indexer.searcher({ cacheSize });
    for (const [i, most] of limits.entries()) {
      let right = 0;
      for (const [j, target] of targets.entries()) {
        const found = idsOf(
          await conn.search(conn.queryVector('v', target, { k: 10 }).filter(conn.queryRange('size', 0, most - 1))),
        );
        expect(found).toHaveLength(10);
        right += found.filter((id) => truths[i][j].includes(id as number)).length;
      }
      expect(right / 120).toBeGreaterThanOrEqual(most === 10 ? 1 : 0.95);
    }
    expect(idsOf(await conn.search(conn.queryVector('v', targets[0], { k: 10, exact: true })))).toEqual(truths[0][0]);
  };
  await indexer.flush();
  await check();

  const placed = vi.spyOn(CentreFinder.prototype, 'nearest');
  await indexer.add({ ...item(20_000), size: 5000, v: undefined });
  await indexer.replace(items.at(-1)!);
  await indexer.flush();
  expect(placed).not.toHaveBeenCalled();
  // The merge keeps the large segment's clusters, and looks for a centre only for the others' vectors.
  await indexer.compact();
  expect(placed).toHaveBeenCalledTimes(items.filter(({ id, v }) => id >= 9000 && v).length);
  await check(metric === 'l2' ? 300_000 : undefined);
  expect((await indexer.check()).faults).toEqual([]);
});

test('copies of one vector fill a page in the order of writing', async () => {
  await using indexer = await openItems('l2', 2);
  await indexer.addAll(Array.from({ length: 10_500 }, (_, id) => ({ id, v: [3, 4] })));
  await indexer.flush();
  await using conn = await indexer.searcher();
  const { hits } = await conn.search(conn.queryVector('v', [0, 0], { k: 3 }));
  expect(hits.map(({ id, weight }) => [id, weight])).toEqual([0, 1, 2].map((id) => [id, 1 / 6]));
});

test('without k, a page is full however deep it is, and a facet counts the values that its refinement hides', async () => {
  const { vector, item } = sampler(5, 4);
  const items = Array.from({ length: 600 }, (_, id) => item(id));
  await using indexer = await openItems('cosine', 4);
  await indexer.addAll(items);
  await indexer.flush();
  await using conn = await indexer.searcher();
  const target = vector();
  const near = conn.queryVector('v', target);
  expect(await conn.count(near)).toBe(100);
  expect(idsOf(await conn.search(near, { offset: 140, limit: 10 }))).toEqual(
    bruteForce(items, 'cosine', target, 150).slice(140),
  );
  const refined = await conn.search(near, { facets: ['group'], refine: { group: 'a' } });
  const unrefined = (group: number) => bruteForce(items, 'cosine', target, 100).filter((id) => id % 3 === group).length;
  expect(refined.matchesEstimated).toBe(100);
  expect(Object.fromEntries(refined.facets.group.values.map(({ value, count }) => [value, count]))).toEqual({
    a: 100,
    b: unrefined(1),
    c: unrefined(2),
  });
});

test('vectors come through shards, backups, exports and rebuilds', async () => {
  const { vector, item } = sampler(9, 5);
  const items = Array.from({ length: 60 }, (_, id) => item(id));
  const schema = itemSchema('cosine', 5);
  const target = vector();
  const [file, backup, imported] = [temporaryFile(), temporaryFile(), temporaryFile()];
  const shards = [temporaryFile(), temporaryFile()];
  for (const place of [file, shards]) {
    await using indexer = await IndexerConnection.open(place, schema);
    await indexer.addAll(items);
    await indexer.flush();
    if (place === shards) continue;
    await indexer.backup(backup);
    await importIndex(imported, indexer.export());
    await indexer.rebuild(schema);
  }
  for (const place of [file, backup, imported, shards]) {
    await using conn = await SearchConnection.open(place, schema);
    const { hits } = await conn.search(conn.queryVector('v', target));
    expect(hits.map(({ entity }) => entity)).toEqual(bruteForce(items, 'cosine', target, 10).map((id) => items[id]));
  }
});

test("the engine's decider applies before the nearest are chosen, and check finds a vector that is none", async () => {
  const space = { slot: 0, metric: 'l2', dimensions: 1 } as const;
  await using db = await WritableDatabase.open(':memory:');
  for (let id = 0; id < 9; id++)
    await db.addDocument(new Document().setValue(1, id % 3).setPart(...vectorPart(space, [id])), id);
  const [name, { kind }] = vectorPart(space, [0]);
  await db.addDocument(new Document().setPart(name, { kind, bytes: new Uint8Array(Float32Array.of(NaN).buffer) }), 9);
  await db.commit();
  await using reader = await db.reader();
  const decider = { slots: [1], accept: (doc: { value(slot: number): unknown }) => doc.value(1) === 2 };
  const mset = await new Enquire(reader, Query.vector({ ...space, vectors: [[0]], k: 2 }), { decider }).getMSet(0, 9);
  expect(mset.items.map(({ id }) => id)).toEqual([2, 5]);
  expect((await checkIndex(reader)).faults).toMatchObject([{ kind: 'part', message: expect.stringContaining('NaN') }]);
});
