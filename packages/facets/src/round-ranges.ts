import { InvalidArgumentError, type ValueCountMatchSpy } from 'xapling/core';
import { numberTally } from './range-counts.js';
import { justBelow, type ClosedRange } from './range.js';
import { lowerBound } from './value-counts.js';

/** Ranges are written with at most this many decimal places, unless their values need more. */
const MAX_PLACES = 6;

/** Equal steps give way to uneven ones when a single step would hold more than this share of the values. */
const CROWDED = 0.6;

/** The powers of ten that a double holds exactly. */
const POWERS = Array.from({ length: 23 }, (_, exponent) => Number(`1e${exponent}`));

/** `digits` × 10^`exponent`, rounded only once, so that 3 × 0.1 is 0.3. */
function decimal(digits: number, exponent: number): number {
  if (Math.abs(exponent) >= POWERS.length) return Number(`${digits}e${exponent}`);
  return (exponent < 0 ? digits / POWERS[-exponent] : digits * POWERS[exponent]) + 0;
}

/** Steps of 1, 2 or 5 times a power of ten, as `[digit, exponent]`, that may suit a span from `low` to `high`. */
function* stepsDown(low: number, high: number): Generator<[number, number]> {
  const top = Math.floor(Math.log10(Math.max(Math.abs(low), Math.abs(high))));
  // Fifteen digits is as many as a double always keeps.
  for (let exponent = top; exponent > top - 15; exponent--) {
    for (const digit of [5, 2, 1]) {
      const step = decimal(digit, exponent);
      if (step > 0 && step < Infinity) yield [digit, exponent];
    }
  }
}

/** The number of whole steps at or below `value`. The division is corrected, as it can be off by one. */
function stepsIn(value: number, digit: number, exponent: number): number {
  const guess = Math.floor(value / decimal(digit, exponent));
  if (decimal(guess * digit, exponent) > value) return guess - 1;
  return decimal((guess + 1) * digit, exponent) <= value ? guess + 1 : guess;
}

/** The roundest number that is more than `low` and at most `high`. */
function roundest(low: number, high: number): number {
  if (low < 0 && high >= 0) return 0;
  for (const [digit, exponent] of stepsDown(low, high)) {
    const candidate = decimal(stepsIn(high, digit, exponent) * digit, exponent);
    if (candidate > low) return candidate;
  }
  return high;
}

/** The fewest decimal places that write every value exactly, or `undefined` if that is too many. */
function placesOf(values: readonly number[]): number | undefined {
  let places = 0;
  let scale = 1;
  for (const value of values) {
    while (Math.round(value * scale) / scale !== value) {
      if (++places > MAX_PLACES) return undefined;
      scale *= 10;
    }
  }
  return places;
}

/** Edges at the smallest equal step that spans the values in at most `limit` ranges. */
function evenEdges(low: number, high: number, limit: number, places: number | undefined): number[] | undefined {
  let best: [first: number, last: number, digit: number, exponent: number] | undefined;
  for (const [digit, exponent] of stepsDown(low, high)) {
    if (places !== undefined && exponent < -places) break;
    const first = stepsIn(low, digit, exponent);
    const last = stepsIn(high, digit, exponent);
    if (last - first >= 2 * limit) break;
    if (last - first < limit) best = [first, last, digit, exponent];
  }
  if (!best) return undefined;
  const [first, last, digit, exponent] = best;
  const edges = Array.from({ length: last - first + 2 }, (_, i) => decimal((first + i) * digit, exponent));
  return edges.every(Number.isFinite) ? edges : undefined;
}

/** Round edges near the quantiles. `before[i]` is the sum of the counts of the values before the ith. */
function quantileEdges(values: readonly number[], before: Float64Array, limit: number): number[] {
  const total = before[values.length];
  let index = 0;
  const valueAt = (share: number): number => {
    while (index < values.length - 1 && before[index + 1] < share * total) index++;
    return values[index];
  };

  const lowest = values[0];
  const highest = values[values.length - 1];
  const edges = [lowest === 0 ? 0 : roundest(Math.max(lowest - Math.abs(lowest) / 2, -Number.MAX_VALUE), lowest)];
  let low = valueAt(0.5 / limit);
  for (let i = 1; i < limit; i++) {
    // If one value fills the last window, the rare values above it still get a range of their own.
    const next = valueAt((i + 0.5) / limit);
    const high = next === low && i === limit - 1 ? (values.at(index + 1) ?? next) : next;
    if (high > low) edges.push(roundest(low, high));
    low = high;
  }
  if (edges.length === 1 && limit > 1) edges.push(roundest(lowest, values[1]));
  const end = roundest(highest, Math.min(highest + (Math.abs(highest) / 2 || 1), Number.MAX_VALUE));
  edges.push(end > highest ? end : Infinity);
  return edges;
}

/** Whether one range between these edges holds too much, and could be split. */
function isCrowded(edges: readonly number[], values: readonly number[], before: Float64Array): boolean {
  return edges.slice(1).some((edge, i) => {
    const start = lowerBound(values, edges[i]);
    const end = lowerBound(values, edge);
    return end - start > 1 && before[end] - before[start] > CROWDED * before[values.length];
  });
}

/**
 * Chooses at most `limit` ranges with round edges for the numbers that a spy counted. They ascend, do not overlap,
 * and hold every number; none is empty. Both ends are inside, so `max` is the last number before the next edge at the
 * precision of the values: 0 to 9.99, then 10 to 19.99. Steps are equal unless the values are too skewed for that.
 */
export function roundRanges(spy: ValueCountMatchSpy, limit = 10): ClosedRange[] {
  if (!Number.isInteger(limit) || limit < 1) {
    throw new InvalidArgumentError(`The number of ranges is a whole number of 1 or more, not ${String(limit)}.`);
  }
  const { values, counts } = numberTally(spy);
  if (values.length < 2) return values.map((value) => ({ min: value, max: value }));

  const before = new Float64Array(values.length + 1);
  for (let i = 0; i < values.length; i++) before[i + 1] = before[i] + counts[i];
  const places = placesOf(values);
  const even = evenEdges(values[0], values[values.length - 1], limit, places);
  const edges = even && !isCrowded(even, values, before) ? even : quantileEdges(values, before, limit);

  const ranges: ClosedRange[] = [];
  for (let i = 0, start = 0; i < edges.length - 1; i++) {
    const edge = edges[i + 1];
    const end = lowerBound(values, edge, start);
    if (end === start) continue;
    const short = places === undefined ? edge : Number((edge - 10 ** -places).toFixed(places)) + 0;
    ranges.push({ min: edges[i], max: short < edge && short >= values[end - 1] ? short : justBelow(edge) });
    start = end;
  }
  return ranges;
}
