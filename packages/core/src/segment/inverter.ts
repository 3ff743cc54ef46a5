import { ByteWriter } from '../codec/byte-writer.js';
import { countsToStarts, IntList } from '../codec/int-list.js';
import type { WordRun } from '../document/document.js';
import type { Steps } from '../store/pace.js';
import { tidyPositions, type RawPostings } from './postings-codec.js';
import type { RecordTableWriter } from './record-table.js';
import type { SegmentWriter } from './segment-writer.js';
import { sortStrings } from './sort-strings.js';
import { StringTable } from './string-table.js';
import { writeTermListEntry } from './term-list-codec.js';

const NO_POSITION = -1;
/** An occurrence takes 8 bytes here, and about 20 more while it is inverted. */
const OCCURRENCE_BYTES = 28;
const RUN_BYTES = 24;
const STEP = 32768;

/** Every posting, by term id: those of term `t` run from `starts[t]`, and their positions from `positionStarts[t]`. */
interface Inverted extends RawPostings {
  readonly starts: Int32Array;
  readonly positionStarts: Int32Array;
}

/** The terms of each document, by ordinal: those of document `d` end at `ends[d]`. */
export interface TermLists {
  readonly ends: Int32Array;
  /** An ordinal and a wdf for each term. */
  readonly pairs: Int32Array;
}

/** A piece of the log of occurrences. The log is in pieces so that it grows without being copied. */
class LogPiece {
  readonly termIds = new IntList();
  readonly positions = new IntList();
  /** Three numbers for each run of occurrences: its document, its wdf and its end in the piece. */
  readonly runs = new IntList();

  constructor(capacity: number) {
    this.termIds.reserve(capacity);
    this.positions.reserve(capacity);
  }
}

/** Holds documents' terms as a flat log of occurrences, and turns it into posting lists by counting sort. */
export class Inverter {
  readonly #terms = new StringTable();
  readonly #log = [new LogPiece(0)];
  #logBytes = 0;

  add(doc: number, { prefix, words, positions, wdf }: WordRun): void {
    let piece = this.#log[this.#log.length - 1];
    if (piece.termIds.length + words.length > STEP)
      this.#log.push((piece = new LogPiece(Math.max(STEP, words.length))));
    const terms = this.#terms;
    const termIds = piece.termIds.reserve(words.length);
    const log = piece.positions.reserve(words.length);
    let at = piece.termIds.length;
    for (let i = 0; i < words.length; i++, at++) {
      termIds[at] = terms.intern(prefix, words[i]);
      log[at] = positions ? positions[i] : NO_POSITION;
    }
    piece.termIds.length = piece.positions.length = at;
    piece.runs.push(doc);
    piece.runs.push(wdf);
    piece.runs.push(at);
    this.#logBytes += OCCURRENCE_BYTES * words.length + RUN_BYTES;
  }

  /** Roughly the most memory that it will need. */
  get bytes(): number {
    return this.#logBytes + this.#terms.bytes;
  }

