import { hasBit, intersect, nextBit, unite, type Bitset } from '../codec/bitset.js';
import { PostList } from './post-list.js';

/** The documents of a set. They have no weight. */
export class SetPostList extends PostList {
  readonly #bits: Bitset;

  constructor(bits: Bitset, count: number) {
    super();
    this.#bits = bits;
    this.cost = count;
  }

  skipTo(target: number, minWeight: number): number {
    if (this.doc >= target) return this.doc;
    return minWeight > 0 ? this.end() : (this.doc = nextBit(this.#bits, target));
  }

  override check(doc: number): boolean {
    if (this.doc < doc && hasBit(this.#bits, doc)) this.doc = doc;
    return this.doc === doc;
  }

  weight(): number {
    return 0;
  }

  override fill(bits: Bitset): void {
    unite(bits, this.#bits);
  }

  override restrict(bits: Bitset): void {
    intersect(bits, this.#bits);
  }
}
