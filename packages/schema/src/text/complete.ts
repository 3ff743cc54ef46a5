import type { Query } from 'xapling/core';
import type { SearchIndex } from 'xapling/core/internal';
import type { Respell } from './respell.js';
import type { TextScope } from './text-scope.js';
import { withoutTwins } from './written-forms.js';

/** One way to finish what is being typed. */
export interface Completion {
  /** All that was typed, with its last word finished. */
  readonly text: string;
  /** The finished word as the documents spell it, in lower case. */
  readonly word: string;
  /** How many documents have it beside the other words and pass the filter, counting one once for each field. */
  readonly frequency: number;
}

/** What `complete` needs of its caller, who knows how typed text is read and filtered. */
export interface Completing {
  readonly limit: number;
  readonly respell: Respell;
  /** The documents that have the words of a text, which may have none. `undefined` stands for every document. */
  readonly matching: (text: string) => Promise<Query | undefined>;
  readonly finds: (text: string) => Promise<boolean>;
  /** Lets other work run if that is due, and throws if the completions are no longer wanted. */
  readonly pause: () => Promise<void>;
}

/** How many completions are searched for, beyond the limit, where counting a word cannot tell that they have hits. */
const MAX_FAILED_SEARCHES = 20;

/** Gives a word the capitals of what has been typed of it. */
function withCapitalsOf(typed: string, word: string): string {
  const isCapital = Array.from(typed.normalize('NFC'), (letter) => letter !== letter.toLowerCase());
  return Array.from(word, (letter, i) => (isCapital[i] ? letter.toUpperCase() : letter)).join('');
}

/** Ways to finish the last word of a text so that it finds something, those that find the most first. */
export async function complete(
  db: SearchIndex,
  scope: TextScope,
  text: string,
  how: Completing,
): Promise<Completion[]> {
  const { fields } = scope;
  const { limit, respell } = how;
  const tokens = scope.tokenize(text);
  const last = tokens.at(-1);
  if (!last || fields.length === 0 || limit === 0) return [];
  // A word goes on after an apostrophe, but is finished by anything else.
  const rest = text.slice(last.end);
  if (!/^['’]?$/.test(rest)) return [];
  const start = rest === '' ? last.word : last.word + "'";

  const chunks = text.slice(0, last.start).split(/\s+/);
  // What is tied to the last word, as in `t-sh` or `title:sh`, changes how it is searched for.
  const isTied = chunks.pop() !== '';
  const among = await how.matching(chunks.filter((chunk) => !scope.isStopWord(chunk)).join(' '));
  await how.pause();
  const prefixes = fields.map(({ prefix }) => prefix);
  const found = await db.completeWord(start, { prefixes, among, limit: 2 * limit + MAX_FAILED_SEARCHES });

  const completions: Completion[] = [];
  let failures = 0;
  for (const { word: folded, frequency } of withoutTwins(found)) {
    if (completions.length === limit || failures === MAX_FAILED_SEARCHES) break;
    await how.pause();
    if (isTied && !(await how.finds(text + folded.slice(start.length)))) {
      failures++;
      continue;
    }
    const word = await respell(folded, fields);
    const finished =
      word === folded
        ? text + word.slice(start.length)
        : text.slice(0, last.start) + withCapitalsOf(text.slice(last.start), word);
    completions.push({ text: finished, word, frequency });
  }
  return completions;
}
