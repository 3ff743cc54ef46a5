// A program for memory.test.ts. It replaces documents one commit at a time beside a reader that follows, and prints the
// bytes of heap and buffers that are in use after every thousand commits.
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { Enquire, Query, WritableDatabase } from 'xapling/core';
import { Random } from '../support/random.js';
import { randomDocument, toDocument } from './random-data.js';

setFlagsFromString('--expose-gc');
const collectGarbage = runInNewContext('gc') as () => void;

const DOCUMENTS = 1000;
const commits = Number(process.argv[2]);
const random = new Random(13);
const query = Query.or(['w0', 'w7', Query.phrase(['w1', 'w2'])]);

const writer = await WritableDatabase.open(':memory:');
for (let id = 1; id <= DOCUMENTS; id++) await writer.addDocument(toDocument(randomDocument(random, id)), id);
await writer.commit();
const reader = await writer.reader();
for (let commit = 1; commit <= commits; commit++) {
  const id = random.int(1, DOCUMENTS);
  await writer.replaceDocument(id, toDocument(randomDocument(random, id)));
  await writer.commit();
  await reader.reopen();
  await new Enquire(reader, query, { sort: commit % 2 ? [{ slot: 'price' }] : undefined }).getMSet(0, 10);
  if (commit % 1000 !== 0) continue;
  collectGarbage();
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  console.log(heapUsed + arrayBuffers);
}
await reader.close();
await writer.close();
