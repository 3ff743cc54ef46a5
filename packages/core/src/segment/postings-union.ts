import { emptyBitset, END, hasBit, listBits } from '../codec/bitset.js';
import { countsToStarts } from '../codec/int-list.js';
import type { Steps } from '../store/pace.js';
import { isDense, NO_POSTINGS, Postings, tidyPositions, type Positions, type PostingArrays } from './postings.js';

/** Up to this many lists are merged one after another. More are added into an array as long as the segment. */
const MOST_MERGED = 8;
const POSTINGS_PER_STEP = 100_000;

/** A list whose wdf are being summed. */
class Sums {
  size = 0;
  docs = new Int32Array(64);
  wdfs = new Float64Array(64);

  reserve(size: number): void {
    if (size < this.docs.length) return;
    this.docs = new Int32Array(Math.ceil(1.25 * size) + 1);
    this.wdfs = new Float64Array(this.docs.length);
  }
}

/** Room that the last union left. A union takes it while it runs, since another may start meanwhile. */
let spare: { merged: Sums; next: Sums; byDoc: Float64Array } | undefined;

/** Makes one list with the documents of several, whose wdf is the sum of theirs, each times its factor. */
export class Union {
  readonly #room = spare ?? { merged: new Sums(), next: new Sums(), byDoc: new Float64Array(0) };
  readonly #segmentSize: number;
  readonly #members: Int32Array | undefined;

  /** `parts` is how many lists will be added. */
  constructor(parts: number, segmentSize: number) {
    spare = undefined;
    this.#segmentSize = segmentSize;
    this.#room.merged.size = 0;
    if (parts <= MOST_MERGED) return;
    this.#members = emptyBitset(segmentSize);
    if (this.#room.byDoc.length < segmentSize) this.#room.byDoc = new Float64Array(segmentSize);
  }

  add(list: PostingArrays, factor: number): void {
    if (list.size === 0) return;
    const room = this.#room;
    if (this.#members) return scatter(list, factor, room.byDoc, this.#members);
    merge(room.merged, list, factor, room.next);
    [room.merged, room.next] = [room.next, room.merged];
  }

  /** This ends its use. */
  finish(): Postings {
    const { merged, byDoc } = (spare = this.#room);
    if (this.#members) {
      const docs = listBits(this.#members);
      merged.reserve((merged.size = docs.length));
      merged.docs.set(docs);
      for (let i = 0; i < docs.length; byDoc[docs[i++]] = 0) merged.wdfs[i] = byDoc[docs[i]];
    }
    return postingsOf(merged.docs, merged.wdfs, merged.size, this.#segmentSize);
  }
}

function merge(sums: Sums, { size, docs, wdfs }: PostingArrays, factor: number, into: Sums): void {
  into.reserve(sums.size + size);
  const { docs: oldDocs, wdfs: oldWdfs } = sums;
  const { docs: newDocs, wdfs: newWdfs } = into;
  oldDocs[sums.size] = END;
  let old = 0;
  let at = 0;
  for (let i = 0; i < size; i++) {
    const doc = docs[i];
    for (; oldDocs[old] < doc; at++) {
      newDocs[at] = oldDocs[old];
      newWdfs[at] = oldWdfs[old++];
    }
    newDocs[at] = doc;
    newWdfs[at++] = oldDocs[old] === doc ? oldWdfs[old++] + factor * wdfs[i] : factor * wdfs[i];
  }
  for (; old < sums.size; at++) {
    newDocs[at] = oldDocs[old];
    newWdfs[at] = oldWdfs[old++];
  }
  into.size = at;
}

function scatter({ size, docs, wdfs }: PostingArrays, factor: number, byDoc: Float64Array, members: Int32Array): void {
  for (let i = 0; i < size; i++) {
    const doc = docs[i];
    byDoc[doc] += factor * wdfs[i];
    members[doc >>> 5] |= 1 << doc;
  }
}

/** A copy of the first `size` entries of two arrays. */
function postingsOf(docs: Int32Array, wdfs: Float64Array, size: number, segmentSize: number): Postings {
  if (size === 0) return NO_POSTINGS;
  if (isDense(size, segmentSize)) {
    const bits = emptyBitset(segmentSize);
    for (let i = 0; i < size; i++) bits[docs[i] >>> 5] |= 1 << docs[i];
    return new Postings({ bits }, new Float32Array(wdfs.subarray(0, size)), segmentSize);
  }
  const room = Postings.allocate(size);
  room.docs.set(docs.subarray(0, size));
  room.wdfs.set(wdfs.subarray(0, size));
  return new Postings({ docs: room.docs }, room.wdfs, segmentSize);
}

/** The `Union` of lists that are at hand, each with the factor 1. */
export function unionPostings(lists: readonly Postings[], segmentSize: number): Postings {
  const union = new Union(lists.length, segmentSize);
  for (const list of lists) union.add(list, 1);
  return union.finish();
}

/** The postings whose document passes a test. */
export function filterPostings(list: Postings, keep: (doc: number) => boolean, segmentSize: number): Postings {
  const kept: number[] = [];
  const all = list.docs;
  for (let i = 0; i < list.size; i++) if (keep(all[i])) kept.push(i);
  const { docs, wdfs } = Postings.allocate(kept.length);
  kept.forEach((from, to) => {
    docs[to] = all[from];
    wdfs[to] = list.wdfs[from];
  });
  return new Postings({ docs }, wdfs, segmentSize);
}

/** A list of ascending documents, each with a wdf of 0. */
export function booleanPostings(members: ArrayLike<number>, segmentSize: number): Postings {
  const { docs, wdfs } = Postings.allocate(members.length, 1);
  docs.set(members);
  return new Postings({ docs }, wdfs, segmentSize);
}

/** A list and its positions. */
export type PlacedPostings = readonly [Postings, Positions];

/** For each posting of `union`, the positions that its document has in any of the parts, if it passes `keep`. */
export function* unionPositions(
  union: Postings,
  parts: readonly PlacedPostings[],
  keep?: (doc: number) => boolean,
): Steps<Positions> {
  const { bits } = union;
  const all = bits ? undefined : union.docs;
  function* eachShared(visit: (at: number, source: Int32Array, from: number, to: number) => void): Steps {
    let work = 0;
    for (const [{ docs, size }, { starts, positions }] of parts) {
      for (let i = 0, at = 0; i < size; i++) {
        at = union.seek(at, docs[i]);
        const shared = bits ? hasBit(bits, docs[i]) : all?.[at] === docs[i];
        if (shared && (!keep || keep(docs[i]))) visit(at, positions, starts[i], starts[i + 1]);
      }
      if ((work += size + 16) < POSTINGS_PER_STEP) continue;
      work = 0;
      yield;
    }
  }
  const starts = new Int32Array(union.size + 1);
  yield* eachShared((at, _, from, to) => (starts[at] += to - from));
  const positions = new Int32Array(countsToStarts(starts));
  const ends = starts.slice();
  yield* eachShared((at, source, from, to) => {
    for (let i = from; i < to; i++) positions[ends[at]++] = source[i];
  });
  let length = 0;
  for (let i = 0; i < union.size; i++) {
    const from = starts[i];
    starts[i] = length;
    for (let at = from, end = tidyPositions(positions, from, ends[i]); at < end; at++)
      positions[length++] = positions[at];
    if (i % (POSTINGS_PER_STEP / 10) === 0) yield;
  }
  starts[union.size] = length;
  return { starts, positions };
}