  /** Writes every term of `size` documents, and returns their term lists. */
  *write(writer: SegmentWriter, size: number): Steps<TermLists> {
    const starts = new Int32Array(this.#terms.strings.length + 1);
    const positionStarts = new Int32Array(starts.length);
    const ends = new Int32Array(size);
    const lastDoc = new Int32Array(starts.length).fill(-1);
    for (const piece of this.#log) yield count(piece, starts, positionStarts, ends, lastDoc);
    const postings = countsToStarts(starts);
    const inverted: Inverted = {
      starts,
      positionStarts,
      docs: yield* allocate(postings),
      wdfs: yield* allocate(postings),
      counts: yield* allocate(postings),
      positions: yield* allocate(countsToStarts(positionStarts)),
    };
    const cursors = new Int32Array(3 * starts.length);
    for (let id = 0; id < starts.length; id++) {
      cursors[3 * id] = -1;
      cursors[3 * id + 1] = starts[id] - 1;
      cursors[3 * id + 2] = positionStarts[id];
    }
    for (const piece of this.#log) yield scatter(piece, inverted, cursors);

    countsToStarts(ends);
    const lists: TermLists = { ends, pairs: yield* allocate(2 * postings) };
    let work = 0;
    for (const term of yield* sortStrings(this.#terms.strings)) {
      const id = this.#terms.find('', term);
      tidyTerm(inverted, id);
      const ordinal = writer.term(term, inverted, starts[id], starts[id + 1], positionStarts[id]);
      addToTermLists(lists, ordinal, inverted, starts[id], starts[id + 1]);
      work += 16 + starts[id + 1] - starts[id];
      if (work < STEP) continue;
      work = 0;
      yield;
    }
    return lists;
  }
}

/** Memory is slow when it is first touched, and one step of scattered writes would touch all of it. */
function* allocate(length: number): Steps<Int32Array> {
  const array = new Int32Array(length);
  for (let from = 0; from < length; from += 8 * STEP) {
    array.fill(0, from, from + 8 * STEP);
    yield;
  }
  return array;
}

function count(
  piece: LogPiece,
  postings: Int32Array,
  positions: Int32Array,
  terms: Int32Array,
  last: Int32Array,
): void {
  const runs = piece.runs.view();
  const termIds = piece.termIds.array;
  const log = piece.positions.array;
  for (let run = 0, at = 0; run < runs.length; run += 3) {
    for (const doc = runs[run], end = runs[run + 2]; at < end; at++) {
      const id = termIds[at];
      if (log[at] !== NO_POSITION) positions[id]++;
      if (last[id] === doc) continue;
      last[id] = doc;
      postings[id]++;
      terms[doc]++;
    }
  }
}

/** `cursors` holds, side by side for each term, its last document, its last posting and its next position. */
function scatter(piece: LogPiece, { docs, wdfs, counts, positions }: Inverted, cursors: Int32Array): void {
  const runs = piece.runs.view();
  const termIds = piece.termIds.array;
  const log = piece.positions.array;
  for (let run = 0, at = 0; run < runs.length; run += 3) {
    for (const doc = runs[run], wdf = runs[run + 1], end = runs[run + 2]; at < end; at++) {
      const cursor = 3 * termIds[at];
      if (cursors[cursor] !== doc) docs[++cursors[cursor + 1]] = cursors[cursor] = doc;
      const posting = cursors[cursor + 1];
      wdfs[posting] += wdf;
      if (log[at] === NO_POSITION) continue;
      counts[posting]++;
      positions[cursors[cursor + 2]++] = log[at];
    }
  }
}

/** Puts the positions of each of a term's postings in order, and closes the gaps that repeats leave. */
function tidyTerm({ starts, positionStarts, counts, positions }: Inverted, id: number): void {
  for (let i = starts[id], from = positionStarts[id], kept = from; i < starts[id + 1]; i++) {
    const to = from + counts[i];
    const end = counts[i] > 1 ? tidyPositions(positions, from, to) : to;
    if (kept < from) positions.copyWithin(kept, from, end);
    counts[i] = end - from;
    kept += end - from;
    from = to;
  }
}

function addToTermLists(
  lists: TermLists,
  ordinal: number,
  { docs, wdfs }: RawPostings,
  from: number,
  to: number,
): void {
  for (let i = from; i < to; i++) {
    const at = lists.ends[docs[i]]++;
    lists.pairs[2 * at] = ordinal;
    lists.pairs[2 * at + 1] = wdfs[i];
  }
}

export function* writeTermLists(table: RecordTableWriter, { ends, pairs }: TermLists): Steps {
  const record = new ByteWriter();
  for (let doc = 0, at = 0; doc < ends.length; doc++) {
    record.length = 0;
    for (let previous = 0; at < ends[doc]; previous = pairs[2 * at++]) {
      writeTermListEntry(record, pairs[2 * at] - previous, pairs[2 * at + 1]);
    }
    if (table.add(record.buffer, 0, record.length)) yield;
  }
}
