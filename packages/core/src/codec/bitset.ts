import { kernels, type Kernels } from './kernels.js';

/** A set of document numbers, 32 to a word. Bits past the segment's size are always clear. */
export type Bitset = Int32Array;

/**
 * Stands for "no more documents". It is above every document number, so the next document of a union is a plain
 * minimum, and it is V8's largest small integer on every platform, so it is never boxed.
 */
export const END = 0x3fffffff;

/** On a set of fewer words, copying to and from the kernels' memory costs more than they save. */
const FEWEST_FOR_KERNELS = 256;

function kernelsFor(bits: Bitset): Kernels | null {
  return bits.length < FEWEST_FOR_KERNELS ? null : kernels();
}

export function emptyBitset(size: number): Bitset {
  return new Int32Array((size + 31) >>> 5);
}

/** The sets that `withSpareSet` lends, by how deeply its calls are nested. */
const spares: Bitset[] = [];
const MOST_SPARES = 4;
let depth = 0;

/** Runs `use` with an empty set, which it may not keep. New memory can cost more than the work that is done in it. */
export function withSpareSet<T>(words: number, use: (bits: Bitset) => T): T {
  let bits = depth === 0 && words >= FEWEST_FOR_KERNELS ? kernels()?.room(words) : undefined;
  if (!bits) {
    bits = spares.at(depth);
    if (!bits || bits.length < words) bits = new Int32Array(words);
    if (depth < MOST_SPARES) spares[depth] = bits;
    bits = bits.subarray(0, words);
  }
  depth++;
  try {
    return use(bits.fill(0));
  } finally {
    depth--;
  }
}

export function fullBitset(size: number): Bitset {
  const bits = emptyBitset(size).fill(-1);
  if (size & 31) bits[bits.length - 1] = ~(-1 << size);
  return bits;
}

export function hasBit(bits: Bitset, doc: number): boolean {
  return (bits[doc >>> 5] & (1 << doc)) !== 0;
}

export function setBit(bits: Bitset, doc: number): void {
  bits[doc >>> 5] |= 1 << doc;
}

export function clearBit(bits: Bitset, doc: number): void {
  bits[doc >>> 5] &= ~(1 << doc);
}

/** The index of the lowest set bit of a word that is not 0. */
export function lowestBit(word: number): number {
  return 31 - Math.clz32(word & -word);
}

export function popcount(word: number): number {
  word = (word - ((word >>> 1) & 0x55555555)) | 0;
  word = (word & 0x33333333) + ((word >>> 2) & 0x33333333);
  return Math.imul((word + (word >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}

/** The first member at or after `from`, or `END`. */
export function nextBit(bits: Bitset, from: number): number {
  let index = from >>> 5;
  if (index >= bits.length) return END;
  let word = bits[index] & (-1 << from);
  while (word === 0) {
    if (++index === bits.length) return END;
    word = bits[index];
  }
  return (index << 5) + lowestBit(word);
}

export function countBits(bits: Bitset): number {
  const simd = kernelsFor(bits);
  if (simd) return simd.count(bits);
  let count = 0;
  for (let i = 0; i < bits.length; i++) count += popcount(bits[i]);
  return count;
}

/** How many members two sets share. */
export function countShared(bits: Bitset, other: Bitset): number {
  const simd = kernelsFor(bits);
  if (simd) return simd.count(bits, other);
  let count = 0;
  for (let i = 0; i < bits.length; i++) count += popcount(bits[i] & other[i]);
  return count;
}

export function unite(into: Bitset, other: Bitset): void {
  const simd = kernelsFor(into);
  if (simd) simd.combine('unite', into, other);
  else for (let i = 0; i < into.length; i++) into[i] |= other[i];
}

export function intersect(into: Bitset, other: Bitset): void {
  const simd = kernelsFor(into);
  if (simd) simd.combine('intersect', into, other);
  else for (let i = 0; i < into.length; i++) into[i] &= other[i];
}

export function subtract(from: Bitset, other: Bitset): void {
  const simd = kernelsFor(from);
  if (simd) simd.combine('subtract', from, other);
  else for (let i = 0; i < from.length; i++) from[i] &= ~other[i];
}

/** For each word of a set, how many members come before it. */
export function ranksOf(bits: Bitset): Int32Array {
  const ranks = new Int32Array(bits.length);
  const simd = kernelsFor(bits);
  if (simd) simd.rank(bits, ranks);
  else for (let i = 1; i < bits.length; i++) ranks[i] = ranks[i - 1] + popcount(bits[i - 1]);
  return ranks;
}

/** The members in order. They are written into `docs` from index `at`. */
export function listBits(bits: Bitset, docs: Int32Array = new Int32Array(countBits(bits)), at = 0): Int32Array {
  for (let i = 0; i < bits.length; i++) {
    for (let word = bits[i]; word !== 0; word &= word - 1) docs[at++] = (i << 5) + lowestBit(word);
  }
  return docs;
}
