/**
 * In a stemmed field, the share of an occurrence that any form of the word earns. The form that was typed earns
 * `EXACT_SHARE` too, and so ranks higher. The two add up to 1.
 */
export const STEM_SHARE = 0.8;
export const EXACT_SHARE = 0.2;

/**
 * What a word that only begins with the typed one weighs beside the whole word. The looser match is never the rarer,
 * so a small factor keeps whole words first however the documents differ in length and wdf.
 */
export const PARTIAL_FACTOR = 0.02;

/** The same for each typing error: one error weighs this much, and two its square. */
export const TYPO_FACTOR = 0.02;

/** The most words that a mistyped one stands for, the nearest first. */
export const MAX_TYPO_WORDS = 100;

/** The errors forgiven in a word. Short words have too many neighbours, and digits do not count: 2023 is not 2024. */
export function allowedTypos(word: string): number {
  const letters = word.replace(/[^\p{L}\p{M}]/gu, '').length;
  return letters >= 7 ? 2 : letters >= 4 ? 1 : 0;
}

/** The errors that spelling correction looks past. It is asked for and only suggests, so it dares more. */
export function correctableTypos(word: string): number {
  return word.length >= 5 ? 2 : word.length >= 3 ? 1 : 0;
}
