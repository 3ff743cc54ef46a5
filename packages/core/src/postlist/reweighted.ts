import { END, type Bitset } from '../codec/bitset.js';
import { PostList } from './post-list.js';

/** A list with the same matches as another, and its own weights. */
export abstract class ReweightedPostList extends PostList {
  protected readonly inner: PostList;

  constructor(inner: PostList, maxWeight: number) {
    super();
    this.inner = inner;
    this.maxWeight = maxWeight;
    this.cost = inner.cost;
  }

  /** What `inner` must weigh for this list to reach `minWeight`. */
  protected abstract innerNeeds(minWeight: number): number;

  skipTo(target: number, minWeight: number): number {
    if (this.doc >= target) return this.doc;
    if (minWeight > this.maxWeight) return this.end();
    this.doc = this.inner.skipTo(target, this.innerNeeds(minWeight));
    return this.doc === END ? this.end() : this.doc;
  }

  override check(doc: number, minWeight: number): boolean {
    if (this.doc >= doc) return this.doc === doc;
    if (!this.inner.check(doc, this.innerNeeds(minWeight))) return false;
    this.doc = doc;
    return true;
  }

  override fill(bits: Bitset): void {
    this.inner.fill(bits);
  }

  override restrict(bits: Bitset): void {
    this.inner.restrict(bits);
  }
}
