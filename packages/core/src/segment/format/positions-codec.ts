import { ByteReader } from '../../codec/byte-reader.js';
import type { ByteWriter } from '../../codec/byte-writer.js';
import { countsToStarts } from '../../codec/int-list.js';
import { WIDEST_IN_ONE_READ } from '../../codec/kernels.js';
import { readRun, widestOf, writeRun } from '../../codec/packed-run.js';
import type { PositionReader, Positions, Wdfs } from '../postings.js';
import type { PostingsBuffer } from '../postings-buffer.js';

/** The positions of a shorter list are decoded whole. */
const FEWEST_READ_IN_PLACE = 32;
/** Where a posting's positions start is noted for one posting in 2^3. */
const MARK_SHIFT = 3;

/**
 * The number of positions of each posting, unless all equal their wdf, and then the gaps between positions. A term
 * without positions takes no bytes.
 */
export function writePositions(out: ByteWriter, { wdfs, counts, size, gaps, gapCount }: PostingsBuffer): void {
  if (gapCount === 0) return;
  let countsDiffer = false;
  // A decoded wdf is a 32-bit float, which is exact only below 2^24.
  for (let i = 0; i < size; i++) if (counts[i] !== wdfs[i] || counts[i] >= 1 << 24) countsDiffer = true;
  out.varint(countsDiffer ? 1 : 0);
  if (countsDiffer) writeRun(out, counts, size);
  writeRun(out, gaps, gapCount);
}

/** Appends the counts and gaps of a buffer's last `size` postings. */
export function appendPositions(buffer: PostingsBuffer, size: number, bytes: Uint8Array): void {
  const { wdfs, counts, size: to } = buffer;
  const from = to - size;
  if (bytes.length === 0) return void counts.fill(0, from, to);
  const input = new ByteReader(bytes);
  if (input.varint() === 1) readRun(input, size, 0, counts, from);
  else for (let i = from; i < to; i++) counts[i] = wdfs[i];
  let total = 0;
  for (let i = from; i < to; i++) total += counts[i];
  buffer.reserve(0, total);
  readRun(input, total, 0, buffer.gaps, buffer.gapCount);
  buffer.gapCount += total;
}

/** Reads all the positions of postings with these wdf. */
export function readPositions(bytes: Uint8Array, wdfs: Wdfs | Int32Array): Positions {
  const size = wdfs.length;
  const starts = new Int32Array(size + 1);
  if (bytes.length === 0) return { starts, positions: new Int32Array(0) };
  const input = new ByteReader(bytes);
  if (input.varint() === 1) readRun(input, size, 0, starts, 0);
  else starts.set(wdfs);
  const positions = new Int32Array(countsToStarts(starts));
  readRun(input, positions.length, 0, positions, 0);
  for (let i = 0; i < size; i++) {
    for (let at = starts[i] + 1, end = starts[i + 1]; at < end; at++) positions[at] += positions[at - 1] + 1;
  }
  return { starts, positions };
}

/** A reader of positions where they are stored, if the list is of the common kind for which that pays. */
export function openPositions(bytes: Uint8Array, wdfs: Wdfs): PositionReader | undefined {
  if (bytes[0] !== 0 || wdfs.length < FEWEST_READ_IN_PLACE) return undefined;
  const marks = new Int32Array((wdfs.length >>> MARK_SHIFT) + 1);
  let total = 0;
  for (let mark = 0, i = 0; mark < marks.length; mark++) {
    marks[mark] = total;
    for (const end = Math.min(wdfs.length, i + (1 << MARK_SHIFT)); i < end; i++) total += wdfs[i] | 0;
  }
  const run = bytes.subarray(1);
  const inPlace = total >= FEWEST_READ_IN_PLACE && widestOf(new ByteReader(run), total) <= WIDEST_IN_ONE_READ;
  return inPlace ? new PackedPositions(run, total, wdfs, marks) : undefined;
}

/** A phrase tests few of a common word's documents, so it unpacks only their positions. */
class PackedPositions implements PositionReader {
  readonly bytes: number;
  readonly #counts: Wdfs;
  readonly #marks: Int32Array;
  readonly #view: DataView;
  /** Where each block starts, and last, where they end. A block's width is a quarter of its length. */
  readonly #offsets: Int32Array;

  constructor(run: Uint8Array, total: number, counts: Wdfs, marks: Int32Array) {
    const blocks = (total + 31) >>> 5;
    // With room for a 32-bit read of the last number.
    const buffer = new ArrayBuffer(4 * (blocks + 1) + run.length + 4);
    const offsets = (this.#offsets = new Int32Array(buffer, 0, blocks + 1));
    new Uint8Array(buffer).set(run, offsets.byteLength);
    offsets[0] = offsets.byteLength + blocks;
    for (let block = 0; block < blocks; block++) offsets[block + 1] = offsets[block] + 4 * run[block];
    this.#view = new DataView(buffer);
    this.#counts = counts;
    this.#marks = marks;
    this.bytes = 500 + buffer.byteLength + marks.byteLength + counts.byteLength;
  }

  count(posting: number): number {
    return this.#counts[posting] | 0;
  }

  read(posting: number, into: Int32Array): void {
    const counts = this.#counts;
    const offsets = this.#offsets;
    let at = this.#marks[posting >>> MARK_SHIFT];
    for (let i = (posting >>> MARK_SHIFT) << MARK_SHIFT; i < posting; i++) at += counts[i] | 0;
    for (let i = 0, count = counts[posting] | 0, position = -1; i < count; i++, at++) {
      const start = offsets[at >>> 5];
      const width = (offsets[(at >>> 5) + 1] - start) >>> 2;
      const bit = (at & 31) * width;
      into[i] = position += ((this.#view.getInt32(start + (bit >>> 3), true) >> (bit & 7)) & ~(-1 << width)) + 1;
    }
  }
}
