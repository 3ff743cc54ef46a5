import { count as checkCount } from '../argument.js';
import { countBits, END, nextBit, type Bitset } from '../codec/bitset.js';
import { checkSlot, compareValues, type Slot, type Value } from '../document/value.js';
import type { ColumnAccess } from '../plan/column-access.js';
import type { MatchedDocument } from './options.js';
import { countGroups, tally, type CountedSet, type Tally } from './tally.js';

/** The matches in one segment. */
export interface MatchedDocuments {
  readonly count: number;
  /** Visits them in document order. */
  forEach(visit: (document: MatchedDocument) => void): void;
}

/** Sees every match of a search, before collapsing. */
export interface MatchSpy {
  /** The slots that it reads. */
  readonly slots?: readonly Slot[] | undefined;
  /** The name of a refinement that is left out of what it sees. */
  readonly ignoring?: string | undefined;
  /** Called for each segment with matches. */
  observe(matches: MatchedDocuments): void;
}

/** Stands for one document of a segment after another. */
export class DocumentCursor implements MatchedDocument {
  doc = -1;
  readonly #columns: ColumnAccess;

  constructor(columns: ColumnAccess) {
    this.#columns = columns;
  }

  value(slot: Slot): Value | undefined {
    return this.#columns.value(slot, this.doc);
  }

  values(slot: Slot): readonly Value[] {
    return this.#columns.column(slot).valuesOf(this.doc);
  }
}

export class SegmentMatches implements MatchedDocuments {
  readonly bits: Bitset;
  readonly columns: ColumnAccess;
  #count: number | undefined;

  constructor(bits: Bitset, columns: ColumnAccess, count: number | undefined) {
    this.bits = bits;
    this.columns = columns;
    this.#count = count;
  }

  get count(): number {
    return (this.#count ??= countBits(this.bits));
  }

  forEach(visit: (document: MatchedDocument) => void): void {
    const cursor = new DocumentCursor(this.columns);
    while ((cursor.doc = nextBit(this.bits, cursor.doc + 1)) !== END) visit(cursor);
  }
}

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
    return this.#seen.map(({ bits, count, columns }) => ({ bits, size: count, column: columns.column(this.slots[0]) }));
  }
}
