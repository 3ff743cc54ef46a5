import { InvalidArgumentError, tokenize, type Database } from 'xapling/core';
import type { TextField } from './text-field.js';

/** One way to finish what is being typed. */
export interface Completion {
  /** All that was typed, with its last word finished. */
  readonly text: string;
  /** The finished word, in lower case and without accents. */
  readonly word: string;
  /** How many documents have it, counting a document once for each field. */
  readonly frequency: number;
}

export async function complete(
  db: Database,
  fields: readonly TextField[],
  text: string,
  limit: number,
): Promise<Completion[]> {
  if (!(Number.isInteger(limit) || limit === Infinity) || limit < 0) {
    throw new InvalidArgumentError(`limit is a whole number that is not negative, not ${String(limit)}.`);
  }
  const last = tokenize(text).at(-1);
  if (!last || fields.length === 0 || limit === 0) return [];
  // A word goes on after an apostrophe, but is finished by anything else.
  const rest = text.slice(last.end);
  if (!/^['’]?$/.test(rest)) return [];
  const start = rest === '' ? last.word : last.word + "'";
  const words = await db.completeWord(start, { prefixes: fields.map(({ prefix }) => prefix), limit });
  return words.map(({ word, frequency }) => ({ text: text + word.slice(start.length), word, frequency }));
}
