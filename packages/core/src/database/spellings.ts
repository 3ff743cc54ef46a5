import { WordIndex } from '../spelling/word-index.js';
import { byNearness } from './vocabulary.js';

/** A stored list never changes, so the index of its words lasts as long as it does. */
const indexes = new WeakMap<object, WordIndex>();

/** The best other word of a spelling list, unless the word itself is there and is more frequent than that. */
export function suggestSpelling(
  frequencies: ReadonlyMap<string, number>,
  word: string,
  distance: number,
): string | undefined {
  const index = indexes.get(frequencies) ?? new WordIndex([...frequencies.keys()].sort());
  indexes.set(frequencies, index);
  const best = index
    .near(word, distance)
    .filter((found) => found.distance > 0)
    .map((found) => ({ ...found, frequency: frequencies.get(found.word) ?? 0 }))
    .sort(byNearness)
    .at(0);
  return best && best.frequency >= (frequencies.get(word) ?? 0) ? best.word : undefined;
}
