import { createReadStream } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { Enquire, importIndex, WritableDatabase, type Database, type Query } from 'xapling/core';
import { writeRandomContents } from '../fixtures/format-1-random-contents.js';
import { ROOT } from '../support/locations.js';
import { Random } from '../support/random.js';
import { temporaryFile } from '../support/temporary-folder.js';
import { BruteForce } from './brute-force.js';
import { randomChange, type Model } from './modelled-index.js';
import { randomQuery } from './random-data.js';

async function ranking(db: Database, query: Query, size: number) {
  return (await new Enquire(db, query).getMSet(0, size)).items.map(({ id, weight }) => [id, weight] as const);
}

test('format 1, format 2 and a mixture of them all answer as brute force does, and alike to the last bit', async () => {
  const random = new Random(3);
  await using newest = await WritableDatabase.open(':memory:');
  const model = await writeRandomContents(newest, () => newest.commit());
  const path = temporaryFile();
  await importIndex(path, createReadStream(join(ROOT, 'test', 'fixtures', 'format-1-random.export')));
  await using released = await WritableDatabase.open(path);

  const compare = async (): Promise<void> => {
    await using old = await released.reader();
    await using current = await newest.reader();
    const truth = new BruteForce([...model.values()]);
    for (let run = 0; run < 25; run++) {
      const query = randomQuery(random, random.int(0, 2));
      const weights = new Map([...truth.weights(query.node)].map(([{ id }, weight]) => [id, weight]));
      const all = await ranking(old, query, Infinity);
      expect(all.length, String(query)).toBe(weights.size);
      expect(all.filter(([id, weight]) => !(Math.abs(weight - weights.get(id)!) < 1e-8))).toEqual([]);
      expect(await ranking(old, query, 10)).toEqual(all.slice(0, 10));
      expect(await ranking(current, query, 10)).toEqual(all.slice(0, 10));
    }
  };

  await compare();
  const copy: Model = new Map(model);
  for (const [writer, own] of [
    [released, model],
    [newest, copy],
  ] as const) {
    const same = new Random(6);
    for (let change = 0; change < 100; change++) await randomChange(same, writer, own, 2000);
    await writer.commit();
  }
  await compare();
  await released.compact();
  await compare();
});
