import { countBits, fullBitset, listBits, lowestBit, type Bitset } from '../codec/bitset.js';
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

/** The matching elements of a few documents, in order. */
function ofFew(docs: Int32Array, { elements: { firsts }, matching }: Narrowing, most: number): Int32Array {
  let room = 0;
  for (let i = 0; i < docs.length; i++) room += firsts[docs[i] + 1] - firsts[docs[i]];
  const found = new Int32Array(Math.min(room, most) + 1);
  let length = 0;
  for (let i = 0; i < docs.length; i++) {
    for (let element = firsts[docs[i]], end = firsts[docs[i] + 1]; element < end; element++) {
      // Written in any case and kept only if it matches, which spares a branch that cannot be predicted.
      found[length] = element;
      length += (matching[element >>> 5] >>> element) & 1;
    }
  }
  return found.subarray(0, length);
}

/** The same for many documents. */
function ofMany(docs: Bitset, { elements: { owners }, matching }: Narrowing, most: number): Int32Array {
  const found = new Int32Array(most + 1);
  let length = 0;
  for (let i = 0; i < matching.length; i++) {
    for (let word = matching[i]; word !== 0; word &= word - 1) {
      const doc = owners[(found[length] = (i << 5) + lowestBit(word))];
      length += (docs[doc >>> 5] >>> doc) & 1;
    }
  }
  return found.subarray(0, length);
}

function matchingElements(matches: SegmentMatches, narrowing: Narrowing): Int32Array {
  const most = countBits(narrowing.matching);
  return matches.docs || DOCUMENT_COST * matches.count < most
    ? ofFew(matches.docs ?? listBits(matches.bits, new Int32Array(matches.count)), narrowing, most)
    : ofMany(matches.bits, narrowing, most);
}

/** What counting `narrowed` would give, in one pass that makes no column. */
export function narrowedTally(matches: SegmentMatches, narrowing: Narrowing): Tally {
  const { values, ordinals, starts } = narrowing.column;
  const { owners } = narrowing.elements;
  const elements = matchingElements(matches, narrowing);
  // The first entry of each is for no value.
  const counts = new Int32Array(values.length + 1);
  const lastDoc = new Int32Array(values.length + 1).fill(-1);
  for (let i = 0; i < elements.length; i++) {
    const element = elements[i];
    const doc = owners[element];
    for (let at = starts ? starts[element] : element, end = starts ? starts[element + 1] : at + 1; at < end; at++) {
      const entry = ordinals[at] + 1;
      // Documents ascend, so the sign says whether this one is new to the value.
      counts[entry] += (lastDoc[entry] - doc) >>> 31;
      lastDoc[entry] = doc;
    }
  }
  return {
    values: values.filter((_, ordinal) => counts[ordinal + 1] > 0),
    counts: counts.subarray(1).filter((count) => count > 0),
  };
}

/** A row for each of the matches that has a matching element, with only those elements' values, each once. */
export function narrowed(matches: SegmentMatches, narrowing: Narrowing): Narrowed {
  const { values, ordinals, starts: own } = narrowing.column;
  const elements = matchingElements(matches, narrowing);
  const { owners } = narrowing.elements;
  const docs = new Int32Array(Math.min(matches.count, elements.length));
  const starts = new Int32Array(docs.length + 1);
  const room = own ? elements.reduce((sum, element) => sum + own[element + 1] - own[element], 0) : elements.length;
  const kept = new Int32Array(room);
  // For each value, one more than the last row that had it.
  const lastRow = new Int32Array(values.length);
  let [rows, length] = [0, 0];
  for (let i = 0, last = -1; i < elements.length; i++) {
    const element = elements[i];
    if (owners[element] !== last) docs[rows++] = last = owners[element];
    for (let at = own ? own[element] : element, end = own ? own[element + 1] : element + 1; at < end; at++) {
      const ordinal = ordinals[at];
      if (ordinal < 0 || lastRow[ordinal] === rows) continue;
      lastRow[ordinal] = rows;
      kept[length++] = ordinal;
    }
    starts[rows] = length;
  }
  const column = new Column(values, kept, starts.subarray(0, rows + 1));
  return { set: { column, bits: fullBitset(rows), size: rows }, owners: docs.subarray(0, rows) };
}
