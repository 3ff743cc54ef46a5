import { expect, it } from 'vitest';
import { Cache, Memo } from './cache.js';
import { defaultCacheSize } from './cache-size.js';
import { Doorkeeper } from './doorkeeper.js';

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

it('keeps a page that is used again, and small entries under a flood of large ones', () => {
  const cache = new Cache(20 * ITEM);
  const [pages, lists] = [new Memo<number, number>(cache, 'raw'), new Memo<number, number>(cache)];
  lists.set(-1, -1, 100);
  for (const key of keys(200)) {
    pages.set(key, key, ITEM);
    lists.set(key, key, ITEM);
    expect(pages.get(0)).toBe(0);
  }
  expect(lists.get(-1)).toBe(-1);
});

it('keeps a costly entry through long floods between its uses, and drops it once it has none', () => {
  const cache = new Cache(10.5 * ITEM);
  const [columns, lists] = [new Memo<number, number>(cache, 'costly'), new Memo<number, number>(cache)];
  columns.set(0, 0, ITEM);
  for (const key of keys(1000)) {
    lists.set(key, key, ITEM);
    if (key % 100 === 99 && key < 500) expect(columns.get(0)).toBe(0);
  }
  expect(columns.has(0)).toBe(false);
});

it('with a doorkeeper, keeps part of a cycle that is too long for it, and takes what is offered twice', () => {
  const memo = new Memo<number, number>(new Cache(500.5 * (ITEM + 200), new Doorkeeper()));
  const hits = () => keys(1500).filter((key) => memo.get(key) !== undefined || memo.set(key, key, ITEM) < 0).length;
  expect([hits(), Math.min(hits(), hits(), hits()) > 300]).toEqual([0, true]);
  for (const key of [-1, -1, -2, -2]) memo.set(key, key, ITEM);
  expect([memo.has(-1), memo.has(-2)]).toEqual([true, true]);
});

it('gives memory back as soon as its budget is lowered', () => {
  const cache = new Cache(100 * ITEM);
  const memo = new Memo<number, number>(cache);
  for (const key of keys(50)) memo.set(key, key, ITEM);
  cache.budget = 2.5 * ITEM;
  expect(keys(50).filter((key) => memo.has(key))).toEqual([48, 49]);
});

it.each([
  [0, 65_536, 4096, 4],
  [2, 65_536, 4096, 28],
  [100, 65_536, 4096, 128],
  [1000, 65_536, 4096, 750],
  [1000, 512, 4096, 64],
  [1000, 65_536, 128, 32],
  [100_000, 65_536, 16_384, 2048],
])('gives an index of %d MiB, in %d MiB with a heap of %d, a default budget of %d', (index, memory, heap, budget) => {
  expect(defaultCacheSize(index * 2 ** 20, { memory: memory * 2 ** 20, heap: heap * 2 ** 20 })).toBe(budget * 2 ** 20);
});
