/** A pattern for whole words, in which `*` stands for any characters and `?` for exactly one. */
export class Glob {
  /** What every word that fits starts with. */
  readonly start: string;
  readonly #characters: readonly string[];

  constructor(pattern: string) {
    this.start = pattern.split(/[*?]/, 1)[0];
    this.#characters = [...pattern];
  }

  /** It goes back only to the last star, so no pattern takes more than its length times the word's. */
  fits(word: string): boolean {
    // By Xapian's convention a capital starts a field's prefix, which a pattern must name to reach.
    if (this.start === '' && /^[A-Z]/.test(word)) return false;
    const [pattern, text] = [this.#characters, [...word]];
    let [at, star, resume] = [0, -1, 0];
    for (let i = 0; i < text.length;) {
      if (pattern[at] === '*') [star, resume] = [at++, i];
      else if (pattern[at] === '?' || pattern[at] === text[i]) [at, i] = [at + 1, i + 1];
      else if (star >= 0) [at, i] = [star + 1, ++resume];
      else return false;
    }
    return pattern.slice(at).every((character) => character === '*');
  }
}
