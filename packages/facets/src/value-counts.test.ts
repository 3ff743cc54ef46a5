import { expect, test } from 'vitest';
import { Random } from '../../../test/support/random.js';
import { spiesOn } from '../../../test/support/spies.js';
import { listValues } from './value-counts.js';

test('every way of listing equals sorting all the values', async () => {
  const random = new Random(4);
  const words = random.shuffle(random.array(400, (i) => `w${i}`));
  const column = random.array(2000, () => random.zipf(words));
  const counts = new Map(words.map((word) => [word, column.filter((value) => value === word).length]));
  const [spy] = await spiesOn([column]);

  for (let round = 0; round < 100; round++) {
    const limit = random.pick([0, 1, 3, 10, 50, 110, Infinity]);
    const sort = random.pick(['count', 'value'] as const);
    const selected = random.sample([...words, 'absent'], random.int(0, 3));
    const accept = random.chance(0.5) ? (value: unknown) => !String(value).endsWith('1') : undefined;

    const all = [...words, 'absent']
      .filter(accept ?? Boolean)
      .sort()
      .map((value) => ({ value, count: counts.get(value) ?? 0, selected: selected.includes(value) }))
      .sort((a, b) => (sort === 'count' ? b.count - a.count : 0));
    const top = all.filter(({ count }) => count > 0).slice(0, limit);
    expect(listValues(spy, { limit, sort, selected, accept })).toEqual(
      all.filter((entry) => entry.selected || top.includes(entry)),
    );
  }
});
