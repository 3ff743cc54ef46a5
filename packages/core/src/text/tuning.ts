// The constants of the ranking of typed text. A word's own weight is its scale times `HAVING` and a number below 1 that
// grows with its wdf. The bonuses are multiples of the sum of all the words' scales.

/** What a word earns for being there at all, which puts documents that have more of the words first. */
export const HAVING = 0.25;

/** In the relaxed reading each word also earns this share of the words' mean scale, so that few are dropped. */
export const COUNTING = 0.5;

/** The bonus for words that stand next to each other in the order typed. */
export const NEARNESS = 0.3;

/** The share of that for each number of positions from one word to the next. The reverse order counts one more. */
export const CLOSENESS: readonly number[] = [0, 1, 0.6, 0.45, 0.35, 0.25, 0.2, 0.15, 0.1];

/** The bonus for a field that starts with the words. Half of it depends on how much of the field they are. */
export const START = 0.6;

/** The bonus for a field that is the words and nothing more. */
export const WHOLE = 1.5;

/** A field with no more words than this on average is short. */
export const SHORT_FIELD_WORDS = 16;

/** In a field that is not short, a start of at most this many letters counts only as being there or not. */
export const BRIEF_START = 2;

/** What the bonuses are worth in a short field that weighs as much as the leading one. */
export const LATER_FIELD = 0.6;

/** What the inflections of an unfinished word are worth beside the words that it begins. */
export const CHANCE_STEM = 0.5;

/** The shares of one occurrence, and those of them that any inflection earns. The word as typed earns the rest too. */
export const OCCURRENCE = 5;
export const STEM_SHARES = 4;

/** In the relaxed reading, a match's words are at least this share as telling as the best match's. */
export const RELAXED_SHARE = 0.5;

/** A text of more words than this, if no document has them all, is taken for a description and not for a name. */
const NAME_WORDS = 5;

/**
 * What is left of `RELAXED_SHARE` and `HAVING` for a text of so many words in the relaxed reading. The documents that a
 * description is after may share few of its words, and show it by how often they use those.
 */
export function strictness(words: number): number {
  return Math.min(1, (NAME_WORDS / words) ** 2);
}

/**
 * In a query string over several fields, a field's length is moved this far towards its average. That bounds what
 * brevity can earn, so a body of three words does not outweigh a title.
 */
export const AVERAGE_SHARE = 1 / 8;
