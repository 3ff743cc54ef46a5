import { withRoom } from '../codec/int-list.js';

/** One document's terms, by their ordinals in the segment's dictionary and in no order. One serves list after list. */
export class TermList {
  size = 0;
  ordinals: Int32Array = new Int32Array(16);
  wdfs: Int32Array = new Int32Array(16);

  push(ordinal: number, wdf: number): void {
    if (this.size === this.ordinals.length) {
      this.ordinals = withRoom(this.ordinals, this.size + 1);
      this.wdfs = withRoom(this.wdfs, this.size + 1);
    }
    this.ordinals[this.size] = ordinal;
    this.wdfs[this.size++] = wdf;
  }
}

/** Puts in `list` the terms of the record `bytes[from..to)`. */
export type TermListDecoder = (bytes: Uint8Array, from: number, to: number, list: TermList) => void;
