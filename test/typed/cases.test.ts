import { describe, expect, test } from 'vitest';
import { Query } from 'xapling';
import { english, indexOf } from './index-of.js';

const STRICT = { typos: false, relax: false };
const filler = (words: number) => Array.from({ length: words }, (_, i) => `word${i}`).join(' ');

describe('ranking', () => {
  test.each([
    ['queryText', 12],
    ['queryParse', 0],
    ['queryParse', 12],
    ['queryParse', 150],
  ] as const)(
    '%s lets no long field drown a match in a short one, among bodies of %i words',
    async (builder, words) => {
      const { conn } = await indexOf(
        [
          { title: 'Spare bulb for desk lamp', body: filler(10) },
          { title: 'Cable', body: 'Fits any desk lamp' },
          { title: 'Desk Lamp', body: filler(120) },
          ...Array.from({ length: 30 }, (_, i) => ({ title: `Item ${i}`, body: filler(words) })),
        ],
        { title: english({ weight: 5 }), body: english() },
      );
      const { hits } = await conn.search(conn[builder]('desk lamp'));
      expect([hits[0].id, hits.length]).toEqual([2, 3]);

      const zip = Array.from({ length: 80 }, (_, i) => String(118 + i));
      const { conn: towns } = await indexOf(
        [
          { name: 'Cervara di Roma', province: 'Roma', zip: ['20'] },
          { name: 'Tivoli', province: 'Roma', zip: ['19'] },
          { name: 'Roma', province: 'Roma', zip },
          { name: 'Susa', province: 'Torino', zip: ['1'] },
        ],
        { name: english(), province: english(), zip: english() },
      );
      expect((await towns.search(towns[builder]('roma'))).hits.map(({ id }) => id)).toEqual([2, 0, 1]);
    },
  );

  test('puts a whole field first, then its start, then words in order, then words near each other', async () => {
    const best = [
      'chocolate milk',
      'chocolate milk in a glass bottle',
      'fresh cold chocolate milk drink',
      'fresh cold milk chocolate drink',
      'fresh milk cold drink chocolate',
    ];
    const { titles } = await indexOf(best.toReversed());
    expect(await titles('chocolate milk')).toEqual(best);
    const two = await indexOf(['milk chocolate', 'chocolate milk']);
    expect(await two.titles('chocolate milk')).toEqual(['chocolate milk', 'milk chocolate']);
  });

  test('counts nearness deep in a long field, and between inflections', async () => {
    const body = (middle: string) => `${filler(70)} ${middle} ${filler(20)}`;
    const { titles } = await indexOf([
      { title: 'apart', body: body('batteries one two three four five six seven eight nine charged') },
      { title: 'together', body: body('batteries charged one two three four five six seven eight nine') },
    ]);
    expect(await titles('battery charging')).toEqual(['together', 'apart']);
  });

  test('puts the start of a title before a whole word in a body', async () => {
    const { titles } = await indexOf([{ title: 'Swim goggles', body: 'For every lap of the pool' }, 'Laptop']);
    expect(await titles('lap', { partial: true })).toEqual(['Laptop', 'Swim goggles']);
    const cars = await indexOf(['red carpet', 'carpet', 'car seat', 'car']);
    expect(await cars.titles('car', { partial: true })).toEqual(['car', 'car seat', 'carpet', 'red carpet']);
  });

  test('takes a word that only begins others for unfinished, whatever its stem', async () => {
    const { titles } = await indexOf(['Night', 'Nightingale', 'Nights']);
    expect((await titles('nighting', { partial: true }))[0]).toBe('Nightingale');
  });

  test('puts fewer typos before all else', async () => {
    const { titles } = await indexOf(['blankat', `a big soft ${filler(9)} blanket`]);
    expect((await titles('blanked')).at(-1)).toBe('blankat');
    expect((await titles('blenket')).map((title) => String(title).slice(0, 7))).toEqual(['a big s', 'blankat']);
  });

  test('lets popularity in, and explains the sum', async () => {
    const { conn } = await indexOf(
      [
        { title: 'red wool scarf', stars: 1 },
        { title: 'red wool scarf', stars: 5 },
      ],
      { title: english(), stars: { WEIGHT: true } },
    );
    const { hits } = await conn.search(conn.queryAdjust(conn.queryText('red wool scraf'), conn.queryField('stars')));
    expect(hits.map(({ id }) => id)).toEqual([1, 0]);
    const { parts } = hits[0].explain();
    expect(parts.map(({ description }) => description).slice(0, 5)).toEqual([
      'TEXT(red)',
      'TEXT(wool)',
      'TEXT(scraf)',
      'words near each other',
      'a whole field',
    ]);
    expect(parts.reduce((sum, { weight }) => sum + weight, 0)).toBeCloseTo(hits[0].weight, 9);
  });
});

