import type { DocumentId, WriteBatch } from 'xapling/core';
import type { Random } from '../support/random.js';
import type { PlainDocument } from './brute-force.js';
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
