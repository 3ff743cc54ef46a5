import { CorruptIndexError } from '../errors.js';
import type { ByteWriter } from './byte-writer.js';

/** This many bits fit in a 32-bit word wherever in a byte they start. */
const MOST_AT_ONCE = 24;

/**
 * Writes numbers below 2^31 in the exponential Golomb code, low bits first. With the order k, a number below 2^k takes
 * k + 1 bits, and each doubling past that takes two more.
 */
export class BitWriter {
  readonly #out: ByteWriter;
  #pending = 0;
  /** Below 8 between calls. */
  #count = 0;

  constructor(out: ByteWriter) {
    this.#out = out;
  }

  /** Makes room for some numbers. It must come before they are written. */
  reserve(numbers: number): void {
    this.#out.reserve(8 * numbers + 4);
  }

  /** As many zeros as the number has bits past the order, a one, and the bits of `value + 2^order` below its highest. */
  number(value: number, order: number): void {
    const shifted = (value + (1 << order)) | 0;
    const width = 31 - Math.clz32(shifted);
    const zeros = width - order;
    const rest = shifted ^ (1 << width);
    if (zeros + width < MOST_AT_ONCE) return this.#bits(((rest << 1) | 1) << zeros, zeros + width + 1);
    this.#long(1 << zeros, zeros + 1);
    this.#long(rest, width);
  }

  /** Pads to a whole byte. */
  end(): void {
    if (this.#count > 0) this.#out.buffer[this.#out.length++] = this.#pending;
    this.#pending = this.#count = 0;
  }

  #long(bits: number, count: number): void {
    this.#bits(bits & 0xffff, Math.min(count, 16));
    if (count > 16) this.#bits(bits >>> 16, count - 16);
  }

  /** It always stores three bytes, and keeps those that are full, which spares it a loop. */
  #bits(bits: number, count: number): void {
    const out = this.#out;
    const { buffer, length } = out;
    const pending = this.#pending | (bits << this.#count);
    const total = this.#count + count;
    buffer[length] = pending;
    buffer[length + 1] = pending >>> 8;
    buffer[length + 2] = pending >>> 16;
    out.length = length + (total >>> 3);
    this.#pending = pending >>> (total & ~7);
    this.#count = total & 7;
  }
}

/** Reads what `BitWriter` wrote, from `bytes[from..to)`. */
export class BitReader {
  readonly #bytes: Uint8Array;
  readonly #end: number;
  #at: number;
  #pending = 0;
  #count = 0;

  constructor(bytes: Uint8Array, from: number, to: number) {
    this.#bytes = bytes;
    this.#at = from;
    this.#end = to;
  }

  number(order: number): number {
    let zeros = 0;
    for (; this.#pending === 0; this.#fill()) {
      zeros += this.#count;
      this.#count = 0;
    }
    const more = 31 - Math.clz32(this.#pending & -this.#pending);
    this.#pending >>>= more + 1;
    this.#count -= more + 1;
    const width = zeros + more + order;
    const rest = width <= MOST_AT_ONCE ? this.#bits(width) : this.#bits(16) | (this.#bits(width - 16) << 16);
    return ((1 << width) + rest - (1 << order)) | 0;
  }

  #bits(count: number): number {
    while (this.#count < count) this.#fill();
    const bits = this.#pending & ~(-1 << count);
    this.#pending >>>= count;
    this.#count -= count;
    return bits;
  }

  #fill(): void {
    if (this.#at >= this.#end) throw new CorruptIndexError('A stored number runs past the end of its record.');
    this.#pending |= this.#bytes[this.#at++] << this.#count;
    this.#count += 8;
  }
}
