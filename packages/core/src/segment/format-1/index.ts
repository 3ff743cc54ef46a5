// The reader of format 1, which nothing writes. Encodings that the newest format has kept are read by its code.
import { readColumn } from '../format/column-codec.js';
import { Dictionary } from '../format/dictionary.js';
import { termEntry } from '../format/dictionary-entry.js';
import { appendStored, readPositions, readPostings, readRawPostings } from './postings-reader.js';
import type { SegmentFormat } from '../format/segment-format.js';
import { KeyReader } from './key-reader.js';
import { decodeTermList } from './term-list-reader.js';

/** The format of the first release. */
export const FORMAT_1: SegmentFormat = {
  version: 1,
  openTerms: (file, { terms }, cache) => new Dictionary(file, terms, cache),
  termEntry,
  readPostings,
  readRawPostings,
  readPositions,
  appendStored,
  openKeys: (file, layout, cache) => new KeyReader(file, layout, cache),
  openTermLists: () => () => decodeTermList,
  readColumn,
};
