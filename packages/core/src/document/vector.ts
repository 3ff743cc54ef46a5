import { choice, refuse, show, whole } from '../argument.js';
import { InvalidArgumentError } from '../errors.js';
import type { DocumentPart } from './part.js';
import { slotName, type Slot } from './value.js';

/** The ways of telling how near two vectors are: by their angle, their inner product, or their Euclidean distance. */
export const METRICS = ['cosine', 'dot', 'l2'] as const;
export type Metric = (typeof METRICS)[number];

/** What all the vectors that are compared with each other have in common. */
export interface VectorShape {
  readonly metric: Metric;
  readonly dimensions: number;
}

/** The vectors of one shape in one slot. Vectors of another shape in that slot are never compared with them. */
export interface VectorSpace extends VectorShape {
  readonly slot: Slot;
}

/** The kind of a document's part that holds a vector. */
export const VECTOR_KIND = 'vectors';
/** The most numbers in a vector. */
export const MAX_DIMENSIONS = 4096;
/** Sums of the squares of such numbers still fit a 32-bit float. */
const MAX_MAGNITUDE = 1e16;

/** A copy of a space, after checking it. */
export function checkSpace({ slot, metric, dimensions }: VectorSpace): VectorSpace {
  slotName(slot);
  if (whole('dimensions', dimensions, 1) > MAX_DIMENSIONS)
    refuse('dimensions', `at most ${MAX_DIMENSIONS}`, dimensions);
  return { slot, metric: choice('metric', metric, METRICS), dimensions };
}

/** The name of the part that holds a space's vectors, in documents and in segments. */
export function vectorPartName({ slot, metric, dimensions }: VectorSpace): string {
  return `${slotName(slot)}:${metric}:${dimensions}`;
}

/** The shape that a part's name states. */
export function shapeOfPart(name: string): VectorShape | undefined {
  const found = /:(cosine|dot|l2):([1-9]\d*)$/.exec(name);
  return found && +found[2] <= MAX_DIMENSIONS ? { metric: found[1] as Metric, dimensions: +found[2] } : undefined;
}

/** What is wrong with a vector, as the rest of a sentence about it, or `undefined` if nothing is. */
export function vectorFault(vector: unknown, { metric, dimensions }: VectorShape): string | undefined {
  if (!Array.isArray(vector) && !(ArrayBuffer.isView(vector) && 'length' in vector)) {
    return `is ${show(vector)}, but a vector is an array or a Float32Array of ${dimensions} numbers`;
  }
  const numbers = vector as ArrayLike<unknown>;
  if (numbers.length !== dimensions) return `has a length of ${numbers.length}, but must have ${dimensions} numbers`;
  let hasDirection = false;
  for (let i = 0; i < dimensions; i++) {
    const number = numbers[i];
    if (typeof number !== 'number' || !(Math.abs(number) <= MAX_MAGNITUDE)) {
      return `has ${show(number)} at index ${i}, but must have finite numbers no larger than 1e16`;
    }
    hasDirection ||= Math.fround(number) !== 0;
  }
  return hasDirection || metric !== 'cosine'
    ? undefined
    : 'is all zeros, and so has no direction for cosine to compare';
}

/** The vector as 32-bit floats, which is how it is stored and compared. `what` names it in the error. */
export function checkVector(what: string, vector: ArrayLike<number>, shape: VectorShape): Float32Array {
  const fault = vectorFault(vector, shape);
  if (fault) throw new InvalidArgumentError(`${what} ${fault}.`);
  return new Float32Array(vector);
}

/** Bytes at any address, as floats. */
export function floatsOf(bytes: Uint8Array): Float32Array {
  const aligned = bytes.byteOffset % 4 === 0 ? bytes : new Uint8Array(bytes);
  return new Float32Array(aligned.buffer, aligned.byteOffset, aligned.length >>> 2);
}

/** The bytes of a typed array, not copied. */
export function bytesOf({ buffer, byteOffset, byteLength }: ArrayBufferView): Uint8Array {
  return new Uint8Array(buffer, byteOffset, byteLength);
}

/**
 * The arguments of `Document.setPart` that give a document a vector.
 *
 * @example
 * doc.setPart(...vectorPart({ slot: 'photo', metric: 'cosine', dimensions: 3 }, [0.1, 0.9, 0.2]));
 */
export function vectorPart(space: VectorSpace, vector: ArrayLike<number>): [name: string, part: DocumentPart] {
  const bytes = bytesOf(checkVector('The vector', vector, checkSpace(space)));
  return [vectorPartName(space), { kind: VECTOR_KIND, bytes }];
}

/** The vector that a document's parts hold in a space. */
export function vectorIn(
  parts: ReadonlyMap<string, DocumentPart> | undefined,
  space: VectorSpace,
): Float32Array | undefined {
  const part = parts?.get(vectorPartName(space));
  return part && floatsOf(part.bytes);
}
