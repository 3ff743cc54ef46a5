import type { Bitset } from '../codec/bitset.js';
import { PostList } from './post-list.js';

/** Every document, with no weight. */
export class AllPostList extends PostList {
  readonly #size: number;

  constructor(size: number) {
    super();
    this.#size = this.cost = size;
  }

  skipTo(target: number, minWeight: number): number {
    if (this.doc >= target) return this.doc;
    return target >= this.#size || minWeight > 0 ? this.end() : (this.doc = target);
  }

  weight(): number {
    return 0;
  }

  override fill(bits: Bitset): void {
    bits.fill(-1);
    if (this.#size & 31) bits[bits.length - 1] = ~(-1 << this.#size);
  }

  override restrict(): void {
    // Nothing fails to match.
  }
}
