import { WritableDatabase, type Database, type DocumentId, type WriteBatch } from 'xapling/core';
import { Random } from '../support/random.js';
import { BruteForce, type PlainDocument } from './brute-force.js';
import { randomDocument, randomPatch, toDocument } from './random-data.js';

/** What an index should hold, in document order. */
export type Model = Map<DocumentId, PlainDocument>;

/** Makes one random change to a batch and to its model. Ids are drawn from `0` to `ids`. */
export async function randomChange(random: Random, batch: WriteBatch, model: Model, ids: number): Promise<void> {
  const number = random.int(0, ids);
  const id = number % 5 === 0 ? `id${number}` : number;
  const old = model.get(id);
  const write = (document: PlainDocument): PlainDocument => {
    model.delete(id);
    model.set(id, document);
    return document;
  };
  if (random.chance(0.12)) {
    model.delete(id);
    await batch.deleteDocument(id);
  } else if (old && random.chance(0.4)) {
    const [patch, change] = randomPatch(random);
    model.set(id, change(old));
    await batch.modifyDocument(id, () => patch);
  } else if (old && random.chance(0.3)) {
    const next = toDocument(write(randomDocument(random, id)));
    await batch.modifyDocument(id, () => next);
  } else if (old || random.chance(0.3)) {
    await batch.replaceDocument(id, toDocument(write(randomDocument(random, id))));
  } else {
    await batch.addDocument(toDocument(write(randomDocument(random, id))), id);
  }
}

/** An index in memory with several segments, deletions and patches, and the truth about it. Close the reader. */
export async function modelledIndex(seed: number, changes: number): Promise<{ db: Database; truth: BruteForce }> {
  const random = new Random(seed);
  const model: Model = new Map();
  await using writer = await WritableDatabase.open(':memory:');
  // Each commit is a fifth of the one before, so no merge is due.
  for (const share of [0.8, 0.17, 0.03]) {
    for (let change = 0; change < share * changes; change++) await randomChange(random, writer, model, changes * 1.5);
    await writer.commit();
  }
  return { db: await writer.reader(), truth: new BruteForce([...model.values()]) };
}

/** An index in memory of exactly these documents. Close the reader. */
export async function indexOf(documents: Iterable<PlainDocument>): Promise<Database> {
  await using writer = await WritableDatabase.open(':memory:');
  for (const document of documents) await writer.addDocument(toDocument(document), document.id);
  await writer.commit();
  return await writer.reader();
}
