import { ByteReader } from '../../codec/byte-reader.js';
import type { TermList } from '../term-list.js';

/** Each entry is twice the gap from the previous ordinal, plus 1 if a wdf follows; otherwise the wdf is 1. */
export function decodeTermList(bytes: Uint8Array, from: number, to: number, list: TermList): void {
  const input = new ByteReader(bytes);
  input.at = from;
  list.size = 0;
  for (let ordinal = 0; input.at < to;) {
    const head = input.varint();
    list.push((ordinal += head >>> 1), head & 1 ? input.varint() : 1);
  }
}
