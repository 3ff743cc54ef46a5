import type { VectorShape } from '../document/vector.js';

const ROUNDS = 3;

/** How many numbers a point has: a whole number of bytes of code, and enough for the rotation to even them out. */
export function widthOf(dimensions: number): number {
  return Math.max(16, Math.ceil(dimensions / 4) * 4);
}

/** The same numbers from 0 to 1 for the same seed, on every machine. The stored format depends on them. */
export function randomNumbers(seed: number): () => number {
  return () => (seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0) / 2 ** 32;
}

/** The length of a vector. */
export function lengthOf(vector: Float32Array): number {
  let square = 0;
  for (let i = 0; i < vector.length; i++) square += vector[i] * vector[i];
  return Math.sqrt(square);
}

/**
 * Turns vectors into the points that the approximate index works on. Under cosine a vector is first made 1 long, so that
 * distance ranks as angle does. It is then measured from `origin` in lengths of `unit`, and rotated, which keeps all
 * distances and spreads each vector evenly over its numbers. One fixed code then suits every number of any data.
 */
export class Frame {
  readonly shape: VectorShape;
  readonly width: number;
  readonly origin: Float32Array;
  readonly unit: number;
  /** The largest power of two that is at most the width. */
  readonly #span: number;
  readonly #signs: Float32Array;

  constructor(shape: VectorShape, origin: Float32Array, unit: number) {
    this.shape = shape;
    this.width = widthOf(shape.dimensions);
    this.origin = origin;
    this.unit = unit;
    this.#span = 2 ** (31 - Math.clz32(this.width));
    const random = randomNumbers(1);
    const size = this.#span ** -0.5;
    this.#signs = new Float32Array(ROUNDS * this.#span).map(() => (random() < 0.5 ? -size : size));
  }

  /** The frame whose origin is the mean of some vectors, and whose unit is their typical distance from it. */
  static *around(shape: VectorShape, vectors: readonly Float32Array[]): Generator<void, Frame, void> {
    const sums = new Float64Array(shape.dimensions);
    let squares = 0;
    for (const [at, vector] of vectors.entries()) {
      const factor = factorOf(shape, vector);
      for (let i = 0; i < sums.length; i++) {
        sums[i] += vector[i] * factor;
        squares += (vector[i] * factor) ** 2;
      }
      if (at % 256 === 0) yield;
    }
    const origin = Float32Array.from(sums, (sum) => sum / vectors.length);
    const spread = squares / vectors.length - lengthOf(origin) ** 2;
    return new Frame(shape, origin, spread > 0 ? Math.sqrt(spread) : 1);
  }

  /** Writes a vector's point. */
  place(vector: Float32Array, point: Float32Array): void {
    const { origin } = this;
    const factor = factorOf(this.shape, vector);
    const shrink = 1 / this.unit;
    for (let i = 0; i < origin.length; i++) point[i] = (vector[i] * factor - origin[i]) * shrink;
    this.#rotate(point);
  }

  /** Writes a vector's direction: it is made 1 long and rotated, but not moved. */
  turn(vector: Float32Array, point: Float32Array): void {
    const length = lengthOf(vector) || 1;
    for (let i = 0; i < vector.length; i++) point[i] = vector[i] / length;
    this.#rotate(point);
  }

  /** Random signs and a Walsh-Hadamard transform, by turns on the point's start and on its end. */
  #rotate(point: Float32Array): void {
    const span = this.#span;
    const signs = this.#signs;
    point.fill(0, this.shape.dimensions);
    for (let round = 0; round < ROUNDS; round++) {
      const from = round % 2 === 0 ? 0 : this.width - span;
      for (let i = 0; i < span; i++) point[from + i] *= signs[round * span + i];
      for (let half = 1; half < span; half *= 2) {
        for (let start = from; start < from + span; start += 2 * half) butterflies(point, start, half);
      }
      // Where the start and the end hardly overlap, this is what mixes them.
      if (round > 0) continue;
      for (let i = 0, j = this.width - 1; i < j; i++, j--) {
        const sum = (point[i] + point[j]) * Math.SQRT1_2;
        point[j] = (point[i] - point[j]) * Math.SQRT1_2;
        point[i] = sum;
      }
    }
  }
}

function factorOf({ metric }: VectorShape, vector: Float32Array): number {
  return metric === 'cosine' ? 1 / (lengthOf(vector) || 1) : 1;
}

function butterflies(point: Float32Array, start: number, half: number): void {
  for (let i = start; i < start + half; i++) {
    const a = point[i];
    const b = point[i + half];
    point[i] = a + b;
    point[i + half] = a - b;
  }
}