describe('forms', () => {
  test.each([
    ['Wi-Fi router', 'wifi', '<b>Wi-Fi</b> router'],
    ['Night Owl', 'nightowl', '<b>Night Owl</b>'],
    ['Phone 15', 'phone15', '<b>Phone 15</b>'],
    ['Panel 4 x 8', '4x8', 'Panel <b>4 x 8</b>'],
    ['Moonbeam', 'moon beam', '<b>Moonbeam</b>'],
    ['SSD 256GB', '256 gb', 'SSD <b>256GB</b>'],
    ['H.M.S. Pinafore', 'h m s pinafore', '<b>H.M.S</b>. <b>Pinafore</b>'],
    ['blue T-shirts', 't-shirt', 'blue <b>T</b>-<b>shirts</b>'],
    ['blue T-shirts', 'tshirt', 'blue <b>T-shirts</b>'],
  ])('%s is found by %s, and marked', async (title, text, marked) => {
    const { find } = await indexOf([title, 'owl at night', 'fi wi', 'moon river']);
    const { hits } = await find(text, STRICT);
    // Whether the punctuation between two marked words is marked too is the highlighter's choice.
    const words = (html: string) => html.replace(/<\/b>\W*<b>/g, '').replace(/[^\w<>/]/g, '');
    expect(hits.map((hit) => words(hit.highlight('title')))).toEqual([words(marked)]);
  });

  test.each([
    ['getUserName', 'user', {}],
    ['getUserName', 'UserName', {}],
    ['max_retry_count', 'retry_count', {}],
    ['the retry count', 'retry_count', {}],
    ['Salt & Pepper mill', 'salt and pepper', {}],
    ['habitaciones', 'habitacion', { language: 'es' }],
    ['Müller', 'mueller', { language: 'de' }],
    ['Mueller', 'Müller', { language: 'de' }],
    ['りんご', 'リンゴ', { language: 'ja' }],
    ['東京都の天気', '東京 天気', { language: 'ja' }],
    ['INV009381', '9381', { infix: true }],
    ['red wool', '"red wool"', { positions: false }],
  ])('%s is found by %s', async (title, text, options) => {
    const { titles } = await indexOf([title, 'count on a retry'], { title: english(options) });
    expect(await titles(text, STRICT)).toEqual([title]);
  });

  test('puts whole words before parts of words', async () => {
    const { titles } = await indexOf(['Fahrradhelm', `Ein ${filler(12)} Helm`], {
      title: english({ language: 'de', infix: true }),
    });
    expect((await titles('helm')).indexOf('Fahrradhelm')).toBe(1);
  });

  test('joins a word to the start of the next while typing', async () => {
    const { titles } = await indexOf(['Moonbeam', 'moon river']);
    expect(await titles('moon be', { partial: true })).toEqual(['Moonbeam']);
  });

  test('finds synonyms while typing, with typos, and of several words', async () => {
    const synonyms = { couch: 'sofa', 'red wine': 'claret', nyc: 'new york' };
    const { titles } = await indexOf(['grey sofa', 'old claret', 'York is new', 'New York'], undefined, synonyms);
    expect(await titles('couches', STRICT)).toEqual(['grey sofa']);
    expect(await titles('couc', { partial: true, ...STRICT })).toEqual(['grey sofa']);
    expect(await titles('couhc')).toEqual(['grey sofa']);
    expect(await titles('couhc', STRICT)).toEqual([]);
    expect(await titles('old red wine', STRICT)).toEqual(['old claret']);
    expect(await titles('red w', { partial: true, ...STRICT })).toEqual(['old claret']);
    expect(await titles('red', STRICT)).toEqual([]);
    expect(await titles('nyc')).toEqual(['New York']);
  });

  test('takes no word for a stop word that may be meant', async () => {
    const fields = { title: english({ stop: true }), de: { INDEX_FREETEXT: { language: 'de', stop: true } } };
    const all = ['top speed', 'top hat', 'farm jobs', 'IT jobs'];
    for (const { titles } of [await indexOf(all, fields), await indexOf(all, { title: fields.title })]) {
      expect(await titles('top hat')).toEqual(['top hat']);
      for (const text of ['IT jobs', 'it jobs']) expect((await titles(text))[0]).toBe('IT jobs');
    }
  });

  test('does without stop words, and does not call that relaxing', async () => {
    const { find, titles } = await indexOf(['lord rings', 'The Who', 'other'], { title: english({ stop: true }) });
    const { hits, relaxed } = await find('the lord of the rings');
    expect([hits.length, relaxed, hits[0].missingWords]).toEqual([1, false, []]);
    expect(await titles('the who')).toEqual(['The Who']);
  });
});

