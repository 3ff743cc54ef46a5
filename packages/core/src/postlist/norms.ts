import { ContractError } from '../errors.js';
import type { Column } from '../segment/column.js';
import type { Postings } from '../segment/postings.js';
import { MIN_NORM, type SaturatingWeight } from '../weight/weight.js';

/** Postings have a bound on weight for each block of 2^5. Smaller blocks prune more, and take longer to look through. */
export const BLOCK_SHIFT = 5;
export const BLOCK_MASK = (1 << BLOCK_SHIFT) - 1;

let lastId = 0;
const lastUsed = new WeakMap<Column, Norms>();

/** A saturating scheme's norm for each document of a segment: `table[ordinals[doc] + 1]`. */
export class Norms {
  readonly ordinals: Int32Array;
  /** One entry for no length at all, then one for each distinct length. */
  readonly table: Float64Array;
  readonly #id = ++lastId;
  readonly #key: string;
  readonly #averageLength: number;

  private constructor(lengths: Column, weight: SaturatingWeight, averageLength: number) {
    this.ordinals = lengths.ordinals;
    this.table = Float64Array.from([0, ...lengths.values], (value) => {
      const length = typeof value === 'number' ? Math.max(0, value) : 0;
      const norm = weight.norm(length, averageLength);
      // A length of 0 may well be divided by; the wdf that goes with it is 0 too.
      if (norm >= 0 || length === 0 || averageLength === 0) return Math.max(MIN_NORM, norm || 0);
      throw new ContractError(
        `${weight.toString()} gave the norm ${norm} for the length ${length}, and a norm is a number that is not negative.`,
      );
    });
    this.#key = weight.normKey;
    this.#averageLength = averageLength;
  }

  static of(lengths: Column, weight: SaturatingWeight, averageLength: number): Norms {
    const last = lastUsed.get(lengths);
    if (last && last.#averageLength === averageLength && last.#key === weight.normKey) return last;
    const norms = new Norms(lengths, weight, averageLength);
    lastUsed.set(lengths, norms);
    return norms;
  }

  /**
   * The highest `wdf / (wdf + norm)` in each block of a list, and last, the highest of all. These are exact, where a
   * bound from a block's highest wdf and lowest length would be loose; they cost one pass when the statistics change.
   */
  blockBounds(list: Postings): Float64Array {
    if (list.boundsId === this.#id) return list.blockBounds as Float64Array;
    const { docs, wdfs, size } = list;
    const { ordinals, table } = this;
    const blocks = (size + BLOCK_MASK) >>> BLOCK_SHIFT;
    const bounds = new Float64Array(blocks + 1);
    for (let block = 0, i = 0; block < blocks; block++) {
      let most = 0;
      for (const end = Math.min(size, i + BLOCK_MASK + 1); i < end; i++) {
        const unit = wdfs[i] / (wdfs[i] + table[ordinals[docs[i]] + 1]);
        if (unit > most) most = unit;
      }
      bounds[block] = most;
      if (most > bounds[blocks]) bounds[blocks] = most;
    }
    list.boundsId = this.#id;
    return (list.blockBounds = bounds);
  }
}
