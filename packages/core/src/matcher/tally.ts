import { listBits, lowestBit, type Bitset } from '../codec/bitset.js';
import { compareValues, type Value } from '../document/value.js';
import type { Column } from '../segment/column.js';

/** Distinct values in order, and how many documents have each. No count is 0. */
export interface Tally {
  readonly values: readonly Value[];
  readonly counts: ArrayLike<number>;
}

/** Some documents of one segment, and a column to count them by. */
export interface CountedSet {
  readonly column: Column;
  readonly bits: Bitset;
}

/** How many of the documents have each ordinal, at index `ordinal + 1`. */
function countOrdinals({ column: { values, ordinals, starts }, bits }: CountedSet): Int32Array {
  const counts = new Int32Array(values.length + 1);
  if (starts) countSeveral(bits, ordinals, starts, counts);
  else countSingle(bits, ordinals, counts);
  return counts;
}

function countSingle(bits: Bitset, ordinals: Int32Array, counts: Int32Array): void {
  for (let i = 0; i < bits.length; i++) {
    for (let word = bits[i]; word !== 0; word &= word - 1) counts[ordinals[(i << 5) + lowestBit(word)] + 1]++;
  }
}

function countSeveral(bits: Bitset, ordinals: Int32Array, starts: Int32Array, counts: Int32Array): void {
  for (let i = 0; i < bits.length; i++) {
    for (let word = bits[i]; word !== 0; word &= word - 1) {
      const doc = (i << 5) + lowestBit(word);
      for (let at = starts[doc], end = starts[doc + 1]; at < end; at++) counts[ordinals[at] + 1]++;
    }
  }
}

function tallyOne(set: CountedSet): Tally {
  const byOrdinal = countOrdinals(set);
  const values: Value[] = [];
  const counts: number[] = [];
  for (let i = 1; i < byOrdinal.length; i++) {
    if (byOrdinal[i] === 0) continue;
    values.push(set.column.values[i - 1]);
    counts.push(byOrdinal[i]);
  }
  return { values, counts };
}

function mergeTallies(a: Tally, b: Tally): Tally {
  if (a.values.length === 0 || b.values.length === 0) return a.values.length === 0 ? b : a;
  const values: Value[] = [];
  const counts: number[] = [];
  for (let i = 0, j = 0; i < a.values.length || j < b.values.length;) {
    const order = i === a.values.length ? 1 : j === b.values.length ? -1 : compareValues(a.values[i], b.values[j]);
    values.push(order <= 0 ? a.values[i] : b.values[j]);
    counts.push((order <= 0 ? a.counts[i++] : 0) + (order >= 0 ? b.counts[j++] : 0));
  }
  return { values, counts };
}

/** Segments shrink towards the end, so merging from there keeps the long tallies out of most merges. */
export function tally(sets: readonly CountedSet[]): Tally {
  return sets.reduceRight<Tally>((all, set) => mergeTallies(tallyOne(set), all), { values: [], counts: [] });
}

/** How many documents have a value in each of some groups; one with several values in a group counts once. */
export function countGroups(sets: readonly CountedSet[], groups: number, groupOf: (value: Value) => number): number[] {
  const totals = new Array<number>(groups).fill(0);
  for (const set of sets) {
    const { values, ordinals, starts } = set.column;
    const counts = countOrdinals(set);
    const group = new Int32Array(values.length);
    for (let ordinal = 0; ordinal < values.length; ordinal++) {
      group[ordinal] = counts[ordinal + 1] > 0 ? groupOf(values[ordinal]) : -1;
      if (!starts && group[ordinal] >= 0) totals[group[ordinal]] += counts[ordinal + 1];
    }
    if (!starts) continue;
    const lastDoc = new Int32Array(groups).fill(-1);
    for (const doc of listBits(set.bits)) {
      for (let at = starts[doc]; at < starts[doc + 1]; at++) {
        const found = group[ordinals[at]];
        if (found < 0 || lastDoc[found] === doc) continue;
        lastDoc[found] = doc;
        totals[found]++;
      }
    }
  }
  return totals;
}
