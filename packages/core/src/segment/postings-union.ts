import { countBits, emptyBitset, lowestBit } from '../codec/bitset.js';
import { countsToStarts } from '../codec/int-list.js';
import { NO_POSTINGS, Postings, tidyPositions, type Positions } from './postings.js';

/** A sum for each document of the largest segment so far. It is all zeros between calls. */
let sums = new Float64Array(0);

/** One list with the documents of all, whose wdf is the sum of theirs, each times its factor. */
export function unionPostings(lists: readonly Postings[], factors: readonly number[], segmentSize: number): Postings {
  if (lists.every((list) => list.size === 0)) return NO_POSTINGS;
  if (sums.length < segmentSize) sums = new Float64Array(segmentSize);
  const bits = emptyBitset(segmentSize);
  lists.forEach((list, part) => {
    addWdfs(list, factors[part], sums);
    list.addTo(bits);
  });
  const { docs, wdfs } = Postings.allocate(countBits(bits));
  for (let i = 0, size = 0; i < bits.length; i++) {
    for (let word = bits[i]; word !== 0; word &= word - 1) {
      const doc = (i << 5) + lowestBit(word);
      docs[size] = doc;
      wdfs[size++] = sums[doc];
      sums[doc] = 0;
    }
  }
  return new Postings(docs, wdfs, segmentSize);
}

function addWdfs({ docs, wdfs, size }: Postings, factor: number, into: Float64Array): void {
  for (let i = 0; i < size; i++) into[docs[i]] += factor * wdfs[i];
}

/** The postings whose document passes a test. */
export function filterPostings(list: Postings, keep: (doc: number) => boolean, segmentSize: number): Postings {
  const kept: number[] = [];
  for (let i = 0; i < list.size; i++) if (keep(list.docs[i])) kept.push(i);
  const { docs, wdfs } = Postings.allocate(kept.length);
  kept.forEach((from, to) => {
    docs[to] = list.docs[from];
    wdfs[to] = list.wdfs[from];
  });
  return new Postings(docs, wdfs, segmentSize);
}

/** A list of ascending documents, each with a wdf of 0. */
export function booleanPostings(members: ArrayLike<number>, segmentSize: number): Postings {
  const { docs, wdfs } = Postings.allocate(members.length);
  docs.set(members);
  return new Postings(docs, wdfs, segmentSize);
}

/** For each posting of `union`, the positions that its document has in any of the parts, if it passes `keep`. */
export function unionPositions(
  union: Postings,
  parts: readonly (readonly [Postings, Positions])[],
  keep?: (doc: number) => boolean,
): Positions {
  const eachShared = (visit: (at: number, source: Int32Array, from: number, to: number) => void): void => {
    for (const [{ docs, size }, { starts, positions }] of parts) {
      for (let i = 0, at = 0; i < size; i++) {
        at = union.seek(at, docs[i]);
        if (union.docs[at] === docs[i] && (!keep || keep(docs[i]))) visit(at, positions, starts[i], starts[i + 1]);
      }
    }
  };
  const starts = new Int32Array(union.size + 1);
  eachShared((at, _, from, to) => (starts[at] += to - from));
  const positions = new Int32Array(countsToStarts(starts));
  const ends = starts.slice();
  eachShared((at, source, from, to) => {
    for (let i = from; i < to; i++) positions[ends[at]++] = source[i];
  });
  let length = 0;
  for (let i = 0; i < union.size; i++) {
    const from = starts[i];
    starts[i] = length;
    for (let at = from, end = tidyPositions(positions, from, ends[i]); at < end; at++)
      positions[length++] = positions[at];
  }
  starts[union.size] = length;
  return { starts, positions };
}
