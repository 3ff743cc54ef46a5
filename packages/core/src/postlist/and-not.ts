import { subtract, type Bitset } from '../codec/bitset.js';
import { NarrowedPostList } from './narrowed.js';
import type { PostList } from './post-list.js';

/** Documents that match `wanted` and not `unwanted`. */
export class AndNotPostList extends NarrowedPostList {
  readonly #unwanted: PostList;

  constructor(wanted: PostList, unwanted: PostList) {
    super(wanted, wanted.cost);
    this.#unwanted = unwanted;
  }

  protected accepts(doc: number): boolean {
    return !this.#unwanted.check(doc, 0);
  }

  protected narrow(bits: Bitset): void {
    const unwanted = bits.slice();
    this.#unwanted.restrict(unwanted);
    subtract(bits, unwanted);
  }
}
