import { ByteWriter } from '../codec/byte-writer.js';
import { countsToStarts, IntList } from '../codec/int-list.js';
import type { WordRun } from '../document/document.js';
import type { Steps } from '../store/pace.js';
import { tidyPositions, type RawPostings } from './postings-codec.js';
import type { RecordTableWriter } from './record-table.js';
import type { SegmentWriter } from './segment-writer.js';
import { sortStrings } from './sort-strings.js';
import { writeTermListEntry } from './term-list-codec.js';

const NO_POSITION = -1;
/** An occurrence takes 8 bytes here, and about 20 more while it is inverted. */
const OCCURRENCE_BYTES = 28;
const TERM_BYTES = 200;
const STEP = 32768;

/** Every posting, by term id: those of term `t` run from `starts[t]`, and their positions from `positionStarts[t]`. */
interface Inverted extends RawPostings {
  readonly starts: Int32Array;
  readonly positionStarts: Int32Array;
}

/** The terms of each document, by ordinal: those of document `d` end at `ends[d]`. */
export interface TermLists {
  readonly ends: Int32Array;
  readonly ordinals: Int32Array;
  readonly wdfs: Int32Array;
}

/** Holds documents' terms as a flat log of occurrences, and turns it into posting lists by counting sort. */
export class Inverter {
  /** Roughly the most memory that it will need. */
  bytes = 0;
  readonly #terms: string[] = [];
  readonly #idOfTerm = new Map<string, number>();
  /** By prefix and then word, which spares joining the two for each occurrence. */
  readonly #idOfWord = new Map<string, Map<string, number>>();
  readonly #termIds = new IntList();
  readonly #positions = new IntList();
  /** Three numbers for each run of occurrences: its document, its wdf and its end in the log. */
  readonly #runs = new IntList();

  add(doc: number, { prefix, words, positions, wdf }: WordRun): void {
    let known = this.#idOfWord.get(prefix);
    if (!known) this.#idOfWord.set(prefix, (known = new Map<string, number>()));
    const termIds = this.#termIds.reserve(words.length);
    const log = this.#positions.reserve(words.length);
    let at = this.#termIds.length;
    for (let i = 0; i < words.length; i++, at++) {
      termIds[at] = known.get(words[i]) ?? this.#learn(prefix, words[i], known);
      log[at] = positions ? positions[i] : NO_POSITION;
    }
    this.#termIds.length = this.#positions.length = at;
    this.#runs.push(doc);
    this.#runs.push(wdf);
    this.#runs.push(at);
    this.bytes += OCCURRENCE_BYTES * words.length + 12;
  }

  /** Writes every term of `size` documents, and returns their term lists. */
  *write(writer: SegmentWriter, size: number): Steps<TermLists> {
    const starts = new Int32Array(this.#terms.length + 1);
    const positionStarts = new Int32Array(starts.length);
    const ends = new Int32Array(size);
    const lastDoc = new Int32Array(starts.length).fill(-1);
    yield* this.#inSteps((from, to) => this.#count(from, to, starts, positionStarts, ends, lastDoc));
    const postings = countsToStarts(starts);
    const inverted: Inverted = {
      starts,
      positionStarts,
      docs: new Int32Array(postings),
      wdfs: new Int32Array(postings),
      counts: new Int32Array(postings),
      positions: new Int32Array(countsToStarts(positionStarts)),
    };
    const cursors = new Int32Array(3 * starts.length);
    starts.forEach((start, id) => cursors.set([-1, start - 1, positionStarts[id]], 3 * id));
    yield* this.#inSteps((from, to) => this.#scatter(from, to, inverted, cursors));

    countsToStarts(ends);
    const lists: TermLists = { ends, ordinals: new Int32Array(postings), wdfs: new Int32Array(postings) };
    let work = 0;
    for (const term of yield* sortStrings(this.#terms)) {
      const id = this.#idOfTerm.get(term) as number;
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

  #learn(prefix: string, word: string, known: Map<string, number>): number {
    const term = prefix + word;
    let id = this.#idOfTerm.get(term);
    if (id === undefined) this.#idOfTerm.set(term, (id = this.#terms.push(term) - 1));
    known.set(word, id);
    this.bytes += TERM_BYTES + 4 * term.length;
    return id;
  }

  /** Calls `work` on consecutive ranges of `#runs`, each of about `STEP` occurrences. */
  *#inSteps(work: (from: number, to: number) => void): Steps {
    const runs = this.#runs.view();
    for (let from = 0, to = 0; from < runs.length; from = to) {
      const limit = (from > 0 ? runs[from - 1] : 0) + STEP;
      do to += 3;
      while (to < runs.length && runs[to - 1] < limit);
      work(from, to);
      yield;
    }
  }

  #count(
    from: number,
    to: number,
    postings: Int32Array,
    positions: Int32Array,
    terms: Int32Array,
    last: Int32Array,
  ): void {
    const runs = this.#runs.array;
    const termIds = this.#termIds.array;
    const log = this.#positions.array;
    for (let run = from, at = from > 0 ? runs[from - 1] : 0; run < to; run += 3) {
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
  #scatter(from: number, to: number, { docs, wdfs, counts, positions }: Inverted, cursors: Int32Array): void {
    const runs = this.#runs.array;
    const termIds = this.#termIds.array;
    const log = this.#positions.array;
    for (let run = from, at = from > 0 ? runs[from - 1] : 0; run < to; run += 3) {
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
    lists.ordinals[at] = ordinal;
    lists.wdfs[at] = wdfs[i];
  }
}

export function* writeTermLists(table: RecordTableWriter, { ends, ordinals, wdfs }: TermLists): Steps {
  const record = new ByteWriter();
  for (let doc = 0, at = 0; doc < ends.length; doc++) {
    record.length = 0;
    for (let previous = 0; at < ends[doc]; previous = ordinals[at++]) {
      writeTermListEntry(record, ordinals[at] - previous, wdfs[at]);
    }
    if (table.add(record.buffer, 0, record.length)) yield;
  }
}
