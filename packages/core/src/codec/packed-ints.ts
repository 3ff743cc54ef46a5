import type { ByteReader } from './byte-reader.js';
import type { ByteWriter } from './byte-writer.js';

const BLOCK = 128;
/** A block's header costs more than it saves on fewer numbers than this, so they are plain varints. */
const FEWEST_PACKED = 4;
/** Set in a block's width byte when a varint follows that is added to every number. */
const HAS_BASE = 64;
/** A number may start at the last bit of a byte, which leaves this many of a 32-bit word. */
const WIDEST_IN_ONE_READ = 25;

/** Writes `values[from..to)`, each from 0 to 2^31 - 1, in blocks that use as many bits as their largest needs. */
export function writeInts(out: ByteWriter, values: Int32Array, from: number, to: number): void {
  for (; to - from >= FEWEST_PACKED; from += BLOCK) writeBlock(out, values, from, Math.min(to, from + BLOCK));
  for (; from < to; from++) out.varint(values[from]);
}

/** Reads the numbers of one `writeInts` call into `values[from..to)`. */
export function readInts(input: ByteReader, values: Int32Array, from: number, to: number): void {
  const { buffer } = input;
  const view = to - from >= BLOCK ? new DataView(buffer.buffer, buffer.byteOffset, buffer.length) : undefined;
  for (; to - from >= FEWEST_PACKED; from += BLOCK) readBlock(input, view, values, from, Math.min(to, from + BLOCK));
  for (; from < to; from++) values[from] = input.varint();
}

function writeBlock(out: ByteWriter, values: Int32Array, from: number, to: number): void {
  let base = values[from];
  let most = base;
  for (let i = from + 1; i < to; i++) {
    const value = values[i];
    if (value < base) base = value;
    if (value > most) most = value;
  }
  const width = 32 - Math.clz32(most - base);
  if (width === 32 - Math.clz32(most)) base = 0;
  out.varint(base > 0 ? width | HAS_BASE : width);
  if (base > 0) out.varint(base);
  if (width > 0) packBlock(out, values, from, to, base, width);
}

/** Writes each number minus `base` in `width` bits, low bits first, and pads the last byte. */
export function packBlock(
  out: ByteWriter,
  values: Int32Array,
  from: number,
  to: number,
  base: number,
  width: number,
): void {
  out.reserve(4 * (to - from));
  const { buffer } = out;
  let at = out.length;
  let pending = 0;
  let bits = 0; // below 8 between numbers
  for (let i = from; i < to; i++) {
    const value = values[i] - base;
    pending |= value << bits;
    bits += width;
    if (bits >= 8) {
      buffer[at++] = pending;
      bits -= 8;
      for (pending = value >>> (width - bits); bits >= 8; bits -= 8, pending >>>= 8) buffer[at++] = pending;
    }
  }
  if (bits > 0) buffer[at++] = pending;
  out.length = at;
}

function readBlock(input: ByteReader, view: DataView | undefined, values: Int32Array, from: number, to: number): void {
  const header = input.varint();
  const base = header & HAS_BASE ? input.varint() : 0;
  const width = header & (HAS_BASE - 1);
  const end = input.at + (((to - from) * width + 7) >>> 3);
  if (view !== undefined && width <= WIDEST_IN_ONE_READ && end + 4 <= input.buffer.length) {
    unpackByWords(view, input.at, width, base, values, from, to);
  } else {
    unpackByBytes(input.buffer, input.at, width, base, values, from, to);
  }
  input.at = end;
}

/** One unaligned read and no branch for each number. It reads up to four bytes past the block. */
function unpackByWords(
  view: DataView,
  at: number,
  width: number,
  base: number,
  values: Int32Array,
  from: number,
  to: number,
): void {
  const mask = ~(-1 << width);
  for (let i = from, bit = 0; i < to; i++, bit += width) {
    values[i] = ((view.getInt32(at + (bit >>> 3), true) >> (bit & 7)) & mask) + base;
  }
}

function unpackByBytes(
  buffer: Uint8Array,
  at: number,
  width: number,
  base: number,
  values: Int32Array,
  from: number,
  to: number,
): void {
  const mask = ~(-1 << width);
  let pending = 0;
  let bits = 0;
  for (let i = from; i < to; i++) {
    let value = pending;
    if (bits < width) {
      let byte: number;
      do {
        byte = buffer[at++];
        value |= byte << bits;
        bits += 8;
      } while (bits < width);
      bits -= width;
      pending = byte >>> (8 - bits);
    } else {
      bits -= width;
      pending >>>= width;
    }
    values[i] = (value & mask) + base;
  }
}
