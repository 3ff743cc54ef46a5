import type { Value, ValueCountMatchSpy } from 'xapling/core';
import { closeRange, type ClosedRange, type Range } from './range.js';
import { lowerBound } from './value-counts.js';

/** The finite numbers that a spy counted, in order, and their counts. */
export function numberTally(spy: ValueCountMatchSpy): { values: readonly number[]; counts: ArrayLike<number> } {
  const { values, counts } = spy.tally();
  const start = values[0] === -Infinity ? 1 : 0;
  const end = lowerBound(values, Infinity);
  if (end - start === values.length) return { values: values as readonly number[], counts };
  return { values: values.slice(start, end) as number[], counts: Array.from(counts).slice(start, end) };
}

/** The lowest and highest finite number that a spy counted. Both are `undefined` if there was none. */
export function numberStats(spy: ValueCountMatchSpy): { min: number | undefined; max: number | undefined } {
  const { values } = numberTally(spy);
  return { min: values.at(0), max: values.at(-1) };
}

/** How many finite numbers a spy counted, with their sum and mean. A document adds each of its distinct values once. */
export function numberTotals(spy: ValueCountMatchSpy): { count: number; sum: number; mean: number | undefined } {
  const { values, counts } = numberTally(spy);
  let [count, sum] = [0, 0];
  for (let i = 0; i < values.length; i++) {
    count += counts[i];
    sum += counts[i] * values[i];
  }
  return { count, sum, mean: count > 0 ? sum / count : undefined };
}

/** The index of the range that holds `value`, among ranges that ascend and do not overlap, or -1. */
function rangeOf(ranges: readonly ClosedRange[], value: Value): number {
  if (typeof value !== 'number') return -1;
  let start = 0;
  let end = ranges.length;
  while (start < end) {
    const middle = (start + end) >>> 1;
    if (value > ranges[middle].max) start = middle + 1;
    else if (value < ranges[middle].min) end = middle;
    else return middle;
  }
  return -1;
}

/**
 * How many of the spy's documents have a value in each range. A document counts once in a range, however many of its
 * values lie there. The ranges may overlap and come in any order. With `measure`, they are of what that makes of a value.
 *
 * @example
 * countRanges(spy, [{ below: 10 }, { min: 10, max: 50 }]); // [4, 17]
 */
export function countRanges(
  spy: ValueCountMatchSpy,
  ranges: readonly Range[],
  measure?: (value: number) => number,
): number[] {
  const ascending = ranges
    .map((range, index) => Object.assign(closeRange(range), { index }))
    .filter(({ min, max }) => min <= max)
    .sort((a, b) => (a.min < b.min ? -1 : a.min > b.min ? 1 : 0));

  // One pass over the matches puts a value in one group, so ranges that overlap go to different passes.
  const passes: (typeof ascending)[] = [];
  for (const range of ascending) {
    const pass = passes.find((members) => members[members.length - 1].max < range.min);
    if (pass) pass.push(range);
    else passes.push([range]);
  }

  const counts = ranges.map(() => 0);
  for (const pass of passes) {
    const found = spy.countGroups(pass.length, (value) =>
      rangeOf(pass, measure && typeof value === 'number' ? measure(value) : value),
    );
    pass.forEach(({ index }, group) => (counts[index] = found[group]));
  }
  return counts;
}
