import { refuse } from '../argument.js';
import type { Slot, Value } from '../document/value.js';
import { checkOptions, checkParameter, checkPositive } from '../parameter.js';
import { highestNumber, ValuePostingSource } from './value-source.js';

/** Times are in the slot's own unit, which for dates is milliseconds since 1970. */
export interface AgeDecayOptions {
  /** The age at which the weight has halved. */
  readonly halfLife: number;
  /** Where ages are counted from. Default: when the source is made, so that every page of a query agrees. */
  readonly now?: number | Date;
  /** The weight at age 0, and of anything later than `now`. Default 1. */
  readonly weight?: number;
}

/**
 * Favours recent documents: the weight halves with every `halfLife` of age.
 *
 * @example
 * query.adjust(Query.source(new AgeDecayPostingSource('sent', { halfLife: 30 * 86_400_000, weight: 2 })));
 */
export class AgeDecayPostingSource extends ValuePostingSource {
  readonly halfLife: number;
  readonly now: number;
  readonly initialWeight: number;

  constructor(slot: Slot, options: AgeDecayOptions) {
    super(slot);
    const {
      halfLife,
      now = Date.now(),
      weight = 1,
    } = checkOptions('Age decay', options, ['halfLife', 'now', 'weight']);
    this.halfLife = checkPositive('Age decay', 'halfLife', halfLife);
    this.initialWeight = checkParameter('Age decay', 'weight', weight);
    this.now = now instanceof Date ? now.getTime() : now;
    if (!Number.isFinite(this.now)) refuse('Age decay: now', 'a valid Date or a finite number', this.now);
  }

  weigh(value: Value): number {
    return typeof value === 'number' ? this.initialWeight * 2 ** (Math.min(0, value - this.now) / this.halfLife) : 0;
  }

  protected override highestWeight(values: readonly Value[]): number {
    return this.weigh(highestNumber(values));
  }

  override serialise(): { readonly name: string; readonly parameters: unknown } {
    const { slot, halfLife, now, initialWeight } = this;
    return { name: 'ageDecay', parameters: { slot, halfLife, now, weight: initialWeight } };
  }

  override toString(): string {
    return `ageDecay(${this.slot}, ${this.halfLife})`;
  }
}
