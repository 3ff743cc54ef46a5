import { ContractError } from '../errors.js';
import type { Column, Ordinals } from '../segment/column.js';
import { BOUND_STEPS, type ListBounds } from '../segment/list-summary.js';
import type { Postings } from '../segment/postings.js';
import { MIN_NORM, type SaturatingWeight } from '../weight/weight.js';

/** Postings have a bound on weight for each block of 2^5. Smaller blocks prune more, and take longer to look through. */
export const BLOCK_SHIFT = 5;
export const BLOCK_MASK = (1 << BLOCK_SHIFT) - 1;
/** So many of a list's highest weights are kept, to tell how much its best documents weigh. */
const HIGHEST_KEPT = 24;
/**
 * A list this long also has a bound for each posting. A true weight needs the document's length, which lies anywhere in a
 * large array; the bounds lie in a row, and rule out most postings.
 */
const FEWEST_BOUNDED_SINGLY = 128;
const shortSteps = new Uint8Array(FEWEST_BOUNDED_SINGLY);
/** Bounds are kept for as long as no norm has drifted by more than this factor from those they were made under. */
const MOST_DRIFT = 1.02;
/** Far more than the rounding error of a stretched bound. */
const ROUNDING = 1 + 2 ** -40;

/** The norms under which lists' bounds are worked out. */
interface Basis {
  readonly id: number;
  readonly table: Float64Array;
}

let lastId = 0;
const lastUsed = new WeakMap<Column, Norms>();

function normOf(weight: SaturatingWeight, length: number, averageLength: number): number {
  const norm = weight.norm(length, averageLength);
  // A length of 0 may well be divided by; the wdf that goes with it is 0 too.
  if (norm >= 0 || length === 0 || averageLength === 0) return Math.max(MIN_NORM, norm || 0);
  throw new ContractError(
    `${weight.toString()} gave the norm ${norm} for the length ${length}, and a norm is a number that is not negative.`,
  );
}

/** The most that an entry of `a` is as a multiple of the same entry of `b`; at least 1. */
function highestRatio(a: Float64Array, b: Float64Array): number {
  let most = 1;
  for (let i = 0; i < a.length; i++) if (a[i] > most * b[i]) most = a[i] / b[i];
  return most;
}

/**
 * A saturating scheme's norm for each document of a segment: `table[ordinals[doc] + 1]`. A posting's unit weight is
 * `wdf / (wdf + norm)`.
 *
 * Every commit moves the average length, and so every norm, a little. If no norm has fallen by more than some factor, no
 * unit weight has grown by more, so the bounds of earlier revisions still hold once they are stretched by it.
 */
export class Norms {
  readonly ordinals: Ordinals;
  /** 0 if all documents have one length: the first one's then serves, and is always in the processor's cache. Else -1. */
  readonly docMask: number;
  /** One entry for no length at all, then one for each distinct length. */
  readonly table: Float64Array;
  /** A unit weight lies between its value in a list's bounds times `shrink` and that value times `stretch`. */
  readonly stretch: number = 1;
  readonly shrink: number = 1;
  readonly #basis: Basis;
  readonly #key: string;
  readonly #averageLength: number;

  private constructor(lengths: Column, weight: SaturatingWeight, averageLength: number, earlier?: Basis) {
    const { ordinals, values } = lengths;
    this.docMask = lengths.isConstant ? 0 : -1;
    const table = new Float64Array(values.length + 1);
    table[0] = normOf(weight, 0, averageLength);
    for (let i = 0; i < values.length; i++) {
      const value = values[i];
      table[i + 1] = normOf(weight, typeof value === 'number' ? Math.max(0, value) : 0, averageLength);
    }
    this.ordinals = ordinals;
    this.table = table;
    this.#key = weight.normKey;
    this.#averageLength = averageLength;
    const fall = earlier ? highestRatio(earlier.table, table) : Infinity;
    const rise = earlier ? highestRatio(table, earlier.table) : Infinity;
    if (earlier && fall < MOST_DRIFT && rise < MOST_DRIFT) {
      this.#basis = earlier;
      this.stretch = fall * ROUNDING;
      this.shrink = 1 / (rise * ROUNDING);
    } else {
      this.#basis = { id: ++lastId, table };
    }
  }

  static of(lengths: Column, weight: SaturatingWeight, averageLength: number): Norms {
    const last = lastUsed.get(lengths);
    if (last && last.#averageLength === averageLength && last.#key === weight.normKey) return last;
    const norms = new Norms(lengths, weight, averageLength, last && last.#basis);
    lastUsed.set(lengths, norms);
    return norms;
  }

  /** A list's bounds, if they have been worked out. */
  knownBounds({ summary: { bounds } }: Postings): ListBounds | undefined {
    return bounds?.basis === this.#basis.id ? bounds : undefined;
  }

  /** They are exact, where a bound from a block's highest wdf and lowest length would be loose, and cost one pass. */
  bounds(list: Postings): ListBounds {
    return this.knownBounds(list) ?? (list.summary.bounds = measure(list, this, this.#basis));
  }

  /** The highest unit weight in a list, to the last bit. */
  highestUnit(list: Postings): number {
    return measure(list, this, { id: 0, table: this.table }).highest[0];
  }
}

function measure(list: Postings, { ordinals, docMask }: Norms, { id, table }: Basis): ListBounds {
  const { wdfs, size, bits } = list;
  const isLong = size >= FEWEST_BOUNDED_SINGLY;
  const steps = isLong ? new Uint8Array(size) : shortSteps;
  const docs = list.docsOnce();
  const blocks: number[] = [];
  const highest: number[] = [];
  let toEnter = -1;
  for (let i = 0; i < size;) {
    let most = 0;
    for (const end = Math.min(size, i + BLOCK_MASK + 1); i < end; i++) {
      const wdf = wdfs[i];
      const unit = wdf / (wdf + table[ordinals[docs[i] & docMask] + 1]);
      steps[i] = ((unit * BOUND_STEPS) | 0) + 1;
      if (unit > most) most = unit;
      if (unit > toEnter) toEnter = enter(highest, unit);
    }
    blocks.push(most);
  }
  if (highest.length === 0) highest.push(0);
  const words = isLong && bits ? highestByWord(docs, steps, bits.length) : undefined;
  return { basis: id, blocks, postings: isLong ? steps : undefined, words, highest };
}

function highestByWord(docs: Int32Array, steps: Uint8Array, length: number): Uint8Array {
  const words = new Uint8Array(length);
  for (let i = 0; i < steps.length; i++) {
    // A maximum without a branch, which would often be mispredicted.
    const excess = steps[i] - words[docs[i] >>> 5];
    words[docs[i] >>> 5] += excess & ~(excess >> 31);
  }
  return words;
}

/** Puts a unit weight among the highest, and returns what the next must exceed to join them. */
function enter(highest: number[], unit: number): number {
  let at = highest.length < HIGHEST_KEPT ? highest.push(unit) - 1 : HIGHEST_KEPT - 1;
  for (; at > 0 && highest[at - 1] < unit; at--) highest[at] = highest[at - 1];
  highest[at] = unit;
  return highest.length < HIGHEST_KEPT ? -1 : highest[HIGHEST_KEPT - 1];
}
