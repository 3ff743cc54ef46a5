import type { Loader } from '../store/loader.js';
import type { VectorComparison, Searched } from './comparison.js';
import { fineCodeBytes } from './fine-codes.js';
import type { FramedQuery } from './framed-query.js';
import { Heap } from './heap.js';
import type { Workspace } from './workspace.js';

/** A vector stays on the list if an error of so many standard deviations could put it among the best. */
const DOUBT = 3;
/** The standard deviation of a rounding error, in steps. */
const ROUNDING_ERROR = Math.sqrt(1 / 12);

/** Narrows candidates by their fine codes to the few whose stored vectors have to be read. */
export class Shortlist {
  readonly #comparison: VectorComparison;
  readonly #workspace: Workspace;
  readonly #loader: Loader;
  readonly #code: number;
  /** The closeness that each of the best is sure to have. */
  readonly #best: Heap;
  readonly #listed: { searched: Searched; row: number; bound: number }[] = [];

  /** The comparison may hold the neighbours of other segments already. */
  constructor(comparison: VectorComparison, width: number, workspace: Workspace, loader: Loader) {
    this.#comparison = comparison;
    this.#workspace = workspace;
    this.#loader = loader;
    this.#code = workspace.reserve(fineCodeBytes(width));
    this.#best = new Heap(comparison.k);
    for (const closeness of comparison.best) this.#best.offer(closeness, 0);
  }

  /** A closeness that `k` of the vectors so far are sure to reach. */
  get threshold(): number {
    return this.#best.threshold;
  }

  /** Estimates a row's closeness, and lists it if it may be among the best. */
  consider({ searched, point, factor, shift }: FramedQuery, row: number): void {
    const { bytes, floats, kernels } = this.#workspace;
    const { width, shape } = searched.clusters.frame;
    if (!searched.vectors.copyFineCode(row, bytes, this.#code, this.#loader)) return;
    const step = floats[this.#code >>> 2];
    const isDot = shape.metric === 'dot';
    const affinity = kernels.fineProduct(point, this.#code, width) - (isDot ? 0 : floats[(this.#code >>> 2) + 1] / 2);
    const closeness = factor * affinity + shift;
    const distance = isDot ? 1 : Math.sqrt(Math.max(0, (-2 * closeness) / factor));
    const error = ROUNDING_ERROR * step;
    // The second part is how far rounding moves a point, which is what counts when the query is next to it.
    const margin = factor * (DOUBT * error * distance + width * error * error);
    if (closeness + margin < this.#best.threshold) return;
    this.#best.offer(closeness - margin, 0);
    this.#listed.push({ searched, row, bound: closeness + margin });
  }

  /** Compares the listed vectors exactly, the most promising first. */
  finish(): void {
    if (this.#loader.incomplete) return;
    const likely = this.#listed.filter(({ bound }) => !(bound < this.#best.threshold));
    for (const { searched, row, bound } of likely.sort((a, b) => b.bound - a.bound)) {
      if (bound < this.#comparison.threshold) break;
      this.#comparison.addOne(searched, row);
    }
  }
}
