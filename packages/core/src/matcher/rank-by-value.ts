import { END, listBits, lowestBit, type Bitset } from '../codec/bitset.js';
import type { Column } from '../segment/column.js';
import type { Steps } from '../store/pace.js';
import type { Boundary } from './boundary.js';
import type { Deadline } from './deadline.js';
import type { MatchSets } from './match-sets.js';
import type { LoadedSortKey, Search } from './search.js';
import { Candidate, TopDocuments } from './top-documents.js';
import { Windows } from './windows.js';

/** About how many nanoseconds it takes to weigh a contender and put it in its place. */
const CONTENDER_COST = 200;

/** A document's standing by one key is 0 with no value, and otherwise higher the earlier it sorts. */
function standingOf(ordinal: number, distinct: number, descending: boolean): number {
  return descending || ordinal < 0 ? ordinal + 1 : distinct - ordinal;
}

/** Replaces the lowest entry of a heap. */
function replaceLowest(heap: Int32Array, value: number): void {
  let at = 0;
  for (let child = 1; child < heap.length; child = 2 * at + 1) {
    if (child + 1 < heap.length && heap[child + 1] < heap[child]) child++;
    if (heap[child] >= value) break;
    heap[at] = heap[child];
    at = child;
  }
  heap[at] = value;
}

/**
 * The documents, in order, that can be among the first `count` by this key: all that stand at least as high as `floor`
 * and as the count-th. Dates and ids tend to grow with document order, so it starts from the end that tends to win.
 * Those that stand at `ceiling` or above may belong to an earlier page, so they take no other's place.
 */
function contenders(
  bits: Bitset,
  { ordinals, values }: Column,
  descending: boolean,
  count: number,
  floor: number,
  [ceiling, highest]: readonly [number, number],
): Int32Array {
  const heap = new Int32Array(count).fill(floor);
  const passed: number[] = [];
  for (let step = 0; step < bits.length; step++) {
    const i = descending ? bits.length - 1 - step : step;
    for (let word = bits[i]; word !== 0; word &= word - 1) {
      const doc = (i << 5) + lowestBit(word);
      const standing = standingOf(ordinals[doc], values.length, descending);
      if (standing < floor || standing > highest) continue;
      passed.push(doc);
      if (standing >= ceiling) continue;
      replaceLowest(heap, standing);
      floor = heap[0];
    }
  }
  return new Int32Array(passed.filter((doc) => standingOf(ordinals[doc], values.length, descending) >= floor)).sort();
}

/** The standing that a document of a segment needs in order to equal the worst so far. */
function floorIn(key: NonNullable<LoadedSortKey>, segment: number, worst: Candidate | undefined): number {
  const value = worst && key.columns[worst.segment].value(worst.doc);
  if (value === undefined) return 0;
  const column = key.columns[segment];
  return (
    1 +
    (key.descending
      ? column.countBelow(value, key.compare)
      : column.values.length - column.countUpTo(value, key.compare))
  );
}

/** The standing that equals a boundary's value, and the highest that is not above it. */
function ceilingIn(key: NonNullable<LoadedSortKey>, segment: number, after: Boundary | undefined): [number, number] {
  const value = after?.firstValue;
  if (value === undefined) return after ? [0, 0] : [END, END];
  const column = key.columns[segment];
  const [below, upTo] = [column.countBelow(value, key.compare), column.countUpTo(value, key.compare)];
  return key.descending ? [below + 1, upTo] : [column.values.length - upTo + 1, column.values.length - below];
}

/** The contenders of a segment as its buckets give them, if it has any and they can tell. */
function leadingInBuckets(
  key: NonNullable<LoadedSortKey>,
  segment: number,
  bits: Bitset,
  count: number,
  after: Boundary | undefined,
): Int32Array | undefined {
  const buckets = key.buckets?.[segment];
  if (!after) return buckets?.leading(bits, count, key.descending);
  const value = after.firstValue;
  if (!buckets || value === undefined) return undefined;
  const column = key.columns[segment];
  const equal = [column.countBelow(value, key.compare), column.countUpTo(value, key.compare)] as const;
  return buckets.leading(bits, count, key.descending, equal);
}

/** The best `count` documents, in a sort that starts with a value or has no keys. Only contenders are weighed. */
export function* rankByValue(
  search: Search,
  count: number,
  sets: MatchSets,
  deadline: Deadline | undefined,
  after: Boundary | undefined,
): Steps<Candidate[]> {
  const key = search.sort.at(0);
  const top = new TopDocuments(count, search.sort, after);
  for (let segment = 0; segment < sets.bits.length; segment++) {
    const bits = sets.bits[segment];
    if (!bits) continue;
    const wanted = Math.min(count, sets.counts[segment]);
    // With few matches, going through them is quicker than looking for them among the buckets.
    const hasMany = sets.counts[segment] > bits.length / 8;
    const docs = key
      ? ((hasMany ? leadingInBuckets(key, segment, bits, wanted, after) : undefined) ??
        contenders(
          bits,
          key.columns[segment],
          key.descending,
          wanted,
          floorIn(key, segment, top.worst),
          ceilingIn(key, segment, after),
        ))
      : listBits(bits);
    const windows = new Windows(search.snapshot.views[segment].size, search.cost + CONTENDER_COST * docs.length);
    for (let at = 0; at < docs.length && windows.next();) {
      const { to } = windows;
      if (docs[at] >= to) continue;
      const list = windows.opened(search.open(segment, to));
      for (; at < docs.length && docs[at] < to; at++) {
        const doc = docs[at];
        if (list?.check(doc, 0)) top.offer(new Candidate(segment, doc, list.weight(), search.orderOf(segment, doc)));
      }
      if (to === END) break;
      if (deadline?.reachedNow()) return top.ranked();
      yield* windows.rest();
    }
  }
  return top.ranked();
}
