import { expect, it } from 'vitest';
import { Cache, Memo } from './cache.js';
import { defaultCacheSize } from './cache-size.js';

const ITEM = 100_000;
const keys = (count: number) => Array.from({ length: count }, (_, key) => key);

it('holds no more than its budget, and nothing larger than it', () => {
  const memo = new Memo<number, number>(new Cache(10.5 * ITEM));
  for (const key of keys(50)) memo.set(key, key, ITEM);
  expect(memo.set(50, 50, 11 * ITEM)).toBe(50);
  expect(keys(51).filter((key) => memo.get(key) !== undefined)).toEqual(keys(50).slice(40));
});

it('keeps what is used while other entries pass through', () => {
  const memo = new Memo<number, number>(new Cache(10.5 * ITEM));
  for (const key of keys(200)) {
    memo.set(key, key, ITEM);
    if (key % 5 === 0) expect(memo.get(0)).toBe(0);
  }
});

it('does not let a flood of pages push out what was decoded', () => {
  const cache = new Cache(100 * ITEM);
  const [pages, lists] = [new Memo<number, number>(cache, 'raw'), new Memo<number, number>(cache)];
  for (const key of keys(85)) lists.set(key, key, ITEM);
  for (const key of keys(1000)) pages.set(key, key, ITEM);
  expect(keys(85).map((key) => lists.get(key))).toEqual(keys(85));
  expect(pages.get(999)).toBe(999);
});

it.each([
  [0, 64, 192],
  [100, 64, 192],
  [1000, 64, 1500],
  [1000, 4, 512],
  [1000, 1, 192],
  [100_000, 64, 2048],
])('gives an index of %d MiB, on a machine of %d GiB, a default budget of %d MiB', (index, memory, budget) => {
  expect(defaultCacheSize(index * 2 ** 20, () => memory * 2 ** 30)).toBe(budget * 2 ** 20);
});
