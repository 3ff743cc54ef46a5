/** What each form of a word is worth beside the word as it was typed, or an inflection of it. */
export const QUALITY = {
  /** Joined with its neighbours, split, or spelt in another accepted way. */
  respelt: 0.95,
  synonym: 0.9,
  prefix: 0.7,
  /** A piece of an identifier or a code. */
  piece: 0.6,
  infix: 0.3,
  /** For each typing error. */
  typo: 0.25,
} as const;

/** What a common word of the language weighs among others. It can be rare in an index, and still say nothing. */
export const COMMON_FACTOR = 0.25;

/** Words past this many are left out. */
export const MOST_WORDS = 100;

/** A text with more words than this was pasted, and so has no typos and no spaces in the wrong place. */
export const MOST_TYPED_WORDS = 16;

/** A longer word is a code or a hash, which nobody misspells or runs together. */
export const LONGEST_WORD = 30;

/** The fewest letters that are looked for inside words, or at the start of a word that has synonyms. */
export const SHORTEST_PART = 3;

/** The most entries of the thesaurus that an unfinished or mistyped word may stand for. */
export const MOST_GUESSED_SYNONYMS = 8;

/** The errors forgiven in the start of a word. It has far more neighbours than a whole word of its length. */
export function allowedTyposInStart(word: string): number {
  return word.length >= 9 ? 2 : word.length >= 5 ? 1 : 0;
}
