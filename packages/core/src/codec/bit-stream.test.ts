import { expect, test } from 'vitest';
import { BitReader, BitWriter } from './bit-stream.js';
import { ByteWriter } from './byte-writer.js';

test('numbers of every width read back under every order', () => {
  const values = Array.from({ length: 31 }, (_, width) => [2 ** width - 1, 2 ** width, 2 ** (width + 1) - 1]).flat();
  for (let order = 0; order <= 24; order++) {
    const out = new ByteWriter();
    const writer = new BitWriter(out);
    writer.reserve(values.length);
    for (const value of values) writer.number(value, order);
    writer.end();
    const reader = new BitReader(out.buffer, 0, out.length);
    expect(values.map(() => reader.number(order))).toEqual(values);
    expect(() => reader.number(8)).toThrow('past the end');
  }
});
