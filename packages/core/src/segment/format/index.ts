// The newest format: what each part of a segment is as bytes, written and read. docs/format.md describes it. To change
// an encoding that is released, first move its reader to the folder of the format that used it.
import { readColumn } from './column-codec.js';
import { Dictionary } from './dictionary.js';
import { termEntry } from './dictionary-entry.js';
import { openPositions, readPositions } from './positions-codec.js';
import { appendStored, readPostings, readRawPostings } from './postings-codec.js';
import type { SegmentFormat } from './segment-format.js';
import { KeyTable } from './key-table.js';
import { openTermLists } from './term-list-codec.js';

/** The format that new segments and merges are written in. */
export const NEWEST_FORMAT: SegmentFormat = {
  version: 2,
  openTerms: (file, { terms }, cache) => new Dictionary(file, terms, cache),
  termEntry,
  readPostings,
  readRawPostings,
  readPositions,
  openPositions,
  appendStored,
  openKeys: (file, { keys, size }, cache) => new KeyTable(file, keys, size, cache),
  openTermLists: (file, { ranks }, cache) => openTermLists(file, ranks, cache),
  readColumn,
};
