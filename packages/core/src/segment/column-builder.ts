import { countsToStarts, IntList, withRoom } from '../codec/int-list.js';
import type { Value } from '../document/value.js';
import type { Steps } from '../store/pace.js';
import { Column, newOrdinals } from './column.js';
import { sortedOrder } from './sort-strings.js';

/** Whole numbers below this, such as lengths and counts, find their ids in an array, which is quicker than a map. */
const SMALL_NUMBERS = 1 << 16;

/** Gathers a column. Documents come in order, and so do the values of each. */
export class ColumnBuilder {
  /** Roughly what it holds. */
  bytes = 0;
  readonly #ids = new Map<Value, number>();
  /** By a small number, its id plus 1. */
  #smallIds: Int32Array = new Int32Array(0);
  /** The document of each value. There is no list while every document so far has exactly one. */
  #docs: IntList | undefined;
  readonly #valueIds = new IntList();
  #several = false;

  add(doc: number, value: Value): void {
    this.#addId(doc, this.#idOf(value));
  }

  /** Adds a column's documents under their new numbers, leaving out those renumbered -1. `shift` is added to values. */
  *addColumn(column: Column, renumbered: Int32Array, shift = 0): Steps {
    const { values, ordinals, starts } = column;
    const ids = new Int32Array(values.length).fill(-1);
    for (let doc = 0; doc < renumbered.length; doc++) {
      if (doc % 16384 === 0) yield;
      if (renumbered[doc] < 0) continue;
      const end = starts ? starts[doc + 1] : doc + 1;
      for (let i = starts ? starts[doc] : doc; i < end; i++) {
        const ordinal = ordinals[i];
        if (ordinal < 0) continue;
        if (ids[ordinal] < 0) ids[ordinal] = this.#idOf(shift ? Number(values[ordinal]) + shift : values[ordinal]);
        this.#addId(renumbered[doc], ids[ordinal]);
      }
    }
  }

  *build(size: number): Steps<Column> {
    const numbers: number[] = [];
    const strings: string[] = [];
    for (const value of this.#ids.keys()) {
      if (typeof value === 'number') numbers.push(value);
      else strings.push(value);
    }
    const sortedNumbers: Value[] = Array.from(Float64Array.from(numbers).sort());
    const values = sortedNumbers.concat(Array.from(yield* sortedOrder(strings), (index) => strings[index]));
    const ordinalOf = new Int32Array(values.length);
    for (let ordinal = 0; ordinal < values.length; ordinal++) {
      if (ordinal % 16384 === 0) yield;
      ordinalOf[this.#ids.get(values[ordinal]) as number] = ordinal;
    }
    return this.#assemble(size, values, ordinalOf);
  }

  #assemble(size: number, values: Value[], ordinalOf: Int32Array): Column {
    const ids = this.#valueIds.view();
    const docs = this.#docs?.view();
    if (!docs || !this.#several) {
      const ordinals = newOrdinals(size, values.length).fill(-1);
      for (let i = 0; i < ids.length; i++) ordinals[docs ? docs[i] : i] = ordinalOf[ids[i]];
      return new Column(values, ordinals);
    }
    const starts = new Int32Array(size + 1);
    for (let i = 0; i < docs.length; i++) starts[docs[i]]++;
    countsToStarts(starts);
    return new Column(
      values,
      ids.map((id) => ordinalOf[id]),
      starts,
    );
  }

  #idOf(value: Value): number {
    const isSmall = typeof value === 'number' && (value & (SMALL_NUMBERS - 1)) === value;
    if (isSmall && value < this.#smallIds.length && this.#smallIds[value] > 0) return this.#smallIds[value] - 1;
    let id = this.#ids.get(value);
    if (id === undefined) {
      this.#ids.set(value, (id = this.#ids.size));
      this.bytes += typeof value === 'string' ? 80 + 2 * value.length : 64;
    }
    // A small batch has no use for a large array.
    if (isSmall && value < 64 * this.#valueIds.length)
      (this.#smallIds = withRoom(this.#smallIds, value + 1))[value] = id + 1;
    return id;
  }

  #addId(doc: number, id: number): void {
    const count = this.#valueIds.length;
    this.#valueIds.push(id);
    this.bytes += 6;
    if (!this.#docs && doc === count) return;
    if (!this.#docs) {
      this.#docs = new IntList();
      for (let earlier = 0; earlier < count; earlier++) this.#docs.push(earlier);
    }
    if (count > 0 && this.#docs.array[count - 1] === doc) this.#several = true;
    this.#docs.push(doc);
    this.bytes += 6;
  }
}
