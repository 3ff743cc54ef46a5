import { ByteReader } from '../../codec/byte-reader.js';
import { countsToStarts, IntList } from '../../codec/int-list.js';
import { readInts } from '../../codec/packed-ints.js';
import type { ListSummary } from '../list-summary.js';
import { Postings, type Positions, type Wdfs } from '../postings.js';
import type { PostingsBuffer } from '../postings-buffer.js';

/** Nothing here pauses, so one scratch list serves every call. */
const scratch = new IntList();

/** Reads `size` postings into `docs` and `wdfs` from index `at`. */
export function readRawPostings(bytes: Uint8Array, size: number, docs: Int32Array, wdfs: Int32Array, at: number): void {
  const input = new ByteReader(bytes);
  readInts(input, docs, at, at + size);
  readInts(input, wdfs, at, at + size);
  for (let i = at, doc = -1; i < at + size; i++) docs[i] = doc += docs[i] + 1;
}

export function readPostings(bytes: Uint8Array, summary: ListSummary, segmentSize: number): Postings {
  const size = summary.termFrequency;
  const { docs, wdfs } = Postings.allocate(size);
  const whole = scratch.reserve(size);
  readRawPostings(bytes, size, docs, whole, 0);
  for (let i = 0; i < size; i++) wdfs[i] = whole[i];
  return new Postings({ docs }, wdfs, segmentSize, summary);
}

/** Appends a stored list of `size` postings to a buffer, with its positions as the gaps that they are stored as. */
export function appendStored(buffer: PostingsBuffer, size: number, postings: Uint8Array, positions: Uint8Array): void {
  buffer.reserve(size, 0);
  const { docs, wdfs, counts, size: from } = buffer;
  readRawPostings(postings, size, docs, wdfs, from);
  const to = (buffer.size += size);
  if (positions.length === 0) return void counts.fill(0, from, to);
  const input = new ByteReader(positions);
  if (input.varint() === 1) readInts(input, counts, from, to);
  else for (let i = from; i < to; i++) counts[i] = wdfs[i];
  let total = 0;
  for (let i = from; i < to; i++) total += counts[i];
  buffer.reserve(0, total);
  readInts(input, buffer.gaps, buffer.gapCount, (buffer.gapCount += total));
}

/** Reads the positions of postings with these wdf. */
export function readPositions(bytes: Uint8Array, wdfs: Wdfs | Int32Array): Positions {
  const size = wdfs.length;
  const starts = new Int32Array(size + 1);
  if (bytes.length === 0) return { starts, positions: starts.subarray(0, 0) };
  const input = new ByteReader(bytes);
  if (input.varint() === 1) readInts(input, starts, 0, size);
  else starts.set(wdfs);
  const positions = new Int32Array(countsToStarts(starts));
  readInts(input, positions, 0, positions.length);
  for (let i = 0; i < size; i++) {
    for (let at = starts[i] + 1, end = starts[i + 1]; at < end; at++) positions[at] += positions[at - 1] + 1;
  }
  return { starts, positions };
}
