import { PositionalPostList } from './positional.js';

/** Words in any order, each at a position of its own, within a window. */
export class NearPostList extends PositionalPostList {
  protected fits(): boolean {
    const { words, window } = this;
    for (;;) {
      let lowest = words[0].positions[words[0].at];
      let highest = lowest;
      for (const word of words) {
        const position = word.positions[word.at];
        if (position < lowest) lowest = position;
        else if (position > highest) highest = position;
      }
      const end = lowest + window;
      if (highest < end && this.#allSeated(end)) return true;
      // All that stand there move on together, or a word repeated n times would take n steps for each position.
      for (const word of words) if (word.positions[word.at] === lowest && ++word.at === word.end) return false;
    }
  }

  /** Whether each word can have a different position below `end`. Words share positions when one is repeated. */
  #allSeated(end: number): boolean {
    const { words } = this;
    if (words.length === 2 && words[0].positions[words[0].at] !== words[1].positions[words[1].at]) return true;
    const seats = new Map<number, number>();
    return words.every((_, word) => this.#seat(word, end, seats));
  }

  /** Seats one more word, moving others if that frees a position for it (an augmenting path, found breadth first). */
  #seat(newcomer: number, end: number, seats: Map<number, number>): boolean {
    /** For each position reached: who wants it, and the position that they would leave. */
    const wanted = new Map<number, readonly [word: number, leaves: number]>();
    const queue: (readonly [word: number, leaves: number])[] = [[newcomer, -1]];
    for (const mover of queue) {
      const word = this.words[mover[0]];
      for (let at = word.at; at < word.end && word.positions[at] < end; at++) {
        let position = word.positions[at];
        if (wanted.has(position)) continue;
        wanted.set(position, mover);
        const sitter = seats.get(position);
        if (sitter !== undefined) {
          queue.push([sitter, position]);
          continue;
        }
        for (let move = wanted.get(position); move; move = wanted.get(position)) {
          seats.set(position, move[0]);
          position = move[1];
        }
        return true;
      }
    }
    return false;
  }
}
