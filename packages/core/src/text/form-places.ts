import { countsToStarts, IntList } from '../codec/int-list.js';
import type { PositionReader, Postings } from '../segment/postings.js';
import type { FormList } from './form-list.js';
import type { FormSource } from './form-sources.js';
import type { RawList } from './stored-words.js';

export const LAST_POSITION = 0xffff;
/** Only the first so many occurrences in a field of one document are kept. */
export const MOST_PLACES = 255;
const FEW = 16;
/** A scratch list that has grown past this many numbers is not kept. */
const MOST_KEPT = 1 << 21;

/** Where a form stands in one field, in step with the form's list. */
export class FormPlaces {
  readonly positions: Uint16Array;
  /** How many positions each posting has. */
  readonly counts: Uint8Array;
  /** Where those of every 16th posting start. */
  readonly #starts: Int32Array;
  /** The documents whose field begins with the form, in no order. */
  readonly beginners: Int32Array;

  constructor(positions: Uint16Array, counts: Uint8Array, starts: Int32Array, beginners: Int32Array) {
    this.beginners = beginners;
    this.positions = positions;
    this.counts = counts;
    this.#starts = starts;
  }

  get bytes(): number {
    return (
      500 + this.positions.byteLength + this.counts.byteLength + this.#starts.byteLength + this.beginners.byteLength
    );
  }

  /** The index of a posting's first position. */
  startOf(at: number): number {
    const { counts } = this;
    let start = this.#starts[at >>> 4];
    for (let i = at & ~15; i < at; i++) start += counts[i];
    return start;
  }
}

/** The places of a form that has none. */
export const NO_PLACES = new FormPlaces(new Uint16Array(0), new Uint8Array(0), new Int32Array(0), new Int32Array(0));

/** All the places of a form in one field. */
export interface FieldPlaces {
  readonly merged: FormPlaces;
  /** Those of the word itself, if it is too common to be merged with its inflections. */
  readonly packed: { readonly postings: Postings; readonly positions: PositionReader } | undefined;
}

/** The places in a field where they do not count. */
export const UNPLACED: FieldPlaces = { merged: NO_PLACES, packed: undefined };

/** For each occurrence, the index of its posting and its position. */
let pairs = new IntList();
/** By posting: first how many occurrences it has, and then where they end. */
const ends = new IntList();
const beginners = new IntList();

function sortPositions(positions: Uint16Array, from: number, to: number): void {
  if (to - from > FEW) return void positions.subarray(from, to).sort();
  for (let i = from + 1; i < to; i++) {
    const position = positions[i];
    let at = i;
    for (; at > from && positions[at - 1] > position; at--) positions[at] = positions[at - 1];
    positions[at] = position;
  }
}

function addPairs({ docs, counts, gaps, size, gapCount }: RawList, list: FormList, totals: Int32Array): void {
  if (gapCount === 0) return;
  let end = pairs.length;
  const room = pairs.reserve(2 * gapCount);
  for (let i = 0, gap = 0, at = 0; i < size; gap += counts[i++]) {
    const index = list.dense ? list.indexOf(docs[i]) : list.docs[(at = list.seek(at, docs[i]))] === docs[i] ? at : -1;
    if (index < 0) continue;
    for (let j = 0, position = -1; j < counts[i] && (position += gaps[gap + j] + 1) <= LAST_POSITION; j++) {
      room[end++] = index;
      room[end++] = position;
      totals[index]++;
      if (position === 1) beginners.push(docs[i]);
    }
  }
  pairs.length = end;
}

function scatter(positions: Uint16Array, next: Int32Array): void {
  const { array, length } = pairs;
  for (let i = 0; i < length; i += 2) positions[next[array[i]]++] = array[i + 1];
}

function pack(positions: Uint16Array, stops: Int32Array): FormPlaces {
  const counts = new Uint8Array(stops.length);
  const starts = new Int32Array((stops.length + 15) >>> 4);
  for (let i = 0, from = 0, kept = 0; i < stops.length; from = stops[i++]) {
    const count = stops[i] - from;
    if ((i & 15) === 0) starts[i >>> 4] = kept;
    if (count > 1) sortPositions(positions, from, stops[i]);
    if (kept < from) positions.copyWithin(kept, from, stops[i]);
    kept += counts[i] = count < MOST_PLACES ? count : MOST_PLACES;
  }
  return new FormPlaces(positions, counts, starts, beginners.array.slice(0, beginners.length));
}

/** Merges the positions of a form's stored lists in one field. */
export function mergePlaces(sources: readonly FormSource[], list: FormList): FormPlaces {
  if (sources.length === 0) return NO_PLACES;
  const totals = ends.reserve(list.size).subarray(0, list.size).fill(0);
  pairs.length = beginners.length = 0;
  for (const { lists } of sources) lists((raw) => addPairs(raw, list, totals));
  if (pairs.length === 0) return NO_PLACES;
  const positions = new Uint16Array(countsToStarts(totals));
  scatter(positions, totals);
  if (pairs.array.length > MOST_KEPT) pairs = new IntList();
  return pack(positions, totals);
}
