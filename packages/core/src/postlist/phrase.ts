import { PositionalPostList } from './positional.js';

/** Words in order, within a window. */
export class PhrasePostList extends PositionalPostList {
  /** From each start, the earliest position of each next word is the best, and a later start never needs an earlier one. */
  protected fits(): boolean {
    const { words, window } = this;
    const first = words[0];
    starts: for (let start = first.at; start < first.end; start++) {
      let previous = first.positions[start];
      const lastRoom = previous + window - words.length;
      for (let i = 1; i < words.length; i++) {
        const word = words[i];
        const { positions, end } = word;
        let { at } = word;
        while (positions[at] <= previous) if (++at === end) return false;
        word.at = at;
        previous = positions[at];
        if (previous > lastRoom + i) continue starts;
      }
      return true;
    }
    return false;
  }
}
