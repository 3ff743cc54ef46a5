import { countsToStarts, IntList } from '../codec/int-list.js';
import type { Value } from '../document/value.js';
import type { Steps } from '../store/pace.js';
import { Column } from './column.js';
import { sortedOrder } from './sort-strings.js';

/** Gathers a column. Documents come in order, and so do the values of each. */
export class ColumnBuilder {
  /** Roughly what it holds. */
  bytes = 0;
  readonly #ids = new Map<Value, number>();
  readonly #docs = new IntList();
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
    const docs = this.#docs.view();
    const ids = this.#valueIds.view();
    if (!this.#several) {
      const ordinals = new Int32Array(size).fill(-1);
      for (let i = 0; i < docs.length; i++) ordinals[docs[i]] = ordinalOf[ids[i]];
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
    let id = this.#ids.get(value);
    if (id === undefined) {
      this.#ids.set(value, (id = this.#ids.size));
      this.bytes += typeof value === 'string' ? 80 + 2 * value.length : 64;
    }
    return id;
  }

  #addId(doc: number, id: number): void {
    const docs = this.#docs;
    if (docs.length > 0 && docs.array[docs.length - 1] === doc) this.#several = true;
    docs.push(doc);
    this.#valueIds.push(id);
    this.bytes += 12;
  }
}
