import type { Cache } from '../../store/cache.js';
import type { Loader } from '../../store/loader.js';
import type { PagedFile } from '../../store/paged-file.js';
import type { Column } from '../column.js';
import type { TermListDecoder } from '../term-list.js';
import type { Dictionary, DictionaryBlock } from './dictionary.js';
import type { TermEntry } from './dictionary-entry.js';
import type { StoredKeys } from './key-table.js';
import type { SegmentLayout } from './layout.js';
import type * as positions from './positions-codec.js';
import type * as codec from './postings-codec.js';

/**
 * How to read the segments of one format. Each segment names its format, so an index may hold several. Searches, merges
 * and checks decode through this interface only. Only the newest format is written, by `SegmentWriter`.
 */
export interface SegmentFormat {
  readonly version: number;
  openTerms(file: PagedFile, layout: SegmentLayout, cache: Cache): Dictionary;
  termEntry(block: Pick<DictionaryBlock, 'fields'>, at: number): TermEntry;
  readonly readPostings: typeof codec.readPostings;
  readonly readRawPostings: typeof codec.readRawPostings;
  readonly readPositions: typeof positions.readPositions;
  /** Absent from a format whose positions can only be decoded whole. */
  readonly openPositions?: typeof positions.openPositions;
  readonly appendStored: typeof codec.appendStored;
  openKeys(file: PagedFile, layout: SegmentLayout, cache: Cache): StoredKeys;
  /** The result gives the decoder of the segment's term lists, unless a read misses. */
  openTermLists(file: PagedFile, layout: SegmentLayout, cache: Cache): (loader: Loader) => TermListDecoder | undefined;
  readColumn(bytes: Uint8Array, size: number): Column;
}
