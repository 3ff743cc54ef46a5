import { END, type Bitset } from '../codec/bitset.js';
import { PostList } from './post-list.js';
import { fillByNarrowing } from './set-operations.js';

/** The matches of another list that pass a test, with the same weights. */
export abstract class NarrowedPostList extends PostList {
  readonly #inner: PostList;

  constructor(inner: PostList, cost: number) {
    super();
    this.#inner = inner;
    this.maxWeight = inner.maxWeight;
    this.cost = cost;
  }

  /** Tests a match of the inner list. Documents come in order. */
  protected abstract accepts(doc: number): boolean;

  /** Removes from a set of the inner list's matches those that fail. */
  protected abstract narrow(bits: Bitset): void;

  skipTo(target: number, minWeight: number): number {
    if (this.doc >= target) return this.doc;
    const inner = this.#inner;
    let doc = inner.skipTo(target, minWeight);
    while (doc !== END && !this.accepts(doc)) doc = inner.skipTo(doc + 1, minWeight);
    this.maxWeight = inner.maxWeight;
    return (this.doc = doc);
  }

  override check(doc: number, minWeight: number): boolean {
    if (this.doc >= doc) return this.doc === doc;
    if (!this.#inner.check(doc, minWeight) || !this.accepts(doc)) return false;
    this.doc = doc;
    return true;
  }

  weight(): number {
    return this.#inner.weight();
  }

  override fill(bits: Bitset): void {
    fillByNarrowing(this.#inner, (matches) => this.narrow(matches), bits);
  }

  override restrict(bits: Bitset): void {
    this.#inner.restrict(bits);
    this.narrow(bits);
  }
}
