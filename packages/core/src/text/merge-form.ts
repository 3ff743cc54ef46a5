import { END, lowestBit } from '../codec/bitset.js';
import { lengthCorrection } from '../weight/divergence.js';
import { FormList, IN_LEADING, IN_SHORT, joinMarks, NO_FORM, SHORTEST } from './form-list.js';
import type { FormSource } from './form-sources.js';
import type { RawList } from './stored-words.js';

/** A list in at least this share of a segment's documents is smaller with a set than with their numbers. */
const DENSE_SHARE = 1 / 16;
const MOST_WDF = 255;

// Each has room for the largest segment so far, and is all zeros between calls.
let sums = new Float32Array(0);
/** The highest wdf in any one list, times 256, plus the marks. */
let notes = new Uint16Array(0);
let seen = new Int32Array(0);

/** Returns how many of the documents were new. */
function addList(
  { docs, wdfs, size }: RawList,
  ordinals: Int32Array,
  factors: Float32Array,
  marks: Uint8Array,
): number {
  let added = 0;
  for (let i = 0; i < size; i++) {
    const doc = docs[i];
    const length = ordinals[doc] + 1;
    const wdf = Math.min(MOST_WDF, wdfs[i] || 1);
    const known = notes[doc];
    sums[doc] += wdfs[i] * factors[length];
    if (known === 0) {
      notes[doc] = (wdf << 8) | marks[length];
      seen[doc >>> 5] |= 1 << doc;
      added++;
    } else {
      notes[doc] = (Math.max(wdf, known >>> 8) << 8) | joinMarks(known & 255, marks[length]);
    }
  }
  return added;
}

/** Moves what was added into a list. */
function collect(size: number, segmentSize: number): FormList {
  const blocks = (segmentSize + 31) >>> 5;
  const isDense = size >= 64 && size >= segmentSize * DENSE_SHARE;
  const dense = isDense
    ? {
        bits: seen.slice(0, blocks),
        ranks: new Int32Array(blocks),
        strengths: new Float32Array(blocks),
        marks: new Uint8Array(blocks),
      }
    : undefined;
  const numbers = isDense ? 1 : size + 1;
  const buffer = new ArrayBuffer(4 * numbers + 6 * size);
  const docs = new Int32Array(buffer, 0, numbers);
  const strengths = new Float32Array(buffer, 4 * numbers, size);
  const marks = new Uint8Array(buffer, 4 * numbers + 4 * size, size);
  const wdfs = new Uint8Array(buffer, 4 * numbers + 5 * size, size);
  for (let block = 0, at = 0; block < blocks; block++) {
    if (seen[block] === 0 && !dense) continue;
    const first = at;
    let strongest = 0;
    let best = SHORTEST;
    for (let word = seen[block]; word !== 0; word &= word - 1, at++) {
      const doc = (block << 5) + lowestBit(word);
      if (!dense) docs[at] = doc;
      strengths[at] = 1 - 1 / (sums[doc] + 1);
      marks[at] = notes[doc];
      wdfs[at] = notes[doc] >>> 8;
      sums[doc] = notes[doc] = 0;
      if (strengths[at] > strongest) strongest = strengths[at];
      best = joinMarks(best, marks[at]);
    }
    seen[block] = 0;
    if (!dense) continue;
    dense.ranks[block] = first;
    dense.strengths[block] = strongest;
    dense.marks[block] = best;
  }
  docs[numbers - 1] = END;
  return new FormList(docs, dense, strengths, marks, wdfs);
}

/** Merges a form's stored lists into one. Each field's wdf is corrected by that field's own length, as in BM25F. */
export function mergeForm(sources: readonly FormSource[], segment: number, segmentSize: number): FormList {
  if (sources.length === 0) return NO_FORM;
  if (sums.length < segmentSize) {
    sums = new Float32Array(segmentSize);
    notes = new Uint16Array(segmentSize);
    seen = new Int32Array((segmentSize + 31) >>> 5);
  }
  let size = 0;
  let visit: ((list: RawList) => void) | undefined;
  sources.forEach(({ field, share, lists }, i) => {
    if (!visit || field !== sources[i - 1].field || share !== sources[i - 1].share) {
      const { ordinals, lengths } = field.lengths.table(segment);
      const place = field.prominence === 1 ? IN_LEADING | IN_SHORT : IN_SHORT;
      const factors = new Float32Array(lengths.length);
      const marks = new Uint8Array(lengths.length);
      lengths.forEach((length, at) => {
        factors[at] = share * field.weight * lengthCorrection(1, length, field.lengths.average);
        marks[at] = field.isShort ? place | Math.min(length, SHORTEST) : SHORTEST;
      });
      visit = (list): void => void (size += addList(list, ordinals, factors, marks));
    }
    lists(visit);
  });
  return size === 0 ? NO_FORM : collect(size, segmentSize);
}
