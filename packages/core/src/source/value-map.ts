import { iterable, refuse } from '../argument.js';
import { isValue, type Slot, type Value } from '../document/value.js';
import { checkOptions, checkParameter } from '../parameter.js';
import { ValuePostingSource } from './value-source.js';

function checkPair(pair: readonly [Value, number]): readonly [Value, number] {
  if (Array.isArray(pair) && isValue(pair[0])) return pair;
  return refuse('An entry of a value map', 'a pair of a string or number and its weight', pair);
}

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
    this.weights = new Map(Array.from(iterable('A value map', weights), checkPair));
    for (const [value, weight] of this.weights) {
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
