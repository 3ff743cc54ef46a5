import { countsToStarts, IntList } from '../codec/int-list.js';
import type { FormList } from './form-list.js';
import type { FormSource } from './form-sources.js';
import type { RawList } from './stored-words.js';

/** A place is a field's index above this many bits of position. Later positions, and later fields, have no places. */
export const POSITION_BITS = 22;
const MOST_FIELDS = 256;
/** Leaves room after the last position, so that no place is near one of the next field. */
const LAST_POSITION = (1 << (POSITION_BITS - 1)) - 1;
const FEW = 16;

/** Where a form stands: the posting at index `i` of its list has `places[starts[i]..starts[i + 1])`, ascending. */
export interface FormPlaces {
  readonly starts: Int32Array;
  readonly places: Int32Array;
}

/** The places of a form that has none. */
export const NO_PLACES: FormPlaces = { starts: new Int32Array(0), places: new Int32Array(0) };

function sortPlaces(places: Int32Array, from: number, to: number): void {
  if (to - from > FEW) return void places.subarray(from, to).sort();
  for (let i = from + 1; i < to; i++) {
    const place = places[i];
    let at = i;
    for (; at > from && places[at - 1] > place; at--) places[at] = places[at - 1];
    places[at] = place;
  }
}

/** Appends an index and a place for each occurrence, and counts it in `starts`. */
function addPlaces(raw: RawList, field: number, list: FormList, starts: Int32Array, pairs: IntList): void {
  const { docs, counts, gaps, size } = raw;
  let total = 0;
  for (let i = 0; i < size; i++) total += counts[i];
  let end = pairs.length;
  const room = pairs.reserve(2 * total);
  for (let i = 0, gap = 0, at = 0; i < size; gap += counts[i++]) {
    const index = list.dense ? list.indexOf(docs[i]) : list.docs[(at = list.seek(at, docs[i]))] === docs[i] ? at : -1;
    if (index < 0) continue;
    for (let j = 0, position = -1; j < counts[i] && (position += gaps[gap + j] + 1) <= LAST_POSITION; j++) {
      room[end++] = index;
      room[end++] = (field << POSITION_BITS) | position;
      starts[index]++;
    }
  }
  pairs.length = end;
}

/** Merges the positions of a form's stored lists, in step with its list. */
export function mergePlaces(sources: readonly FormSource[], list: FormList): FormPlaces {
  if (sources.length === 0) return NO_PLACES;
  const starts = new Int32Array(list.size + 1);
  const pairs = new IntList();
  for (const { field, lists } of sources)
    if (field.index < MOST_FIELDS) lists((raw) => addPlaces(raw, field.index, list, starts, pairs));
  if (pairs.length === 0) return NO_PLACES;
  const places = new Int32Array(countsToStarts(starts));
  const found = pairs.reserve(0);
  // Each start moves up as its places are filled in, and so ends as the start of the next posting.
  for (let i = 0; i < pairs.length; i += 2) places[starts[found[i]]++] = found[i + 1];
  starts.copyWithin(1, 0)[0] = 0;
  for (let i = 0; i < list.size; i++) if (starts[i + 1] - starts[i] > 1) sortPlaces(places, starts[i], starts[i + 1]);
  return { starts, places };
}
