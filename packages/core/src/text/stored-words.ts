import { TERM_FIELDS, termEntry } from '../segment/format/dictionary-entry.js';
import type { Positions, Postings } from '../segment/postings.js';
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
}

/** Decodes lists whose pages have been read, and shows them one by one. */
export type Lists = (visit: (list: RawList) => void) => void;

/** Which terms to read: one, or all that start alike, but for those that `accept` refuses. */
export interface TermRange {
  readonly term: string;
  readonly isStart?: boolean;
  readonly accept?: (term: string) => boolean;
}

const NO_BYTES = new Uint8Array(0);
const buffer = new PostingsBuffer();

/** Asks for the pages of some terms' lists. It gives `undefined` if there are no such terms, or a read missed. */
export function storedLists(segment: Segment, range: TermRange, placed: boolean, loader: Loader): Lists | undefined {
  // Four numbers for each term: its frequency, where its postings start, their length, and that of its positions.
  const entries: number[] = [];
  if (range.isStart) {
    let last: unknown;
    let next = 0;
    segment.terms.scan(range.term, loader, (block, at) => {
      const { fields } = block;
      const own = at * TERM_FIELDS;
      const start = block === last ? next + fields[own + 2] : termEntry(block, at).postings[0];
      last = block;
      next = start + fields[own + 3] + fields[own + 4];
      if (range.accept?.(block.keys[at]) !== false) entries.push(fields[own], start, fields[own + 3], fields[own + 4]);
    });
  } else {
    const entry = segment.entry(range.term, loader);
    if (entry) entries.push(entry.termFrequency, ...entry.postings, entry.positions[1]);
  }
  if (entries.length === 0) return undefined;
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
      buffer.clear();
      const positions = placed ? bytes.subarray(middle, middle + entries[i + 3]) : NO_BYTES;
      segment.format.appendStored(buffer, entries[i], bytes.subarray(start, middle), positions);
      visit(buffer);
    }
  };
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

/** The positions that go with `indexedPostings`. */
export function indexedPositions(segment: Segment, term: string, loader: Loader): Positions | undefined {
  return segment.positions(term, loader);
}
