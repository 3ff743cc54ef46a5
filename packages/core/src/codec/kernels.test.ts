import { expect, test } from 'vitest';
import { Random } from '../../../../test/support/random.js';
import { countBits, countShared, intersect, ranksOf, subtract, unite, withSpareSet } from './bitset.js';
import { ByteReader } from './byte-reader.js';
import { ByteWriter } from './byte-writer.js';
import { kernels } from './kernels.js';
import { readRun, unpackPlainly, writeRun } from './packed-run.js';

const random = new Random(12);

test('the kernels run here, so the tests below compare them with plain code', () => {
  expect(kernels()).not.toBeNull();
});

test.each([0, 1, 3, 4, 31, 32, 33, 95, 96, 127, 1000, 8192, 8193, 20_000])(
  'a run of %d numbers reads back',
  (count) => {
    for (const widest of [0, 1, 7, 12, 25, 26, 31]) {
      let width = 0;
      const values = Int32Array.from({ length: count }, (_, i) => {
        if (i % 32 === 0) width = random.chance(0.3) ? widest : random.int(0, widest);
        return Math.floor(random.next() * 2 ** width);
      });
      const out = new ByteWriter();
      out.varint(9);
      writeRun(out, values, count);
      out.varint(77);
      let sum = -1;
      const cases: [number, number | undefined, Int32Array][] = [[0, undefined, values]];
      if (widest <= 12) cases.push([1, -1, values.map((value) => (sum += value + 1))]);
      for (const [base, before, expected] of cases) {
        const input = new ByteReader(out.view());
        const read = new Int32Array(count + 2);
        input.varint();
        readRun(input, count, base, read, 1, before);
        expect(read.join()).toBe([0, ...expected, 0].join());
        expect(input.varint()).toBe(77);
        if (count >= 4) unpackPlainly(out.view(), 1, count, base, read.fill(0), 1, before);
        expect(read.join()).toBe([0, ...expected, 0].join());
      }
    }
  },
);

test('a run that is cut short is refused', () => {
  const out = new ByteWriter();
  writeRun(out, new Int32Array(200).fill(1000), 200);
  const input = new ByteReader(out.view().subarray(0, out.length - 1));
  expect(() => readRun(input, 200, 0, new Int32Array(200), 0)).toThrow('past the end');
});

test.each([5, 256, 257, 259, 8192, 8195, 17_001])('sets of %d words combine and count as their words do', (words) => {
  const [a, b] = [0, 1].map(() => Int32Array.from({ length: words }, () => random.next() * 2 ** 32));
  const ones = (word: number) => (word >>> 0).toString(2).replaceAll('0', '').length;
  const after = (change: typeof unite) => {
    const copy = a.slice();
    change(copy, b);
    return copy.join();
  };
  expect(after(unite)).toBe(a.map((word, i) => word | b[i]).join());
  expect(after(intersect)).toBe(a.map((word, i) => word & b[i]).join());
  expect(after(subtract)).toBe(a.map((word, i) => word & ~b[i]).join());
  let sum = 0;
  expect(ranksOf(a).join()).toBe(a.map((word) => (sum += ones(word)) - ones(word)).join());
  expect(countBits(a)).toBe(sum);
  withSpareSet(words, (outer) => {
    unite(outer, a);
    withSpareSet(words, (inner) => (unite(inner, b), subtract(outer, inner)));
    expect(outer.join()).toBe(after(subtract));
    expect(countBits(outer)).toBe(outer.reduce((total, word) => total + ones(word), 0));
  });
  const labels = Uint8Array.from({ length: 32 * words }, () => random.int(0, 255));
  const [counts, plain] = [new Int32Array(256), new Int32Array(256)];
  kernels()!.tally(a, labels, counts);
  labels.forEach((label, doc) => (plain[label] += (a[doc >>> 5] >>> doc) & 1));
  expect(counts).toEqual(plain);
  expect(countShared(a, b)).toBe(a.reduce((total, word, i) => total + ones(word & b[i]), 0));
});
