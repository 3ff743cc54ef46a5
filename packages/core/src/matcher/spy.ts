import { countBits, END, nextBit, type Bitset } from '../codec/bitset.js';
import type { Slot, Value } from '../document/value.js';
import type { ColumnAccess } from '../plan/column-access.js';
import type { MatchedDocument } from './options.js';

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
