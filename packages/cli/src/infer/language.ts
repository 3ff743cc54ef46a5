import { foldWord, SimpleStopper } from 'xapling/core';

/** The languages that have both a stemmer and a stop list. English is first, and wins a tie. */
const CANDIDATES = [
  'en',
  'de',
  'fr',
  'es',
  'it',
  'pt',
  'nl',
  'sv',
  'da',
  'no',
  'fi',
  'hu',
  'ro',
  'tr',
  'ru',
  'el',
  'ar',
];
const LEAST_SHARE = 0.08;

/** The language of a text by its stop words, or `undefined` if it has too few of any language's. */
export function guessLanguage(text: string): string | undefined {
  // Single letters are stop words in too many languages, and initials in all.
  const words = (text.match(/\p{L}{2,}/gu) ?? []).map(foldWord);
  const [best] = CANDIDATES.map((language) => {
    const stopper = SimpleStopper.forLanguage(language);
    const found = words.filter((word) => stopper.isStopWord(word));
    return { language, count: new Set(found).size < (language === 'en' ? 2 : 4) ? 0 : found.length };
  }).sort((a, b) => b.count - a.count);
  return best.count > words.length * LEAST_SHARE ? best.language : undefined;
}
