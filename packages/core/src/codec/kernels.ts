import { WASM } from './kernels.wasm.js';
import { instantiate, type WasmMemory } from './wasm.js';

/** The widest number that one 32-bit read holds, wherever in a byte it starts. */
export const WIDEST_IN_ONE_READ = 25;

/** Numbers go through the module's memory this many at a time, which keeps it small and in the processor's cache. */
const CHUNK = 8192;
// Byte offsets, as in kernels.wat.
const WIDTHS = 2048;
const FIRST = 4096;
const SECOND = 40960;
const COUNTERS = 2048;
const WHOLE = 81920;
/** The words of a set of the largest segment that merges make. */
const MOST_IN_PLACE = 2 ** 15;

/** An operation on two sets that changes the first. */
export type SetOperation = 'unite' | 'intersect' | 'subtract';
/** Where unpacked numbers go. */
export type Numbers = Int32Array | Uint8Array | Float32Array;

interface Exports extends Record<SetOperation, (at: number, bytes: number) => void> {
  readonly memory: WasmMemory;
  unpack(blocks: number, base: number): void;
  accumulate(bytes: number, before: number): void;
  count(at: number, end: number): number;
  rank(bytes: number, sum: number): number;
  tally(bytes: number): void;
}

function part(words: Int32Array, from: number): Int32Array {
  return words.length <= CHUNK ? words : words.subarray(from, from + CHUNK);
}

/** The SIMD loops of kernels.wat, on arrays outside its memory. Each has a plain twin where it is called. */
export class Kernels {
  readonly #wasm: Exports;
  readonly #bytes: Uint8Array;
  readonly #first: Int32Array;
  readonly #second: Int32Array;
  readonly #counters: Int32Array;
  readonly #whole: Int32Array;
  /** The view of `#whole` that `room` gave last. */
  #lent: Int32Array | undefined;

  constructor(wasm: Exports) {
    const { buffer } = wasm.memory;
    this.#wasm = wasm;
    this.#bytes = new Uint8Array(buffer);
    this.#first = new Int32Array(buffer, FIRST, CHUNK + 4);
    this.#second = new Int32Array(buffer, SECOND, CHUNK + 4);
    this.#counters = new Int32Array(buffer, COUNTERS, 512);
    this.#whole = new Int32Array(buffer, WHOLE, MOST_IN_PLACE + 4);
    const tables = new Int32Array(buffer);
    for (let width = 1; width <= WIDEST_IN_ONE_READ; width++) {
      for (let i = 0; i < 8; i++) {
        const bit = i * width - (i < 4 ? 0 : 8 * (width >>> 1));
        const lane = 16 * width + (i < 4 ? i : i + 4);
        tables[lane] = 0x03020100 + 0x01010101 * (bit >>> 3);
        tables[lane + 4] = 1 << (32 - width - (bit & 7));
      }
    }
  }

  /**
   * Unpacks `count` numbers, whose blocks' widths start at `at`, into `out` from index `to`. Each gets `base` added, and
   * with `before`, also that and all the numbers before it.
   */
  unpack(bytes: Uint8Array, at: number, count: number, base: number, out: Numbers, to: number, before?: number): void {
    let data = at + ((count + 31) >>> 5);
    for (let done = 0; done < count; done += CHUNK) {
      const size = Math.min(CHUNK, count - done);
      const blocks = (size + 31) >>> 5;
      let length = 0;
      for (let i = 0; i < blocks; i++) length += 4 * (this.#bytes[WIDTHS + i] = bytes[at++]);
      this.#bytes.set(bytes.subarray(data, (data += length)), FIRST);
      this.#wasm.unpack(blocks, base);
      if (before !== undefined) {
        this.#wasm.accumulate(4 * size, before);
        before = this.#second[size - 1];
      }
      out.set(this.#second.subarray(0, size), to + done);
    }
  }

  /** A set in the module's own memory, which operations need not copy. It overwrites the last, and is not cleared. */
  room(words: number): Int32Array | undefined {
    if (words > MOST_IN_PLACE) return undefined;
    return this.#lent?.length === words ? this.#lent : (this.#lent = this.#whole.subarray(0, words));
  }

  combine(operation: SetOperation, into: Int32Array, other: Int32Array): void {
    for (let from = 0; from < into.length; from += CHUNK) {
      const size = Math.min(CHUNK, into.length - from);
      this.#second.set(part(other, from));
      if (into === this.#lent) {
        this.#wasm[operation](WHOLE + 4 * from, 4 * size);
        continue;
      }
      this.#first.set(part(into, from));
      this.#wasm[operation](FIRST, 4 * size);
      into.set(this.#first.subarray(0, size), from);
    }
  }

  /** The number of members of a set, or of those that it shares with another. */
  count(bits: Int32Array, other?: Int32Array): number {
    if (bits === this.#lent && !other) {
      this.#whole[bits.length] = this.#whole[bits.length + 1] = this.#whole[bits.length + 2] = 0;
      return this.#wasm.count(WHOLE, WHOLE + bits.byteLength);
    }
    const first = this.#first;
    let total = 0;
    for (let from = 0; from < bits.length; from += CHUNK) {
      const size = Math.min(CHUNK, bits.length - from);
      first.set(part(bits, from));
      first[size] = first[size + 1] = first[size + 2] = 0;
      if (other) {
        this.#second.set(part(other, from));
        this.#wasm.intersect(FIRST, 4 * size);
      }
      total += this.#wasm.count(FIRST, FIRST + 4 * size);
    }
    return total;
  }

  /** For each member of a set, raises the count that its entry in `labels` names. */
  tally(bits: Int32Array, labels: Uint8Array, counts: Int32Array): void {
    const counters = this.#counters.fill(0);
    for (let from = 0, words = CHUNK / 8; from < bits.length; from += words) {
      const size = Math.min(words, bits.length - from);
      this.#first.set(bits.subarray(from, from + size));
      this.#first[size] = 0;
      this.#bytes.set(labels.subarray(32 * from, 32 * (from + size)), SECOND);
      this.#wasm.tally(4 * size);
    }
    for (let i = 0; i < counts.length; i++) counts[i] += counters[i] + counters[256 + i];
  }

  rank(bits: Int32Array, ranks: Int32Array): void {
    for (let from = 0, sum = 0; from < bits.length; from += CHUNK) {
      const size = Math.min(CHUNK, bits.length - from);
      this.#first.set(part(bits, from));
      sum = this.#wasm.rank(4 * size, sum);
      ranks.set(this.#second.subarray(0, size), from);
    }
  }
}

/** Typed arrays are copied into the module's memory as they are, and that memory is little-endian. */
export const LITTLE_ENDIAN: boolean = new Uint8Array(Uint16Array.of(1).buffer)[0] === 1;

let loaded: Kernels | null | undefined;

/** The kernels, compiled at first use, or `null` where the runtime cannot run them. */
export function kernels(): Kernels | null {
  if (loaded !== undefined) return loaded;
  const wasm = LITTLE_ENDIAN ? instantiate<Exports>(WASM) : undefined;
  return (loaded = wasm ? new Kernels(wasm) : null);
}
