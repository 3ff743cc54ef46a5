// Runs the application of the soak for a long time, and judges whether its memory and its database level off.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { parseArgs } from 'node:util';
import { PostgresServer } from '../../test/support/postgres.js';
import { Application } from './application.js';

const SAMPLES = 30;
/** The peak of the run's last third may be this many times that of its middle third. */
const MOST_GROWTH = 1.15;

const { values } = parseArgs({
  options: {
    minutes: { type: 'string', default: '30' },
    /** The most rounds in a second. The size of the database follows the rate, so that has to be steady. */
    rate: { type: 'string', default: '2' },
    seed: { type: 'string', default: '1' },
    postgres: { type: 'boolean', default: false },
  },
});

/** In MB. */
async function sample(application: Application): Promise<Record<string, number>> {
  if (!globalThis.gc) throw new Error('Start Node with --expose-gc.');
  // Buffers are freed a moment after the collection that finds them unused.
  for (let pass = 0; pass < 2; pass++, await sleep(50)) globalThis.gc();
  const { heapUsed, arrayBuffers, rss } = process.memoryUsage();
  const bytes = {
    'heap and buffers': heapUsed + arrayBuffers,
    resident: rss,
    database: await application.databaseBytes(),
  };
  return Object.fromEntries(Object.entries(bytes).map(([name, size]) => [name, Math.round(size / 1e5) / 10]));
}

async function soak(target: string): Promise<boolean> {
  await using application = await Application.start({
    target,
    seed: Number(values.seed),
    documents: 1000,
    retention: 30_000,
  });
  const start = performance.now();
  const elapsed = (): number => performance.now() - start;
  const samples: Record<string, number>[] = [];
  while (samples.length < SAMPLES) {
    while (elapsed() < ((samples.length + 1) / SAMPLES) * Number(values.minutes) * 60_000) {
      await Promise.all([application.round(), sleep(1000 / Number(values.rate))]);
    }
    samples.push(await sample(application));
    console.log(
      `${(elapsed() / 60_000).toFixed(1)} min, ${application.rounds} rounds, MB:`,
      JSON.stringify(samples.at(-1)),
    );
  }
  await application.verify();
  console.log('Both indexes are sound, and equal to their models.');
  const verdicts = Object.keys(samples[0]).map((name) => {
    const peak = (third: number): number =>
      Math.max(...samples.slice((third * SAMPLES) / 3, ((third + 1) * SAMPLES) / 3).map((one) => one[name]));
    const isLevel = peak(2) <= MOST_GROWTH * peak(1);
    console.log(`${name}: peaks of ${[0, 1, 2].map(peak).join(', ')} MB by thirds, ${isLevel ? 'level' : 'GROWING'}`);
    return isLevel;
  });
  return verdicts.every(Boolean);
}

const server = values.postgres ? await PostgresServer.create() : undefined;
const folder = mkdtempSync(join(tmpdir(), 'xapling-soak-'));
try {
  if (!(await soak(server ? await server.createDatabase() : join(folder, 'soak.db')))) process.exitCode = 1;
} finally {
  await server?.destroy();
  rmSync(folder, { recursive: true });
}
