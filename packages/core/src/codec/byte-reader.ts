import { CorruptIndexError } from '../errors.js';

/** `String.fromCharCode` takes its input as arguments, of which there is a limit. */
export const UNITS_PER_CALL = 4096;

/** Reads what `ByteWriter` wrote. */
export class ByteReader {
  readonly buffer: Uint8Array;
  at = 0;

  constructor(buffer: Uint8Array) {
    this.buffer = buffer;
  }

  get done(): boolean {
    return this.at >= this.buffer.length;
  }

  varint(): number {
    const buffer = this.buffer;
    let byte = buffer[this.at++];
    if (byte < 128) return byte;
    let value = byte & 127;
    for (let scale = 128; byte >= 128; scale *= 128) {
      byte = buffer[this.at++];
      value += (byte & 127) * scale;
    }
    if (this.at > buffer.length) throw new CorruptIndexError('A stored number runs past the end of its section.');
    return value;
  }

  float(): number {
    const { buffer, byteOffset } = this.bytes(8);
    return new DataView(buffer, byteOffset, 8).getFloat64(0, true);
  }

  bytes(count: number): Uint8Array {
    return this.buffer.subarray(this.at, (this.at += count));
  }

  /** The result is one flat string, which compares faster than a concatenation and does not keep `previous` alive. */
  string(previous = ''): string {
    const shared = this.varint();
    const length = shared + this.varint();
    let text = '';
    for (let from = 0; from < length; from += UNITS_PER_CALL) {
      const units = new Array<number>(Math.min(UNITS_PER_CALL, length - from));
      for (let i = 0; i < units.length; i++) {
        units[i] = from + i < shared ? previous.charCodeAt(from + i) : this.varint();
      }
      text += String.fromCharCode.apply(null, units);
    }
    return text;
  }
}
