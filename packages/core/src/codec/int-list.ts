/** The array itself if it holds `length` numbers, and otherwise a copy that does and is at least twice as long. */
export function withRoom(array: Int32Array, length: number): Int32Array {
  if (length <= array.length) return array;
  const grown = new Int32Array(Math.max(length, 2 * array.length));
  grown.set(array);
  return grown;
}

/** A list of 32-bit integers that grows. Only `array[0..length)` is meaningful. */
export class IntList {
  array: Int32Array = new Int32Array(16);
  length = 0;

  push(value: number): void {
    if (this.length === this.array.length) this.reserve(1);
    this.array[this.length++] = value;
  }

  /** Makes room for `count` more, and returns the array for the caller to fill. */
  reserve(count: number): Int32Array {
    return (this.array = withRoom(this.array, this.length + count));
  }

  view(): Int32Array {
    return this.array.subarray(0, this.length);
  }
}

/** Turns counts into starts, in place: each entry becomes the sum of those before it. Returns the sum of all. */
export function countsToStarts(counts: Int32Array): number {
  let sum = 0;
  for (let i = 0; i < counts.length; i++) {
    const count = counts[i];
    counts[i] = sum;
    sum += count;
  }
  return sum;
}

/** The first index from 0 to `length` for which `isBefore` is false, given that it is true only for a leading run. */
export function partitionPoint(length: number, isBefore: (index: number) => boolean): number {
  let low = 0;
  for (let high = length; low < high;) {
    const middle = (low + high) >>> 1;
    if (isBefore(middle)) low = middle + 1;
    else high = middle;
  }
  return low;
}
