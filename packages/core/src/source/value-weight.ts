import type { Value } from '../document/value.js';
import { highestNumber, ValuePostingSource } from './value-source.js';

/** Stands for an infinite value, and leaves room to scale and add without overflow. */
const HEAVIEST = 1e200;

/**
 * Weighs each document by the number in a slot, such as its popularity. A negative number or a string weighs 0.
 *
 * @example
 * query.adjust(Query.source(new ValueWeightPostingSource('stars')).scale(0.1));
 */
export class ValueWeightPostingSource extends ValuePostingSource {
  weigh(value: Value): number {
    return typeof value === 'number' && value > 0 ? Math.min(value, HEAVIEST) : 0;
  }

  protected override highestWeight(values: readonly Value[]): number {
    // A subclass's `weigh` need not rise with the value.
    if (this.weigh !== ValueWeightPostingSource.prototype.weigh) return super.highestWeight(values);
    return this.weigh(highestNumber(values));
  }

  override serialise(): { readonly name: string; readonly parameters: unknown } {
    return { name: 'valueWeight', parameters: { slot: this.slot } };
  }

  override toString(): string {
    return `valueWeight(${this.slot})`;
  }
}
