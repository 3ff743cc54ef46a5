import { expect, it } from 'vitest';
import { Random } from '../../../../../test/support/random.js';
import { IntList } from '../../codec/int-list.js';
import { StringTable } from './string-table.js';

it('numbers strings as a Map does, wherever the prefix ends', () => {
  const random = new Random(1);
  const table = new StringTable();
  const ids = new IntList();
  const truth = new Map<string, number>();
  const texts = random.array(200_000, () =>
    random.array(random.int(0, 9), () => random.pick([...'ab\0é搜\uffff'])).join(''),
  );
  const wrong = [...texts, 'x'.repeat(70_000), 'x'.repeat(70_000 - 65_536)].filter((text) => {
    const cut = random.int(0, text.length);
    const before = truth.get(text) ?? -1;
    if (before < 0) truth.set(text, truth.size);
    const found = table.find(text);
    table.intern(text.slice(0, cut), [text.slice(cut), text.slice(cut)], ids);
    return (
      found !== before || ids.array[ids.length - 2] !== truth.get(text) || ids.array[ids.length - 1] !== truth.get(text)
    );
  });
  expect(wrong).toEqual([]);
  expect(truth.size).toBeGreaterThan(65_536);
  expect(Array.from({ length: table.size }, (_, id) => table.string(id)).join()).toBe([...truth.keys()].join());
});
