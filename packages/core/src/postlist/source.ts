import { ContractError } from '../errors.js';
import type { PostingSource, SourceSegment } from '../source/posting-source.js';
import { startSource } from '../source/start.js';
import { PostList, SLACK } from './post-list.js';
import { checkedBound, checkedWeight } from './scheme.js';

/** A user's posting source, held to its contract. */
export class SourcePostList extends PostList {
  readonly #source: PostingSource;
  readonly #factor: number;
  readonly #size: number;
  readonly #limit: number;
  /** The lowest `maxWeight` that the source has claimed. */
  #bound = Infinity;
  /** Where the source stands, which after a failed `check` is not at a match. */
  #position = -1;

  constructor(source: PostingSource, segment: SourceSegment, factor: number, limit: number) {
    super();
    this.#source = startSource(source, segment);
    this.#factor = factor;
    this.#size = segment.size;
    this.#limit = Math.min(segment.size, limit);
    // Above any list of ours, so that one of those leads.
    this.cost = 2 * segment.size;
    this.#readBound();
  }

  skipTo(target: number, minWeight: number): number {
    if (this.doc >= target) return this.doc;
    target = Math.max(target, this.#position + 1);
    if (minWeight > this.maxWeight || target >= this.#limit) return this.end();
    const source = this.#source;
    const needed = this.#needed(minWeight);
    if (this.#limit < this.#size && source.check) return this.#checkUpToLimit(target, minWeight);
    const doc = target === this.#position + 1 ? source.next(needed) : source.skipTo(target, needed);
    if (doc === undefined) return this.end();
    if (!Number.isInteger(doc) || doc < target || doc >= this.#size) {
      throw new ContractError(
        `${source.toString()} moved to document ${String(doc)}, and had to move forward to one from ${target} to ${this.#size - 1}, or end.`,
      );
    }
    this.#readBound();
    return (this.doc = this.#position = doc);
  }

  override check(doc: number, minWeight: number): boolean {
    if (this.doc >= doc || !this.#source.check) return super.check(doc, minWeight);
    if (this.#position === doc) return false;
    this.#position = doc;
    if (!this.#source.check(doc, this.#needed(minWeight))) return false;
    this.#readBound();
    this.doc = doc;
    return true;
  }

  weight(): number {
    return this.#factor === 0 ? 0 : this.#factor * checkedWeight(this.#source.weight(), this.#bound, this.#source);
  }

  /** A source knows nothing of windows, and its own search would run on to the end of the segment in each of them. */
  #checkUpToLimit(target: number, minWeight: number): number {
    const floor = minWeight * SLACK;
    for (let doc = target; doc < this.#limit; doc++)
      if (this.check(doc, minWeight) && this.weight() >= floor) return doc;
    return this.end();
  }

  /** A minimum weight in the source's own scale. */
  #needed(minWeight: number): number {
    return minWeight > 0 ? (minWeight * SLACK) / this.#factor : 0;
  }

  #readBound(): void {
    const bound = checkedBound(this.#source.maxWeight, this.#source);
    if (bound > this.#bound) {
      throw new ContractError(
        `${this.#source.toString()} raised its maxWeight from ${this.#bound} to ${bound}; after init it may only fall.`,
      );
    }
    this.#bound = bound;
    this.maxWeight = this.#factor * bound;
  }
}
