import { expect, test } from 'vitest';
import { splitScore } from './split-score.js';

test('an even split into two or four scores one or two bits', () => {
  expect(splitScore([50, 50], 100)).toBe(1);
  expect(splitScore([25, 25, 25, 25], 100)).toBe(2);
});

test('a facet that cannot narrow the results scores nothing', () => {
  expect(splitScore([100], 100)).toBe(0);
  expect(splitScore([], 0)).toBe(0);
});

test.each([
  ['lopsided', [97, 3], 100],
  ['mostly missing', [3, 3], 100],
  ['unique', Array<number>(100).fill(1), 100],
  ['unique among few', Array<number>(6).fill(1), 6],
])('a %s facet scores less than an even split in two', (_, counts, total) => {
  expect(splitScore(counts, total)).toBeLessThan(1);
});
