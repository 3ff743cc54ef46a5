import type { ByteReader } from '../../codec/byte-reader.js';
import type { ByteWriter } from '../../codec/byte-writer.js';

/**
 * A term list names terms by their ordinal in the segment's dictionary. Each entry is twice the gap from the previous
 * ordinal, plus 1 if a wdf follows; otherwise the wdf is 1.
 */
export function writeTermListEntry(out: ByteWriter, gap: number, wdf: number): void {
  out.varint(wdf === 1 ? 2 * gap : 2 * gap + 1);
  if (wdf !== 1) out.varint(wdf);
}

/** Visits the entries from where `input` stands up to the byte `end`. */
export function readTermList(input: ByteReader, end: number, visit: (ordinal: number, wdf: number) => void): void {
  for (let ordinal = 0; input.at < end;) {
    const head = input.varint();
    ordinal += head >>> 1;
    visit(ordinal, head & 1 ? input.varint() : 1);
  }
}
