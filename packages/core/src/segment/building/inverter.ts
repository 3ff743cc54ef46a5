import { IntList } from '../../codec/int-list.js';
import type { Steps } from '../../store/pace.js';
import { LISTED_POSITIONS, NO_POSITIONS, RUN_FIELDS, type LogPiece, type OccurrenceLog } from './occurrence-log.js';
import { PostingsBuffer } from '../postings-buffer.js';
import { tidyPositions } from '../postings.js';
import { sortedOrder } from '../sort-strings.js';
import type { SegmentWriter } from './segment-writer.js';

/** An occurrence's numbers in the window: its document, its wdf, and its position or `NO_POSITIONS`. */
const FIELDS = 3;
/** Fresh memory costs more than another pass over the log, so a large log is inverted a share of its terms at a time. */
const WINDOW_SHARE = 1 / 4;
const SMALLEST_WINDOW = 1 << 18;
const STEP = 32768;

/** Writes every term's postings, by a counting sort of the log. Returns the ordinal of each term id. */
export function* invert({ terms, pieces }: OccurrenceLog, writer: SegmentWriter): Steps<Int32Array> {
  const strings: string[] = [];
  while (strings.length < terms.size) if (strings.push(terms.string(strings.length)) % STEP === 0) yield;
  const order = yield* sortedOrder(strings);
  const counts = new Int32Array(order.length);
  for (const { termIds } of pieces) yield count(termIds.view(), counts);
  const total = pieces.reduce((sum, { termIds }) => sum + termIds.length, 0);
  const most = counts.reduce((highest, own) => Math.max(highest, own), 0);
  const room = Math.min(total, Math.max(SMALLEST_WINDOW, Math.ceil(WINDOW_SHARE * total) + most));
  const window = yield* allocate(FIELDS * room);
  const cursors = new Int32Array(order.length);
  const ordinals = new Int32Array(order.length);
  const inWindow = new Uint8Array(order.length);
  const selected = new IntList();
  const postings = new PostingsBuffer();

  for (let from = 0, to = 0; from < order.length; from = to) {
    inWindow.fill(0);
    for (let used = 0; to < order.length && used + counts[order[to]] <= room; used += counts[order[to++]]) {
      cursors[order[to]] = FIELDS * used;
      inWindow[order[to]] = 1;
    }
    for (const piece of pieces) {
      select(piece.termIds.view(), inWindow, selected);
      yield scatter(piece, selected.array, cursors, window);
    }
    for (let next = from, at = 0, work = 0; next < to; next++) {
      const id = order[next];
      gather(window, at, (at += FIELDS * counts[id]), postings);
      ordinals[id] = writer.term(strings[id], postings);
      work += 16 + counts[id];
      if (work < STEP) continue;
      work = 0;
      yield;
    }
  }
  return ordinals;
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

function count(termIds: Int32Array, counts: Int32Array): void {
  for (let i = 0; i < termIds.length; i++) counts[termIds[i]]++;
}

/** Lists the places of the occurrences whose terms are in the window. Which those are is unpredictable, so it has no branch. */
function select(termIds: Int32Array, inWindow: Uint8Array, selected: IntList): void {
  selected.length = 0;
  const places = selected.reserve(termIds.length + 1);
  let count = 0;
  for (let at = 0; at < termIds.length; at++) {
    places[count] = at;
    count += inWindow[termIds[at]];
  }
  // Past every run, which ends the last one's loop.
  places[count] = termIds.length;
}

/** Copies the selected occurrences to their terms' places in the window. */
function scatter(piece: LogPiece, selected: Int32Array, cursors: Int32Array, window: Int32Array): void {
  const runs = piece.runs.view();
  const termIds = piece.termIds.array;
  const listed = piece.listed.array;
  for (let run = 0, start = 0, listedStart = 0, next = 0; run < runs.length; run += RUN_FIELDS) {
    const doc = runs[run];
    const wdf = runs[run + 1];
    const end = runs[run + 2];
    const first = runs[run + 3];
    for (let at = selected[next]; at < end; at = selected[++next]) {
      const cursor = cursors[termIds[at]];
      cursors[termIds[at]] = cursor + FIELDS;
      window[cursor] = doc;
      window[cursor + 1] = wdf;
      if (first >= 0) window[cursor + 2] = first + (at - start);
      else window[cursor + 2] = first === NO_POSITIONS ? NO_POSITIONS : listed[listedStart + at - start];
    }
    if (first === LISTED_POSITIONS) listedStart += end - start;
    start = end;
  }
}

/** Makes one term's postings of its occurrences, `window[from..to)`. */
function gather(window: Int32Array, from: number, to: number, postings: PostingsBuffer): void {
  postings.clear();
  const most = (to - from) / FIELDS;
  postings.reserve(most, most);
  const { docs, wdfs, counts, gaps } = postings;
  let size = 0;
  let end = 0;
  for (let at = from; at < to; size++) {
    const doc = window[at];
    const start = end;
    let wdf = 0;
    for (; at < to && window[at] === doc; at += FIELDS) {
      wdf += window[at + 1];
      if (window[at + 2] !== NO_POSITIONS) gaps[end++] = window[at + 2];
    }
    if (end - start > 1) end = tidyPositions(gaps, start, end);
    for (let i = end - 1; i > start; i--) gaps[i] -= gaps[i - 1] + 1;
    docs[size] = doc;
    wdfs[size] = wdf;
    counts[size] = end - start;
  }
  postings.size = size;
  postings.gapCount = end;
}
