import { expect, test } from 'vitest';
import { tagCloud } from './cloud.js';

const scaled = (...weights: number[]) => tagCloud(weights.map((weight) => ({ weight }))).map(({ weight }) => weight);

test('weights are scaled by their logarithm', () => {
  expect(scaled(100, 10, 1)).toEqual([1, expect.closeTo(0.5), 0]);
});

test('equal weights are all 1, and weights that are not positive are left out', () => {
  expect(scaled(0.3, 0.1 + 0.2, 0, -1)).toEqual([1, 1]);
  expect(scaled()).toEqual([]);
});
