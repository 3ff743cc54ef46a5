import { afterEach, expect, test, vi } from 'vitest';
import { startChild } from '../storage/child.js';

/** The full run takes half a minute. A third of it already shows memory that grows with each commit. */
const COMMITS = process.env.CI ? 12_000 : 4000;

afterEach(() => void vi.unstubAllEnvs());

test(
  `memory follows the live index through ${COMMITS} commits, in a heap of 128 MB`,
  { timeout: 600_000 },
  async () => {
    vi.stubEnv('NODE_OPTIONS', '--max-old-space-size=128');
    const megabytes: number[] = [];
    const { ended } = startChild('../engine/many-commits.ts', [`${COMMITS}`], (line) =>
      megabytes.push(Number(line) / 1e6),
    );
    expect(await ended).toEqual({ status: 0, stderr: '' });
    expect(megabytes).toHaveLength(COMMITS / 1000);
    // The reader's cache and the writer's are full of what dead segments left within the first thousand commits.
    expect(Math.max(...megabytes)).toBeLessThan(Math.min(50, megabytes[0] + 8));
  },
);
