import { EditDistance, type NearOptions } from './edit-distance.js';
import { MAX_TARGET_LENGTH, MAX_TRIE_DISTANCE, WordTrie } from './word-trie.js';

/** A word and its edit distance from the one that was asked for. */
export interface NearWord {
  readonly word: string;
  readonly distance: number;
}

/** What V8 spends on a short string beyond its characters, with the pointer to it. */
const STRING_OVERHEAD = 28;

/** Finds the words of a vocabulary that are within a few edits of a given one. */
export class WordIndex {
  /** Roughly the memory that it holds, the words included. */
  readonly bytes: number;
  readonly #words: readonly string[];
  readonly #trie: WordTrie;

  /** The words are sorted and distinct. The array is kept. */
  constructor(words: readonly string[]) {
    this.#words = words;
    this.#trie = new WordTrie(words);
    this.bytes = words.reduce((sum, word) => sum + STRING_OVERHEAD + word.length, this.#trie.bytes);
  }

  /** The words within `distance` edits, the nearest first and then in order. A swap of neighbours is one edit. */
  near(word: string, distance: number, options: NearOptions = {}): NearWord[] {
    const limit = Math.floor(distance);
    if (!(limit >= 0)) return [];
    const target = Array.from(word, (character) => character.codePointAt(0) as number);
    if (limit > MAX_TRIE_DISTANCE || target.length > MAX_TARGET_LENGTH) return this.#scan(word, limit, options);
    const near: NearWord[] = [];
    this.#trie.near(target, limit, options).forEach((indexes, edits) => {
      for (const index of indexes) near.push({ word: this.#words[index], distance: edits });
    });
    return near;
  }

  /** Few words are as long as a long target, and a wide distance leaves a tree little to prune. */
  #scan(target: string, limit: number, options: NearOptions): NearWord[] {
    const measure = new EditDistance(target, limit, options);
    const near: NearWord[] = [];
    for (const word of this.#words) {
      const distance = measure.to(word);
      if (distance !== undefined) near.push({ word, distance });
    }
    return near.sort((a, b) => a.distance - b.distance);
  }
}
