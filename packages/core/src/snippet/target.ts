import type { EditDistance } from '../spelling/edit-distance.js';

/** One word of a query, with every way in which a word of the text can match it. */
export class SnippetLeaf {
  readonly words: string[] = [];
  readonly stems: string[] = [];
  readonly beginnings: string[] = [];
  readonly infixes: string[] = [];
  readonly near: EditDistance[] = [];
  /** The index terms behind it, which give it a weight. */
  readonly terms: string[] = [];
  /** Whether it comes from typed text, which also finds `user` in `getUserName` and `mueller` in `Müller`. */
  readonly typed: boolean;

  /** Equal for two leaves that match the same words. */
  key: string;

  constructor({ typed = false } = {}) {
    this.typed = typed;
    this.key = typed ? '\0' : '';
  }

  get isEmpty(): boolean {
    return (
      this.words.length + this.stems.length + this.beginnings.length + this.infixes.length + this.near.length === 0
    );
  }

  /** Whether it matches a whole folded word, leaving stems aside. */
  matches(word: string): boolean {
    if (this.words.includes(word)) return true;
    for (const beginning of this.beginnings) if (word.startsWith(beginning)) return true;
    for (const measure of this.near) if (measure.to(word) !== undefined) return true;
    return false;
  }
}

/** Something to mark: one leaf, or several that must stand together. */
export interface SnippetTarget {
  readonly leaves: readonly SnippetLeaf[];
  readonly window: number;
  readonly ordered: boolean;
}
