import { clearBit, END, nextBit, setBit, type Bitset } from '../codec/bitset.js';

/**
 * A threshold that is shared out among operands is first lowered by this factor. It is far more than the rounding
 * error of a sum, so no document is passed over because its parts were added in another order.
 */
export const SLACK = 1 - 2 ** -36;

/**
 * The documents of one segment that an operator matches, in order, deleted ones included.
 *
 * From call to call, neither the target nor `minWeight` falls. A list may pass over, or deny, a document that weighs
 * less than `minWeight`, and may understate such a document's weight; about any other it is exact. A weight is summed
 * in an order that depends on the query alone, so it is the same to the last bit however much was pruned.
 */
export abstract class PostList {
  /** The last document found: -1 before the first, and `END` after the last. */
  declare doc: number;
  /** No document from `doc` on weighs more. It falls as operands run out. */
  declare maxWeight: number;
  /** About how much work it is to walk the whole list. An AND is led by its cheapest operand. */
  declare cost: number;

  constructor() {
    // Not field initialisers, which V8 runs slowly in a class with this many subclasses.
    this.doc = -1;
    this.maxWeight = 0;
    this.cost = 0;
  }

  /** Moves to the first match at or after `target`, unless it is there already. */
  abstract skipTo(target: number, minWeight: number): number;

  /** The weight of `doc`. */
  abstract weight(): number;

  next(minWeight: number): number {
    return this.skipTo(this.doc + 1, minWeight);
  }

  /**
   * Whether one document matches; if so, the list is now at it. If not, it need not look for the next match: `doc` is
   * then either that match or still below the document.
   */
  check(doc: number, minWeight: number): boolean {
    return this.skipTo(doc, minWeight) === doc;
  }

  /** Adds every match to a set. This uses up a list that has not been moved. */
  fill(bits: Bitset): void {
    for (let doc = this.skipTo(0, 0); doc !== END; doc = this.skipTo(doc + 1, 0)) setBit(bits, doc);
  }

  /** Removes from a set all that does not match. This uses up a list that has not been moved. */
  restrict(bits: Bitset): void {
    for (let doc = nextBit(bits, 0); doc !== END; doc = nextBit(bits, doc + 1)) {
      if (!this.check(doc, 0)) clearBit(bits, doc);
    }
  }

  protected end(): number {
    this.maxWeight = 0;
    return (this.doc = END);
  }
}
