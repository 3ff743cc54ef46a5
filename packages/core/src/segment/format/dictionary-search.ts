import { UNITS_PER_CALL, type ByteReader } from '../../codec/byte-reader.js';

// Reading one entry of a stored dictionary block, without making a string of every key before it.

/** Moves past some varints. */
function skip(input: ByteReader, count: number): void {
  const { buffer } = input;
  let { at } = input;
  while (count > 0 && at < buffer.length) if (buffer[at++] < 128) count--;
  input.at = at;
}

/**
 * The place of `key` in a block whose first key is not above it, or -1. `fields` gets the `width` numbers of each entry
 * up to that place.
 */
export function search(input: ByteReader, firstKey: string, key: string, width: number, fields: number[]): number {
  // How many code units the current key, which is never above `key`, has in common with it.
  let matched = 0;
  while (matched < firstKey.length && firstKey.charCodeAt(matched) === key.charCodeAt(matched)) matched++;
  for (let at = 0, length = firstKey.length; ; at++) {
    for (let i = 0; i < width; i++) fields[at * width + i] = input.varint();
    if (matched === key.length && length === matched) return at;
    if (input.done) return -1;
    const shared = input.varint();
    let rest = input.varint();
    length = shared + rest;
    if (shared < matched) return -1;
    for (let same = shared === matched; same && rest > 0; rest--) {
      if (matched === key.length) return -1;
      const order = input.varint() - key.charCodeAt(matched);
      if (order > 0) return -1;
      if (order === 0) matched++;
      else same = false;
    }
    skip(input, rest);
  }
}

/** The key at a place in a block. */
export function keyIn(input: ByteReader, firstKey: string, place: number, width: number): string {
  if (place === 0) return firstKey;
  const units: number[] = [];
  for (let i = 0; i < firstKey.length; i++) units.push(firstKey.charCodeAt(i));
  let length = 0;
  for (let at = 0; at < place; at++) {
    skip(input, width);
    const shared = input.varint();
    length = shared + input.varint();
    for (let i = shared; i < length; i++) units[i] = input.varint();
  }
  let key = '';
  for (let from = 0; from < length; from += UNITS_PER_CALL) {
    key += String.fromCharCode.apply(null, units.slice(from, Math.min(length, from + UNITS_PER_CALL)));
  }
  return key;
}
