// A point's fine code is its numbers rounded to signed bytes, after the step that they count in and the square of the
// rounded point. It is a quarter of the vector's size, and errs about forty times less than the two-bit code does.

const HEAD_BYTES = 8;

/** How many bytes a point's fine code takes. */
export function fineCodeBytes(width: number): number {
  return HEAD_BYTES + width;
}

/** Codes one point at a time. */
export class FineCoder {
  readonly #bytes: Uint8Array;
  readonly #head: Float32Array;
  readonly #numbers: Int8Array;

  constructor(width: number) {
    this.#bytes = new Uint8Array(fineCodeBytes(width));
    this.#head = new Float32Array(this.#bytes.buffer, 0, 2);
    this.#numbers = new Int8Array(this.#bytes.buffer, HEAD_BYTES);
  }

  /** The code, which the next call overwrites. */
  code(point: Float32Array): Uint8Array {
    const numbers = this.#numbers;
    let largest = 0;
    for (let i = 0; i < point.length; i++) largest = Math.max(largest, Math.abs(point[i]));
    const step = largest / 127;
    let square = 0;
    for (let i = 0; i < point.length; i++) {
      numbers[i] = Math.floor(point[i] / step + 0.5);
      square += numbers[i] * numbers[i];
    }
    this.#head[0] = step;
    this.#head[1] = square * step * step;
    return this.#bytes;
  }
}
