// A point is coded by its offset from its cluster's centre, in two bits for each number, with a scale and a bias. The
// product of a query with the code, times the scale, plus the bias, estimates how near the two are, with an error whose
// size is known. That is the estimator of RaBitQ (Gao and Long, 2024), summed by table look-ups as in FAISS's fast scan.
import type { Metric } from '../document/vector.js';
import { LANES } from './kernels.js';

/** The four values that best stand for a standard normal number (Max, 1960), and where the outer two take over. */
const LEVELS = Float64Array.of(-1.51, -0.4528, 0.4528, 1.51);
const OUTER = 0.9816;

/** The standard deviation of an estimate's error, for a scale of 1 and a query at a distance of 1 from the centre. */
export const CODE_ERROR = 0.322;

/** The codes of a segment's points, by row, until they are written cluster by cluster. */
export class Codes {
  readonly #width: number;
  readonly #metric: Metric;
  readonly #codes: Uint8Array;
  readonly #scales: Float32Array;
  readonly #biases: Float32Array;

  constructor(count: number, width: number, metric: Metric) {
    this.#width = width;
    this.#metric = metric;
    this.#codes = new Uint8Array((count * width) / 4);
    this.#scales = new Float32Array(count);
    this.#biases = new Float32Array(count);
  }

  /** Codes a row, and returns the square of its point's distance from the centre. */
  set(row: number, point: Float32Array, centre: Float32Array): number {
    const width = this.#width;
    const codes = this.#codes;
    let square = 0;
    for (let i = 0; i < width; i++) square += (point[i] - centre[i]) * (point[i] - centre[i]);
    const outer = OUTER * Math.sqrt(square / width);
    let withOffset = 0;
    let withCentre = 0;
    for (let i = 0, first = (row * width) / 4; i < width; i++) {
      const offset = point[i] - centre[i];
      const code = +(offset > -outer) + +(offset > 0) + +(offset > outer);
      codes[first + (i >>> 2)] |= code << (2 * (i & 3));
      withOffset += LEVELS[code] * offset;
      withCentre += LEVELS[code] * centre[i];
    }
    const scale = withOffset > 0 ? square / withOffset : 0;
    this.#scales[row] = scale;
    // -|q - p|²/2 = -|q - c|²/2 + (q - c)·(p - c) - |p - c|²/2, and what does not depend on the query q is the bias.
    this.#biases[row] = this.#metric === 'dot' ? 0 : -square / 2 - scale * withCentre;
    return square;
  }

  /** Fills a block with up to 16 rows. A lane without a row gets the row -1, and a bias that no threshold lets pass. */
  block(rows: Int32Array, out: Uint8Array): void {
    const length = this.#width / 4;
    const floats = new Float32Array(out.fill(0).buffer, out.byteOffset + LANES * length, 2 * LANES);
    const ints = new Int32Array(out.buffer, floats.byteOffset + floats.byteLength, LANES);
    floats.fill(-Infinity, LANES);
    ints.fill(-1).set(rows);
    for (let lane = 0; lane < rows.length; lane++) {
      const row = rows[lane];
      for (let i = 0; i < length; i++) out[LANES * i + lane] = this.#codes[row * length + i];
      floats[lane] = this.#scales[row];
      floats[LANES + lane] = this.#biases[row];
    }
  }
}

/** The row in each lane of some blocks. */
export function rowsOfBlocks(blocks: Uint8Array, width: number): number[] {
  const view = new DataView(blocks.buffer, blocks.byteOffset, blocks.length);
  const rows: number[] = [];
  for (let at = 0; at < blocks.length;) {
    at += LANES * (width / 4 + 8);
    for (let lane = 0; lane < LANES; lane++, at += 4) rows.push(view.getInt32(at, true));
  }
  return rows;
}

/** What turns a sum of table entries into the product of a query with a code: `sum × step + offset`. */
export interface TableScale {
  readonly step: number;
  readonly offset: number;
  /** The standard deviation of the error that rounding the entries adds to that product. */
  readonly error: number;
}

/** Writes a table for each two numbers of a query's point: their product with each of the 16 nibbles, as bytes. */
export function writeTables(point: Float32Array, out: Uint8Array, at: number): TableScale {
  const tables = point.length / 2;
  let widest = 0;
  for (let i = 0; i < point.length; i += 2) widest = Math.max(widest, Math.abs(point[i]) + Math.abs(point[i + 1]));
  // The sum of one entry from each table must fit 16 bits.
  const step = (2 * LEVELS[3] * widest) / Math.min(127, Math.floor(65535 / tables)) || 1;
  let offset = 0;
  for (let i = 0; i < point.length; i += 2) {
    const [first, second] = [point[i] / step, point[i + 1] / step];
    const lowest = LEVELS[0] * (Math.abs(first) + Math.abs(second));
    offset += lowest * step;
    for (let nibble = 0; nibble < 16; nibble++) {
      out[at++] = first * LEVELS[nibble & 3] + second * LEVELS[nibble >>> 2] - lowest + 0.5;
    }
  }
  return { step, offset, error: step * Math.sqrt(tables / 12) };
}
