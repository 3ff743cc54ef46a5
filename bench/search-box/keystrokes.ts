import { Random } from '../../test/support/random.js';
import type { Corpus } from '../corpus/corpus.js';
import { readRich } from '../corpus/rows.js';
import { plainWords } from '../corpus/sources.js';
import type { Collection } from './collection.js';

/** One phrase in this many has two of its letters swapped. */
const MISTYPED_ONE_IN = 8;

/** A corpus with a title, a body and a facet. Ids are numbers, since Meilisearch refuses some of the corpus's own. */
export function collectionOf(corpus: Corpus): Collection {
  function* documents(): Generator<Record<string, unknown>> {
    let id = 0;
    for (const { title, body, section } of readRich(corpus.richFile)) yield { id: String(++id), title, body, section };
  }
  return { name: corpus.name, text: { title: 5, body: 1 }, facets: ['section'], documents };
}

/** Phrases of one to three neighbouring words of the corpus. Common words are as common in them as in the text. */
export function drawPhrases(corpus: Corpus, count: number, seed: number): string[] {
  const random = new Random(seed);
  const phrases: string[] = [];
  for (const { title, body } of readRich(corpus.richFile)) {
    if (!random.chance((2 * count) / corpus.size)) continue;
    const words = plainWords(random.chance(0.5) ? title : body);
    const first = random.int(0, Math.max(0, words.length - 3));
    const phrase = words.slice(first, first + random.int(1, 3)).join(' ');
    const isMistyped = random.int(1, MISTYPED_ONE_IN) === 1;
    if (phrase.length >= 4) phrases.push(isMistyped ? phrase.replace(/(\w{3})(\w)(\w)/, '$1$3$2') : phrase);
  }
  return random.sample(phrases, count);
}

/** What the box holds after each key. */
export function keystrokes(phrase: string): string[] {
  return Array.from(phrase, (_, i) => phrase.slice(0, i + 1));
}
