import { countBits, listBits, type Bitset } from '../../codec/bitset.js';
import { ByteReader } from '../../codec/byte-reader.js';
import type { ByteWriter } from '../../codec/byte-writer.js';
import { IntList } from '../../codec/int-list.js';
import { LITTLE_ENDIAN, type Numbers } from '../../codec/kernels.js';
import { readRun, widestOf, writeRun } from '../../codec/packed-run.js';
import { CorruptIndexError } from '../../errors.js';
import type { ListSummary } from '../list-summary.js';
import { FEWEST_DENSE, isDense, Postings } from '../postings.js';
import type { PostingsBuffer } from '../postings-buffer.js';
import { appendPositions } from './positions-codec.js';

/** Nothing here pauses, so one scratch list serves every call. */
const scratch = new IntList();

/** The documents, as gaps or as a bitset. Then the lowest wdf, unless all are 1, and what each adds, unless none does. */
export function writePostings(out: ByteWriter, { docs, wdfs, size }: PostingsBuffer, segmentSize: number): void {
  const words = isDense(size, segmentSize) ? (segmentSize + 31) >>> 5 : 0;
  if (size >= FEWEST_DENSE) out.varint(words);
  if (words > 0) {
    out.reserve(4 * words);
    const bytes = out.buffer.subarray(out.length, (out.length += 4 * words)).fill(0);
    for (let i = 0; i < size; i++) bytes[docs[i] >>> 3] |= 1 << (docs[i] & 7);
  } else {
    const gaps = scratch.reserve(size);
    for (let i = 0, previous = -1; i < size; previous = docs[i++]) gaps[i] = docs[i] - previous - 1;
    writeRun(out, gaps, size);
  }
  let lowest = wdfs[0];
  let highest = lowest;
  for (let i = 1; i < size; i++) {
    if (wdfs[i] < lowest) lowest = wdfs[i];
    else if (wdfs[i] > highest) highest = wdfs[i];
  }
  if (lowest !== 1 || highest !== 1) out.varint(lowest);
  if (lowest !== highest) writeRun(out, wdfs, size, lowest);
}

/** The documents of a list that is stored as a bitset. */
function readBits(input: ByteReader, size: number): Bitset | undefined {
  const words = size < FEWEST_DENSE ? 0 : input.varint();
  if (words === 0) return undefined;
  const bits = new Int32Array(words);
  new Uint8Array(bits.buffer).set(input.bytes(4 * words));
  if (!LITTLE_ENDIAN) Buffer.from(bits.buffer).swap32();
  if (countBits(bits) !== size)
    throw new CorruptIndexError('A stored set of documents is not as large as its entry says.');
  return bits;
}

function lowestWdf(input: ByteReader): number {
  return input.done ? 1 : input.varint();
}

function readWdfs(input: ByteReader, lowest: number, size: number, wdfs: Numbers, at: number): void {
  if (!input.done) readRun(input, size, lowest, wdfs, at);
  else if (size > 16) wdfs.fill(lowest, at, at + size);
  else for (let i = 0; i < size; i++) wdfs[at + i] = lowest;
}

/** Reads `size` postings into `docs` and `wdfs` from index `at`. */
export function readRawPostings(bytes: Uint8Array, size: number, docs: Int32Array, wdfs: Int32Array, at: number): void {
  const input = new ByteReader(bytes);
  const bits = readBits(input, size);
  if (bits) listBits(bits, docs, at);
  else readRun(input, size, 1, docs, at, -1);
  readWdfs(input, lowestWdf(input), size, wdfs, at);
}

export function readPostings(bytes: Uint8Array, summary: ListSummary, segmentSize: number): Postings {
  const size = summary.termFrequency;
  const input = new ByteReader(bytes);
  const bits = readBits(input, size);
  const room = bits ? undefined : Postings.allocate(size, 1);
  if (room) readRun(input, size, 1, room.docs, 0, -1);
  const lowest = lowestWdf(input);
  const fitBytes = lowest + (input.done ? 1 : 2 ** widestOf(input, size)) <= 256;
  const wdfs = fitBytes ? (room?.wdfs ?? new Uint8Array(size)) : new Float32Array(size);
  readWdfs(input, lowest, size, wdfs, 0);
  return new Postings({ docs: room?.docs, bits }, wdfs, segmentSize, summary);
}

/** Appends a stored list of `size` postings to a buffer, with its positions as the gaps that they are stored as. */
export function appendStored(buffer: PostingsBuffer, size: number, postings: Uint8Array, positions: Uint8Array): void {
  buffer.reserve(size, 0);
  readRawPostings(postings, size, buffer.docs, buffer.wdfs, buffer.size);
  buffer.size += size;
  appendPositions(buffer, size, positions);
}
