import { expect, test } from 'vitest';
import { Random } from '../../../test/support/random.js';
import { spiesOn } from '../../../test/support/spies.js';
import { roundRanges } from './round-ranges.js';

const upTo = (length: number) => Array.from({ length }, (_, i) => i);
const ends = async (values: number[], limit?: number) =>
  roundRanges((await spiesOn([values]))[0], limit).map(({ min, max }) => [min, max]);

test('even values get equal round steps, written to the precision of the values', async () => {
  expect(await ends(upTo(1000))).toEqual(upTo(10).map((i) => [100 * i, 100 * i + 99]));
  expect(await ends([0.99, 12.5, 17, 29.99], 3)).toEqual([
    [0, 9.99],
    [10, 19.99],
    [20, 29.99],
  ]);
  expect(await ends([0.1, 0.2, 0.3])).toEqual([0.1, 0.2, 0.3].map((value) => [value, value]));
  expect(await ends([-7, -1, 0, 8], 2)).toEqual([
    [-10, -1],
    [0, 9],
  ]);
});

test('no value gives no range, and one value is its own range', async () => {
  expect(await ends([])).toEqual([]);
  expect(await ends([7.25, 7.25])).toEqual([[7.25, 7.25]]);
});

test('skewed values get uneven round steps, so that no range holds most of them', async () => {
  const sizes = upTo(600).map((i) => Math.round(1.025 ** i));
  const ranges = await ends(sizes);
  for (const [min, max] of ranges) {
    expect(String(min)).toMatch(/^[1-9]5?0*$/);
    expect(sizes.filter((size) => size >= min && size <= max).length).toBeLessThan(sizes.length / 4);
  }
});

test('a value that nearly all documents have is parted from the rest', async () => {
  const ranges = await ends([...Array<number>(500).fill(0), 1, 2, 3, 5000]);
  expect(ranges[0]).toEqual([0, 0]);
});

test('any numbers lie in exactly one range, and no range is empty', async () => {
  const random = new Random(1);
  const extremes = [Number.MAX_VALUE, -Number.MAX_VALUE, Number.MIN_VALUE, -Number.MIN_VALUE, 0, 2 ** 53, 1e21];
  const kinds = [
    () => random.int(-50, 50),
    () => random.int(0, 99_999) / 100,
    () => random.next(),
    () => 1 + random.int(0, 5) * Number.EPSILON,
    () => 1e15 + random.int(0, 30),
    () => (random.next() - 0.5) * 10 ** random.int(-300, 300),
    () => -Math.round(10 ** (random.next() * 7)),
    () => (random.chance(0.9) ? 5 : random.int(0, 1000)),
    () => random.pick(extremes),
  ];
  const columns = random.array(600, (i) => random.array(random.int(1, 40), kinds[i % kinds.length]));
  const spies = await spiesOn(columns);
  columns.forEach((values, i) => {
    const limit = random.int(1, 12);
    const ranges = roundRanges(spies[i], limit);
    const context = JSON.stringify({ values, limit, ranges });
    const holding = values.map((value) => ranges.filter(({ min, max }) => min <= value && value <= max));
    expect(ranges.length, context).toBeLessThanOrEqual(limit);
    expect(
      holding.filter(({ length }) => length !== 1),
      context,
    ).toEqual([]);
    expect(new Set(holding.flat()).size, context).toBe(ranges.length);
    expect(
      ranges.slice(1).filter(({ min }, before) => min <= ranges[before].max),
      context,
    ).toEqual([]);
    expect(ranges.flatMap(({ min, max }) => [min, max]).every(Number.isFinite), context).toBe(true);
  });
});
