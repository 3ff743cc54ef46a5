import { bounded, refuse, show } from './argument.js';
import { InvalidArgumentError } from './errors.js';

/** Far above any useful setting, and low enough that no product of parameters and statistics overflows. */
const MAX_PARAMETER = 1e15;

/** Returns a parameter of a scheme or source if it is a number from 0 to `max`. */
export function checkParameter(owner: string, name: string, value: number, max: number = MAX_PARAMETER): number {
  return bounded(`${owner}: ${name}`, value, 0, max);
}

/** Returns a parameter that is divided by, and so cannot be 0. */
export function checkPositive(owner: string, name: string, value: number): number {
  if (typeof value === 'number' && value > 0 && value <= MAX_PARAMETER) return value;
  return refuse(`${owner}: ${name}`, `a number above 0 and up to ${MAX_PARAMETER}`, value);
}

/** Refuses `new BM25Weight(1.2)`, whose number would otherwise be ignored. */
export function checkOptions<Options extends object>(
  owner: string,
  options: Options,
  names: readonly (keyof Options & string)[],
): Options {
  const known = `{ ${names.join(', ')} }`;
  if (typeof options !== 'object' || options === null) {
    throw new InvalidArgumentError(`${owner} takes its parameters as an object, ${known}, not ${show(options)}.`);
  }
  for (const name of Object.keys(options)) {
    if (!(names as readonly string[]).includes(name)) {
      throw new InvalidArgumentError(`${owner} has no parameter "${name}". It takes ${known}.`);
    }
  }
  return options;
}
