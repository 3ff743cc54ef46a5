import { fullBitset } from '../codec/bitset.js';
import { IntList, partitionPoint } from '../codec/int-list.js';
import { compareValues, type Slot, type Value } from '../document/value.js';
import { Column } from '../segment/column.js';
import { documentsOf, tally, type CountedSet } from './tally.js';

/** Documents to count, and the column of their groups' keys. */
export type KeyedSet = CountedSet & { readonly keys: Column };

/** The groups that collapsing on a slot makes, numbered across segments. The facets of one search share one. */
export class Groups {
  readonly slot: Slot;
  readonly #numbers = new Map<Value, number>();
  /** For the keys of each segment, the number of each key that has been met, plus 1. */
  readonly #byOrdinal = new Map<readonly Value[], Int32Array>();

  constructor(slot: Slot) {
    this.slot = slot;
  }

  /** The same sets as one whose rows are groups, each with all the values of its documents. */
  merge(sets: readonly KeyedSet[]): CountedSet {
    const { values } = tally(sets);
    const [rows, found] = [new IntList(), new IntList()];
    const rowOf: number[] = [];
    let size = 0;
    for (const set of sets) {
      const { column, keys } = set;
      const { ordinals, starts } = column;
      const merged = new Int32Array(column.values.length).fill(-1);
      const numbers = this.#numbersOf(keys);
      for (const doc of documentsOf(set)) {
        const key = keys.lowestOrdinal(doc);
        // A document without a key is a group of its own.
        const row = key < 0 ? size++ : (rowOf[(numbers[key] ||= this.#number(keys.values[key]) + 1) - 1] ??= size++);
        for (let at = starts ? starts[doc] : doc, end = starts ? starts[doc + 1] : doc + 1; at < end; at++) {
          const ordinal = ordinals[at];
          if (ordinal < 0) continue;
          if (merged[ordinal] < 0) merged[ordinal] = indexIn(values, column.values[ordinal]);
          rows.push(row);
          found.push(merged[ordinal]);
        }
      }
    }
    return { column: columnOf(values, size, rows.view(), found.view()), bits: fullBitset(size), size };
  }

  #numbersOf(keys: Column): Int32Array {
    let numbers = this.#byOrdinal.get(keys.values);
    if (!numbers) this.#byOrdinal.set(keys.values, (numbers = new Int32Array(keys.values.length)));
    return numbers;
  }

  #number(key: Value): number {
    return this.#numbers.get(key) ?? this.#numbers.set(key, this.#numbers.size).size - 1;
  }
}

function indexIn(values: readonly Value[], value: Value): number {
  return partitionPoint(values.length, (i) => compareValues(values[i], value) < 0);
}

/** A column for counting, from pairs of a row and an ordinal. A row has each of its ordinals once, in any order. */
function columnOf(values: readonly Value[], size: number, rows: Int32Array, ordinals: Int32Array): Column {
  const ends = new Int32Array(size + 1);
  for (const row of rows) ends[row + 1]++;
  for (let row = 0; row < size; row++) ends[row + 1] += ends[row];
  const sorted = new Int32Array(rows.length);
  for (let i = 0; i < rows.length; i++) sorted[ends[rows[i]]++] = ordinals[i];
  const starts = new Int32Array(size + 1);
  const lastRow = new Int32Array(values.length).fill(-1);
  for (let row = 0, at = 0, kept = 0; row < size; starts[++row] = kept) {
    for (; at < ends[row]; at++) {
      if (lastRow[sorted[at]] !== row) lastRow[(sorted[kept++] = sorted[at])] = row;
    }
  }
  return new Column(values, sorted.subarray(0, starts[size]), starts);
}
