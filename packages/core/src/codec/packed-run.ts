import { CorruptIndexError } from '../errors.js';
import type { ByteReader } from './byte-reader.js';
import type { ByteWriter } from './byte-writer.js';
import { kernels, WIDEST_IN_ONE_READ, type Numbers } from './kernels.js';
import { packBlock } from './packed-ints.js';

// A run of numbers below 2^31 in blocks of 32: first a byte with the bit width of each block, and then the blocks. With
// the widths together, any number can be found without unpacking those before it.

/** A width costs more than it saves on fewer numbers than this, so they are plain varints. */
export const FEWEST_PACKED = 4;
/** On fewer numbers, copying to and from the kernels' memory costs more than they save. */
const FEWEST_FOR_KERNELS = 96;

/** Writes the first `count` values, each less `base`. */
export function writeRun(out: ByteWriter, values: Int32Array, count: number, base = 0): void {
  if (count < FEWEST_PACKED) {
    for (let i = 0; i < count; i++) out.varint(values[i] - base);
    return;
  }
  let widthAt = out.length;
  out.reserve((count + 31) >>> 5);
  out.length += (count + 31) >>> 5;
  for (let from = 0; from < count; from += 32) {
    const to = Math.min(count, from + 32);
    let all = 0;
    for (let i = from; i < to; i++) all |= values[i] - base;
    const width = (out.buffer[widthAt++] = 32 - Math.clz32(all));
    if (width > 0) packBlock(out, values, from, to, base, width);
  }
}

/** How many bits the widest of the next `count` numbers has, at most. It does not move the reader. */
export function widestOf({ buffer, at }: ByteReader, count: number): number {
  let widest = 0;
  if (count < FEWEST_PACKED) {
    for (let i = 0; i < count; i++) if (buffer[at + i] > 127) return 31;
    return 7;
  }
  for (let end = at + ((count + 31) >>> 5); at < end; at++) if (buffer[at] > widest) widest = buffer[at];
  return widest;
}

/**
 * Reads `count` numbers into `out` from index `to`. Each gets `base` added, and with `before`, also that and all the
 * numbers before it, which turns gaps into documents.
 */
export function readRun(
  input: ByteReader,
  count: number,
  base: number,
  out: Numbers,
  to: number,
  before?: number,
): void {
  if (count < FEWEST_PACKED) {
    for (let i = to, sum = before ?? 0; i < to + count; i++) {
      const value = input.varint() + base;
      out[i] = before === undefined ? value : (sum += value);
    }
    return;
  }
  const { buffer, at } = input;
  const last = at + ((count - 1) >>> 5);
  let end = last + 1 + (((((count - 1) & 31) + 1) * buffer[last] + 7) >>> 3);
  for (let i = at; i < last; i++) end += 4 * buffer[i];
  if (!(end <= buffer.length)) throw new CorruptIndexError('A stored run of numbers goes past the end of its section.');
  const simd = count >= FEWEST_FOR_KERNELS && widestOf(input, count) <= WIDEST_IN_ONE_READ && kernels();
  if (simd) simd.unpack(buffer, at, count, base, out, to, before);
  else unpackPlainly(buffer, at, count, base, out, to, before);
  input.at = end;
}

/** The plain twin of `Kernels.unpack`, for any width. */
export function unpackPlainly(
  bytes: Uint8Array,
  at: number,
  count: number,
  base: number,
  out: Numbers,
  to: number,
  before?: number,
): void {
  const carried = before === undefined ? 0 : -1;
  let previous = before ?? 0;
  for (let data = at + ((count + 31) >>> 5), end = to + count; to < end; at++) {
    const width = bytes[at];
    const mask = ~(-1 << width);
    let pending = 0;
    let bits = 0;
    for (const blockEnd = Math.min(end, to + 32); to < blockEnd; to++) {
      let value = pending;
      if (bits < width) {
        let byte: number;
        do {
          byte = bytes[data++];
          value |= byte << bits;
          bits += 8;
        } while (bits < width);
        bits -= width;
        pending = byte >>> (8 - bits);
      } else {
        bits -= width;
        pending >>>= width;
      }
      out[to] = previous = (value & mask) + base + (previous & carried);
    }
  }
}
