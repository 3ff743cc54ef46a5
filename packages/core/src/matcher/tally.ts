import { listBits, lowestBit, type Bitset } from '../codec/bitset.js';
import { IntList } from '../codec/int-list.js';
import { kernels } from '../codec/kernels.js';
import { compareValues, type Value } from '../document/value.js';
import type { Column, Ordinals } from '../segment/column.js';

/** Distinct values in order, and how many documents have each. No count is 0. */
export interface Tally {
  readonly values: readonly Value[];
  readonly counts: ArrayLike<number>;
}

/** Some documents of one segment, as a set or as a list, and a column to count them by. */
export type CountedSet = {
  readonly column: Column;
  /** How many documents that is. */
  readonly size: number;
} & ({ readonly bits: Bitset; readonly docs?: undefined } | { readonly docs: Int32Array });

/** The documents of a set, in order. */
export function documentsOf(set: CountedSet): Int32Array {
  return set.docs ? set.docs : listBits(set.bits, new Int32Array(set.size));
}

/** With this many distinct values for each document, sorting the documents' ordinals beats a counter for each value. */
const SPARSE = 16;
const FEWEST_FOR_KERNEL = 1024;

/** The ordinals that some documents have, ascending, and how many have each. */
interface OrdinalCounts {
  readonly ordinals: number[];
  readonly counts: number[];
}

function countOrdinals(set: CountedSet): OrdinalCounts {
  const { column, size } = set;
  const { values, ordinals, starts } = column;
  const found: OrdinalCounts = { ordinals: [], counts: [] };
  if (SPARSE * size < values.length) {
    for (const ordinal of ordinalsOf(column, documentsOf(set)).sort()) {
      if (found.ordinals.at(-1) === ordinal) found.counts[found.counts.length - 1]++;
      else if (ordinal >= 0) found.counts[found.ordinals.push(ordinal) - 1] = 1;
    }
    return found;
  }
  // The first counter is for no value.
  const counters = new Int32Array(values.length + 1);
  if (set.docs) countListed(set.docs, column, counters);
  else if (starts) countSeveral(set.bits, ordinals, starts, counters);
  else countSingle(set.bits, set.size, column, counters);
  for (let i = 1; i < counters.length; i++) {
    if (counters[i] === 0) continue;
    found.ordinals.push(i - 1);
    found.counts.push(counters[i]);
  }
  return found;
}

function ordinalsOf({ ordinals, starts }: Column, docs: Int32Array): Int32Array {
  const all = new IntList();
  for (const doc of docs) {
    const end = starts ? starts[doc + 1] : doc + 1;
    for (let at = starts ? starts[doc] : doc; at < end; at++) all.push(ordinals[at]);
  }
  return all.view();
}

function countListed(docs: Int32Array, { ordinals, starts }: Column, counts: Int32Array): void {
  for (let i = 0; i < docs.length; i++) {
    const doc = docs[i];
    if (!starts) counts[ordinals[doc] + 1]++;
    else for (let at = starts[doc], end = starts[doc + 1]; at < end; at++) counts[ordinals[at] + 1]++;
  }
}

function countSingle(bits: Bitset, size: number, column: Column, counts: Int32Array): void {
  // The kernel copies the whole column, which pays only for many documents.
  const simd = size >= FEWEST_FOR_KERNEL && size >= bits.length / 2 && kernels();
  if (simd && column.labels) return simd.tally(bits, column.labels, counts);
  const { ordinals } = column;
  for (let i = 0; i < bits.length; i++) {
    for (let word = bits[i]; word !== 0; word &= word - 1) counts[ordinals[(i << 5) + lowestBit(word)] + 1]++;
  }
}

function countSeveral(bits: Bitset, ordinals: Ordinals, starts: Int32Array, counts: Int32Array): void {
  for (let i = 0; i < bits.length; i++) {
    for (let word = bits[i]; word !== 0; word &= word - 1) {
      const doc = (i << 5) + lowestBit(word);
      for (let at = starts[doc], end = starts[doc + 1]; at < end; at++) counts[ordinals[at] + 1]++;
    }
  }
}

function tallyOne(set: CountedSet): Tally {
  const { ordinals, counts } = countOrdinals(set);
  return { values: ordinals.map((ordinal) => set.column.values[ordinal]), counts };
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

export function tally(sets: readonly CountedSet[]): Tally {
  return sumOfTallies(sets.map(tallyOne));
}

/** Segments shrink towards the end, so merging from there keeps the long tallies out of most merges. */
export function sumOfTallies(tallies: readonly Tally[]): Tally {
  return tallies.reduceRight<Tally>((all, own) => mergeTallies(own, all), { values: [], counts: [] });
}

/** How many documents have a value in each of some groups; one with several values in a group counts once. */
export function countGroups(sets: readonly CountedSet[], groups: number, groupOf: (value: Value) => number): number[] {
  const totals = new Array<number>(groups).fill(0);
  for (const set of sets) {
    const { values, ordinals, starts } = set.column;
    const present = countOrdinals(set);
    // One more than the group of each ordinal that is present, and in one.
    const group = new Int32Array(starts ? values.length : 0);
    present.ordinals.forEach((ordinal, i) => {
      const found = groupOf(values[ordinal]);
      if (found < 0) return;
      if (starts) group[ordinal] = found + 1;
      else totals[found] += present.counts[i];
    });
    if (!starts) continue;
    const lastDoc = new Int32Array(groups).fill(-1);
    const docs = documentsOf(set);
    for (let i = 0; i < docs.length; i++) {
      const doc = docs[i];
      for (let at: number = starts[doc]; at < starts[doc + 1]; at++) {
        const found = group[ordinals[at]] - 1;
        if (found < 0 || lastDoc[found] === doc) continue;
        lastDoc[found] = doc;
        totals[found]++;
      }
    }
  }
  return totals;
}
