import type { WasmMemory } from '../codec/wasm.js';

/** How many centres or coded vectors a block holds. Their numbers are interleaved, so that SIMD works on all at once. */
export const LANES = 16;

/** The hot loops. They work on `memory`, and every parameter that names data is its address there. */
export interface VectorKernels {
  readonly memory: WasmMemory;
  /** For each of `count` rows of 32-bit floats, writes two doubles: its product with a query of doubles, and with itself. */
  products(query: number, rows: number, count: number, dimensions: number, out: number): void;
  /** For each centre of one or more blocks, writes a float: its bias plus its product with a point. */
  affinities(point: number, block: number, blocks: number, width: number, out: number): void;
  /** The product of a point with the point that a fine code stands for. */
  fineProduct(point: number, code: number, width: number): number;
  /**
   * For each coded vector of one or more blocks, sums the entries that its nibbles choose from tables of 16 bytes, and
   * works out the bound `(sum × step + offset) × scale + bias`. If that is above the threshold, it writes the vector's
   * row, bound and scale. Returns how many it wrote.
   */
  scan(
    tables: number,
    block: number,
    blocks: number,
    width: number,
    step: number,
    offset: number,
    threshold: number,
    out: number,
  ): number;
}

/** A block of centres is their biases, and then their first numbers, their second numbers and so on. */
export function centreBlockBytes(width: number): number {
  return LANES * 4 * (1 + width);
}

/** A block of coded vectors is their first bytes of code, their second bytes and so on; then scales, biases and rows. */
export function codeBlockBytes(width: number): number {
  return LANES * (width / 4 + 12);
}

/** How many blocks so many centres or vectors take. */
export function blocksFor(count: number): number {
  return Math.ceil(count / LANES);
}