describe('readings', () => {
  test('drops a word too many, and says so', async () => {
    const { find, titles } = await indexOf(['red wool scarf', 'red car', 'warm socks']);
    for (const text of ['Warm red wool scarf', 'Warm red wool scraf']) {
      const { hits, relaxed } = await find(text);
      expect([hits.map(({ id }) => id), relaxed, hits[0].missingWords]).toEqual([[0], true, ['Warm']]);
      expect(hits[0].percent).toBe(75);
    }
    expect(await titles('warm red wool scarf', { relax: false })).toEqual([]);
    expect((await find('red scraf')).relaxed).toBe(false);
    expect(await find('zebra quartz')).toMatchObject({ hits: [], relaxed: false });
  });

  const shop = [
    { title: 'rain coat', price: 50, kind: 'clothes' },
    { title: 'toy boat', price: 5, kind: 'toys' },
    { title: 'goat cheese', price: 3, kind: 'food' },
  ];
  const fields = { title: english(), price: { SORTABLE: { type: 'number' } }, kind: { FACET: true, COLLAPSE: true } };

  test('lets no typo in under a sort while the word itself is found', async () => {
    const { titles } = await indexOf(shop, fields);
    expect(await titles('coat', {}, { sortBy: 'price' })).toEqual(['rain coat']);
    expect(await titles('xoat', {}, { sortBy: 'price' })).toEqual(['goat cheese', 'toy boat', 'rain coat']);
  });

  test('lets filters take part in the choice, and not refine', async () => {
    const { conn } = await indexOf(shop, fields);
    const [coat, toys] = [conn.queryText('coat'), conn.queryFacet('kind', 'toys')];
    const ids = async (query: Query) => (await conn.search(query)).hits.map(({ id }) => id).sort();
    expect(await ids(conn.queryFilter(coat, toys))).toEqual([1]);
    expect(await ids(conn.queryComposite('and', [toys, coat.scale(2)]))).toEqual([1]);
    expect(await ids(conn.queryFilter(coat, conn.queryId(0), { exclude: true }))).toEqual([1, 2]);
    expect(await ids(conn.queryComposite('or', [conn.queryText('chese'), coat]))).toEqual([0, 2]);
    expect(await ids(conn.queryAll().andNot(conn.queryText('xoat')))).toEqual([0, 1, 2]);
    expect(await ids(conn.queryText('xoat').and(conn.queryText('chese')))).toEqual([2]);
    expect(await ids(Query.unserialise(conn.queryFilter(coat, toys).serialise()))).toEqual([1]);

    const refine = { kind: 'toys' };
    expect((await conn.search(coat, { refine })).hits).toEqual([]);
    expect(await conn.count(coat, { refine })).toBe(0);
    expect((await conn.searchGroups(coat, { by: 'kind', refine })).groups).toEqual([]);
    expect(await conn.tagCloud(coat, { refine })).toEqual([]);
    for await (const hit of conn.iterMatches(coat, { refine })) expect.unreachable(String(hit.id));
    expect(await conn.searchFacet(coat, 'kind', '')).toMatchObject([{ value: 'clothes', count: 1 }]);
  });

  test.each([
    'DO NOT DISTURB sign',
    'grep -r usage',
    '404 NOT FOUND',
    'user id:42 missing',
    'exit code (-1)',
    '24" x 36" mirror',
  ])('finds the pasted text %s', async (text) => {
    const { titles } = await indexOf(['do sign', 'grep usage', '404', 'user missing', 'exit code', 'x mirror', text]);
    expect(await titles(text)).toEqual([text]);
  });

  test('reads a pair of quotes as a phrase, which is never dropped', async () => {
    const { titles } = await indexOf(['red wool', 'wool red', 'red wools']);
    expect(await titles('"red wool"')).toEqual(['red wool']);
    expect(await titles('“wool red” zebra')).toEqual(['wool red']);
    expect(await titles('"wool wool" red')).toEqual([]);
    expect(await titles('"red wool')).toHaveLength(3);
  });

  test('searches the chosen fields, applies default exclusions, and refuses bad options', async () => {
    const documents = [
      { title: 'oak', kind: 'a' },
      { body: 'oak', kind: 'a' },
      { title: 'oak', kind: 'spam' },
    ];
    const { conn, find } = await indexOf(
      documents,
      { ...fields, body: english() },
      {},
      { defaultExclusions: { kind: ['spam'] } },
    );
    expect((await find('oak', { allow: 'body' })).hits.map(({ id }) => id)).toEqual([1]);
    expect((await find('oak', { deny: ['body'] })).hits.map(({ id }) => id)).toEqual([0]);
    expect((await find(' ?! ')).hits).toEqual([]);
    expect(() => conn.queryText('oak', { fuzzy: true } as never)).toThrow(/fuzzy/);
    expect(() => conn.queryText('oak', { typos: 2 } as never)).toThrow(/typos is true or false/);
    expect(() => conn.queryText(7 as never)).toThrow(/takes text/);
  });
});
