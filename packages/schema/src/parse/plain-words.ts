import type { Query } from 'xapling/core';
import type { TextScope } from '../text/index.js';

/** A word with no sign, field, quotes or suffix, as it was typed. */
export interface PlainWord {
  readonly text: string;
  /** Whether it may be unfinished. */
  readonly partial: boolean;
}

/** What is known of the place where some plain words stand. */
export interface WordSetting {
  readonly scope: TextScope;
  readonly operator: 'and' | 'or';
  readonly fuzzy: boolean | number | undefined;
  /** Whether the words are all that is searched for there, filters and exclusions apart. */
  readonly alone: boolean;
}

/**
 * What a common word weighs when any word may match. `what` and `how` fill questions and can be rare in the texts that
 * answer them, so frequency alone would take them for the subject.
 */
const COMMON_WORD_FACTOR = 0.25;

/** Below this many words, comparing each pair is quicker than a Map. */
const FEW = 8;

/**
 * The operands that a run of plain words gives to the default operator, in the order typed. This is the one place that
 * decides what becomes of stop words and repeated words, and whether words that stand together earn more.
 */
export function plainWordQueries(typed: readonly PlainWord[], setting: WordSetting): Query[] {
  const { scope, operator, fuzzy } = setting;
  const words = withoutStopWords(typed, setting);
  const counts = repeats(words);
  const common = operator === 'or' ? commonAmongOthers(words, scope) : undefined;
  const queries: Query[] = [];
  for (let i = 0; i < words.length; i++) {
    if (counts[i] === 0) continue;
    const query = scope.word(words[i].text, { partial: words[i].partial, fuzzy, operator });
    // A repeat counts in full, as it does in Xapian, where a wqf would be saturated.
    if (query) queries.push(query.scale(counts[i] * (common?.[i] ? COMMON_WORD_FACTOR : 1)));
  }
  return queries;
}

/** An unfinished word is no stop word yet: `the` may become `theory`. */
function withoutStopWords(words: readonly PlainWord[], { scope, alone }: WordSetting): readonly PlainWord[] {
  if (alone && words.length === 1) return words;
  const kept = words.filter(({ text, partial }) => partial || !scope.isStopWord(text));
  if (!alone || kept.length === words.length) return kept;
  return kept.some(({ text }) => scope.word(text)) ? kept : words;
}

/** Which words are common in the fields' language, unless all are, as in `the who`. */
function commonAmongOthers(words: readonly PlainWord[], scope: TextScope): readonly boolean[] | undefined {
  if (words.length === 1 || !scope.hasLanguage) return undefined;
  const common = words.map(({ text, partial }) => !partial && scope.isCommonWord(withoutFinalStop(text)));
  return common.includes(false) ? common : undefined;
}

/** For each word, how often it was typed if this is its first time, and 0 if it is not. */
function repeats(words: readonly PlainWord[]): number[] {
  if (words.length === 1) return [1];
  const keys = words.map(({ text, partial }) => (partial ? '' : withoutFinalStop(text).toLowerCase()));
  const firsts = words.length > FEW ? new Map<string, number>() : undefined;
  const counts = keys.map(() => 0);
  for (let i = 0; i < keys.length; i++) {
    if (firsts && !firsts.has(keys[i])) firsts.set(keys[i], i);
    counts[firsts?.get(keys[i]) ?? keys.indexOf(keys[i])]++;
  }
  return counts;
}

function withoutFinalStop(text: string): string {
  return text.length > 1 && isFinished(text) ? text.slice(0, -1) : text;
}

/** Whether a word ends in the punctuation of a sentence, so that no more of it can be coming. */
export function isFinished(text: string): boolean {
  const last = text.charCodeAt(text.length - 1);
  return last < 64 && (last === 33 || last === 44 || last === 46 || last === 58 || last === 59 || last === 63);
}
