import { InvalidArgumentError } from 'xapling/core';
import { describeValue } from './model/errors.js';
import { isRecord } from './model/properties.js';

const NO_OPTIONS = Object.freeze({});

/** Checks what a caller gave as options, and gives it back; none at all is `{}`. */
export type OptionReader = <Given extends object>(given: Given | null | undefined) => Given;

/**
 * Makes the check of one method's options. A misspelt option would otherwise be ignored, and the results would look
 * right. The names are the keys of an object so that the compiler can tell when one is missing.
 */
export function optionReader<Options>(method: string, names: Record<keyof Options, 0>): OptionReader {
  const known: ReadonlySet<string> = new Set(Object.keys(names));
  const list = [...known].join(', ');
  return <Given extends object>(given: Given | null | undefined): Given => {
    if (given == null) return NO_OPTIONS as Given;
    if (!isRecord(given)) {
      throw new InvalidArgumentError(`${method} takes an object of options (${list}), not ${describeValue(given)}.`);
    }
    for (const name in given) {
      if (!known.has(name))
        throw new InvalidArgumentError(`${method} has no option "${name}". Its options are: ${list}.`);
    }
    return given;
  };
}

/** Gives `value` back if it is absent, or a whole number from `least` up, or `Infinity`. */
export function checkedCount<Count extends number | undefined>(name: string, value: Count, least = 0): Count {
  if (value === undefined || (Number.isInteger(value) && value >= least) || value === Infinity) return value;
  throw new InvalidArgumentError(`${name} is a whole number from ${least} up, not ${describeValue(value)}.`);
}

/** Throws unless `value` is a function. */
export function checkFunction(name: string, value: unknown): void {
  if (typeof value !== 'function')
    throw new InvalidArgumentError(`${name} is a function, not ${describeValue(value)}.`);
}

/** One name or several, as a list. */
export function nameList(option: string, names: unknown): readonly string[] {
  if (typeof names === 'string') return [names];
  if (Array.isArray(names) && names.every((name) => typeof name === 'string')) return names;
  throw new InvalidArgumentError(`${option} is a field's name or an array of names, not ${describeValue(names)}.`);
}

/** One thing or an iterable of them, as a list. A string is one thing. */
export function listOf<Item>(given: Item | Iterable<Item>): Item[] {
  return typeof given === 'object' && given !== null && Symbol.iterator in given ? [...given] : [given as Item];
}
