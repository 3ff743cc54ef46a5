import { expect, test } from 'vitest';
import { Random } from '../../../test/support/random.js';
import { spiesOn } from '../../../test/support/spies.js';
import { countRanges, numberStats } from './range-counts.js';
import { isSameRange, type Range } from './range.js';

test('a document counts once in each range that holds any of its values', async () => {
  const random = new Random(3);
  const documents = random.array(200, () => random.array(random.int(0, 3), () => random.int(-5, 5)));
  const [spy] = await spiesOn([documents]);
  const end = () => (random.chance(0.4) ? random.int(-6, 6) : undefined);
  const ranges: Range[] = random.array(100, () => ({ min: end(), max: end(), above: end(), below: end() }));
  expect(countRanges(spy, ranges)).toEqual(
    ranges.map(
      ({ min = -9, max = 9, above = -9, below = 9 }) =>
        documents.filter((values) => values.some((v) => v >= min && v <= max && v > above && v < below)).length,
    ),
  );
});

test('statistics are of the finite numbers', async () => {
  const [mixed, strings] = await spiesOn([[-Infinity, 3, -2, Infinity, 'x'], ['x']]);
  expect(numberStats(mixed)).toEqual({ min: -2, max: 3 });
  expect(numberStats(strings)).toEqual({ min: undefined, max: undefined });
});

test('ranges are the same if they hold the same numbers', () => {
  expect(isSameRange({ below: 10 }, { min: -Infinity, max: 9.999999999999998 })).toBe(true);
  expect(isSameRange({ below: 10 }, { max: 10 })).toBe(false);
});
