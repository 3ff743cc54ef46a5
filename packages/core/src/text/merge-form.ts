import { END, lowestBit, popcount, type Bitset } from '../codec/bitset.js';
import type { Column } from '../segment/column.js';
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

/** What a form's lists add up to in one field, for each document of the largest segment so far. */
interface FieldSums {
  /** In shares of an occurrence. Whole numbers add up alike in any order, and take little of the processor's cache. */
  readonly shares: Uint16Array;
  readonly seen: Bitset;
}

/** For each length that a field has in a segment: what a share of an occurrence counts as, and the posting's marks. */
interface LengthTable {
  readonly key: string;
  readonly ordinals: Int32Array;
  readonly factors: Float32Array;
  readonly marks: Uint8Array;
}

// All of these are zeros between calls.
const sumsByField: FieldSums[] = [];
let union = new Int32Array(0);
/** By posting: the wdf, weighted and corrected for length. */
let corrected = new Float32Array(0);

let ranks = new Int32Array(0);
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

function addList({ docs, wdfs, size }: RawList, share: number, { shares, seen }: FieldSums): void {
  for (let i = 0; i < size; i++) {
    const doc = docs[i];
    const sum = shares[doc] + share * wdfs[i];
    shares[doc] = sum < 0xffff ? sum : 0xffff;
    seen[doc >>> 5] |= 1 << doc;
  }
}

/** Unites the fields' documents, numbers them, and returns how many there are. */
function unite(fields: number, blocks: number): number {
  for (let field = 0; field < fields; field++) {
    const { seen } = sumsByField[field];
    for (let block = 0; block < blocks; block++) union[block] |= seen[block];
  }
  let size = 0;
  for (let block = 0; block < blocks; block++) {
    ranks[block] = size;
    if (union[block] !== 0) size += popcount(union[block]);
  }
  return size;
}

/** Moves one field's sums to the postings. `values` holds only their wdf so far. */
function foldField(
  { shares, seen }: FieldSums,
  table: LengthTable,
  blocks: number,
  values: Uint16Array,
  marks: Uint8Array,
): void {
  const { ordinals, factors, marks: byLength } = table;
  const [all, before, sums] = [union, ranks, corrected];
  for (let block = 0; block < blocks; block++) {
    for (let word = seen[block]; word !== 0; word &= word - 1) {
      const doc = (block << 5) + lowestBit(word);
      const at = before[block] + popcount(all[block] & ~(-1 << doc));
      const length = ordinals[doc] + 1;
      sums[at] += shares[doc] * factors[length];
      values[at] = Math.min(MOST_WDF, values[at] + (((shares[doc] + OCCURRENCE - 1) / OCCURRENCE) | 0));
      if (byLength[length] !== SHORTEST) marks[at] = joinMarks(marks[at], byLength[length]);
      shares[doc] = 0;
    }
  }
  seen.fill(0, 0, blocks);
}

function addStrengths(values: Uint16Array): void {
  const sums = corrected;
  for (let at = 0; at < values.length; at++) {
    const strength = (1 - 1 / (sums[at] + 1)) / STRENGTH_UNIT;
    values[at] |= Math.min(0xffff >>> WDF_BITS, strength | 0) << WDF_BITS;
  }
  sums.fill(0, 0, values.length);
}

function listUnion(docs: Int32Array): void {
  for (let block = 0, at = 0; at < docs.length - 1; block++)
    for (let word = union[block]; word !== 0; word &= word - 1) docs[at++] = (block << 5) + lowestBit(word);
}

/** Merges a form's stored lists into one. Each field's wdf is corrected by that field's own length, as in BM25F. */
export function mergeForm(sources: readonly FormSource[], segment: number, segmentSize: number): FormList {
  if (sources.length === 0) return NO_FORM;
  const blocks = (segmentSize + 31) >>> 5;
  if (union.length < blocks) [union, ranks] = [new Int32Array(blocks), new Int32Array(blocks)];
  const fields = [...new Set(sources.map(({ field }) => field))];
  for (let i = 0; i < fields.length; i++) {
    if (!(sumsByField[i]?.shares.length >= segmentSize))
      sumsByField[i] = { shares: new Uint16Array(segmentSize), seen: new Int32Array(blocks) };
  }
  try {
    for (const { field, share, lists } of sources) {
      const sums = sumsByField[fields.indexOf(field)];
      lists((list) => addList(list, share, sums));
    }
  } catch (error) {
    // Half a sum must not reach the next list.
    sumsByField.length = 0;
    throw error;
  }

  const size = unite(fields.length, blocks);
  if (size === 0) return NO_FORM;
  if (corrected.length < size) corrected = new Float32Array(Math.min(segmentSize, 2 * size));
  const isDense = size >= 64 && size >= segmentSize * DENSE_SHARE;
  const numbers = isDense ? 1 : size + 1;
  const buffer = new ArrayBuffer(4 * numbers + 3 * size);
  const docs = new Int32Array(buffer, 0, numbers).fill(END, -1);
  const values = new Uint16Array(buffer, 4 * numbers, size);
  const marks = new Uint8Array(buffer, 4 * numbers + 2 * size, size).fill(SHORTEST);
  fields.forEach((field, i) => foldField(sumsByField[i], tableOf(field, segment), blocks, values, marks));
  addStrengths(values);
  listUnion(docs);
  const list = new FormList(
    docs,
    values,
    marks,
    isDense ? { bits: union.slice(0, blocks), ranks: ranks.slice(0, blocks) } : undefined,
  );
  union.fill(0, 0, blocks);
  return list;
}
