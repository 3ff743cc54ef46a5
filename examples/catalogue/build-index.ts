import { IndexerConnection } from 'xapling';
import { Query } from 'xapling/core';
import { Package } from './package.js';
import type { Source } from './sources/index.js';

const REPORT_EVERY = 10_000;

/** Makes the `package` index in `target` hold the source's packages and no others. If one is refused, nothing changes. */
export async function buildIndex(target: string, { description, packages }: Source): Promise<void> {
  console.log(`Indexing ${description}`);
  const start = performance.now();
  const indexer = await IndexerConnection.open(target, Package);
  try {
    const count = await indexer.transaction(async (batch) => {
      await batch.delete(Query.matchAll());
      return batch.addAll(packages, { replace: true, onProgress: showProgress });
    });
    const seconds = ((performance.now() - start) / 1e3).toFixed(1);
    console.log(`${process.stdout.isTTY ? '\r' : ''}  ${count.toLocaleString('en')} packages indexed in ${seconds} s`);
  } finally {
    await indexer.close();
  }
}

function showProgress(count: number): void {
  const line = `  ${count.toLocaleString('en')} packages`;
  if (process.stdout.isTTY) process.stdout.write(`\r${line}`);
  else if (count > 0 && count % REPORT_EVERY === 0) console.log(line);
}
