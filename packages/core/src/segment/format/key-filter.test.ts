import { expect, it } from 'vitest';
import { emptyFilter, HashedKey } from './key-filter.js';
import { hashKey, scramble } from '../key.js';

const KEYS = Array.from({ length: 5000 }, (_, i) => `n${i}`);

function filled(): DataView {
  const filter = emptyFilter(KEYS.length);
  for (const key of KEYS) new HashedKey(key).addTo(filter);
  return filter;
}

it('sets the bits that the format describes', () => {
  const expected = new Uint8Array(16 * 1000);
  for (const key of KEYS) {
    const hash = hashKey(key);
    for (let pair = 0; pair < 8; pair++) {
      const group = Math.floor(scramble(hash + 1) / 16 ** pair) % 16;
      expected[16 * (hash % 1000) + 2 * pair + (group % 2)] |= 2 ** Math.floor(group / 2);
    }
  }
  expect(new Uint8Array(filled().buffer)).toEqual(expected);
});

it('passes every key that it holds, and few others', () => {
  const filter = filled();
  const passes = (key: string) => new HashedKey(key).mayBeIn(filter, new HashedKey(key).cellIn(filter.byteLength));
  expect(KEYS.filter(passes)).toEqual(KEYS);
  expect(Array.from({ length: 100_000 }, (_, i) => `s${i}`).filter(passes).length).toBeLessThan(100);
});
