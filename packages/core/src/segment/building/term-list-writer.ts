import { ByteWriter } from '../../codec/byte-writer.js';
import { IntList } from '../../codec/int-list.js';
import type { Steps } from '../../store/pace.js';
import { RUN_FIELDS, type OccurrenceLog } from './occurrence-log.js';
import type { RecordTableWriter } from '../format/record-table.js';
import { writeTermListEntry } from '../format/term-list-codec.js';

/** Up to this many, sorting by insertion is quicker than a call of `sort`. */
const SHORT_LIST = 32;
const UNSEEN = -1;

function sort({ array, length }: IntList): void {
  if (length > SHORT_LIST) return void array.subarray(0, length).sort();
  for (let i = 1; i < length; i++) {
    const value = array[i];
    let at = i;
    for (; at > 0 && array[at - 1] > value; at--) array[at] = array[at - 1];
    array[at] = value;
  }
}

/** The terms of one document after another. */
class TermList {
  readonly record = new ByteWriter();
  readonly #ordinals: Int32Array;
  /** By ordinal. */
  readonly #wdfs: Int32Array;
  readonly #seen = new IntList();

  constructor(ordinals: Int32Array) {
    this.#ordinals = ordinals;
    this.#wdfs = new Int32Array(ordinals.length).fill(UNSEEN);
  }

  add(termIds: Int32Array, from: number, to: number, wdf: number): void {
    const wdfs = this.#wdfs;
    for (let at = from; at < to; at++) {
      const ordinal = this.#ordinals[termIds[at]];
      if (wdfs[ordinal] === UNSEEN) this.#seen.push(ordinal);
      wdfs[ordinal] = Math.max(wdfs[ordinal], 0) + wdf;
    }
  }

  /** Encodes the list in `record`, and starts the next. Returns its number of terms. */
  end(): number {
    const { array, length } = this.#seen;
    sort(this.#seen);
    this.record.length = this.#seen.length = 0;
    for (let i = 0, previous = 0; i < length; previous = array[i++]) {
      writeTermListEntry(this.record, array[i] - previous, this.#wdfs[array[i]]);
      this.#wdfs[array[i]] = UNSEEN;
    }
    return length;
  }
}

/** Writes a term list for each document, and its number of terms into `lengths`. `ordinals` are by term id. */
export function* writeTermLists(
  table: RecordTableWriter,
  { pieces }: OccurrenceLog,
  ordinals: Int32Array,
  lengths: Int32Array,
): Steps {
  const list = new TermList(ordinals);
  let doc = 0;
  const endDocument = (): boolean => {
    lengths[doc++] = list.end();
    return table.add(list.record.buffer, 0, list.record.length);
  };
  for (const piece of pieces) {
    const runs = piece.runs.view();
    for (let run = 0, start = 0; run < runs.length; start = runs[run + 2], run += RUN_FIELDS) {
      while (doc < runs[run]) if (endDocument()) yield;
      list.add(piece.termIds.array, start, runs[run + 2], runs[run + 1]);
    }
  }
  while (doc < lengths.length) if (endDocument()) yield;
}
