import { countBits, fullBitset, listBits, lowestBit, type Bitset } from '../codec/bitset.js';
import { IntList } from '../codec/int-list.js';
import type { Elements } from '../elements/element-columns.js';
import { Column } from '../segment/column.js';
import type { SegmentMatches } from './spy.js';
import type { CountedSet, Tally } from './tally.js';

/** One segment's elements, those of them whose values count, and a column of elements that holds the values. */
export interface Narrowing {
  readonly elements: Elements;
  readonly matching: Bitset;
  readonly column: Column;
}

/** What there is to count in one segment. If its rows are not the segment's documents, `owners` has the one for each. */
export interface Narrowed {
  readonly set: CountedSet;
  readonly owners: Int32Array | undefined;
}

/** Going through one document's elements takes about as long as finding the owners of this many elements. */
const DOCUMENT_COST = 3;
/** Elements are handed over in runs of about this many, which stay in the processor's cache. */
const RUN = 1024;
/** Nothing pauses while it is in use, so one serves every search. */
const run = new Int32Array(RUN + 32);

/** Takes `elements[0..length)`. */
type TakeRun = (elements: Int32Array, length: number) => void;

// Both loops write each element down and keep it only if it is wanted, which spares a branch that cannot be predicted.

function ofFew(docs: Int32Array, { elements: { firsts }, matching }: Narrowing, take: TakeRun): void {
  let length = 0;
  for (let i = 0; i < docs.length; i++) {
    for (let element = firsts[docs[i]], end = firsts[docs[i] + 1]; element < end; element++) {
      run[length] = element;
      length += (matching[element >>> 5] >>> element) & 1;
      if (length < RUN) continue;
      take(run, length);
      length = 0;
    }
  }
  take(run, length);
}

function ofMany(docs: Bitset, { elements: { owners }, matching }: Narrowing, take: TakeRun): void {
  let length = 0;
  for (let i = 0; i < matching.length; i++) {
    for (let word = matching[i]; word !== 0; word &= word - 1) {
      const doc = owners[(run[length] = (i << 5) + lowestBit(word))];
      length += (docs[doc >>> 5] >>> doc) & 1;
    }
    if (length < RUN) continue;
    take(run, length);
    length = 0;
  }
  take(run, length);
}

/** Hands over the matching elements of some documents, in order. */
function eachRun(matches: SegmentMatches, narrowing: Narrowing, take: TakeRun): void {
  if (matches.docs) ofFew(matches.docs, narrowing, take);
  else if (DOCUMENT_COST * matches.count >= countBits(narrowing.matching)) ofMany(matches.bits, narrowing, take);
  else ofFew(listBits(matches.bits, new Int32Array(matches.count)), narrowing, take);
}

/** Both arrays have an entry for no value, and then one for each ordinal. */
function countRun(
  elements: Int32Array,
  length: number,
  { column: { ordinals, starts }, elements: { owners } }: Narrowing,
  counts: Int32Array,
  lastDoc: Int32Array,
): void {
  for (let i = 0; i < length; i++) {
    const element = elements[i];
    const doc = owners[element];
    for (let at = starts ? starts[element] : element, end = starts ? starts[element + 1] : at + 1; at < end; at++) {
      const entry = ordinals[at] + 1;
      // Documents ascend, so the sign says whether this one is new to the value.
      counts[entry] += (lastDoc[entry] - doc) >>> 31;
      lastDoc[entry] = doc;
    }
  }
}

/** What counting `narrowed` would give, in one pass that makes no column. */
export function narrowedTally(matches: SegmentMatches, narrowing: Narrowing): Tally {
  const { values } = narrowing.column;
  const counts = new Int32Array(values.length + 1);
  const lastDoc = new Int32Array(values.length + 1).fill(-1);
  eachRun(matches, narrowing, (elements, length) => countRun(elements, length, narrowing, counts, lastDoc));
  return {
    values: values.filter((_, ordinal) => counts[ordinal + 1] > 0),
    counts: counts.subarray(1).filter((count) => count > 0),
  };
}

/** A row for each of the matches that has a matching element, with only those elements' values, each once. */
export function narrowed(matches: SegmentMatches, narrowing: Narrowing): Narrowed {
  const { values, ordinals, starts: own } = narrowing.column;
  const { owners } = narrowing.elements;
  const docs = new Int32Array(Math.min(matches.count, countBits(narrowing.matching)));
  const starts = new Int32Array(docs.length + 1);
  const kept = new IntList();
  kept.reserve(docs.length);
  // For each value, one more than the last row that had it.
  const lastRow = new Int32Array(values.length);
  let rows = 0;
  eachRun(matches, narrowing, (elements, length) => {
    for (let i = 0; i < length; i++) {
      const element = elements[i];
      if (rows === 0 || docs[rows - 1] !== owners[element]) docs[rows++] = owners[element];
      for (let at = own ? own[element] : element, end = own ? own[element + 1] : at + 1; at < end; at++) {
        const ordinal = ordinals[at];
        if (ordinal < 0 || lastRow[ordinal] === rows) continue;
        lastRow[ordinal] = rows;
        kept.push(ordinal);
      }
      starts[rows] = kept.length;
    }
  });
  const column = new Column(values, kept.view(), starts.subarray(0, rows + 1));
  return { set: { column, bits: fullBitset(rows), size: rows }, owners: docs.subarray(0, rows) };
}
