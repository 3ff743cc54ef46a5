import { count as checkCount } from '../argument.js';
import { checkSlot, compareValues, type Slot, type Value } from '../document/value.js';
import type { MatchedDocuments, MatchSpy, SegmentMatches } from './spy.js';
import { countGroups, tally, type CountedSet, type Tally } from './tally.js';

/**
 * Counts the matches by their values in a slot, exactly. It keeps the set of matches and counts when asked. Given to
 * several searches, it adds them up.
 */
export class ValueCountMatchSpy implements MatchSpy {
  readonly slots: readonly Slot[];
  readonly ignoring: string | undefined;
  readonly #seen: SegmentMatches[] = [];
  #tally: Tally | undefined;

  constructor(slot: Slot, options: { readonly ignoring?: string | undefined } = {}) {
    this.slots = [checkSlot(slot)];
    this.ignoring = options.ignoring;
  }

  /** How many documents it has seen, with a value or without. */
  get total(): number {
    return this.#seen.reduce((total, { count }) => total + count, 0);
  }

  observe(matches: MatchedDocuments): void {
    this.#seen.push(matches as SegmentMatches);
    this.#tally = undefined;
  }

  /** Every value seen. A document counts once for each of its values. */
  tally(): Tally {
    return (this.#tally ??= tally(this.#sets));
  }

  /** The most frequent values, and among equals the lowest. */
  topValues(count: number): { value: Value; count: number }[] {
    const { values, counts } = this.tally();
    const all = values.map((value, i) => ({ value, count: counts[i] }));
    return all
      .sort((a, b) => b.count - a.count || compareValues(a.value, b.value))
      .slice(0, checkCount('The number of values', count));
  }

  /** Counts documents by groups of values, such as ranges. `groupOf` gives a number below `groups`, or -1 for none. */
  countGroups(groups: number, groupOf: (value: Value) => number): number[] {
    return countGroups(this.#sets, groups, groupOf);
  }

  get #sets(): CountedSet[] {
    return this.#seen.map((matches) => matches.by(this.slots[0]));
  }
}
