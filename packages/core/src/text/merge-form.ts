import { countBits, emptyBitset, END, listBits, ranksOf, type Bitset } from '../codec/bitset.js';
import type { Column, Ordinals } from '../segment/column.js';
import { lengthCorrection } from '../weight/divergence.js';
import type { BoundField } from './bound-fields.js';
import {
  FormList,
  IN_LEADING,
  IN_SHORT,
  joinMarks,
  MOST_WDF,
  NO_FORM,
  SHORTEST,
  STRENGTH_UNIT,
  WDF_BITS,
} from './form-list.js';
import type { FormSource } from './form-sources.js';
import type { RawList } from './stored-words.js';
import { OCCURRENCE } from './tuning.js';

/** A list in at least this share of a segment's documents is given as a set. */
const DENSE_SHARE = 1 / 16;

/** For each length that a field has in a segment: what a share of an occurrence counts as, and the posting's marks. */
interface LengthTable {
  readonly key: string;
  readonly ordinals: Ordinals;
  readonly factors: Float32Array;
  readonly marks: Uint8Array;
}

// Scratch arrays for the largest segment so far. All but `members` hold zeros between calls.
/**
 * For each field, what a form's lists add up to in each document, in shares of an occurrence. Whole numbers add up alike
 * in any order, and take little of the processor's cache.
 */
const sharesByField: Uint16Array[] = [];
let union = new Int32Array(0);
/** By posting: its document, and its wdf, weighted and corrected for length. */
let members = new Int32Array(0);
let corrected = new Float32Array(0);

const lastTables = new WeakMap<Column, LengthTable>();

function tableOf(field: BoundField, segment: number): LengthTable {
  const { weight, prominence, lengths: all } = field;
  const key = `${weight} ${prominence} ${all.average}`;
  const last = lastTables.get(all.columns[segment] as Column);
  if (last?.key === key) return last;
  const { ordinals, lengths } = all.table(segment);
  const place = prominence === 1 ? IN_LEADING | IN_SHORT : IN_SHORT;
  const factors = Float32Array.from(
    lengths,
    (length) => (weight * lengthCorrection(1, length, all.average)) / OCCURRENCE,
  );
  const marks = Uint8Array.from(lengths, (length) => (prominence > 0 ? place | Math.min(length, SHORTEST) : SHORTEST));
  const table = { key, ordinals, factors, marks };
  lastTables.set(all.columns[segment] as Column, table);
  return table;
}

function addList({ docs, wdfs, size }: RawList, share: number, shares: Uint16Array, seen: Bitset): void {
  for (let i = 0; i < size; i++) {
    const doc = docs[i];
    const sum = shares[doc] + share * wdfs[i];
    shares[doc] = sum < 0xffff ? sum : 0xffff;
    seen[doc >>> 5] |= 1 << doc;
  }
}

function addMembers({ docs, size }: RawList, bits: Bitset): void {
  for (let i = 0; i < size; i++) bits[docs[i] >>> 5] |= 1 << docs[i];
}

/** Moves one field's sums to the postings. `values` holds only their wdf so far. */
function foldField(shares: Uint16Array, table: LengthTable, values: Uint16Array, marks: Uint8Array): void {
  const { ordinals, factors, marks: byLength } = table;
  const docs = members;
  const sums = corrected;
  for (let at = 0; at < values.length; at++) {
    const doc = docs[at];
    const share = shares[doc];
    if (share === 0) continue;
    const length = ordinals[doc] + 1;
    const wdf = values[at] + (((share + OCCURRENCE - 1) / OCCURRENCE) | 0);
    sums[at] += share * factors[length];
    values[at] = wdf < MOST_WDF ? wdf : MOST_WDF;
    if (byLength[length] !== SHORTEST) marks[at] = joinMarks(marks[at], byLength[length]);
    shares[doc] = 0;
  }
}

/** The bits of a posting's value that hold its strength. */
function strengthBits(wdf: number): number {
  return Math.min(0xffff >>> WDF_BITS, ((1 - 1 / (wdf + 1)) / STRENGTH_UNIT) | 0) << WDF_BITS;
}

function addStrengths(values: Uint16Array): void {
  const sums = corrected;
  for (let at = 0; at < values.length; at++) values[at] |= strengthBits(sums[at]);
  sums.fill(0, 0, values.length);
}

/** Merges a form's stored lists into one. Each field's wdf is corrected by that field's own length, as in BM25F. */
export function mergeForm(sources: readonly FormSource[], segment: number, segmentSize: number): FormList {
  if (sources.length === 0) return NO_FORM;
  const blocks = (segmentSize + 31) >>> 5;
  if (union.length < blocks) union = new Int32Array(blocks);
  const seen = union.subarray(0, blocks);
  const fields = [...new Set(sources.map(({ field }) => field))];
  for (let i = 0; i < fields.length; i++)
    if (!(sharesByField[i]?.length >= segmentSize)) sharesByField[i] = new Uint16Array(segmentSize);
  try {
    for (const { field, share, lists } of sources) {
      const shares = sharesByField[fields.indexOf(field)];
      lists((list) => addList(list, share, shares, seen));
    }
  } catch (error) {
    // Half a sum must not reach the next list.
    sharesByField.length = 0;
    seen.fill(0);
    throw error;
  }

  const size = countBits(seen);
  if (size === 0) return NO_FORM;
  if (members.length < size) {
    members = new Int32Array(Math.min(segmentSize, 2 * size));
    corrected = new Float32Array(members.length);
  }
  listBits(seen, members);
  const isDense = size >= 64 && size >= segmentSize * DENSE_SHARE;
  const set = isDense ? { bits: seen.slice(), ranks: ranksOf(seen) } : undefined;
  seen.fill(0);
  const numbers = isDense ? 1 : size + 1;
  const buffer = new ArrayBuffer(4 * numbers + 3 * size);
  const docs = new Int32Array(buffer, 0, numbers).fill(END, -1);
  if (!isDense) docs.set(members.subarray(0, size));
  const values = new Uint16Array(buffer, 4 * numbers, size);
  const marks = new Uint8Array(buffer, 4 * numbers + 2 * size, size).fill(SHORTEST);
  fields.forEach((field, i) => foldField(sharesByField[i], tableOf(field, segment), values, marks));
  addStrengths(values);
  return new FormList(docs, values, marks, set);
}

/**
 * The documents of some stored lists and of a list that is merged already, all with the strength of one occurrence in a
 * field of this weight.
 */
export function mergeFlat(
  sources: readonly FormSource[],
  merged: FormList,
  weight: number,
  segmentSize: number,
): FormList {
  if (sources.length === 0 && merged.size === 0) return NO_FORM;
  const bits = emptyBitset(segmentSize);
  merged.addTo(bits);
  for (const { lists } of sources) lists((list) => addMembers(list, bits));
  return FormList.flat(bits, strengthBits(weight) | 1);
}
