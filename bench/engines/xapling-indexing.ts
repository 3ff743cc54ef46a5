import { setTimeout as sleep } from 'node:timers/promises';
import type { IndexReport } from './protocol.js';

interface Indexer<Entity> {
  addAll(entities: Iterable<Entity>): Promise<unknown>;
  flush(): Promise<unknown>;
  compact(): Promise<unknown>;
  close(): Promise<unknown>;
}

/** Indexes, commits and compacts, and watches how long a timer has to wait meanwhile. */
export async function timeIndexing<Entity>(
  open: () => Promise<Indexer<Entity>>,
  entities: Iterable<Entity>,
): Promise<IndexReport> {
  const start = performance.now();
  const indexer = await open();
  let lastTick = performance.now();
  let longestStallMs = 0;
  const timer = setInterval(() => {
    const now = performance.now();
    longestStallMs = Math.max(longestStallMs, now - lastTick);
    lastTick = now;
  }, 2);
  await indexer.addAll(entities);
  await indexer.flush();
  const committed = performance.now();
  await indexer.compact();
  await indexer.close();
  const compactSeconds = (performance.now() - committed) / 1e3;
  // One more tick, or a stall at the very end would go unseen.
  await sleep(5);
  clearInterval(timer);
  const peakBytes = process.resourceUsage().maxRSS * 1024;
  return { seconds: (committed - start) / 1e3, compactSeconds, longestStallMs, peakBytes };
}
