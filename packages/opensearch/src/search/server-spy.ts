import { compareValues, type Slot, type Tally, type Value } from 'xapling/core';
import { FacetSpy, type FacetSpyOptions } from 'xapling/core/internal';

/** Some documents, or groups of them, that all have the same values. */
export interface BucketRow {
  readonly values: readonly Value[];
  readonly count: number;
}

/** What the server counted for one spy. */
export interface Counts {
  readonly total: number;
  readonly missing: number;
  /** For strings, each has one value, so a document with several is in several. */
  readonly rows: readonly BucketRow[];
  /** The values of the whole index, by slot. */
  readonly everywhere: ReadonlyMap<string, Tally>;
}

/** How many documents have each value. */
export function tallyOf(rows: readonly BucketRow[]): Tally {
  const sums = new Map<Value, number>();
  for (const { values, count } of rows) for (const value of values) sums.set(value, (sums.get(value) ?? 0) + count);
  const values = [...sums.keys()].sort(compareValues);
  return { values, counts: values.map((value) => sums.get(value)!) };
}

/** A spy that sees no documents, and is given the server's counts instead. */
export class ServerSpy extends FacetSpy {
  readonly options: FacetSpyOptions;
  counts: Counts = { total: 0, missing: 0, rows: [], everywhere: new Map() };
  #tally: Tally | undefined;

  constructor(slot: Slot, options: FacetSpyOptions) {
    super(slot, options);
    this.options = options;
  }

  override get total(): number {
    return this.counts.total;
  }

  override tally(): Tally {
    return (this.#tally ??= tallyOf(this.counts.rows));
  }

  override countGroups(groups: number, groupOf: (value: Value) => number): number[] {
    const sums = new Array<number>(groups).fill(0);
    for (const { values, count } of this.counts.rows)
      for (const group of new Set(values.map((value) => groupOf(value)))) if (group >= 0) sums[group] += count;
    return sums;
  }

  override missing(): number {
    return this.counts.missing;
  }

  override everywhere(slot: Slot): Tally {
    return this.counts.everywhere.get(String(slot))!;
  }
}
