import { InvalidArgumentError, tokenize, type Database } from 'xapling/core';
import { describeValue } from 'xapling/core/internal';

/** Other ways to say some words, in one field or in all. */
export interface ThesaurusEntry {
  readonly field: string | undefined;
  readonly words: readonly string[];
  readonly synonyms: readonly string[];
}

/** The part of a database that holds synonyms. */
export type SynonymStore = Pick<Database, 'revision' | 'synonyms' | 'synonymKeys'>;

/** Reduces a folded word to the form in which keys and typed words are compared. */
export type Reduce = (word: string) => string;

/** The folded words of a text. */
export function keyWords(text: string): string[] {
  return tokenize(text, { nGrams: false }).map(({ word }) => word);
}

/** The key that the synonyms of some words are stored under: `red wine`, or `title:red wine`. No word has a colon. */
export function synonymKey(original: string, field?: string): string {
  const words = typeof original === 'string' ? keyWords(original) : [];
  if (words.length > 0) return (field === undefined ? '' : `${field}:`) + words.join(' ');
  throw new InvalidArgumentError(`Synonyms are stored for one or more words, not for ${describeValue(original)}.`);
}

/** The inverse of `synonymKey`. */
export function readSynonymKey(key: string): { original: string; field: string | undefined } {
  const colon = key.lastIndexOf(':');
  return { original: key.slice(colon + 1), field: colon < 0 ? undefined : key.slice(0, colon) };
}

/** The stored synonyms of one revision, by their first word. */
export class Thesaurus {
  readonly entries: readonly ThesaurusEntry[];
  readonly #indexes = new WeakMap<Reduce, Map<string, ThesaurusEntry[]>>();

  constructor(store: SynonymStore, keys: readonly string[]) {
    this.entries = keys.map((key) => {
      const { original, field } = readSynonymKey(key);
      return { field, words: original.split(' '), synonyms: store.synonyms(key) };
    });
  }

  /** The entries that start with a word, once both are reduced. */
  startingWith(word: string, reduce: Reduce): readonly ThesaurusEntry[] {
    let index = this.#indexes.get(reduce);
    if (!index) {
      this.#indexes.set(reduce, (index = new Map<string, ThesaurusEntry[]>()));
      for (const entry of this.entries) {
        const first = reduce(entry.words[0]);
        if (index.get(first)?.push(entry) === undefined) index.set(first, [entry]);
      }
    }
    return index.get(reduce(word)) ?? [];
  }
}
