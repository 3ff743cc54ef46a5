import { expect, it } from 'vitest';
import { Random } from '../../../../test/support/random.js';
import { finish } from '../store/pace.js';
import { sortedOrder } from './sort-strings.js';

const UNITS = ['\0', 'a', 'b', 'é', '\ud83d', '\ude00', '\uffff'];

it.each([0, 1, 12, 13, 500, 70_000])('orders %i strings as sort does, with repeats and shared prefixes', (count) => {
  const random = new Random(count + 1);
  const prefixes = ['', 'title:', 'title:'.repeat(20)];
  const strings = random.array(
    count,
    () => random.pick(prefixes) + random.array(random.int(0, 7), () => random.pick(UNITS)).join(''),
  );
  const order = finish(sortedOrder(strings));
  expect(new Set(order).size).toBe(count);
  expect(Array.from(order, (index) => strings[index]).join() === strings.toSorted().join()).toBe(true);
});
