import type { Steps } from '../../store/pace.js';
import type { RecordTableWriter } from '../format/record-table.js';
import type { TermListEncoder } from '../format/term-list-codec.js';
import { RUN_FIELDS, type OccurrenceLog } from './occurrence-log.js';

function addRun(
  encoder: TermListEncoder,
  codes: Int32Array,
  termIds: Int32Array,
  from: number,
  to: number,
  wdf: number,
): void {
  for (let at = from; at < to; at++) encoder.add(codes[termIds[at]], wdf);
}

/** Writes a term list for each document, and its number of terms into `lengths`. `ordinals` are by term id. */
export function* writeTermLists(
  table: RecordTableWriter,
  encoder: TermListEncoder,
  { pieces }: OccurrenceLog,
  ordinals: Int32Array,
  lengths: Int32Array,
): Steps {
  const codes = ordinals.map((ordinal) => encoder.codes[ordinal]);
  let doc = 0;
  const endDocument = (): boolean => {
    lengths[doc++] = encoder.end();
    return table.add(encoder.record.buffer, 0, encoder.record.length);
  };
  for (const piece of pieces) {
    const runs = piece.runs.view();
    for (let run = 0, start = 0; run < runs.length; start = runs[run + 2], run += RUN_FIELDS) {
      while (doc < runs[run]) if (endDocument()) yield;
      addRun(encoder, codes, piece.termIds.array, start, runs[run + 2], runs[run + 1]);
    }
  }
  while (doc < lengths.length) if (endDocument()) yield;
}
