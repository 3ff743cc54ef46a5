import { expect, it } from 'vitest';
import { checkIndex, Database, Document, WritableDatabase, type WordRun } from 'xapling/core';
import { onBothDatabases } from '../storage/databases.js';
import { Random } from '../support/random.js';

function randomRun(random: Random): WordRun {
  const length = random.pick([0, 1, 3, 40, 400]);
  const words = random.array(length, () => `w${Math.floor(random.next() ** 4 * 3000)}`);
  const first = random.pick([0, 1, 2 ** 31 - 1 - length]);
  const positions = random.pick([undefined, words.map((_, i) => first + i), words.map(() => random.int(0, 60))]);
  // One term comes under two prefixes: "a" with "w1", and "aw" with "1".
  return random.chance(0.2)
    ? { prefix: 'aw', words: words.map((word) => word.slice(1)), positions, wdf: 1 }
    : { prefix: random.pick(['', 'a']), words, positions, wdf: random.pick([0, 1, 1, 5]) };
}

function randomDocuments(random: Random, count: number): Document[] {
  return random.array(count, () => {
    const document = new Document();
    for (let runs = random.int(0, 4); runs > 0; runs--) document.addWords(randomRun(random));
    if (random.chance(0.7)) document.data = `data ${random.next()}`;
    return document;
  });
}

onBothDatabases('a batch of more occurrences than are inverted at once', ({ newTarget }) => {
  it('reads back as it was written, before and after a merge', async () => {
    const random = new Random(1);
    const target = await newTarget();
    const documents = randomDocuments(random, 4500);
    await using writer = await WritableDatabase.open(target);
    const expectWhole = async (count: number): Promise<void> => {
      await using reader = await Database.open(target);
      expect((await checkIndex(reader)).faults).toEqual([]);
      const ids = Array.from({ length: count }, (_, id) => id);
      expect((await reader.getStored(ids)).map((stored) => stored?.data)).toEqual(ids.map((id) => documents[id].data));
      for (const id of [0, count - 1, ...random.sample(ids, 40)]) {
        expect((await reader.getDocument(id)).termList()).toEqual(documents[id].termList());
      }
    };
    for (const [id, document] of documents.entries()) {
      await writer.addDocument(document, id);
      if (id !== 2199) continue;
      await writer.commit();
      await expectWhole(2200);
    }
    await writer.compact();
    await expectWhole(4500);
  });
});
