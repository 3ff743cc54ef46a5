// Checks of the names of options. A misspelt option would otherwise be ignored, and the results would look right.
import { describeValue, isRecord } from './argument.js';
import { InvalidArgumentError } from './errors.js';

const NO_OPTIONS = Object.freeze({});
const warned = new Set<string>();
/** Options may come from outside, so the memory of them has to be bounded. */
const MAX_WARNINGS = 256;

/** Throws if `options` has a name that is not `known`. */
export function checkOptionNames(owner: string, options: object, known: readonly string[]): void {
  for (const name in options) {
    if (known.includes(name)) continue;
    throw new InvalidArgumentError(`${owner} has no option "${name}". Its options are: ${known.join(', ')}.`);
  }
}

/** Checks what a caller gave as options, and gives it back; none at all is `{}`. */
export type OptionReader = <Given extends object>(given: Given | null | undefined) => Given;

/** Makes the check of one method's options. The names are an object's keys, so the compiler can tell if one is missing. */
export function optionReader<Options>(method: string, names: Record<keyof Options, 0>): OptionReader {
  const known = Object.keys(names);
  return <Given extends object>(given: Given | null | undefined): Given => {
    if (given == null) return NO_OPTIONS as Given;
    if (!isRecord(given)) {
      const list = known.join(', ');
      throw new InvalidArgumentError(`${method} takes an object of options (${list}), not ${describeValue(given)}.`);
    }
    checkOptionNames(method, given, known);
    return given;
  };
}

/**
 * Gives a process warning, once, for each option that `owner` does not have. It is for the classes that have always
 * ignored such options, where an error would stop programs that work.
 */
export function warnOfUnknownOptions<T extends object>(owner: string, options: T, known: Record<keyof T, 0>): void {
  for (const name in options) {
    if (Object.hasOwn(known, name) || options[name] === undefined || !Object.hasOwn(options, name)) continue;
    const problem = `${owner} has no option "${name}", and ignores it.`;
    if (warned.has(problem) || warned.size >= MAX_WARNINGS) continue;
    warned.add(problem);
    process.emitWarning(`${problem} Its options are: ${Object.keys(known).join(', ')}.`, {
      code: 'XAPLING_UNKNOWN_OPTION',
    });
  }
}
