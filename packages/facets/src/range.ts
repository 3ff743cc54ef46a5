import { Query, type Slot } from 'xapling/core';

/** A span of numbers or dates. An end that is not given is open. */
export interface Range<V = number> {
  /** The lowest value that is inside. */
  readonly min?: V;
  /** The highest value that is inside. */
  readonly max?: V;
  /** A lower end that is itself outside. */
  readonly above?: V;
  /** An upper end that is itself outside. */
  readonly below?: V;
}

/** A range with both of its ends inside. It is empty if `min` exceeds `max`. */
export interface ClosedRange {
  readonly min: number;
  readonly max: number;
}

const float = new Float64Array(1);
const bits = new BigInt64Array(float.buffer);

/** The largest double that is less than `value`. */
export function justBelow(value: number): number {
  if (value === 0) return -Number.MIN_VALUE;
  if (value === -Infinity) return value;
  float[0] = value;
  bits[0] += value > 0 ? -1n : 1n;
  return float[0];
}

/** The same set of doubles as `range`, in the one form that comparisons need. */
export function closeRange({ min = -Infinity, max = Infinity, above, below }: Range): ClosedRange {
  if (above === Infinity || below === -Infinity) return { min: Infinity, max: -Infinity };
  return {
    min: above === undefined ? min : Math.max(min, -justBelow(-above)),
    max: below === undefined ? max : Math.min(max, justBelow(below)),
  };
}

/** Whether two ranges hold the same numbers, however their ends are written. */
export function isSameRange(a: Range, b: Range): boolean {
  const first = closeRange(a);
  const second = closeRange(b);
  return first.min === second.min && first.max === second.max;
}

/** Matches exactly the documents that `countRanges` counts for this range. */
export function rangeQuery(slot: Slot, range: Range): Query {
  const { min, max } = closeRange(range);
  if (min > max) return Query.matchNothing();
  return Query.valueRange(slot, min === -Infinity ? null : min, max === Infinity ? null : max);
}
