import { TERM_FIELDS } from '../segment/format/dictionary-entry.js';
import type { PositionReader, Postings } from '../segment/postings.js';
import { PostingsBuffer } from '../segment/postings-buffer.js';
import type { Segment } from '../segment/reading/segment.js';
import type { Loader } from '../store/loader.js';

/** One term's postings, in arrays that the next term overwrites. */
export interface RawList {
  readonly size: number;
  readonly docs: Int32Array;
  readonly wdfs: Int32Array;
  /** How many positions each posting has. */
  readonly counts: Int32Array;
  /** Each position less the one before it and 1, counting from -1 in each document. */
  readonly gaps: Int32Array;
  /** It is 0 if there are no positions, and `counts` then means nothing. */
  readonly gapCount: number;
}

/** Decodes lists whose pages have been read, and shows them one by one. */
export type Lists = (visit: (list: RawList) => void) => void;

/** Which terms to read: one, or all that start alike, but for those that `accept` refuses. */
export interface TermRange {
  readonly term: string;
  readonly isStart?: boolean;
  /** Leaves the start itself out of the terms that start with it. */
  readonly isLonger?: boolean | undefined;
  readonly accept?: (term: string) => boolean;
}

const buffer = new PostingsBuffer();

/** Four numbers for each term: its frequency, where its postings start, their length, and that of its positions. */
function entriesOf({ terms }: Segment, { term, isStart, isLonger, accept }: TermRange, loader: Loader): number[] {
  const entries: number[] = [];
  const add = (fields: readonly number[], from: number, to: number): void => {
    for (let at = 0, own = 0, start = 0; at < to; at++, own += TERM_FIELDS) {
      start += fields[own + 2];
      if (at >= from) entries.push(fields[own], start, fields[own + 3], fields[own + 4]);
      start += fields[own + 3] + fields[own + 4];
    }
  };
  if (accept) terms.scan(term, loader, ({ keys, fields }, at) => accept(keys[at]) && add(fields, at, at + 1));
  else if (isStart) terms.scanNumbers(term, loader, add);
  else {
    const found = terms.find(term, loader);
    if (found) add(found.block.fields, found.at, found.at + 1);
  }
  return isLonger && terms.find(term, loader) ? entries.slice(4) : entries;
}

/** Asks for the pages of some terms' lists. It gives `undefined` if there are no such terms, or a read missed. */
export function storedLists(segment: Segment, range: TermRange, placed: boolean, loader: Loader): Lists | undefined {
  const entries = loader.whole(() => entriesOf(segment, range, loader));
  if (!entries?.length) return undefined;
  const [from, end] = [entries[1], entries.length];
  const bytes = loader.read(
    segment.file,
    from,
    entries[end - 3] + entries[end - 2] + (placed ? entries[end - 1] : 0) - from,
  );
  if (!bytes) return undefined;
  return (visit) => {
    for (let i = 0; i < end; i += 4) {
      const start = entries[i + 1] - from;
      const middle = start + entries[i + 2];
      const postings = bytes.subarray(start, middle);
      buffer.clear();
      if (placed) {
        segment.format.appendStored(buffer, entries[i], postings, bytes.subarray(middle, middle + entries[i + 3]));
      } else {
        if (buffer.docs.length < entries[i]) buffer.reserve(entries[i], 0);
        segment.format.readRawPostings(postings, (buffer.size = entries[i]), buffer.docs, buffer.wdfs, 0);
      }
      visit(buffer);
    }
  };
}

/** How often a segment has a term. */
export function storedOccurrences(segment: Segment, term: string, loader: Loader): number {
  return segment.frequencies(term, loader).collectionFrequency;
}

/** The terms of a range that a segment has. */
export function storedTerms(segment: Segment, { term, isStart, accept }: TermRange, loader: Loader): string[] {
  if (!isStart) return segment.frequencies(term, loader).termFrequency > 0 ? [term] : [];
  const terms: string[] = [];
  segment.terms.scan(term, loader, ({ keys }, at) => {
    if (accept?.(keys[at]) !== false) terms.push(keys[at]);
  });
  return terms;
}

/** One term's list, in which any document can be found at once. */
export function indexedPostings(segment: Segment, term: string, loader: Loader): Postings {
  return segment.postings(term, loader);
}

/** The positions that go with `indexedPostings`. Those of a common word stay packed. */
export function indexedPositions(segment: Segment, term: string, loader: Loader): PositionReader | undefined {
  const packed = loader.whole(() => segment.lists.positionReader(term, loader) ?? null);
  if (packed !== null) return packed;
  const whole = segment.positions(term, loader);
  if (!whole) return undefined;
  const { starts, positions } = whole;
  return {
    bytes: 0,
    count: (posting) => starts[posting + 1] - starts[posting],
    read(posting, into): void {
      for (let from = starts[posting], at = from; at < starts[posting + 1]; at++) into[at - from] = positions[at];
    },
  };
}
