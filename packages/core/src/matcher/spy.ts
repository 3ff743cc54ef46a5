import { countBits, emptyBitset, END, nextBit, setBit, type Bitset } from '../codec/bitset.js';
import type { Slot, Value } from '../document/value.js';
import type { ColumnAccess } from '../plan/column-access.js';
import type { MatchedDocument } from './options.js';
import type { CountedSet } from './tally.js';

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
  /** The matches in order, if they are few enough to have been listed. */
  readonly docs: Int32Array | undefined;
  readonly columns: ColumnAccess;
  #bits: Bitset | undefined;
  #count: number | undefined;

  constructor(members: { bits: Bitset } | { docs: Int32Array }, columns: ColumnAccess, count: number | undefined) {
    if ('bits' in members) this.#bits = members.bits;
    else this.docs = members.docs;
    this.columns = columns;
    this.#count = count;
  }

  get bits(): Bitset {
    if (this.#bits) return this.#bits;
    const bits = emptyBitset(this.columns.size);
    for (const doc of this.docs!) setBit(bits, doc);
    return (this.#bits = bits);
  }

  get count(): number {
    return (this.#count ??= countBits(this.bits));
  }

  forEach(visit: (document: MatchedDocument) => void): void {
    const cursor = new DocumentCursor(this.columns);
    if (this.docs) for (cursor.doc of this.docs) visit(cursor);
    else while ((cursor.doc = nextBit(this.bits, cursor.doc + 1)) !== END) visit(cursor);
  }

  /** The matches, to be counted by a slot. */
  by(slot: Slot): CountedSet {
    const [column, size] = [this.columns.column(slot), this.count];
    return this.docs ? { column, size, docs: this.docs } : { column, size, bits: this.bits };
  }
}
