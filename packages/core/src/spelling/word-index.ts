import { partitionPoint } from '../codec/int-list.js';
import { finish, type Steps } from '../store/pace.js';
import { EditDistance, type EditDistanceLimits } from './edit-distance.js';
import { MAX_TARGET_LENGTH, MAX_TRIE_DISTANCE, WordTrie } from './word-trie.js';

/** A word and its edit distance from the one that was asked for. */
export interface NearEntry {
  readonly word: string;
  readonly distance: number;
}

/** Finds the words of a vocabulary that are within a few edits of a given one. */
export class WordIndex {
  /** Roughly the memory that it holds, the words included. */
  readonly bytes: number;
  /** All the words as one string, which takes half the memory of a string for each. */
  readonly #text: string;
  readonly #starts: Int32Array;
  readonly #trie: WordTrie;

  /** The words are sorted and distinct. A trie that is given has been filled with them. */
  constructor(words: readonly string[], trie?: WordTrie) {
    this.#text = words.join('');
    this.#starts = new Int32Array(words.length + 1);
    for (let i = 0; i < words.length; i++) this.#starts[i + 1] = this.#starts[i] + words[i].length;
    this.#trie = trie ?? new WordTrie();
    if (!trie) finish(this.#trie.fill(words));
    this.bytes = this.#trie.bytes + this.#starts.byteLength + 2 * this.#text.length;
  }

  /** The same as the constructor, for a vocabulary that is too large to arrange without a pause. */
  static *inSteps(words: readonly string[]): Steps<WordIndex> {
    const trie = new WordTrie();
    yield* trie.fill(words);
    return new WordIndex(words, trie);
  }

  /** The words within `distance` edits, the nearest first and then in order. A swap of neighbours is one edit. */
  near(word: string, distance: number, options: EditDistanceLimits = {}): NearEntry[] {
    const limit = Math.floor(distance);
    if (!(limit >= 0)) return [];
    const target = Array.from(word, (character) => character.codePointAt(0) as number);
    if (limit > MAX_TRIE_DISTANCE || target.length > MAX_TARGET_LENGTH) return this.#scan(word, limit, options);
    const near: NearEntry[] = [];
    this.#trie.near(target, limit, options).forEach((indexes, edits) => {
      for (const index of indexes) near.push({ word: this.#word(index), distance: edits });
    });
    return near;
  }

  /**
   * The starts of words that are within `distance` edits, in no order. Of two of which one begins the other, the longer
   * is given only if it is nearer. The word has at most `MAX_TARGET_LENGTH` characters, or there are none.
   */
  nearStarts(word: string, distance: number): NearEntry[] {
    const target = Array.from(word, (character) => character.codePointAt(0) as number);
    if (distance > MAX_TRIE_DISTANCE || target.length > MAX_TARGET_LENGTH) return [];
    const starts: NearEntry[] = [];
    this.#trie.near(target, distance, { partial: true }, (index, length, edits) =>
      starts.push({ word: [...this.#word(index)].slice(0, length).join(''), distance: edits }),
    );
    return starts;
  }

  /** The longer words that have `part` in them, in order. */
  containing(part: string): string[] {
    const starts = this.#starts;
    const words: string[] = [];
    for (let at = this.#text.indexOf(part); at >= 0;) {
      const next = partitionPoint(starts.length, (index) => starts[index] <= at);
      const isInside = at + part.length <= starts[next];
      if (isInside && starts[next] - starts[next - 1] > part.length) words.push(this.#word(next - 1));
      at = this.#text.indexOf(part, starts[next]);
    }
    return words;
  }

  #word(index: number): string {
    return this.#text.slice(this.#starts[index], this.#starts[index + 1]);
  }

  /** Few words are as long as a long target, and a wide distance leaves a tree little to prune. */
  #scan(target: string, limit: number, options: EditDistanceLimits): NearEntry[] {
    const measure = new EditDistance(target, limit, options);
    const near: NearEntry[] = [];
    for (let index = 0; index < this.#starts.length - 1; index++) {
      const word = this.#word(index);
      const distance = measure.to(word);
      if (distance !== undefined) near.push({ word, distance });
    }
    return near.sort((a, b) => a.distance - b.distance);
  }
}
