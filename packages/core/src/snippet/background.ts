import { stemWord } from '../analysis/stem.js';
import { tokenize } from '../analysis/tokenize.js';
import { stemPrefixOf, type MatchOptions } from './options.js';

/**
 * A background model for one text: a word's interest is its idf, as a share of the highest that there can be. A word
 * that the index lacks was most likely left out as a stop word, and has none.
 */
export async function indexBackground(
  database: { readonly documentCount: number; termFrequencies(terms: readonly string[]): Promise<number[]> },
  text: string,
  options: MatchOptions,
): Promise<(word: string) => number> {
  const { prefix = '', stemmer } = options;
  const forms = new Map<string, string>();
  for (const { word, start, end } of tokenize(text)) if (!forms.has(word)) forms.set(word, text.slice(start, end));
  const words = [...forms.keys()];
  const stems = stemmer ? Array.from(forms.values(), (form) => stemPrefixOf(options) + stemWord(stemmer, form)) : [];
  const frequencies = await database.termFrequencies([...words.map((word) => prefix + word), ...stems]);

  const total = database.documentCount + 1;
  const interests = new Map<string, number>();
  words.forEach((word, i) => {
    const frequency = Math.max(frequencies[i], frequencies.at(words.length + i) ?? 0);
    if (frequency > 0) interests.set(word, Math.log(total / frequency) / Math.log(total));
  });
  return (word: string): number => interests.get(word) ?? 0;
}
