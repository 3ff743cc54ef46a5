import type { Metric } from '../document/vector.js';
import type { Loader } from '../store/loader.js';
import { Heap } from './heap.js';
import { closenessOf, weightOf, type Neighbour, type NeighbourRequest } from './neighbours.js';
import type { SegmentVectors } from './segment-vectors.js';
import type { Workspace } from './workspace.js';

/** Rows are compared about so many bytes at a time, which stay in the processor's cache. */
const CHUNK_BYTES = 2 ** 15;

/** A segment's vectors within one search. */
export interface Searched {
  /** The index of its haystack. */
  readonly segment: number;
  readonly vectors: SegmentVectors;
  /** Each row's document, unless they are numbered alike. */
  readonly docs: Int32Array | undefined;
  readonly allowed: Int32Array | undefined;
}

/** Compares a query with vectors as they were given, in double precision, and keeps the nearest. */
export class VectorComparison {
  readonly #request: NeighbourRequest;
  readonly #metric: Metric;
  readonly #workspace: Workspace;
  readonly #loader: Loader;
  readonly #rowsPerChunk: number;
  readonly #query: number;
  readonly #rows: number;
  readonly #out: number;
  readonly #querySquare: number;
  readonly #best: Heap;
  /** All that were among the best when they were met, so that ties can be broken at the end. */
  readonly #kept: { segment: number; doc: number; closeness: number }[] = [];

  constructor(request: NeighbourRequest, metric: Metric, workspace: Workspace, loader: Loader) {
    const { vector, k } = request;
    this.#request = request;
    this.#metric = metric;
    this.#workspace = workspace;
    this.#loader = loader;
    this.#best = new Heap(k);
    this.#rowsPerChunk = Math.ceil(CHUNK_BYTES / vector.byteLength);
    this.#query = workspace.reserve(8 * vector.length);
    this.#rows = workspace.reserve(this.#rowsPerChunk * vector.byteLength);
    this.#out = workspace.reserve(16 * this.#rowsPerChunk);
    workspace.doubles.set(vector, this.#query >>> 3);
    workspace.floats.set(vector, this.#rows >>> 2);
    // By the kernel, so that a vector's distance from itself is exactly 0.
    workspace.kernels.products(this.#query, this.#rows, 1, vector.length, this.#out);
    this.#querySquare = workspace.doubles[this.#out >>> 3];
  }

  /** The closeness of the farthest of the best, or minus infinity while there are too few. */
  get threshold(): number {
    return this.#best.threshold;
  }

  /** The closeness of each of the best so far. */
  get best(): Float64Array {
    return this.#best.keys.subarray(0, this.#best.size);
  }

  /** How many neighbours are wanted. */
  get k(): number {
    return this.#request.k;
  }

  /** Compares neighbouring rows. */
  add(searched: Searched, first: number, end: number): void {
    const { bytes } = this.#workspace;
    for (; first < end; first += this.#rowsPerChunk) {
      const count = Math.min(this.#rowsPerChunk, end - first);
      if (searched.vectors.copyRows(first, count, bytes, this.#rows, this.#loader))
        this.#compare(searched, first, count);
    }
  }

  /** Compares a row whose neighbours are not needed. */
  addOne(searched: Searched, row: number): void {
    if (searched.vectors.copyRow(row, this.#workspace.bytes, this.#rows, this.#loader)) this.#compare(searched, row, 1);
  }

  /** Nearest first. */
  neighbours(): Neighbour[] {
    const { order, k } = this.#request;
    return this.#kept
      .filter(({ closeness }) => closeness >= this.threshold)
      .sort((a, b) => b.closeness - a.closeness || order(a.segment, a.doc) - order(b.segment, b.doc))
      .slice(0, k)
      .map(({ segment, doc, closeness }) => ({ segment, doc, weight: weightOf(this.#metric, closeness) }));
  }

  /** The rows are in the workspace. */
  #compare({ segment, vectors, docs }: Searched, first: number, count: number): void {
    const { doubles, kernels } = this.#workspace;
    kernels.products(this.#query, this.#rows, count, vectors.layout.dimensions, this.#out);
    for (let row = first, at = this.#out >>> 3; row < first + count; row++, at += 2) {
      const closeness = closenessOf(this.#metric, doubles[at], doubles[at + 1], this.#querySquare);
      if (!(closeness >= this.#best.threshold)) continue;
      this.#best.offer(closeness, 0);
      this.#kept.push({ segment, doc: docs ? docs[row] : row, closeness });
    }
  }
}
