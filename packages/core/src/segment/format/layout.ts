import type { Span } from '../../store/paged-file.js';
import type { DictionaryLayout } from './dictionary.js';
import type { KeyTableLayout } from './key-table.js';
import type { RecordTableLayout } from './record-table.js';

/** The tables that hold one record for each document. */
export type RecordTableName = 'data' | 'annotations' | 'termLists';

/** An optional part in a segment's footer. Only its kind knows what `layout` means. */
export interface StoredPart {
  readonly kind: string;
  readonly layout: unknown;
}

/** The JSON at the end of a segment file. A table of empty records and a column with no values are left out. */
export interface SegmentLayout {
  /** Format 1 does not name itself. */
  readonly format?: number;
  readonly size: number;
  readonly terms: DictionaryLayout;
  readonly keys: KeyTableLayout;
  readonly filter: Span;
  /** The ordinals of the terms that term lists name by rank. */
  readonly ranks: Span;
  readonly columns: readonly (readonly [string, Span])[];
  readonly tables: Readonly<Partial<Record<RecordTableName, RecordTableLayout>>>;
  readonly parts?: readonly (readonly [name: string, part: StoredPart])[];
}
