import { foldWord, SimpleStopper } from 'xapling/core';

/** The languages that have both a stemmer and a stop list. English is first, and wins a tie. */
const CANDIDATES = 'en de fr es it pt nl sv da no fi hu ro tr ru el ar'.split(' ');
/** The least share of stop words. English titles have few, and names from all over the world have some of every list. */
const LEAST_SHARE = { english: 0.08, other: 0.12 };

/**
 * The language of a text by its stop words, or `undefined` without good evidence. Names look like stop words by chance,
 * and place names repeat a few real ones, such as `de` and `la`. So a language other than English needs many different
 * stop words, written in lower case as they are within a sentence.
 */
export function guessLanguage(text: string): string | undefined {
  // Single letters are stop words in too many languages, and initials in all.
  const written = text.match(/\p{L}{2,}/gu) ?? [];
  const all = written.map(foldWord);
  const lowerCase = all.filter((_, i) => !/^\p{Lu}/u.test(written[i]));
  const [best] = CANDIDATES.flatMap((language) => {
    const isEnglish = language === 'en';
    const stopper = SimpleStopper.forLanguage(language);
    const found = (isEnglish ? all : lowerCase).filter((word) => stopper.isStopWord(word));
    const leastKinds = isEnglish ? 2 : Math.min(15, 4 + Math.floor(all.length / 100));
    const leastCount = all.length * LEAST_SHARE[isEnglish ? 'english' : 'other'];
    return new Set(found).size >= leastKinds && found.length > leastCount ? { language, count: found.length } : [];
  }).sort((a, b) => b.count - a.count);
  return best?.language;
}
