import { afterEach, expect, test, vi } from 'vitest';
import { startChild } from '../storage/child.js';

afterEach(() => void vi.unstubAllEnvs());

test('memory follows the live index through 12,000 commits, in a heap of 128 MB', { timeout: 300_000 }, async () => {
  vi.stubEnv('NODE_OPTIONS', '--max-old-space-size=128');
  const megabytes: number[] = [];
  const { ended } = startChild('../engine/many-commits.ts', ['12000'], (line) => megabytes.push(Number(line) / 1e6));
  expect(await ended).toEqual({ status: 0, stderr: '' });
  expect(megabytes).toHaveLength(12);
  // The reader's cache and the writer's fill up with what dead segments left, to a few megabytes each, and go no further.
  expect(Math.max(...megabytes)).toBeLessThan(40);
  expect(Math.max(...megabytes.slice(8))).toBeLessThan(Math.max(...megabytes.slice(0, 8)) + 5);
});
