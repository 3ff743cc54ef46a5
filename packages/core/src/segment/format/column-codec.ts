import { ByteReader } from '../../codec/byte-reader.js';
import type { ByteWriter } from '../../codec/byte-writer.js';
import { countsToStarts } from '../../codec/int-list.js';
import { readInts, writeInts } from '../../codec/packed-ints.js';
import type { Value } from '../../document/value.js';
import { Column, newOrdinals, type Ordinals } from '../column.js';

const WHOLE_NUMBERS = 1;
const SEVERAL_VALUES = 2;
/** Ordinals are unpacked this many at a time, which is a whole number of blocks. */
const chunk = new Int32Array(1024);

export function writeColumn(out: ByteWriter, { values, ordinals, starts, size }: Column): void {
  const numbers = values.filter((value) => typeof value === 'number');
  // Below 2^52, the gap between any two is exact.
  const whole = numbers.every((value) => Number.isInteger(value) && Math.abs(value) < 2 ** 52);
  out.varint((whole ? WHOLE_NUMBERS : 0) | (starts ? SEVERAL_VALUES : 0));
  out.varint(numbers.length);
  out.varint(values.length);
  numbers.forEach((value, i) => {
    if (whole && i > 0) out.varint(value - numbers[i - 1]);
    else out.float(value);
  });
  for (let i = numbers.length, previous = ''; i < values.length; previous = values[i++] as string) {
    out.string(values[i] as string, previous);
  }
  const perDocument = new Int32Array(size);
  for (let doc = 0; doc < size; doc++) perDocument[doc] = starts ? starts[doc + 1] - starts[doc] : ordinals[doc] + 1;
  writeInts(out, perDocument, 0, size);
  if (starts) writeInts(out, Int32Array.from(ordinals), 0, ordinals.length);
}

export function readColumn(bytes: Uint8Array, size: number): Column {
  const input = new ByteReader(bytes);
  const flags = input.varint();
  const numbers = input.varint();
  const distinct = input.varint();
  const values: Value[] = [];
  for (let value = 0; values.length < numbers; values.push(value)) {
    value = flags & WHOLE_NUMBERS && values.length > 0 ? value + input.varint() : input.float();
  }
  for (let value = ''; values.length < distinct; values.push(value)) value = input.string(value);

  if (flags & SEVERAL_VALUES) {
    const starts = new Int32Array(size + 1);
    readInts(input, starts, 0, size);
    const ordinals = new Int32Array(countsToStarts(starts));
    readInts(input, ordinals, 0, ordinals.length);
    return new Column(values, ordinals, starts);
  }
  const ordinals = newOrdinals(size, distinct);
  for (let from = 0; from < size; from += chunk.length) {
    const count = Math.min(chunk.length, size - from);
    readInts(input, chunk, 0, count);
    lessOne(chunk, count, ordinals, from);
  }
  return new Column(values, ordinals);
}

function lessOne(numbers: Int32Array, count: number, into: Ordinals, at: number): void {
  for (let i = 0; i < count; i++) into[at + i] = numbers[i] - 1;
}
