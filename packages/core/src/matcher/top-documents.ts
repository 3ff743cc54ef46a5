import type { Boundary } from './boundary.js';
import { BY_RELEVANCE, type LoadedSortKey } from './search.js';

/** A document that is, or was, among the best. */
export class Candidate {
  readonly segment: number;
  readonly doc: number;
  readonly weight: number;
  /** The lower wins a tie. */
  readonly order: number;

  constructor(segment: number, doc: number, weight: number, order: number) {
    this.segment = segment;
    this.doc = doc;
    this.weight = weight;
    this.order = order;
  }
}

/** Negative if `a` comes first by a value key. */
function compareByValue(
  { columns, compare, descending, distances }: NonNullable<LoadedSortKey>,
  a: Candidate,
  b: Candidate,
): number {
  if (distances) return distances.compare(a, b);
  const first = columns[a.segment].ordinals[a.doc];
  const second = columns[b.segment].ordinals[b.doc];
  if (first < 0 || second < 0) return Number(first < 0) - Number(second < 0);
  const order =
    a.segment === b.segment
      ? first - second
      : compare(columns[a.segment].values[first], columns[b.segment].values[second]);
  return descending ? -order : order;
}

/** The best `capacity` documents so far, in a heap with the worst on top. */
export class TopDocuments {
  readonly #capacity: number;
  readonly #sort: readonly LoadedSortKey[];
  readonly #after: Boundary | undefined;
  readonly #heap: Candidate[] = [];

  /** With `after`, it keeps only documents that come after that. */
  constructor(capacity: number, sort: readonly LoadedSortKey[], after?: Boundary) {
    this.#after = after;
    this.#capacity = capacity;
    this.#sort = sort;
  }

  /** The document to beat, once there is no more room. */
  get worst(): Candidate | undefined {
    return this.#heap.length === this.#capacity ? this.#heap[0] : undefined;
  }

  offer(candidate: Candidate): void {
    if (this.#after?.hasPassed(candidate)) return;
    const heap = this.#heap;
    if (heap.length === this.#capacity) {
      if (this.#before(candidate, heap[0])) this.#sink(candidate, heap.length);
      return;
    }
    let at = heap.push(candidate) - 1;
    for (; at > 0 && this.#before(heap[(at - 1) >> 1], candidate); at = (at - 1) >> 1) heap[at] = heap[(at - 1) >> 1];
    heap[at] = candidate;
  }

  /** Best first. This ends its use. */
  ranked(): Candidate[] {
    const heap = this.#heap;
    for (let size = heap.length - 1; size > 0; size--) {
      const last = heap[size];
      heap[size] = heap[0];
      this.#sink(last, size);
    }
    return heap;
  }

  /** Puts a candidate in place of the top of the first `size` entries. */
  #sink(candidate: Candidate, size: number): void {
    const heap = this.#heap;
    let at = 0;
    for (let child = 1; child < size; child = 2 * at + 1) {
      if (child + 1 < size && this.#before(heap[child], heap[child + 1])) child++;
      if (!this.#before(candidate, heap[child])) break;
      heap[at] = heap[child];
      at = child;
    }
    heap[at] = candidate;
  }

  #before(a: Candidate, b: Candidate): boolean {
    if (this.#sort === BY_RELEVANCE) return a.weight > b.weight || (a.weight === b.weight && a.order < b.order);
    for (const key of this.#sort) {
      const order = key ? compareByValue(key, a, b) : b.weight - a.weight;
      if (order !== 0) return order < 0;
    }
    return a.order < b.order;
  }
}
