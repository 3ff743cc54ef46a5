import { tokenize, type Database } from 'xapling/core';
import type { Respell } from './respell.js';
import { withoutTwins } from './written-forms.js';
import type { TextField } from './text-field.js';

/** One way to finish what is being typed. */
export interface Completion {
  /** All that was typed, with its last word finished. */
  readonly text: string;
  /** The finished word as the documents spell it, in lower case. */
  readonly word: string;
  /** How many documents have it, counting a document once for each field. */
  readonly frequency: number;
}

/** Gives a word the capitals of what has been typed of it. */
function withCapitalsOf(typed: string, word: string): string {
  const isCapital = Array.from(typed.normalize('NFC'), (letter) => letter !== letter.toLowerCase());
  return Array.from(word, (letter, i) => (isCapital[i] ? letter.toUpperCase() : letter)).join('');
}

/** Ways to finish the last word of a text, the most frequent first. */
export async function complete(
  db: Database,
  fields: readonly TextField[],
  text: string,
  { limit, respell }: { readonly limit: number; readonly respell: Respell },
): Promise<Completion[]> {
  const last = tokenize(text).at(-1);
  if (!last || fields.length === 0 || limit === 0) return [];
  // A word goes on after an apostrophe, but is finished by anything else.
  const rest = text.slice(last.end);
  if (!/^['’]?$/.test(rest)) return [];
  const start = rest === '' ? last.word : last.word + "'";
  const found = await db.completeWord(start, { prefixes: fields.map(({ prefix }) => prefix), limit: 2 * limit });
  const completions: Completion[] = [];
  for (const { word: folded, frequency } of withoutTwins(found).slice(0, limit)) {
    const word = await respell(folded, fields);
    const finished =
      word === folded
        ? text + word.slice(start.length)
        : text.slice(0, last.start) + withCapitalsOf(text.slice(last.start), word);
    completions.push({ text: finished, word, frequency });
  }
  return completions;
}
