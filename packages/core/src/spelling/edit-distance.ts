/** How two words are compared. */
export interface EditDistanceLimits {
  /** How many leading characters must be the same. */
  readonly fixedPrefix?: number;
  /** Compares with the nearest beginning of each word instead of the whole. */
  readonly partial?: boolean;
}

/**
 * Measures how far words are from one target: the fewest insertions, deletions, substitutions and swaps of
 * neighbouring characters, with no character edited twice. Characters are code points.
 */
export class EditDistance {
  readonly #target: readonly number[];
  readonly #limit: number;
  readonly #fixed: string;
  readonly #partial: boolean;
  readonly #rows: readonly [Int32Array, Int32Array, Int32Array];

  constructor(target: string, limit: number, { fixedPrefix = 0, partial = false }: EditDistanceLimits = {}) {
    const characters = [...target];
    this.#target = characters.map((character) => character.codePointAt(0) as number);
    this.#limit = limit;
    this.#fixed = characters.slice(0, fixedPrefix).join('');
    this.#partial = partial;
    const size = characters.length + 2;
    this.#rows = [new Int32Array(size), new Int32Array(size), new Int32Array(size)];
  }

  /** The distance to a word, or `undefined` if it is past the limit. */
  to(word: string): number | undefined {
    const target = this.#target;
    const limit = this.#limit;
    const size = target.length;
    if (word.length < size - limit || !word.startsWith(this.#fixed)) return undefined;
    if (!this.#partial && word.length > 2 * (size + limit)) return undefined;

    let [older, previous, row] = this.#rows;
    for (let j = 0; j <= Math.min(size, limit + 1); j++) previous[j] = j;
    let best = size;
    let last = -1;
    for (let at = 0, i = 1; at < word.length; i++) {
      const character = word.codePointAt(at) as number;
      at += character > 0xffff ? 2 : 1;
      // Only cells within `limit` of the diagonal can be within the limit; those beside the band stand for the rest.
      const from = Math.max(1, i - limit);
      const to = Math.min(size, i + limit);
      let least = limit + 1;
      if (from <= size + 1) least = row[from - 1] = from === 1 ? i : limit + 1;
      for (let j = from; j <= to; j++) {
        let cost = Math.min(previous[j] + 1, row[j - 1] + 1, previous[j - 1] + (target[j - 1] === character ? 0 : 1));
        if (j > 1 && target[j - 2] === character && target[j - 1] === last) cost = Math.min(cost, older[j - 2] + 1);
        row[j] = cost;
        if (cost < least) least = cost;
      }
      row[to + 1] = limit + 1;
      if (least > limit) return this.#partial && best <= limit ? best : undefined;
      const whole = to === size ? row[size] : limit + 1;
      best = this.#partial ? Math.min(best, whole) : whole;
      const spare = older;
      older = previous;
      previous = row;
      row = spare;
      last = character;
    }
    return best <= limit ? best : undefined;
  }
}
