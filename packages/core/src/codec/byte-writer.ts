/** Appends numbers and strings to a buffer that grows. `ByteReader` is its inverse. */
export class ByteWriter {
  buffer: Uint8Array;
  length = 0;

  constructor(capacity = 256) {
    this.buffer = Buffer.allocUnsafe(capacity);
  }

  /** Makes room for `count` more bytes, for callers that fill `buffer` themselves. */
  reserve(count: number): void {
    if (this.length + count <= this.buffer.length) return;
    const grown = Buffer.allocUnsafe(Math.max(this.length + count, this.buffer.length * 2));
    grown.set(this.view());
    this.buffer = grown;
  }

  /** What has been written; it changes with the next write. */
  view(): Uint8Array {
    return this.buffer.subarray(0, this.length);
  }

  /** A whole number from 0 to 2^53, seven bits to a byte, low bits first. */
  varint(value: number): void {
    this.reserve(8);
    const buffer = this.buffer;
    let at = this.length;
    for (; value > 0x7fffffff; value = Math.floor(value / 128)) buffer[at++] = (value % 128) | 128;
    for (; value > 127; value >>>= 7) buffer[at++] = (value & 127) | 128;
    buffer[at++] = value;
    this.length = at;
  }

  float(value: number): void {
    this.reserve(8);
    this.length = (this.buffer as Buffer).writeDoubleLE(value, this.length);
  }

  bytes(bytes: Uint8Array): void {
    this.reserve(bytes.length);
    this.buffer.set(bytes, this.length);
    this.length += bytes.length;
  }

  /**
   * A string, as the length of the start that it shares with `previous` and then the rest. Each UTF-16 code unit is a
   * varint: UTF-8 would lose unpaired surrogates, and with them the order of a dictionary.
   */
  string(text: string, previous = ''): void {
    const most = Math.min(text.length, previous.length);
    let shared = 0;
    while (shared < most && text.charCodeAt(shared) === previous.charCodeAt(shared)) shared++;
    this.varint(shared);
    this.varint(text.length - shared);
    for (let i = shared; i < text.length; i++) this.varint(text.charCodeAt(i));
  }
}
