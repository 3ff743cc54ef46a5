import { END, hasBit, nextBit, type Bitset } from '../codec/bitset.js';
import type { Column } from '../segment/column.js';
import { separationBound, toMetres, type Origin } from './origin.js';
import { UNITS_PER_DEGREE } from './place.js';
import type { Cell, PlaceTree } from './place-tree.js';

/** The distances in metres between which documents are wanted, both included. */
export interface DistanceWindow {
  /** Documents at exactly this distance may all be passed over later, so they do not count as found. */
  readonly least: number | undefined;
  readonly most: number;
}

/** One search of one column for the documents that may be among the `count` nearest. */
export class Nearest {
  readonly #tree: PlaceTree;
  readonly #column: Column;
  readonly #origin: Origin;
  readonly #allowed: Bitset | undefined;
  readonly #count: number;
  readonly #least: number;
  readonly #leastSeparation: number;
  /** The `count` lowest distances so far, as a heap with the highest on top. */
  readonly #heap: number[] = [];
  /** Where a document may have several places, those that were met at one of them. */
  readonly #measured: Set<number> | undefined;
  #budget = Infinity;
  #most: number;
  #mostSeparation: number;
  readonly #docs: number[] = [];
  readonly #distances: number[] = [];

  constructor(
    tree: PlaceTree,
    column: Column,
    origin: Origin,
    allowed: Bitset | undefined,
    count: number,
    window: DistanceWindow,
  ) {
    this.#tree = tree;
    this.#column = column;
    this.#measured = column.starts && new Set();
    this.#origin = origin;
    this.#allowed = allowed;
    this.#count = count;
    this.#least = window.least ?? -1;
    this.#leastSeparation = separationBound(window.least ?? 0, -1);
    this.#most = window.most;
    this.#mostSeparation = separationBound(window.most, 1);
  }

  /** Whether documents with no place, which come last, may be wanted too. */
  get hasRoom(): boolean {
    return this.#most === Infinity;
  }

  /** Calls `visit` with each document that was found and its distance, in no order. */
  each(visit: (doc: number, metres: number) => void): void {
    this.#docs.forEach((doc, i) => this.#distances[i] <= this.#most && visit(doc, this.#distances[i]));
  }

  /** Measures every document of a set, which is quicker than `descend` if they are few. */
  scan(docs: Bitset): this {
    for (let doc = nextBit(docs, 0); doc !== END; doc = nextBit(docs, doc + 1)) {
      const ordinal = this.#nearestOrdinal(doc);
      const separation = ordinal < 0 ? Infinity : this.#separation(ordinal);
      if (separation <= this.#mostSeparation) this.#offer(doc, toMetres(separation));
    }
    return this;
  }

  /** Searches the tree. It gives up, with `undefined`, once it has met more than `budget` documents. */
  descend(budget: number): this | undefined {
    this.#budget = budget;
    if (this.#tree.root) this.#enter(this.#tree.root);
    return this.#budget < 0 ? undefined : this;
  }

  /** Visits the nearer half of each cell first, so that the farther can mostly be left out. */
  #enter(cell: Cell): void {
    if (this.#budget < 0 || (this.#least > 0 && this.#origin.mostSeparation(cell) < this.#leastSeparation)) return;
    const { lower, upper } = cell;
    if (!lower || !upper) {
      for (let ordinal = cell.from; ordinal < cell.to; ordinal++) this.#visit(ordinal);
      this.#budget -= this.#tree.starts[cell.to] - this.#tree.starts[cell.from];
      return;
    }
    const toLower = this.#origin.leastSeparation(lower);
    const toUpper = this.#origin.leastSeparation(upper);
    if (Math.min(toLower, toUpper) <= this.#mostSeparation) this.#enter(toLower <= toUpper ? lower : upper);
    if (Math.max(toLower, toUpper) <= this.#mostSeparation) this.#enter(toLower <= toUpper ? upper : lower);
  }

  #visit(ordinal: number): void {
    const { starts, docs } = this.#tree;
    let metres = -1;
    for (let at = starts[ordinal]; at < starts[ordinal + 1]; at++) {
      const doc = docs[at];
      if (this.#allowed && !hasBit(this.#allowed, doc)) continue;
      if (metres < 0) {
        const separation = this.#separation(ordinal);
        if (separation > this.#mostSeparation) return;
        metres = toMetres(separation);
      }
      if (!this.#measured) this.#offer(doc, metres);
      else if (!this.#measured.has(doc)) {
        this.#measured.add(doc);
        this.#offer(doc, toMetres(this.#separation(this.#nearestOrdinal(doc))));
      }
    }
  }

  #separation(ordinal: number): number {
    const { lats, lons } = this.#tree;
    return this.#origin.separation(lats[ordinal] / UNITS_PER_DEGREE, lons[ordinal] / UNITS_PER_DEGREE);
  }

  /** The nearest of a document's places, or -1. */
  #nearestOrdinal(doc: number): number {
    const { ordinals, starts } = this.#column;
    const places = this.#tree.lats.length;
    if (!starts) return ordinals[doc] < places ? ordinals[doc] : -1;
    let [nearest, least] = [-1, Infinity];
    for (let at = starts[doc]; at < starts[doc + 1] && ordinals[at] < places; at++) {
      const separation = this.#separation(ordinals[at]);
      if (separation < least) [nearest, least] = [ordinals[at], separation];
    }
    return nearest;
  }

  #offer(doc: number, metres: number): void {
    if (metres < this.#least || metres > this.#most) return;
    this.#docs.push(doc);
    this.#distances.push(metres);
    if (metres === this.#least) return;
    const heap = this.#heap;
    if (heap.length < this.#count) {
      let at = heap.push(metres) - 1;
      for (; at > 0 && heap[(at - 1) >> 1] < metres; at = (at - 1) >> 1) heap[at] = heap[(at - 1) >> 1];
      heap[at] = metres;
    } else {
      let at = 0;
      for (let child = 1; child < heap.length; at = child, child = 2 * at + 1) {
        if (child + 1 < heap.length && heap[child + 1] > heap[child]) child++;
        if (heap[child] <= metres) break;
        heap[at] = heap[child];
      }
      heap[at] = metres;
    }
    if (heap.length < this.#count || heap[0] === this.#most) return;
    this.#most = heap[0];
    this.#mostSeparation = separationBound(heap[0], 1);
  }
}
