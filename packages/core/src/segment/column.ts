import { partitionPoint } from '../codec/int-list.js';
import { compareValues, type Value } from '../document/value.js';

/** Columns that the engine keeps for itself. Users' slots cannot start with NUL. */
export const LENGTH_COLUMN = '\0length';
export const UNIQUE_TERMS_COLUMN = '\0unique';
export const REVISION_COLUMN = '\0revision';
/** The order of writes across shards. An index of one shard has no need of it. */
export const SEQUENCE_COLUMN = '\0sequence';

/** Most columns have few distinct values, and take half the memory and half the processor's cache in 16 bits. */
export type Ordinals = Int16Array | Int32Array;

/** Zeros, in the narrowest array that holds the ordinals of so many distinct values. */
export function newOrdinals(length: number, distinct: number): Ordinals {
  return distinct <= 2 ** 15 ? new Int16Array(length) : new Int32Array(length);
}

export type Comparator = (a: Value, b: Value) => number;

/**
 * One slot of one segment. Each document holds ordinals into the slot's distinct values, so filtering, sorting and
 * counting compare and index small integers, whatever the values are.
 */
export class Column {
  /** Distinct and in order. */
  readonly values: readonly Value[];
  /** Without `starts`, one for each document, or -1 for no value. With it, each document's in ascending order. */
  readonly ordinals: Ordinals;
  /** If any document has several values: document `d` has `ordinals[starts[d]..starts[d + 1])`. */
  readonly starts: Int32Array | undefined;

  /** Whether it was made by `constant`. */
  isConstant = false;
  #labels: Uint8Array | undefined;

  constructor(values: readonly Value[], ordinals: Ordinals, starts?: Int32Array) {
    this.values = values;
    this.ordinals = ordinals;
    this.starts = starts;
  }

  /** The column in which every document has `value`, or none has any. */
  static constant(size: number, value?: Value): Column {
    const ordinals = newOrdinals(size, 1);
    const column = value === undefined ? new Column([], ordinals.fill(-1)) : new Column([value], ordinals);
    column.isConstant = true;
    return column;
  }

  get size(): number {
    return this.starts ? this.starts.length - 1 : this.ordinals.length;
  }

  get bytes(): number {
    let bytes = this.ordinals.byteLength + (this.starts?.byteLength ?? (this.values.length > 255 ? 0 : this.size));
    for (const value of this.values) bytes += typeof value === 'string' ? 32 + 2 * value.length : 16;
    return bytes;
  }

  /** Each document's ordinal plus 1 as a byte, if it has at most one value and they all fit. They are made at first use. */
  get labels(): Uint8Array | undefined {
    if (this.#labels || this.starts || this.values.length > 255) return this.#labels;
    const { ordinals } = this;
    const labels = new Uint8Array(ordinals.length);
    for (let doc = 0; doc < labels.length; doc++) labels[doc] = ordinals[doc] + 1;
    return (this.#labels = labels);
  }

  lowestOrdinal(doc: number): number {
    if (!this.starts) return this.ordinals[doc];
    return this.starts[doc] < this.starts[doc + 1] ? this.ordinals[this.starts[doc]] : -1;
  }

  highestOrdinal(doc: number): number {
    if (!this.starts) return this.ordinals[doc];
    return this.starts[doc] < this.starts[doc + 1] ? this.ordinals[this.starts[doc + 1] - 1] : -1;
  }

  /** The document's lowest value. */
  value(doc: number): Value | undefined {
    const ordinal = this.lowestOrdinal(doc);
    return ordinal < 0 ? undefined : this.values[ordinal];
  }

  /** The document's lowest value if that is a number, else 0. */
  number(doc: number): number {
    const value = this.value(doc);
    return typeof value === 'number' ? value : 0;
  }

  valuesOf(doc: number): Value[] {
    const { starts, ordinals, values } = this;
    if (starts) return Array.from(ordinals.subarray(starts[doc], starts[doc + 1]), (ordinal) => values[ordinal]);
    return ordinals[doc] < 0 ? [] : [values[ordinals[doc]]];
  }

  /** How many distinct values are below `value`. */
  countBelow(value: Value, compare: Comparator = compareValues): number {
    return partitionPoint(this.values.length, (i) => compare(this.values[i], value) < 0);
  }

  /** How many distinct values are at or below `value`. */
  countUpTo(value: Value, compare: Comparator = compareValues): number {
    return partitionPoint(this.values.length, (i) => compare(this.values[i], value) <= 0);
  }

  /** The column with only each document's lowest or highest value. */
  single(which: 'lowest' | 'highest'): Column {
    if (!this.starts) return this;
    const ordinals = newOrdinals(this.size, this.values.length);
    for (let doc = 0; doc < ordinals.length; doc++) {
      ordinals[doc] = which === 'lowest' ? this.lowestOrdinal(doc) : this.highestOrdinal(doc);
    }
    return new Column(this.values, ordinals);
  }

  /** The column with its values in another order. Values that compare equal become one. */
  reordered(compare: Comparator): Column {
    const order = this.values.map((_, i) => i).sort((a, b) => compare(this.values[a], this.values[b]));
    const values: Value[] = [];
    const moved = new Int32Array(order.length);
    for (const old of order) {
      const value = this.values[old];
      if (values.length === 0 || compare(values[values.length - 1], value) !== 0) values.push(value);
      moved[old] = values.length - 1;
    }
    const ordinals = this.ordinals.map((ordinal) => (ordinal < 0 ? -1 : moved[ordinal]));
    const { starts } = this;
    if (starts) for (let doc = 0; doc < this.size; doc++) ordinals.subarray(starts[doc], starts[doc + 1]).sort();
    return new Column(values, ordinals, starts);
  }
}
