import { InvalidArgumentError, Query } from 'xapling/core';
import { describeValue } from 'xapling/core/internal';
import type { Macro } from './settings.js';
import type { Leaf } from './syntax.js';

/** A use of a macro. */
export interface MacroCall {
  /** As it is written in a query, which names it in errors and finds cycles. */
  readonly key: string;
  readonly body: string | Query;
}

const KEY = /^[^\s()"+-][^\s()"]*$/;

/** A table of macros. */
export class Macros {
  readonly #table: ReadonlyMap<string, Macro>;
  /** What stands before a colon in any key. */
  readonly #names = new Set<string>();

  constructor(macros: Readonly<Record<string, Macro>>) {
    if (typeof macros !== 'object' || Symbol.iterator in macros) {
      throw new InvalidArgumentError(`macros is an object of names and queries, not ${describeValue(macros)}.`);
    }
    this.#table = new Map(Object.entries(macros));
    for (const [key, macro] of this.#table) {
      if (!KEY.test(key)) {
        throw new InvalidArgumentError(
          `The macro "${key}" could never be typed. Name it without spaces, quotes, brackets or a leading sign.`,
        );
      }
      const takesValue = key.endsWith(':');
      if (takesValue ? typeof macro !== 'function' : typeof macro !== 'string' && !(macro instanceof Query)) {
        const expected = takesValue ? 'a function of the value after the colon' : 'a query string or a query';
        throw new InvalidArgumentError(`The macro "${key}" must be ${expected}, not ${describeValue(macro)}.`);
      }
      if (key.indexOf(':') > 0) this.#names.add(key.slice(0, key.indexOf(':')));
    }
  }

  /** The keys that need no value. */
  get fixedKeys(): string[] {
    return [...this.#table.keys()].filter((key) => !key.endsWith(':'));
  }

  hasName(name: string): boolean {
    return this.#names.has(name);
  }

  takesValue(name: string): boolean {
    return this.#table.has(`${name}:`);
  }

  /** The macro that a leaf calls. Quotes keep a word from being taken for one. */
  find({ name, text, suffix, quoted }: Leaf): MacroCall | undefined {
    if (name === undefined && quoted) return undefined;
    const value = text + suffix;
    const key = name === undefined ? value : `${name}:${value}`;
    const macro = this.#table.get(key) ?? (name === undefined ? undefined : this.#table.get(`${name}:`));
    if (typeof macro !== 'function') return macro === undefined ? undefined : { key, body: macro };
    const body: unknown = name === undefined ? undefined : macro(value);
    if (typeof body === 'string' || body instanceof Query) return { key, body };
    if (body === undefined) return undefined;
    throw new InvalidArgumentError(`The macro "${name}:" must give a string or a query, not ${describeValue(body)}.`);
  }
}
