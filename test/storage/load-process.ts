// One writer or reader of the load test. Arguments: a target, a role, a number. It starts at its first line of input.
import { once } from 'node:events';
import { setTimeout } from 'node:timers/promises';
import { Database, Enquire, Query, ValueCountMatchSpy, WritableDatabase } from 'xapling/core';
import { account, ACCOUNTS, operationsOf } from './load-workload.js';
import { note } from './notes.js';

const [target, role, number] = process.argv.slice(2);

async function ready(): Promise<void> {
  console.log('ready');
  await once(process.stdin, 'data');
}

async function write(): Promise<void> {
  await using writer = await WritableDatabase.open(target, { retention: 100 });
  await ready();
  for (const [step, { from, to, amount, patches, note: id, text }] of operationsOf(Number(number)).entries()) {
    await writer.transaction(async (batch) => {
      for (const [name, change] of [
        [from, -amount],
        [to, amount],
      ] as const) {
        await batch.modifyDocument(name, ({ annotation }) => {
          const balance = Number(annotation) + change;
          return patches
            ? { annotation: String(balance), values: [{ slot: 'balance', values: [balance] }] }
            : account(balance);
        });
      }
      await (text === undefined ? batch.deleteDocument(id) : batch.replaceDocument(id, note(text)));
      await batch.addDocument(note('entry'));
      await batch.addSpelling('entry');
    });
    if (step % 20 === 19) await writer.compact();
  }
}

/** In every revision the accounts add up to 0, and there is one entry for each commit after the first. */
async function read(): Promise<void> {
  await using db = await Database.open(target, { cacheSize: Number(number) % 2 === 0 ? 0 : undefined });
  await ready();
  const seen = new Set<number>();
  for (let last = 0; !process.stdin.readableEnded; await setTimeout(20)) {
    await db.reopen();
    const spy = new ValueCountMatchSpy('balance');
    const query = Query.or(['account', 'entry']);
    const mset = await new Enquire(db, query, { spies: [spy] }).getMSet(0, 3);
    const { values, counts } = spy.tally();
    const sum = values.reduce<number>((total, value, i) => total + Number(value) * counts[i], 0);
    const { revision } = mset.database;
    if (sum !== 0 || mset.matchesEstimated !== ACCOUNTS.length + revision - 1 || revision < last) {
      throw new Error(`Revision ${revision}, after ${last}, adds up to ${sum} in ${mset.matchesEstimated} documents.`);
    }
    seen.add((last = revision));
  }
  console.log(`saw ${seen.size}`);
}

await (role === 'writer' ? write() : read());
process.stdin.destroy();
