import { isValue, type Slot, type Value } from '../document/value.js';
import { InvalidArgumentError } from '../errors.js';
import { checkOptions, checkParameter } from '../weight/parameter.js';
import { ValuePostingSource } from './value-source.js';

/**
 * Weighs each document by looking up its value in a table. A value that is not listed gets `defaultWeight`, or 0.
 *
 * @example
 * new ValueMapPostingSource('priority', [['required', 3], ['important', 2]], { defaultWeight: 0.5 });
 */
export class ValueMapPostingSource extends ValuePostingSource {
  readonly weights: ReadonlyMap<Value, number>;
  readonly defaultWeight: number;

  constructor(
    slot: Slot,
    weights: Iterable<readonly [Value, number]>,
    options: { readonly defaultWeight?: number } = {},
  ) {
    super(slot);
    const { defaultWeight = 0 } = checkOptions('A value map', options, ['defaultWeight']);
    this.defaultWeight = checkParameter('A value map', 'defaultWeight', defaultWeight);
    if (typeof weights !== 'object' || typeof weights?.[Symbol.iterator] !== 'function') {
      throw new InvalidArgumentError('A value map takes a Map or an array of [value, weight] pairs.');
    }
    this.weights = new Map(weights);
    for (const [value, weight] of this.weights) {
      if (!isValue(value)) throw new InvalidArgumentError(`A value is a string or a number, not ${String(value)}.`);
      checkParameter('A value map', `the weight of ${JSON.stringify(value)}`, weight);
    }
  }

  weigh(value: Value): number {
    return this.weights.get(value) ?? this.defaultWeight;
  }

  protected override highestWeight(): number {
    let highest = this.defaultWeight;
    for (const weight of this.weights.values()) highest = Math.max(highest, weight);
    return highest;
  }

  override serialise(): { readonly name: string; readonly parameters: unknown } {
    const { slot, defaultWeight } = this;
    return { name: 'valueMap', parameters: { slot, weights: [...this.weights], defaultWeight } };
  }

  override toString(): string {
    return `valueMap(${this.slot})`;
  }
}
