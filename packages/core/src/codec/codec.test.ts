import { expect, it } from 'vitest';
import { Random } from '../../../../test/support/random.js';
import { ByteReader } from './byte-reader.js';
import { ByteWriter } from './byte-writer.js';
import { readInts, writeInts } from './packed-ints.js';

it('packs integers of every width, in runs of every length', () => {
  const random = new Random(1);
  for (let width = 0; width <= 31; width++) {
    for (const length of [0, 1, 3, 4, 5, 127, 128, 129, 131, 132, 300]) {
      const base = width < 30 && random.chance(0.5) ? random.int(0, 2 ** 29) : 0;
      const values = Int32Array.from({ length }, () => base + random.int(0, 2 ** width - 1));
      const out = new ByteWriter(1);
      writeInts(out, values, 0, length);
      const input = new ByteReader(out.view());
      const read = new Int32Array(length);
      readInts(input, read, 0, length);
      expect([[...read], input.at]).toEqual([[...values], out.length]);
    }
  }
});

it('gives back any number and any string', () => {
  const numbers = [0, 127, 128, 2 ** 31 - 1, 2 ** 31, 2 ** 32 + 1, Number.MAX_SAFE_INTEGER];
  const strings = ['', 'a', 'ab\0', 'ab\ud800', '搜索\u{1F600}', 'x'.repeat(200_000), 'x'.repeat(5000) + 'y'];
  const out = new ByteWriter(1);
  for (const number of numbers) out.varint(number);
  strings.forEach((text, i) => out.string(text, strings[i - 1]));
  out.float(-1.5e300);
  const input = new ByteReader(out.view());
  expect(numbers.map(() => input.varint())).toEqual(numbers);
  expect(strings.map((_, i) => input.string(strings[i - 1]))).toEqual(strings);
  expect(input.float()).toBe(-1.5e300);
  expect(() => input.varint()).toThrow(/past the end/);
});
