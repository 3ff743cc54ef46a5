import { describe, expect, it } from 'vitest';
import { createSearchClient } from 'xapling/web';
import { Random } from '../support/random.js';
import { titles } from './collection.js';

const SHIRTS = ['red shirt', 'blue shirt', 'T-shirt'];
const BOATS = ['toy boat', 'row boat', 'sail boat'];

describe('completions', () => {
  it.each([
    ['running sh', ['running shoes']],
    ['run sh', ['run shoes']],
    ['sh', ['shirt', 'shoes']],
    ['t-sh', ['t-shirt']],
    ['title:running sh', ['title:running shoes']],
    ['-shirt sh', ['-shirt shoes']],
    ['runningshoes r', ['runningshoes running']],
    ['walking sh', []],
  ])('of %j have hits with the other words', async (typed, expected) => {
    const conn = await titles(['running shoes', ...SHIRTS]);
    expect((await conn.complete(typed)).map(({ text }) => text)).toEqual(expected);
  });

  it('count a word among few matches as among many', async () => {
    const conn = await titles([
      ...Array.from({ length: 4100 }, (_, i) => `shirt ${i}`),
      'rare shoes',
      'rare shoes shed',
    ]);
    const expected = [
      { text: 'rare shoes', word: 'shoes', frequency: 2 },
      { text: 'rare shed', word: 'shed', frequency: 1 },
    ];
    expect(await conn.complete('rare s')).toEqual(expected);
    expect(await conn.complete('rare sho')).toEqual(expected.slice(0, 1));
  });
});

describe('corrections', () => {
  const NAMES = [
    'Harry Potter',
    'Mary Poppins',
    'Mary Barton',
    'Mary Reilly',
    'Peter Pan',
    'Peter Rabbit',
    'Peter Grimes',
  ];

  it.each([
    ['wool xoat', 'wool coat'],
    ['xoat', 'boat'],
    ['hary poter', 'harry potter'],
    ['"Hary Poter"', '"Harry Potter"'],
    ['wool rabbitt', 'wool rabbitt'],
    ['U.S.B. u.s.b.', 'U.S.B. u.s.b.'],
  ])('turn %j into %j', async (typed, expected) => {
    const conn = await titles(['wool coat', 'USA', ...BOATS, ...NAMES]);
    expect(await conn.spellCorrect(typed)).toBe(expected);
  });

  it('choose the words that have the most hits together', async () => {
    const conn = await titles([...NAMES, 'Harry Potter again', 'Peter meets Mary']);
    expect(await conn.spellCorrect('hary poter')).toBe('harry potter');
    expect(await conn.spellCorrect('hary')).toBe('mary');
  });

  it('stop, as completions do, when their signal is aborted', async () => {
    const conn = await titles(NAMES);
    const signal = AbortSignal.abort();
    await expect(conn.spellCorrect('hary poter', { signal })).rejects.toMatchObject({ name: 'AbortedError' });
    await expect(conn.complete('mary p', { signal })).rejects.toMatchObject({ name: 'AbortedError' });
  });
});

it.each([false, true])(
  "the web client's suggestions follow the request's filters, with forgiving: %s",
  async (forgiving) => {
    const conn = await titles([
      ...[...BOATS, ...SHIRTS].map((title) => ({ title, shop: 'a' })),
      { title: 'coat and shoes', shop: 'b' },
    ]);
    const client = createSearchClient(conn, { forgiving });
    const ask = async (query: string, facetFilters: string[]) =>
      (await client.search([{ params: { query, facetFilters, didYouMean: true, completions: 5 } }])).results[0];
    expect(await ask('sh', [])).toMatchObject({ completions: ['shirt', 'shoes'] });
    expect(await ask('sh', ['shop:b'])).toMatchObject({ completions: ['shoes'] });
    expect(await ask('xoat', [])).toMatchObject({ didYouMean: 'boat' });
    expect(await ask('xoat', ['shop:b'])).toMatchObject({ didYouMean: 'coat' });
    expect(await ask('shirrt', ['shop:b'])).not.toHaveProperty('didYouMean');
  },
);

describe.each([1, 2, 3])('with a filter, and seed %i', (seed) => {
  it("a tenant's suggestions have hits, and are those of an index that holds its documents alone", async () => {
    const random = new Random(seed);
    const word = () => random.array(random.int(3, 4), () => random.pick([...'abeé'])).join('');
    const rows = random.array(80, () => ({
      title: random.array(3, word).join(' '),
      shop: random.pick(['a', 'b', 'c']),
    }));
    const all = await titles(rows);
    const alone = await titles(rows.filter(({ shop }) => shop === 'a'));
    const filter = all.queryField('shop', 'a');
    const hits = (text: string) => all.count(all.queryParse(text).filter(filter));
    let completed = 0;
    let corrected = 0;
    for (let round = 0; round < 30; round++) {
      const before = random.pick(['', `${random.pick(rows).title.split(' ')[0]} `]);
      const begun = before + word().slice(0, random.int(1, 2));
      const completions = await all.complete(begun, { filter });
      expect(completions).toEqual(await alone.complete(begun));
      for (const { text } of completions) expect(await hits(text), text).toBeGreaterThan(0);
      completed += completions.length;

      const typed = before + word();
      const correction = await all.spellCorrect(typed, { filter });
      expect(correction).toBe(await alone.spellCorrect(typed, { filter: alone.queryAll() }));
      if (correction === typed) continue;
      expect(await hits(correction), correction).toBeGreaterThan(0);
      corrected++;
    }
    expect(Math.min(completed, corrected)).toBeGreaterThan(0);
  });
});
