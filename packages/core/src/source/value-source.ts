import { checkSlot, type Slot, type Value } from '../document/value.js';
import { PostingSource, type SourceSegment } from './posting-source.js';

/**
 * Matches the documents that have a value in a slot, and weighs each by its value (the lowest, if it has several).
 *
 * @example
 * class LogWeight extends ValuePostingSource {
 *   weigh(value: Value): number { return Math.log1p(Number(value)); }
 * }
 */
export abstract class ValuePostingSource extends PostingSource {
  override readonly slots: readonly Slot[];
  readonly slot: Slot;
  // Not #private, which the shallow `clone` that subclasses inherit could not copy.
  private segment: SourceSegment | undefined;
  private doc = -1;
  private current = 0;

  constructor(slot: Slot) {
    super();
    this.slot = checkSlot(slot);
    this.slots = [slot];
  }

  /** The weight of a document with this value. Never negative. */
  abstract weigh(value: Value): number;

  /** The most that any of these values, which are in order, weighs. Override it if there is a quicker way than trying all. */
  protected highestWeight(values: readonly Value[]): number {
    let highest = 0;
    for (const value of values) highest = Math.max(highest, this.weigh(value));
    return highest;
  }

  init(segment: SourceSegment): void {
    this.segment = segment;
    this.doc = -1;
    this.maxWeight = this.highestWeight(segment.distinctValues(this.slot));
  }

  next(minWeight: number): number | undefined {
    return this.skipTo(this.doc + 1, minWeight);
  }

  override skipTo(target: number, minWeight: number): number | undefined {
    if (minWeight > this.maxWeight) return undefined;
    const size = this.segment?.size ?? 0;
    for (let doc = target; doc < size; doc++) {
      // A negative weight is passed on, so that the matcher reports it.
      if (this.check(doc) && !(this.current < minWeight && this.current >= 0)) return doc;
    }
    return undefined;
  }

  override check(doc: number): boolean {
    const value = this.segment?.value(this.slot, doc);
    this.doc = doc;
    if (value === undefined) return false;
    this.current = this.weigh(value);
    return true;
  }

  override weight(): number {
    return this.current;
  }
}

/** The highest number among values in order, where numbers come before strings. */
export function highestNumber(values: readonly Value[]): number {
  return values.findLast((value): value is number => typeof value === 'number') ?? -Infinity;
}
