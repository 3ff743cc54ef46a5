import { partitionPoint } from '../codec/int-list.js';
import { compareValues, type Value } from '../document/value.js';
import type { Column } from '../segment/column.js';
import type { Steps } from '../store/pace.js';
import type { MatchSets } from './match-sets.js';
import { tally, type Tally } from './tally.js';
import type { Candidate } from './top-documents.js';

/** Keeps the best few matches with each key. Keys are counted over all matches first, so every count is exact. */
export class Collapser {
  /** How many matches are left. */
  readonly total: number;
  readonly #columns: readonly Column[];
  readonly #max: number;
  readonly #tally: Tally;

  constructor(columns: readonly Column[], max: number, sets: MatchSets) {
    this.#columns = columns;
    this.#max = max;
    this.#tally = tally(
      sets.bits.flatMap((bits, segment) =>
        bits ? [{ bits, size: sets.counts[segment], column: columns[segment] }] : [],
      ),
    );
    const { counts } = this.#tally;
    let total = sets.total;
    for (let i = 0; i < counts.length; i++) total -= Math.max(0, counts[i] - max);
    this.total = total;
  }

  keyOf({ segment, doc }: Candidate): Value | undefined {
    return this.#columns[segment].value(doc);
  }

  /** How many matches with a key were left out. */
  countOf(key: Value | undefined): number {
    if (key === undefined) return 0;
    const { values, counts } = this.#tally;
    return Math.max(0, counts[partitionPoint(values.length, (i) => compareValues(values[i], key) < 0)] - this.#max);
  }

  /** The best `count` that are left. `rank` gives the best of all matches, and is asked for more until they suffice. */
  *best(count: number, rank: (count: number) => Steps<Candidate[]>): Steps<Candidate[]> {
    for (let asked = 2 * count; ; asked *= 8) {
      const ranked = yield* rank(asked);
      const taken = new Map<Value | undefined, number>();
      const kept = ranked.filter((candidate) => {
        const key = this.keyOf(candidate);
        taken.set(key, (taken.get(key) ?? 0) + 1);
        return key === undefined || (taken.get(key) as number) <= this.#max;
      });
      if (kept.length >= Math.min(count, this.total) || ranked.length < asked) return kept.slice(0, count);
      yield;
    }
  }
}
